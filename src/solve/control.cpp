#include "solve/control.hpp"

#include <tercet/error.hpp>

#include <algorithm>
#include <cmath>

namespace tercet {
namespace {

constexpr int most_threads = 1024;

std::optional<double> if_finite(double value) {
  return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

} // namespace

Control::Control(const SolveOptions& options)
    : shared_(std::make_shared<Shared>()), end_(options.time_limit), gap_(options.gap),
      threads_(options.threads) {
  if (!(end_ >= 0)) {
    throw InputError("the time limit must be zero or more seconds");
  }
  if (!(gap_ >= 0 && std::isfinite(gap_))) {
    throw InputError("the gap must be a finite number, zero or more");
  }
  if (threads_ < 0 || threads_ > most_threads) {
    throw InputError("the number of threads must be from 1 to " + std::to_string(most_threads) +
                     ", or 0 for all cores");
  }
  if (threads_ == 0) {
    threads_ = std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
  }
  shared_->on_progress = options.on_progress;
  shared_->should_stop = options.should_stop;
}

double Control::seconds_used() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - shared_->start).count();
}

double Control::seconds_left() const { return std::max(0.0, end_ - seconds_used()); }

bool Control::should_stop() const {
  const double now = seconds_used();
  if (std::this_thread::get_id() == shared_->owner && now >= shared_->next_poll) {
    poll_user(now);
  }
  return now >= end_ || shared_->interrupted;
}

void Control::poll_user(double now) const {
  constexpr double interval = 0.02;
  shared_->next_poll = now + interval;
  if (shared_->on_progress) {
    shared_->on_progress({if_finite(shared_->objective), if_finite(shared_->bound), now});
  }
  if (shared_->should_stop && shared_->should_stop()) {
    interrupt();
  }
}

void Control::report(double objective, double bound) const {
  if (reports_) {
    shared_->objective = objective;
    shared_->bound = std::min(bound, objective);
  }
}

Control Control::share(double fraction) const {
  Control side = *this;
  side.end_ = std::min(end_, seconds_used() + fraction * seconds_left());
  side.reports_ = false;
  return side;
}

Control Control::reserving(double seconds) const {
  Control changed = *this;
  changed.end_ -= std::min(seconds, seconds_left() / 2);
  return changed;
}

Control Control::with_gap(double gap) const {
  Control changed = *this;
  changed.gap_ = gap;
  return changed;
}

Control Control::with_parameters(const Parameters& parameters) const {
  Control changed = *this;
  changed.parameters_ = std::make_shared<Parameters>(parameters);
  return changed;
}

Control Control::with_threads(int threads) const {
  Control changed = *this;
  changed.threads_ = threads;
  return changed;
}

} // namespace tercet
