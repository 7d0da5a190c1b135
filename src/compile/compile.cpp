#include "compile/compile.hpp"

#include "compile/compiler.hpp"

#include <algorithm>

namespace tercet::compile {

Compiler::Compiler(const Model& model, const Objective& objective, Cores cores, Batteries batteries)
    : model_(model), objective_(objective), cores_(cores), batteries_(batteries),
      arrivals_(2 * static_cast<std::size_t>(model.task_count())), meetings_(model.task_count()) {
  network_.slots.resize(arrivals_.size());
  network_.epoch = model.deadline();
  for (int task = 0; task < model.task_count(); ++task) {
    network_.epoch = std::min({network_.epoch, model.release_of(task), model.deadline_of(task)});
  }
  network_.deadline = model.latest_end() - network_.epoch;
  network_.period = model.period();
}

Network Compiler::run() {
  find_pools();
  choose_sums();
  for (const int task : model_.topological_order()) {
    add_choices(task);
  }
  for (const int task : model_.topological_order()) {
    for (int copy = 0; copy < slot_count(task); ++copy) {
      add_deliveries({task, copy});
      add_copy({task, copy});
    }
    order_twins(task);
    for (int copy = 0; copy < slot_count(task); ++copy) {
      share_output({task, copy});
    }
  }
  fix_levels();
  for (auto& [name, resource] : resources_) {
    if (name.first == Kind::memory || name.first == Kind::storage) {
      count_large_uses(resource);
    }
    network_.resources.push_back(std::move(resource));
  }
  add_budgets();
  std::erase_if(network_.resources, [](const Resource& resource) {
    double total = 0;
    for (const Use& use : resource.uses) {
      total += use.amount;
    }
    return total <= resource.capacity;
  });
  settle_overruns();
  return std::move(network_);
}

void Compiler::use(const Resource& resource, const Use& use) {
  resources_.try_emplace(resource.name, resource).first->second.uses.push_back(use);
}

/// Of uses so large that no k + 1 fit together, at most k run at once. Their shares of the capacity
/// would allow more.
void Compiler::count_large_uses(const Resource& resource) {
  constexpr std::size_t most_counted = 8;
  if (resource.is_exclusive()) {
    return;
  }
  std::vector<Use> uses = resource.uses;
  std::ranges::stable_sort(uses, std::greater<>(), &Use::amount);
  const std::size_t cores = model_.device(resource.site).cores.size();
  std::size_t count = 0;
  for (std::size_t at_once = 1; at_once < std::min(cores, most_counted); ++at_once) {
    const auto overflow_up_to = [&](std::size_t last) {
      double smallest = 0;
      for (std::size_t at = last - at_once; at <= last; ++at) {
        smallest += uses[at].amount;
      }
      return smallest > (1 + 1e-12) * resource.capacity;
    };
    const std::size_t known = std::max(count, at_once);
    for (count = known; count < uses.size() && overflow_up_to(count);) {
      ++count;
    }
    if (count > known) {
      Resource& large = network_.resources.emplace_back(
          Resource{static_cast<double>(at_once),
                   Resource::Scope::implied,
                   resource.site,
                   resource.name,
                   {uses.begin(), uses.begin() + static_cast<int>(count)}});
      std::ranges::for_each(large.uses, [](Use& use) { use.amount = 1; });
    }
  }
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
    size += copies[arc.parent] * copies[arc.child] * (tables + (arc.is_sent_once ? 4 : 0)) *
            (10 + devices[arc.parent] * devices[arc.child]);
  }
  return size;
}

Network compile(const Model& model, const Objective& objective, Cores cores, Batteries batteries) {
  return Compiler(model, objective, cores, batteries).run();
}

} // namespace tercet::compile
