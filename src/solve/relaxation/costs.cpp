#include "solve/relaxation/costs.hpp"

#include <algorithm>
#include <cmath>

// The loader picks the widest version that the processor has. Sanitizers start too late for that.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#define TERCET_VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define TERCET_VECTORISED
#endif

namespace tercet::relaxation {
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

Costs::Costs(const compile::Network& network, const compile::Quantities& quantities,
             const Blocks& blocks)
    : network_(network), quantities_(quantities), blocks_(blocks), weights_(quantities.count()),
      places_(quantities.count(), absent), parts_(blocks.edges().size()),
      block_parts_(blocks.size()), has_fine_(blocks.size()),
      column_at_(2 * static_cast<std::size_t>(blocks.most_classes()), absent) {
  for (std::size_t edge = 0; edge < parts_.size(); ++edge) {
    parts_[edge].reserve(2 * blocks.edges()[edge].costs.size());
    for (const compile::View& view : blocks.edges()[edge].costs) {
      parts_[edge].push_back({view});
    }
  }
}

const Costs::Known& Costs::look_up(int quantity) {
  if (places_[quantity] == absent) {
    const compile::Table& table = quantities_.table(quantity);
    const compile::View view = blocks_.view(table);
    const bool is_time = quantity < quantities_.late_length(0); // Modes agree in those.
    places_[quantity] = static_cast<int>(known_.size());
    known_.push_back({view, view.joins_blocks() ? blocks_.edge_of(table) : absent,
                      !is_time && blocks_.is_fine(view)});
  }
  return known_[places_[quantity]];
}

inline void Costs::add(const Node& node, const Known& known, double weight) {
  const int block = known.view.blocks[0];
  if (known.edge != absent) {
    parts_[known.edge].push_back({known.view, weight});
  } else if (block == absent) {
    constant += weight * known.view.values[0];
  } else {
    block_parts_[block].push_back({known.view, weight});
    has_fine_[block] |= static_cast<char>(known.is_fine);
    for (int at = node.first(block); at < node.first(block + 1); ++at) {
      own[at] += weight * known.view.at(node.candidates[at].picks, node.candidates[at].picks);
    }
  }
}

void Costs::set(const Node& node, Node::Messages rows) {
  for (const int quantity : priced_) {
    const Known& known = known_[places_[quantity]];
    if (known.edge != absent) {
      parts_[known.edge].resize(blocks_.edges()[known.edge].costs.size());
    } else if (const int block = known.view.blocks[0]; block != absent) {
      block_parts_[block].clear();
      has_fine_[block] = 0;
    }
  }
  priced_.clear();
  constant = blocks_.constant();
  per_second = network_.objective.per_second;
  double turnover = 0;
  for (const auto& [row, price, kept_price] : node.prices.entries()) {
    if (price == 0 || (rows == Node::untimed && row->is_of_time())) {
      continue;
    }
    constant += price * row->constant;
    per_second += price * row->per_second;
    turnover += price * (std::abs(row->constant) + std::abs(row->per_second) * node.latency.low);
    for (const auto& [quantity, factor] : row->terms) {
      if (weights_[quantity] == 0 && price * factor > 0) {
        priced_.push_back(quantity);
      }
      weights_[quantity] += price * factor;
    }
  }
  constexpr double rounding = 1e-14;
  constant -= rounding * (turnover - std::min(per_second, 0.0) * node.latency.high);

  own.resize(node.candidates.size());
  options.resize(own.size());
  for (std::size_t at = 0; at < own.size(); ++at) {
    options[at] = node.candidates[at].option;
    own[at] = blocks_.option(options[at]).cost;
  }
  bool has_fine = false;
  for (const int quantity : priced_) {
    const Known& known = look_up(quantity);
    has_fine = has_fine || known.is_fine;
    add(node, known, std::exchange(weights_[quantity], 0));
  }
  for (int block = 0; block < blocks_.size() && has_fine; ++block) {
    for (int at = node.first(block); at < node.first(block + 1) && is_fine(block); ++at) {
      node.candidates[at].for_each_option([&](int option) {
        if (const double cost = of_option(block, option); cost < own[at]) {
          own[at] = cost;
          options[at] = option;
        }
      });
    }
  }
}

double Costs::of_option(int block, int option) const {
  const Blocks::Option& taken = blocks_.option(option);
  double cost = taken.cost;
  for (const auto& [view, weight] : block_parts_[block]) {
    cost += weight * view.at(taken.picks, taken.picks);
  }
  return cost;
}

void Costs::add_across(const Node& node, const Pair& picks, Direction way,
                       const Blocks::Neighbour& far, double* __restrict sum) const {
  const std::span<const Candidate> others = node.of(far.block);
  for (const auto& [view, weight] : parts_[far.edge]) {
    const double* line = view.values + view.offset(way, picks);
    for (std::size_t at = 0; at < others.size(); ++at) {
      sum[at] += weight * line[view.offset(1 - way, others[at].picks)];
    }
  }
}

TERCET_VECTORISED void Costs::minimise_across(const Node& node, int block, Direction way,
                                              const Blocks::Neighbour& far, const double* offer,
                                              double* least) {
  const std::span<const Part> parts = parts_[far.edge];
  const std::span<const Candidate> nears = node.of(block);
  const int count = node.count(far.block);
  const int width = (count + lanes - 1) / lanes * lanes;
  const auto columns = 1 + std::min(2 * nears.size(), column_at_.size());
  columns_.resize(std::max(columns_.size(), columns * width));
  offsets_.resize(std::max(offsets_.size(), parts.size() * count));
  for (int* offset = offsets_.data(); const Part& part : parts) {
    for (const Candidate& other : node.of(far.block)) {
      *offset++ = part.view.offset(1 - way, other.picks);
    }
  }
  int used = width; // The first column gathers the result.
  // A side's parts depend only on its class, which many candidates share.
  const auto column = [&](const Candidate& near, int side) {
    int& place = column_at_[2 * blocks_.mode(near.mode).classes[side] + side];
    if (place == absent) {
      place = std::exchange(used, used + width);
      double* __restrict sum = &columns_[place];
      fill_lanes(sum, width, 0);
      for (const int* offset = offsets_.data(); const auto& [view, weight] : parts) {
        const double* line = view.values + view.offset(way, near.picks);
        for (int at = view.sides[way] == side ? 0 : count; at < count; ++at) {
          sum[at] += weight * line[offset[at]];
        }
        offset += count;
      }
    }
    return &columns_[place];
  };
  fill_lanes(columns_.data(), width, unlimited);
  for (std::size_t at = 0; at < nears.size(); ++at) {
    const double* first = column(nears[at], 0);
    const double* second = column(nears[at], 1);
    lower_to_sum(columns_.data(), offer[at], first, second, width);
  }
  for (const Candidate& near : nears) {
    const Pair& classes = blocks_.mode(near.mode).classes;
    column_at_[2 * classes[0]] = column_at_[2 * classes[1] + 1] = absent;
  }
  std::copy_n(columns_.data(), count, least);
}

} // namespace tercet::relaxation
