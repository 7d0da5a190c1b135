#include "solve/identical/ticks.hpp"

#include "compile/grain.hpp"

#include <algorithm>

namespace tercet::identical {
namespace {

bool is_constant(const compile::Table& table) { return table.rows == compile::no_choice; }

bool has_cores_alone(const compile::Network& network) {
  using Kind = compile::Resource::Kind;
  const auto is_plain = [&](const compile::Activity& activity) {
    return activity.seat != compile::no_choice && is_constant(activity.length) &&
           activity.release == 0 && activity.deadline == unlimited &&
           network.choices[activity.seat].labels ==
               network.choices[network.activities[0].seat].labels;
  };
  return network.period == unlimited && network.overruns == 0 && network.budgets.empty() &&
         network.bans.empty() && network.slots.size() == 2 * network.activities.size() &&
         std::ranges::all_of(network.objective.terms, is_constant) &&
         std::ranges::all_of(network.activities, is_plain) &&
         std::ranges::all_of(network.resources, [](const compile::Resource& resource) {
           return resource.name.first == Kind::pool || resource.name.first == Kind::device;
         });
}

/// Whether it is 0 on one processor, and the same between any two.
bool is_uniform(const compile::Table& delay, int processors) {
  bool all_agree = delay.is_zero() || (delay.width == processors && delay.height() == processors);
  for (int at = 0; at < std::ssize(delay.values) && all_agree; ++at) {
    all_agree = delay.values[at] == (at % (processors + 1) == 0 ? 0 : delay.values[1]);
  }
  return all_agree;
}

std::vector<int> list_seats(const Model& model, const compile::Network& network) {
  std::vector<int> seats;
  std::vector<char> is_listed(model.core_count());
  for (const int seat : network.choices[network.activities[0].seat].labels) {
    for (const int core : network.pool_of[model.core_of(seat)]) {
      if (std::exchange(is_listed[core], 1) == 0) {
        seats.push_back(model.seat_at(core, model.level_of(seat)));
      }
    }
  }
  return seats;
}

} // namespace

Ticks TickedNetwork::ticks_in(double seconds) const {
  return static_cast<Ticks>(std::min(seconds / tick, static_cast<double>(never)));
}

std::optional<TickedNetwork> in_ticks(const Model& model, const compile::Index& index) {
  const compile::Network& network = index.network;
  if (!has_cores_alone(network)) {
    return std::nullopt;
  }
  TickedNetwork ticked{.seats = list_seats(model, network)};
  const int processors = static_cast<int>(ticked.seats.size());
  if (!std::ranges::all_of(network.lags, [&](const compile::Lag& lag) {
        return is_uniform(lag.delay, processors);
      })) {
    return std::nullopt;
  }
  const int count = index.activity_count();
  const auto time_of = [&](int task) { return network.activities[task].length.values[0]; };
  const auto delay_of = [](const compile::Lag& lag) {
    return lag.delay.is_zero() ? 0 : lag.delay.values[1];
  };
  double work = 0;
  for (int task = 0; task < count; ++task) {
    work += time_of(task);
  }
  // Neither a path nor the time of all processors together may come near `never`.
  double most = work * processors;
  for (const compile::Lag& lag : network.lags) {
    most += std::min(work, delay_of(lag));
  }
  Grain grain(std::max(16 * most / static_cast<double>(never), 1e-300));
  for (int task = 0; task < count; ++task) {
    grain.divide(time_of(task));
  }
  for (const compile::Lag& lag : network.lags) {
    grain.divide(delay_of(lag) <= work ? delay_of(lag) : 0);
  }

  ticked.tick = grain.size();
  const auto whole = [&](double seconds) {
    return ticked.ticks_in(grain.is_exact() ? seconds + ticked.tick / 2 : seconds);
  };
  TaskGraph& graph = ticked.graph;
  Ticks serial = 0;
  for (int task = 0; task < count; ++task) {
    // However short, a task that takes time occupies its processor.
    graph.time.push_back(time_of(task) > 0 ? std::max<Ticks>(1, whole(time_of(task))) : 0);
    graph.order.push_back(task);
    serial += graph.time.back();
  }
  // No schedule gains by a delay longer than running everything in turn, so all such are alike.
  for (int task = 0; task < count; ++task) {
    for (const compile::Index::Link& parent : index.links(task, compile::backward)) {
      const double delay = delay_of(network.lags[parent.lag]);
      graph.parents.add({parent.activity, delay <= work ? whole(delay) : serial + 1});
    }
    graph.parents.end_task();
  }
  graph.children = graph.parents.transposed();
  graph.processors = std::min(processors, count);
  graph.head.assign(count, 0);
  graph.tail.assign(count, 0);
  return ticked;
}

} // namespace tercet::identical
