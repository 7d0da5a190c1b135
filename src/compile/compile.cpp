#include "compile/compile.hpp"

#include "compile/compiler.hpp"
#include "compile/symmetry.hpp"
#include "model/tolerance.hpp"

#include <algorithm>

namespace tercet::compile {

Compiler::Compiler(const Model& model, const Objective& objective, Cores cores)
    : model_(model), objective_(objective), cores_(cores),
      shipments_(2 * static_cast<std::size_t>(model.task_count())) {
  network_.slots.resize(shipments_.size());
  network_.deadline = model.latest_end();
  network_.period = model.period();
  for (int device = 0; device < model.device_count(); ++device) {
    if (model.device(device).energy != unlimited) {
      device_energy_[device] = {};
    }
  }
}

Network Compiler::run() {
  find_pools();
  for (const int task : model_.topological_order()) {
    add_choices(task);
    for (int copy = 0; copy < slot_count(task); ++copy) {
      add_deliveries({task, copy});
      add_copy({task, copy});
    }
    order_twins(task);
    charge_reliability(task);
  }
  fix_levels();
  for (auto& [key, resource] : resources_) {
    network_.resources.push_back(std::move(resource));
  }
  add_total_load();
  add_budgets();
  std::erase_if(network_.resources, [](const Resource& resource) {
    double total = 0;
    for (const Use& use : resource.uses) {
      total += use.amount;
    }
    return total <= resource.capacity;
  });
  settle_overruns();
  add_interchanges(model_, alike_cores_, network_);
  add_leads(model_, network_);
  return std::move(network_);
}

void Compiler::use(ResourceKey key, const Resource& kind, int activity, Condition when, Table time,
                   double amount) {
  double least_length = unlimited;
  for (const double length : time.values) {
    least_length = length > 0 ? std::min(least_length, length) : least_length;
  }
  resources_.try_emplace(key, kind).first->second.uses.push_back(
      {activity, when, amount, least_length, std::move(time)});
}

/// Where every activity on any path may be late at once, there is just one case to plan for.
void Compiler::settle_overruns() {
  const auto may_be_late = [](const Activity& activity) {
    return activity.late_length.values != activity.length.values;
  };
  network_.overruns = model_.overruns();
  if (network_.overruns == 0 ||
      network_.overruns < std::ranges::count_if(network_.activities, may_be_late)) {
    return;
  }
  network_.overruns = 0;
  for (Resource& resource : network_.resources) {
    for (Use& use : resource.uses) {
      // A hop's share depends on its link, so only a copy's is sure.
      const Activity& activity = network_.activities[use.activity];
      const double stretch = activity.seat == no_choice || activity.length.greatest() == 0
                                 ? 1
                                 : activity.late_length.greatest() / activity.length.greatest();
      constexpr double below_rounding = 1 - 1e-15;
      use.least_length *= below_rounding * stretch;
      for (double& time : use.time.values) {
        time *= below_rounding * stretch;
      }
    }
  }
  for (Activity& activity : network_.activities) {
    activity.length = activity.late_length;
  }
}

/// Copies that never overlap by more than k fit on k cores, but not round a cycle, and a plan needs
/// the order on each core.
bool allows_pools(const Model& model) { return !model.has_period() && model.overruns() == 0; }

double network_size(const Model& model, Cores cores) {
  std::vector<double> devices(model.task_count());
  std::vector<double> copies(model.task_count(), 1);
  double size = 0;
  for (int task = 0; task < model.task_count(); ++task) {
    const Candidates candidates = candidates_of(model, task);
    const auto seats = static_cast<double>(candidates.primaries.size());
    devices[task] = std::min<double>(seats, model.device_count());
    copies[task] = candidates.replicas.empty() ? 1 : 2;
    // Cores that are alike share a pool, and so seldom count in full.
    const double options =
        cores == Cores::pooled && allows_pools(model) ? std::min(seats, 8 * devices[task]) : seats;
    size += 100 + copies[task] * copies[task] * options * options;
  }
  const double tables = model.media().empty() && model.overruns() == 0 ? 2 : 10;
  for (const Arc& arc : model.arcs()) {
    const auto siblings = static_cast<double>(model.arcs_out_of(arc.parent).size());
    size += copies[arc.parent] * copies[arc.child] * (tables + (arc.is_sent_once ? siblings : 0)) *
            (10 + devices[arc.parent] * devices[arc.child]);
  }
  return size;
}

Network compile(const Model& model, const Objective& objective, Cores cores) {
  return Compiler(model, objective, cores).run();
}

} // namespace tercet::compile
