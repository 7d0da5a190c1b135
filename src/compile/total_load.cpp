#include "compile/compile.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

// All cores as one resource, which bounds the copies that have no core yet. A second on a fast core
// is worth more than one on a slow core, so each pool has a weight. Any weights are valid.

namespace tercet::compile {
namespace {

/// For each copy, its pools with its time on each.
using Demands = std::vector<std::vector<std::pair<int, double>>>;

/// Each copy takes its cheapest pool. Returns the latency that the weighted work then needs.
double spread(const Demands& demands, const std::vector<double>& sizes,
              const std::vector<double>& weights, std::vector<double>& loads) {
  std::ranges::fill(loads, 0);
  double work = 0;
  for (const auto& options : demands) {
    const auto [pool, time] = std::ranges::min(
        options, {}, [&](const auto& option) { return weights[option.first] * option.second; });
    loads[pool] += time / sizes[pool];
    work += weights[pool] * time;
  }
  return work / std::inner_product(sizes.begin(), sizes.end(), weights.begin(), 0.0);
}

/// Multiplicative steps towards the dual of the linear programme that spreads the work evenly. The
/// greatest weight is 1. All are, unless others give a clearly better bound.
std::vector<double> find_weights(const Demands& demands, const std::vector<double>& sizes) {
  std::vector<double> weights(sizes.size(), 1);
  std::vector<double> best = weights;
  std::vector<double> loads(sizes.size());
  double bound = spread(demands, sizes, weights, loads);
  double best_bound = 1.002 * bound;
  constexpr int steps = 60;
  double stride = 0.5;
  for (int step = 0; step < steps && bound > 0; ++step, stride *= 0.93) {
    for (std::size_t pool = 0; pool < sizes.size(); ++pool) {
      const double excess = loads[pool] / bound - 1;
      weights[pool] *= 1 + stride * excess / (0.3 + std::abs(excess));
    }
    bound = spread(demands, sizes, weights, loads);
    if (bound > best_bound) {
      best_bound = bound;
      best = weights;
    }
  }
  const double greatest = std::ranges::max(best);
  std::ranges::for_each(best, [&](double& weight) { weight /= greatest; });
  return best;
}

/// Numbers the pools, by core, and gives their sizes.
Demands list_demands(const Model& model, const Network& network, std::vector<int>& pool_number,
                     std::vector<double>& sizes) {
  Demands demands;
  for (int number = 0; number < std::ssize(network.slots); ++number) {
    const Slot& slot = network.slots[number];
    if (slot.activity == absent) {
      continue;
    }
    auto& options = demands.emplace_back();
    for (const int seat : network.choices[slot.seat].labels) {
      if (is_shadow(seat)) {
        continue;
      }
      int& pool = pool_number[model.core_of(seat)];
      if (pool == absent) {
        pool = static_cast<int>(sizes.size());
        sizes.push_back(static_cast<double>(network.pool_of[model.core_of(seat)].size()));
      }
      options.emplace_back(pool, model.time(CopyId::numbered(number).task, seat));
    }
    if (is_shadow(network.choices[slot.seat].labels[0])) {
      demands.pop_back();
    }
  }
  return demands;
}

} // namespace

void add_total_load(const Model& model, Network& network) {
  std::vector<int> pool_number(model.core_count(), absent);
  std::vector<double> sizes;
  const auto has_options = [&](const Slot& slot) {
    return slot.activity != absent && network.choices[slot.device].size() > 1;
  };
  if (std::ranges::none_of(network.slots, has_options)) {
    return;
  }
  const Demands demands = list_demands(model, network, pool_number, sizes);
  const std::vector<double> weights = find_weights(demands, sizes);
  const bool is_weighted = std::ranges::min(weights) < 1;
  Resource total{.capacity = std::inner_product(sizes.begin(), sizes.end(), weights.begin(), 0.0),
                 .scope = Resource::Scope::implied,
                 .name = {Resource::Kind::all_cores, 0}};
  total.capacity *= is_weighted ? 1 + 1e-12 : 1;
  for (const Slot& slot : network.slots) {
    if (slot.activity == absent) {
      continue;
    }
    Table share = network.tabulate(slot.seat, [&](int seat) {
      const Table& length = network.activities[slot.activity].length;
      const int row = length.rows == no_choice ? 0 : network.choices[slot.seat].option_of(seat);
      return is_shadow(seat) ? 0 : weights[pool_number[model.core_of(seat)]] * length.values[row];
    });
    if (is_weighted) {
      total.uses.push_back({slot.activity});
      total.shares.push_back(std::move(share));
    } else if (share.greatest() > 0) {
      const int exists = network.derive(
          network.tabulate(slot.seat, [](int seat) { return is_shadow(seat) ? 0 : 1; }));
      total.uses.push_back(
          {slot.activity, {exists, network.choices[exists].option_of(1)}, 1, share.least()});
    }
  }
  network.resources.push_back(std::move(total));
}

} // namespace tercet::compile
