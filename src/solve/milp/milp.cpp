#include "solve/milp/milp.hpp"

#include "check/checker.hpp"
#include "model/bounds.hpp"
#include "model/tolerance.hpp"
#include "schedule/figures.hpp"
#include "schedule/left_shift.hpp"
#include "solve/gap.hpp"
#include "solve/highs_api.hpp"
#include "solve/make_result.hpp"
#include "solve/milp/child_process.hpp"
#include "solve/milp/formulation.hpp"
#include "solve/milp/highs.hpp"
#include "solve/milp/scope.hpp"
#include "solve/milp/size.hpp"

#include <tercet/error.hpp>

#include <algorithm>
#include <cstring>
#include <new>
#include <span>

namespace tercet {
namespace milp {
namespace {

/// The first byte of each message from the child.
enum class News : char { schedule, bound, finished, out_of_memory, fault };

template <class Item> std::string pack(News news, std::span<const Item> items) {
  std::string message(1 + items.size_bytes(), static_cast<char>(news));
  std::memcpy(message.data() + 1, items.data(), items.size_bytes());
  return message;
}

std::string pack(News news, std::string_view text = {}) {
  return static_cast<char>(news) + std::string(text);
}

template <class Item> std::vector<Item> unpack(std::string_view message) {
  std::vector<Item> items((message.size() - 1) / sizeof(Item));
  std::memcpy(items.data(), message.data() + 1, message.size() - 1);
  return items;
}

Schedule decode(const Formulation& milp, std::span<const double> values) {
  Schedule schedule(milp.model.task_count());
  for (const Etag::Node& node : milp.etag.nodes()) {
    if (values[Formulation::x(node)] > 0.5) {
      auto& [seats, start] = schedule[node.task];
      (node.is_replica ? seats.replica : seats.primary) = node.seat;
      start[node.is_replica ? 1 : 0] = values[milp.t(node.copy)];
    }
  }
  return left_shifted(milp.model, std::move(schedule));
}

/// Where wide ranges make the weighted figures tiny, the default gap would be coarse beside them.
double gap_for(const Model& model, const Objective& objective, double gap) {
  const Ranges ranges = bounds_ranges(model);
  const Figures least{ranges.latency->low, ranges.energy->low, ranges.log_reliability->high};
  return leeway_of(model, objective, least, gap).gap;
}

void solve_in_child(const Model& model, const Objective& objective, const Control& control,
                    const ChildProcess::Send& send) {
  try {
    const Formulation milp = formulate(
        model, objective, {.margin_share = 100 * highs_tolerance, .tolerance = limit_tolerance});
    const auto send_schedule = [&](std::span<const double> values) {
      send(pack<Assignment>(News::schedule, decode(milp, values).tasks));
    };
    const auto send_bound = [&](double bound) { send(pack<double>(News::bound, {&bound, 1})); };
    run_highs(milp.program, {gap_for(model, objective, control.gap()), control.threads(),
                             send_schedule, send_bound});
    send(pack(News::finished));
  } catch (const std::bad_alloc&) {
    send(pack(News::out_of_memory));
  } catch (const std::exception& error) {
    send(pack(News::fault, error.what()));
  }
}

/// The best of what the child has sent.
class Findings {
public:
  Findings(const Model& model, const Objective& objective) : model_(model), objective_(objective) {}

  /// Returns whether more may follow.
  bool take(std::string_view message) {
    switch (static_cast<News>(message.front())) {
    case News::schedule: {
      Schedule schedule;
      schedule.tasks = unpack<Assignment>(message);
      offer(std::move(schedule));
      return true;
    }
    case News::bound:
      raise_bound(unpack<double>(message).front());
      return true;
    case News::finished:
      return false;
    case News::out_of_memory:
      return fail(InputError("HiGHS ran out of memory; use the exact method"));
    case News::fault:
      break;
    }
    return fail(InternalError(std::string(message.substr(1))));
  }

  /// A schedule already in hand is worth more than the error.
  template <class Error> [[nodiscard]] bool fail(const Error& error) const {
    if (!outcome_.schedule) {
      throw error;
    }
    return false;
  }

  [[nodiscard]] const Outcome& outcome() const { return outcome_; }
  [[nodiscard]] double best() const { return best_; }

private:
  /// Drops a solution that holds only by the solver's tolerances.
  void offer(Schedule schedule) {
    const double value = objective_(figures_of(model_, schedule));
    Outcome offered{std::move(schedule)};
    if (value < best_ && find_violations(model_, make_result(model_, {}, {}, offered, 0)).empty()) {
      best_ = value;
      outcome_.schedule = std::move(offered.schedule);
    }
  }

  void raise_bound(double bound) {
    if (bound != unlimited || !outcome_.schedule) {
      outcome_.bound = std::max(outcome_.bound, bound);
    }
  }

  const Model& model_;
  const Objective& objective_;
  Outcome outcome_;
  double best_ = unlimited;
};

} // namespace
} // namespace milp

Outcome solve_milp(const Model& model, const Objective& objective, const Control& control) {
  constexpr double bytes_per_constraint = 3000; // HiGHS's peak, on the paper's problems.
  constexpr int poll_milliseconds = 10;
  milp::require_in_scope(model);
  milp::require_room(model, bytes_per_constraint, "use the exact method");
  highs::api(); // Loading it after the fork would be unsafe.

  // HiGHS cannot be stopped in presolve and keeps a global scheduler, so it gets its own process.
  milp::ChildProcess child([&](const milp::ChildProcess::Send& send) {
    milp::solve_in_child(model, objective, control, send);
  });
  milp::Findings findings(model, objective);
  for (bool running = true; running && !control.should_stop();) {
    if (const auto message = child.receive(poll_milliseconds)) {
      running = findings.take(*message);
      control.report(findings.best(), findings.outcome().bound);
    } else if (child.has_ended()) {
      running = findings.fail(InternalError("HiGHS ended without an answer; it may have crashed, "
                                            "or been killed for lack of memory"));
    }
  }
  return findings.outcome();
}

} // namespace tercet
