#include "model/bounds.hpp"

#include "model/candidates.hpp"
#include "model/critical_path.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

namespace tercet {
namespace {

constexpr Range empty_range{unlimited, -unlimited};

void include(Range& range, double value) {
  range = {std::min(range.low, value), std::max(range.high, value)};
}

void add(Range& sum, const Range& part, double factor = 1) {
  if (part.low <= part.high) {
    sum = {sum.low + factor * part.low, sum.high + factor * part.high};
  }
}

/// The devices of one or two copies; `second` is -1 for one.
using Site = std::pair<int, int>;
using Sites = std::vector<Site>;

/// The usable seats, less those that repeat the seat before them. Both copies may share a seat, so
/// no value is lost.
std::vector<int> distinct_seats(const Model& model, int task) {
  std::vector<int> seats = usable_seats(model, task);
  const auto alike = [&](int a, int b) {
    return model.device_of(a) == model.device_of(b) && model.level_of(a) == model.level_of(b) &&
           model.run(task, a) == model.run(task, b);
  };
  seats.erase(std::unique(seats.begin(), seats.end(), alike), seats.end());
  return seats;
}

/// The least and greatest energy of sending a byte from any of `senders` to any of `receivers`.
Range transfer_range(const Model& model, const Sites& senders, const Sites& receivers) {
  const Routes& routes = model.routes();
  const auto is_pair = [](const Site& site) { return site.second >= 0; };
  const double fewest_copies = std::ranges::all_of(receivers, is_pair) ? 2 : 1;
  const double most_copies = std::ranges::any_of(receivers, is_pair) ? 2 : 1;
  std::vector<int> targets;
  for (const auto& [first, second] : receivers) {
    targets.insert(targets.end(), {first, std::max(first, second)});
  }
  std::ranges::sort(targets);
  targets.erase(std::unique(targets.begin(), targets.end()), targets.end());

  Range range = empty_range;
  std::vector<double> to_device(model.device_count());
  for (const auto& [first, second] : senders) {
    Range one_copy = empty_range;
    for (const int to : targets) {
      to_device[to] = unlimited;
      if (routes.exists(first, to) && (second < 0 || routes.exists(second, to))) {
        to_device[to] = routes.joules_per_byte(first, to) +
                        (second < 0 ? 0 : routes.joules_per_byte(second, to));
        include(one_copy, to_device[to]);
      }
    }
    if (fewest_copies * one_copy.low >= range.low && most_copies * one_copy.high <= range.high) {
      continue; // Pairs of sites grow with the fourth power of the devices, so skip what we can.
    }
    for (const Site& site : receivers) {
      const double joules = to_device[site.first] + (is_pair(site) ? to_device[site.second] : 0);
      if (joules != unlimited) {
        include(range, joules);
      }
    }
  }
  return range;
}

/// Sums each task's least and greatest values, and numbers the distinct sets of sites.
struct TaskTotals {
  Range energy;
  Range log_reliability;
  std::map<Sites, int> numbers;
  std::vector<const Sites*> sites;
  std::vector<int> sites_of_task;

  void add_task(const Model& model, int task) {
    Range joules = empty_range;
    Range logarithm = empty_range;
    Range pair_failure = empty_range; // Saves a logarithm for most pairs.
    Sites found;
    for_each_legal_placement(model, task, distinct_seats(model, task), [&](Placement placement) {
      const auto [primary, replica] = placement;
      Site site{model.device_of(primary), -1};
      if (replica == no_core) {
        include(joules, model.energy(task, primary));
        include(logarithm, model.log_reliability(task, primary));
      } else {
        site = std::minmax({site.first, model.device_of(replica)});
        include(joules, model.energy(task, primary) + model.energy(task, replica));
        const double failure = model.failure(task, primary) * model.failure(task, replica);
        if (failure < pair_failure.low || failure > pair_failure.high || failure > 0.5) {
          include(pair_failure, failure);
          include(logarithm, model.log_reliability(task, primary, replica));
        }
      }
      if (found.empty() || found.back() != site) {
        found.push_back(site);
      }
    });
    add(energy, joules);
    add(log_reliability, logarithm);
    std::ranges::sort(found);
    found.erase(std::unique(found.begin(), found.end()), found.end());
    const auto [entry, is_new] = numbers.emplace(std::move(found), static_cast<int>(sites.size()));
    if (is_new) {
      sites.push_back(&entry->first);
    }
    sites_of_task.push_back(entry->second);
  }
};

Range total_energy(const Model& model, const TaskTotals& totals) {
  Range energy = totals.energy;
  std::map<std::pair<int, int>, Range> known;
  std::vector<double> least_output(model.task_count());
  for (const Arc& arc : model.arcs()) {
    const std::pair key{totals.sites_of_task[arc.parent], totals.sites_of_task[arc.child]};
    const auto [entry, is_new] = known.try_emplace(key);
    if (is_new) {
      entry->second = transfer_range(model, *totals.sites[key.first], *totals.sites[key.second]);
    }
    Range per_byte = entry->second;
    if (arc.is_sent_once && per_byte.low <= per_byte.high) {
      // One transfer may serve every child, and both copies of each.
      least_output[arc.parent] = std::max(least_output[arc.parent], arc.data * per_byte.low / 2);
      per_byte.low = 0;
    }
    add(energy, per_byte, arc.data);
  }
  energy.low = std::accumulate(least_output.begin(), least_output.end(), energy.low);
  return energy;
}

Range latency_range(const Model& model) {
  const double low = shortest_critical_path(model);
  return {low, std::max(low, std::min(model.deadline(), horizon(model)))};
}

} // namespace

Ranges bounds_ranges(const Model& model, Ranges given) {
  if (!given.latency) {
    given.latency = latency_range(model);
  }
  if (!given.energy || !given.log_reliability) {
    const Model selective = model.with_duplication(Duplication::selective);
    TaskTotals totals;
    for (int task = 0; task < model.task_count(); ++task) {
      totals.add_task(selective, task);
    }
    given.log_reliability = given.log_reliability.value_or(totals.log_reliability);
    if (!given.energy) {
      given.energy = total_energy(selective, totals);
      if (model.idle_power() > 0) {
        const Range latency = latency_range(model);
        add(*given.energy, {model.idle_time(latency.low), model.idle_time(latency.high)},
            model.idle_power());
      }
    }
  }
  return given;
}

} // namespace tercet
