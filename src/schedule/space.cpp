#include "schedule/space.hpp"

#include "model/tolerance.hpp"

#include <algorithm>
#include <cmath>

namespace tercet {

bool Space::fits_with(std::initializer_list<int> tasks, Iterator first, double until) const {
  double memory = 0;
  double storage = 0;
  for (const int task : tasks) {
    memory += model_->task(task).memory;
    storage += model_->task(task).storage;
  }
  for (; first != stays_.end() && first->finish <= until + 2 * longest_; ++first) {
    if (first->start <= until) {
      memory += model_->task(first->task).memory;
      storage += model_->task(first->task).storage;
    }
  }
  return fits(memory, device_->memory) && fits(storage, device_->storage);
}

double Space::next_chance(const Stay& stay) const {
  const auto ending_after = [&](double time) {
    return std::ranges::upper_bound(stays_, time, {}, &Stay::finish);
  };
  const auto first = ending_after(stay.start);
  const double last_instant = std::nextafter(stay.finish, -unlimited);
  if (first == stays_.end() || fits_with({stay.task}, first, last_instant)) {
    return stay.start;
  }
  if (rule_ == SpaceRule::summed ||
      !fits_with({stay.task}, first, std::min(stay.start, last_instant))) {
    return first->finish;
  }
  for (auto other = first; other != stays_.end() && other->finish <= stay.finish + 2 * longest_;
       ++other) {
    if (other->start <= stay.start || other->start >= stay.finish) {
      continue;
    }
    // One that is too short to move the clock runs just before those that start with it.
    const auto running = ending_after(other->start);
    if (other->finish > other->start ? !fits_with({stay.task}, running, other->start)
                                     : !fits_with({stay.task, other->task}, running,
                                                  std::nextafter(other->start, -unlimited))) {
      return first->finish;
    }
  }
  return stay.start;
}

double Space::start_of_tail() const {
  const std::size_t cores = device_->cores.size();
  return stays_.size() > cores ? stays_[stays_.size() - cores - 1].finish : -unlimited;
}

void Space::add(const Stay& stay) {
  longest_ = std::max(longest_, stay.finish - stay.start);
  stays_.insert(std::ranges::upper_bound(stays_, stay.finish, {}, &Stay::finish), stay);
}

void Space::remove(const Stay& stay) {
  const auto first = std::ranges::lower_bound(stays_, stay.finish, {}, &Stay::finish);
  stays_.erase(std::find(first, stays_.end(), stay));
}

} // namespace tercet
