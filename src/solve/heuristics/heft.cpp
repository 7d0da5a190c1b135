#include "solve/heuristics/heft.hpp"

#include "model/candidates.hpp"
#include "model/objective.hpp"
#include "solve/heuristics/device_timeline.hpp"
#include "solve/heuristics/ranking.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace tercet {
namespace {

/// What a copy of the current task needs on one device before it can start.
struct Inflow {
  bool is_reachable = true;
  double ready = 0;
  double energy = 0;
  std::vector<std::pair<int, double>> energy_by_device;
};

struct Option {
  Assignment assignment;
  Figures figures;
};

/// Scales each figure over the options and takes the best; ties go to the earlier finish, then to
/// the lower energy, then to core order.
const Option& best_option(const std::vector<Option>& options, const Weights& weights) {
  const auto range_of = [&](double Figures::*figure) {
    Range range{unlimited, -unlimited};
    for (const Option& option : options) {
      range = {std::min(range.low, option.figures.*figure),
               std::max(range.high, option.figures.*figure)};
    }
    return range;
  };
  const Objective score =
      make_objective(weights, {range_of(&Figures::latency), range_of(&Figures::energy),
                               range_of(&Figures::log_reliability)});
  const auto is_better = [&](const Option& a, const Option& b) {
    constexpr double rounding = 1e-12;
    if (const double lead = score(b.figures) - score(a.figures); std::abs(lead) > rounding) {
      return lead > 0;
    }
    if (const double lead = b.figures.latency - a.figures.latency;
        std::abs(lead) > rounding * a.figures.latency) {
      return lead > 0;
    }
    return a.figures.energy < b.figures.energy * (1 - rounding);
  };
  return *std::ranges::min_element(options, is_better);
}

class Heft {
public:
  explicit Heft(const Model& model)
      : model_(model), schedule_(model.task_count()), inflows_(model.device_count()),
        spent_(model.device_count()), extra_(model.device_count()) {
    for (int device = 0; device < model.device_count(); ++device) {
      timelines_.emplace_back(model, device);
    }
  }

  /// Returns false if the task has no option left.
  bool place(int task, const Weights& weights, const Control& control) {
    list_options(task, control);
    if (options_.empty()) {
      return false;
    }
    const Option& best = best_option(options_, weights);
    schedule_[task] = best.assignment;
    total_.energy += best.figures.energy;
    total_.log_reliability += best.figures.log_reliability;
    for_each_expense(task, best.assignment.seats,
                     [&](int device, double joules) { spent_[device] += joules; });
    for (int copy = 0; copy < best.assignment.seats.copy_count(); ++copy) {
      const int core = best.assignment.seats.seat(copy);
      timeline(core).add(task, core, best.assignment.start[copy]);
    }
    return true;
  }

  Schedule take_schedule() { return std::move(schedule_); }

private:
  heft::DeviceTimeline& timeline(int core) { return timelines_[model_.device_of(core)]; }
  [[nodiscard]] const Inflow& inflow(int core) const { return inflows_[model_.device_of(core)]; }

  void find_inflow(int task, int device) {
    const Routes& routes = model_.routes();
    Inflow& inflow = inflows_[device];
    inflow.energy_by_device.clear();
    inflow = {.energy_by_device = std::move(inflow.energy_by_device)};
    for (const int number : model_.arcs_into(task)) {
      const Arc& arc = model_.arcs()[number];
      const Assignment& parent = schedule_[arc.parent];
      for (int copy = 0; copy < parent.seats.copy_count(); ++copy) {
        const int core = parent.seats.seat(copy);
        const int from = model_.device_of(core);
        inflow.is_reachable = inflow.is_reachable && routes.exists(from, device);
        inflow.ready = std::max(inflow.ready, parent.start[copy] + model_.time(arc.parent, core) +
                                                  arc.data * routes.seconds_per_byte(from, device));
        inflow.energy += arc.data * routes.joules_per_byte(from, device);
        routes.for_each_hop(from, device, [&](const Hop& hop) {
          extra_[hop.from] += arc.data * hop.send_energy;
          extra_[hop.to] += arc.data * hop.receive_energy;
        });
      }
    }
    for (int payer = 0; payer < model_.device_count() && inflow.energy > 0; ++payer) {
      if (extra_[payer] > 0) {
        inflow.energy_by_device.emplace_back(payer, std::exchange(extra_[payer], 0));
      }
    }
  }

  template <class Pay> void for_each_expense(int task, Placement cores, Pay pay) const {
    for (int copy = 0; copy < cores.copy_count(); ++copy) {
      const int core = cores.seat(copy);
      pay(model_.device_of(core), model_.energy(task, core));
      for (const auto& [device, joules] : inflow(core).energy_by_device) {
        pay(device, joules);
      }
    }
  }

  bool fits_energy_budgets(int task, Placement cores) {
    bool all_fit = true;
    for_each_expense(task, cores, [&](int device, double joules) { extra_[device] += joules; });
    for_each_expense(task, cores, [&](int device, double /*joules*/) {
      const double joules = spent_[device] + std::exchange(extra_[device], 0);
      all_fit = all_fit && fits(joules, model_.device(device).energy);
    });
    return all_fit;
  }

  double replica_start(int task, Placement cores) {
    const auto [primary, replica] = cores;
    if (model_.device_of(primary) != model_.device_of(replica)) {
      return start_alone_[replica];
    }
    timeline(primary).add(task, primary, start_alone_[primary]);
    const double start = timeline(replica).earliest_start(task, replica, inflow(replica).ready);
    timeline(primary).remove(task, primary, start_alone_[primary]);
    return start;
  }

  void consider(int task, Placement cores) {
    Option option{{cores, {start_alone_[cores.primary], 0}}, {}};
    if (cores.replica != no_core) {
      option.assignment.start[1] = replica_start(task, cores);
    }
    Figures& figures = option.figures;
    for (int copy = 0; copy < cores.copy_count(); ++copy) {
      const int core = cores.seat(copy);
      figures.latency =
          std::max(figures.latency, option.assignment.start[copy] + model_.time(task, core));
      figures.energy += model_.energy(task, core) + inflow(core).energy;
    }
    figures.log_reliability = model_.log_reliability(task, cores.primary, cores.replica);
    if (fits(figures.latency, model_.deadline()) &&
        fits(total_.energy + figures.energy, model_.max_energy()) &&
        fits(-total_.log_reliability - figures.log_reliability, -model_.min_log_reliability()) &&
        fits_energy_budgets(task, cores)) {
      options_.push_back(option);
    }
  }

  void list_options(int task, const Control& control) {
    std::vector<int> cores = usable_seats(model_, task);
    for (std::size_t at = 0; at < cores.size(); ++at) {
      if (at == 0 || model_.device_of(cores[at]) != model_.device_of(cores[at - 1])) {
        find_inflow(task, model_.device_of(cores[at]));
      }
    }
    std::erase_if(cores, [&](int core) { return !inflow(core).is_reachable; });
    start_alone_.resize(model_.core_count());
    for (const int core : cores) {
      start_alone_[core] = timeline(core).earliest_start(task, core, inflow(core).ready);
    }
    options_.clear();
    bool stopped = false;
    int seen = 0;
    for_each_legal_placement(model_, task, cores, [&](Placement placement) {
      stopped = stopped || (seen++ % 4096 == 0 && control.should_stop());
      if (!stopped) {
        consider(task, placement);
      }
    });
    if (stopped) {
      options_.clear();
    }
  }

  const Model& model_;
  Schedule schedule_;
  std::vector<heft::DeviceTimeline> timelines_;
  std::vector<Inflow> inflows_;
  std::vector<double> spent_; ///< Energy by device.
  std::vector<double> extra_; ///< Scratch by device; all zero between uses.
  Figures total_;
  std::vector<double> start_alone_; ///< By core: the start with no other copy of the task placed.
  std::vector<Option> options_;
};

} // namespace

Outcome solve_heft(const Model& model, const Weights& weights, const Control& control) {
  Heft heft(model);
  for (const int task : heft::tasks_by_rank(model)) {
    if (!heft.place(task, weights, control)) {
      return {};
    }
  }
  return {heft.take_schedule()};
}

} // namespace tercet
