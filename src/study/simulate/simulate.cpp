#include <tercet/simulate.hpp>

#include "study/simulate/replay.hpp"
#include "study/simulate/time_counter.hpp"

#include <tercet/error.hpp>

#include <algorithm>
#include <cmath>
#include <tuple>

namespace tercet {
namespace {

/// Wilson's score interval, which stays sound when few runs fail, or none.
Range wilson_interval(double share, double runs) {
  constexpr double z = 1.959963984540054; // 95% of a normal distribution lies within this.
  const double spread = z * z / runs;
  const double centre = (share + spread / 2) / (1 + spread);
  const double half = std::sqrt(spread * (share * (1 - share) + spread / 4)) / (1 + spread);
  return {std::clamp(centre - half, 0.0, share), std::clamp(centre + half, share, 1.0)};
}

class FaultCounter {
public:
  FaultCounter(const CheckedSchedule& plan, const Replay& replay)
      : copies_(plan.model().task_count()) {
    for (int task = 0; task < plan.model().task_count(); ++task) {
      tasks_.push_back({.task = plan.model().task(task).id, .model_failure = plan.failure(task)});
    }
    for_each_copy(plan.schedule(), [&](CopyId id) {
      copies_[id.task][id.copy] = {replay.step_of(id),
                                   plan.model().failure_rate(plan.schedule().seat(id))};
    });
  }

  void draw(const Replay& replay, Random& random) {
    const auto fails = [&](const Exposed& exposed) {
      const double exposure = exposed.failure_rate * replay.last_run().lengths[exposed.step];
      const double drawn = random.unit();
      return drawn < exposure && drawn < -std::expm1(-exposure); // The first test is the cheap one.
    };
    bool failed = false;
    bool saved = false;
    for (std::size_t task = 0; task < tasks_.size(); ++task) {
      const auto& [primary, replica] = copies_[task];
      if (!fails(primary)) {
        continue;
      }
      if (replica.step >= 0 && !fails(replica)) {
        ++tasks_[task].saves;
        saved = true;
      } else {
        ++tasks_[task].failures;
        failed = true;
      }
    }
    failures_ += failed ? 1 : 0;
    saves_ += saved && !failed ? 1 : 0;
  }

  void summarize(Simulation& simulation) const {
    const auto runs = static_cast<double>(simulation.runs);
    simulation.failures = failures_;
    simulation.saves = saves_;
    simulation.reliability = static_cast<double>(simulation.runs - failures_) / runs;
    simulation.confidence_interval = wilson_interval(simulation.reliability, runs);
    simulation.tasks = tasks_;
  }

private:
  struct Exposed {
    int step = -1;
    double failure_rate = 0;
  };

  std::vector<std::array<Exposed, 2>> copies_;
  std::vector<TaskFaults> tasks_;
  std::int64_t failures_ = 0;
  std::int64_t saves_ = 0;
};

} // namespace

Simulation simulate(const Problem& problem, const Result& result, const SimulateOptions& options) {
  if (options.runs < 1) {
    throw InputError("the number of runs must be 1 or more");
  }
  if (!(options.jitter >= 0 && options.jitter <= 1)) {
    throw InputError("the jitter must be from 0 to 1, that is, to 100%");
  }
  if (options.overruns < 0) {
    throw InputError("the number of overruns must be 0 or more");
  }
  const CheckedSchedule plan(Model(problem), result);
  Replay replay(plan.model(), plan.schedule(), {options.jitter, options.overruns});
  FaultCounter faults(plan, replay);
  TimeCounter times(plan, replay);
  const bool times_vary = options.jitter > 0 || options.overruns > 0;
  Random random(Random(options.seed).bits());
  Simulation simulation{.seed = options.seed,
                        .jitter = options.jitter,
                        .model_reliability = std::exp(plan.figures().log_reliability),
                        .overruns = options.overruns};
  const std::int64_t runs_between_polls = 1 + 200'000 / plan.copy_count();
  do {
    const std::int64_t batch = std::min(runs_between_polls, options.runs - simulation.runs);
    for (std::int64_t run = 0; run < batch; ++run, ++simulation.runs) {
      if (times_vary || simulation.runs == 0) {
        replay.run(random);
        times.add(replay.last_run());
      }
      faults.draw(replay, random);
    }
  } while (simulation.runs < options.runs && !(options.should_stop && options.should_stop()));
  faults.summarize(simulation);
  times.summarize(simulation);
  std::ranges::stable_sort(simulation.tasks, [](const TaskFaults& a, const TaskFaults& b) {
    return std::tie(a.failures, a.model_failure) > std::tie(b.failures, b.model_failure);
  });
  return simulation;
}

} // namespace tercet
