#include "support/brute_force.hpp"

#include "model/tolerance.hpp"
#include "schedule/figures.hpp"

#include <algorithm>
#include <array>

namespace tercet::testing {
namespace {

constexpr std::size_t most_cores = 16;

struct Job {
  int task;
  int copy;
  int core;
  int device;
  double length;
  double start = -1;

  [[nodiscard]] bool is_placed() const { return start >= 0; }
  [[nodiscard]] bool runs_at(double time) const {
    return is_placed() && start <= time && time < start + length;
  }
};

/// Tries every order of the copies, starting each as early as it fits. Some order gives the least
/// latency: that of the starts in a left-shifted optimum.
class Sequencer {
public:
  Sequencer(const Model& model, Schedule& schedule, double latest)
      : model_(model), schedule_(schedule), latest_(latest) {
    for (int task = 0; task < model.task_count(); ++task) {
      for (int copy = 0; copy < schedule[task].seats.copy_count(); ++copy) {
        const int core = schedule[task].seats.seat(copy);
        jobs_.push_back({task, copy, core, model.device_of(core), model.time(task, core)});
      }
    }
  }

  bool find_shortest() {
    extend(0, 0, 0);
    return found_;
  }

private:
  [[nodiscard]] std::optional<double> ready_time(const Job& job) const {
    double ready = 0;
    for (const int number : model_.arcs_into(job.task)) {
      const Arc& arc = model_.arcs()[number];
      for (const Job& parent : jobs_) {
        if (parent.task == arc.parent) {
          if (!parent.is_placed()) {
            return std::nullopt;
          }
          const double rate = model_.routes().seconds_per_byte(parent.device, job.device);
          ready = std::max(ready, parent.start + parent.length + arc.data * rate);
        }
      }
    }
    return ready;
  }

  [[nodiscard]] bool fits_at(const Job& job, double time) const {
    const Task& task = model_.task(job.task);
    double memory = task.memory;
    double storage = task.storage;
    for (const Job& other : jobs_) {
      if (other.device == job.device && other.runs_at(time)) {
        if (other.core == job.core ||
            (!task.needs.empty() && task.needs == model_.task(other.task).needs)) {
          return false;
        }
        memory += model_.task(other.task).memory;
        storage += model_.task(other.task).storage;
      }
    }
    return fits(memory, model_.device(job.device).memory) &&
           fits(storage, model_.device(job.device).storage);
  }

  [[nodiscard]] bool fits_from(const Job& job, double start) const {
    return job.length == 0 ||
           (fits_at(job, start) && std::ranges::all_of(jobs_, [&](const Job& other) {
              return other.start <= start || other.start >= start + job.length ||
                     fits_at(job, other.start);
            }));
  }

  [[nodiscard]] double earliest_start(const Job& job, double ready) const {
    double start = fits_from(job, ready) ? ready : unlimited;
    for (const Job& other : jobs_) {
      const double finish = other.start + other.length;
      if (other.is_placed() && finish > ready && finish < start && fits_from(job, finish)) {
        start = finish;
      }
    }
    return start;
  }

  /// The most work that is still to be placed on any one core.
  [[nodiscard]] double work_left() const {
    std::array<double, most_cores> work{};
    for (const Job& job : jobs_) {
      work.at(job.core) += job.is_placed() ? 0 : job.length;
    }
    return std::ranges::max(work);
  }

  void extend(std::size_t placed, double last_start, double latency) {
    const double least = std::max(latency, last_start + work_left());
    if (least > latest_ || (found_ && least == latest_)) {
      return;
    }
    if (placed == jobs_.size()) {
      found_ = true;
      latest_ = latency;
      for (const Job& job : jobs_) {
        schedule_[job.task].start[job.copy] = job.start;
      }
    }
    for (Job& job : jobs_) {
      const auto ready = job.is_placed() ? std::nullopt : ready_time(job);
      if (const double start = ready ? earliest_start(job, *ready) : -1; start >= last_start) {
        job.start = start;
        extend(placed + 1, start, std::max(latency, start + job.length));
        job.start = -1;
      }
    }
  }

  const Model& model_;
  Schedule& schedule_;
  std::vector<Job> jobs_;
  double latest_;
  bool found_ = false;
};

bool is_allowed(const Model& model, int task, Placement cores) {
  double failure = 1;
  for (int copy = 0; copy < cores.copy_count(); ++copy) {
    const Device& device = model.device(model.device_of(cores.seat(copy)));
    if (!model.can_run(task, cores.seat(copy)) || !fits(model.task(task).memory, device.memory) ||
        !fits(model.task(task).storage, device.storage)) {
      return false;
    }
    failure *= model.failure(task, cores.seat(copy));
  }
  const double allowed = 1 - model.task(task).min_reliability;
  if (cores.replica != no_core &&
      (model.duplication() == Duplication::none ||
       (model.duplication() == Duplication::selective &&
        fits(model.failure(task, cores.primary), allowed)) ||
       (model.is_exit(task) && model.device_of(cores.primary) != model.device_of(cores.replica)))) {
    return false;
  }
  return fits(failure, allowed);
}

bool has_routes_and_energy(const Model& model, const Schedule& schedule) {
  std::vector<double> energy(model.device_count());
  for (int task = 0; task < model.task_count(); ++task) {
    for (int copy = 0; copy < schedule[task].seats.copy_count(); ++copy) {
      const int core = schedule[task].seats.seat(copy);
      energy[model.device_of(core)] += model.energy(task, core);
    }
  }
  for (const Arc& arc : model.arcs()) {
    for (int sender = 0; sender < schedule[arc.parent].seats.copy_count(); ++sender) {
      for (int receiver = 0; receiver < schedule[arc.child].seats.copy_count(); ++receiver) {
        const int from = model.device_of(schedule[arc.parent].seats.seat(sender));
        const int to = model.device_of(schedule[arc.child].seats.seat(receiver));
        if (!model.routes().exists(from, to)) {
          return false;
        }
        model.routes().for_each_hop(from, to, [&](const Hop& hop) {
          energy[hop.from] += arc.data * hop.send_energy;
          energy[hop.to] += arc.data * hop.receive_energy;
        });
      }
    }
  }
  for (int device = 0; device < model.device_count(); ++device) {
    if (!fits(energy[device], model.device(device).energy)) {
      return false;
    }
  }
  return true;
}

/// Visits each choice of cores that breaks no rule but those about time.
void for_each_choice(const Model& model, Schedule& schedule, int task,
                     const std::function<void(const Figures&)>& visit) {
  if (task == model.task_count()) {
    const Figures figures = figures_of(model, schedule);
    if (has_routes_and_energy(model, schedule) && fits(figures.energy, model.max_energy()) &&
        fits(-figures.log_reliability, -model.min_log_reliability())) {
      visit(figures);
    }
    return;
  }
  for (int primary = 0; primary < model.core_count(); ++primary) {
    for (int replica = no_core; replica < model.core_count(); ++replica) {
      if (is_allowed(model, task, {primary, replica})) {
        schedule[task] = {{primary, replica}};
        for_each_choice(model, schedule, task + 1, visit);
      }
    }
  }
}

} // namespace

void for_each_placement_optimum(const Model& model,
                                const std::function<void(const Schedule&, const Figures&)>& visit) {
  Schedule schedule(model.task_count());
  for_each_choice(model, schedule, 0, [&](const Figures& /*untimed*/) {
    if (Sequencer(model, schedule, with_tolerance(model.deadline())).find_shortest()) {
      visit(schedule, figures_of(model, schedule));
    }
  });
}

std::optional<double> brute_force_optimum(const Model& model, const Objective& objective) {
  double best = unlimited;
  Schedule schedule(model.task_count());
  for_each_choice(model, schedule, 0, [&](Figures untimed) {
    untimed.latency = 0;
    const double spare = best - objective(untimed);
    const double latest = objective.per_second > 0 ? spare / objective.per_second : unlimited;
    if (spare > 0 && Sequencer(model, schedule, std::min(latest, with_tolerance(model.deadline())))
                         .find_shortest()) {
      best = std::min(best, objective(figures_of(model, schedule)));
    }
  });
  return best == unlimited ? std::nullopt : std::optional(best);
}

} // namespace tercet::testing
