#include "solve/lagrangian/costs.hpp"

#include <algorithm>
#include <utility>

// The loader picks the widest version that the processor has. Sanitizers start too late for that.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#define TERCET_VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define TERCET_VECTORISED
#endif

namespace tercet::lagrangian {
namespace {

/// Columns are padded to whole vectors, so that their loops need no remainder.
constexpr int lanes = 4;
using Lanes =
    double __attribute__((vector_size(lanes * sizeof(double)), aligned(sizeof(double)), may_alias));

inline void fill_lanes(double* values, int width, double value) {
  for (int at = 0; at < width; at += lanes) {
    *reinterpret_cast<Lanes*>(values + at) = Lanes{} + value;
  }
}

// NOLINTNEXTLINE(readability-non-const-parameter): it is written through the cast.
inline void lower_to_sum(double* least, double offer, const double* first, const double* second,
                         int width) {
  for (int at = 0; at < width; at += lanes) {
    const Lanes sum = offer + *reinterpret_cast<const Lanes*>(first + at) +
                      *reinterpret_cast<const Lanes*>(second + at);
    Lanes& old = *reinterpret_cast<Lanes*>(least + at);
    old = sum < old ? sum : old;
  }
}

} // namespace

Costs::Costs(const Instance& instance)
    : instance_(instance), price_per_byte_(instance.device_count + 1),
      no_route_penalty_(instance.model.routes().all_exist()
                            ? 0
                            : std::min(2 + instance.ceiling - instance.floor, 1e3)),
      flow_(instance.model.arcs().size()), has_flow_(flow_.size()),
      column_at_(3 * static_cast<std::size_t>(instance.device_count)) {}

void Costs::price_transfers(const Prices& prices) {
  if (prices.device_energy == priced_for_.device_energy && prices.energy == priced_for_.energy) {
    return;
  }
  priced_for_ = prices;
  const double per_joule = instance_.objective.per_joule + prices.energy;
  for (int from = 0; from < instance_.device_count; ++from) {
    for (int to = 0; to < instance_.device_count; ++to) {
      double price = 0;
      instance_.model.routes().for_each_hop(from, to, [&](const Hop& hop) {
        price += (per_joule + prices.device_energy[hop.from]) * hop.send_energy +
                 (per_joule + prices.device_energy[hop.to]) * hop.receive_energy;
      });
      price_per_byte_.set(from, to, price);
    }
  }
}

void Costs::set_prices(const Node& node) {
  const Prices& prices = node.multipliers.prices();
  price_transfers(prices);
  std::ranges::fill(has_flow_, 0);
  constant = instance_.objective.constant;
  const auto refund = [&](double price, double limit) {
    constant -= price > 0 ? price * limit : 0;
  };
  for (int device = 0; device < instance_.device_count; ++device) {
    refund(prices.device_energy[device], instance_.energy_budget[device]);
  }
  refund(prices.energy, instance_.max_energy);
  refund(prices.log_reliability, -instance_.min_log_reliability);

  const double per_joule = instance_.objective.per_joule + prices.energy;
  const double per_log = instance_.objective.per_log_reliability - prices.log_reliability;
  own.resize(node.options.size());
  sites_.resize(own.size());
  for (std::size_t at = 0; at < own.size(); ++at) {
    const Mode& mode = instance_.modes[node.options[at].mode];
    sites_[at] = {mode.device, mode.copies == 2 ? mode.device[1] : instance_.device_count};
    own[at] = (per_joule + prices.device_energy[mode.device[0]]) * mode.energy[0] +
              (per_joule + prices.device_energy[mode.device[1]]) * mode.energy[1] +
              per_log * instance_.choices[node.options[at].choice].log_reliability;
  }
}

void Costs::add_rows(const Node& node) {
  double spare_rate = instance_.objective.per_second;
  for (const Row& row : node.multipliers.rows()) {
    if (row.weight == 0) {
      continue;
    }
    spare_rate -= row.weight;
    constant += row.weight * row.constant;
    int last_slot = 0;
    for (const Step& step : node.multipliers.steps(row)) {
      const int task = task_of(step.copy);
      for (int at = node.first_option(task); at < node.first_option(task + 1); ++at) {
        own[at] += row.weight * own_length(row, step, instance_.modes[node.options[at].mode]);
      }
      if (step.arc >= 0) {
        if (has_flow_[step.arc] == 0) {
          has_flow_[step.arc] = 1;
          flow_[step.arc] = {};
        }
        flow_[step.arc][last_slot][slot_of(step.copy)] += row.weight;
      }
      last_slot = slot_of(step.copy);
    }
  }
  constant += spare_rate * (spare_rate >= 0 ? node.latency.low : node.latency.high);
}

inline void Costs::add_slot(const Node& node, Direction way, const Neighbour& arc, const Site& near,
                            int slot, double* __restrict sum) const {
  const Site* far = &sites_[node.first_option(arc.task)];
  const int count = node.option_count(arc.task);
  const int device = near.device[slot];
  const double data = arc.data;
  const double* price = price_per_byte_.row(way, slot == 0 ? device : near.second_payer);
  if (has_flow_[arc.arc] == 0) {
    for (int at = 0; at < count; ++at) {
      sum[at] += data * (price[far[at].device[0]] + price[far[at].second_payer]);
    }
  } else {
    const double* seconds = instance_.seconds_per_byte.row(way, device);
    const auto& flow = flow_[arc.arc];
    const double to_first = way == forward ? flow[slot][0] : flow[0][slot];
    const double to_second = way == forward ? flow[slot][1] : flow[1][slot];
    for (int at = 0; at < count; ++at) {
      const auto [first, second] = far[at].device;
      sum[at] += data * (price[first] + price[far[at].second_payer] + to_first * seconds[first] +
                         to_second * seconds[second]);
    }
  }
  if (no_route_penalty_ > 0 && (slot == 0 || near.second_payer == device)) {
    const double* barrier = instance_.barrier.row(way, device);
    for (int at = 0; at < count; ++at) {
      sum[at] +=
          std::min(no_route_penalty_, barrier[far[at].device[0]] + barrier[far[at].device[1]]);
    }
  }
}

void Costs::add_across(const Node& node, int option, Direction way, const Neighbour& arc,
                       double* sum) const {
  const Site& near = sites_[option];
  add_slot(node, way, arc, near, 0, sum);
  if (near.second_payer == near.device[1] || has_flow_[arc.arc] != 0) {
    add_slot(node, way, arc, near, 1, sum);
  }
}

TERCET_VECTORISED void Costs::minimise_across(const Node& node, int task, Direction way,
                                              const Neighbour& arc, const double* offer,
                                              double* least) {
  const int devices = instance_.device_count;
  const int count = node.option_count(arc.task);
  const int width = (count + lanes - 1) / lanes * lanes;
  if (const auto needed = (3 * static_cast<std::size_t>(devices) + 2) * width;
      columns_.size() < needed) {
    columns_.resize(needed);
  }
  std::ranges::fill(column_at_, -1);
  int used = width; // The first column gathers the result.
  // A slot's part, for all the far options, depends only on its device: many options share it.
  const auto column = [&](const Site& near, int slot) {
    const bool is_shadow = slot == 1 && near.second_payer == devices;
    int key = is_shadow ? devices : near.device[slot];
    if (slot == 1 && has_flow_[arc.arc] != 0) {
      key = (is_shadow ? 2 : 1) * devices + near.device[1];
    }
    if (column_at_[key] < 0) {
      column_at_[key] = std::exchange(used, used + width);
      fill_lanes(&columns_[column_at_[key]], width, 0);
      add_slot(node, way, arc, near, slot, &columns_[column_at_[key]]);
    }
    return &columns_[column_at_[key]];
  };
  fill_lanes(columns_.data(), width, unlimited);
  for (int at = 0; at < node.option_count(task); ++at) {
    const Site& near = sites_[node.first_option(task) + at];
    const double* first = column(near, 0);
    const double* second = column(near, 1);
    lower_to_sum(columns_.data(), offer[at], first, second, width);
  }
  std::copy_n(columns_.data(), count, least);
}

} // namespace tercet::lagrangian
