// Blocks and edges. modes.cpp lists each block's options.

#include "compile/blocks.hpp"

#include "compile/modes.hpp"

#include <algorithm>
#include <cassert>
#include <tuple>

namespace tercet::compile {
namespace {

/// The two choices of each table that may be priced. Either may be `no_choice`.
std::vector<Pair> choices_of_tables(const Network& network, const Quantities& quantities) {
  std::vector<Pair> joined;
  joined.reserve(quantities.first_use() + network.messages.size());
  for (int quantity = 0; quantity < quantities.first_use(); ++quantity) {
    if (const Table& table = quantities.table(quantity); table.rows != no_choice) {
      joined.push_back({table.rows, table.columns});
    }
  }
  for (const Message& message : network.messages) {
    const auto if_open = [&](int choice) {
      return network.choices[choice].size() > 1 ? choice : no_choice;
    };
    joined.push_back({if_open(message.origin), if_open(message.destination)});
  }
  return joined;
}

bool is_before(const Blocks::Edge& a, const Blocks::Edge& b) {
  return std::tie(a.blocks[0], a.blocks[1], a.choices[0], a.choices[1]) <
         std::tie(b.blocks[0], b.blocks[1], b.choices[0], b.choices[1]);
}

} // namespace

Blocks::Blocks(const Network& network, const Quantities& quantities, Grouping grouping)
    : network_(network), grouping_(grouping), projections_(network) {
  const std::vector<Pair> joined = choices_of_tables(network, quantities);
  form_blocks(joined);
  form_axes();
  form_edges(joined);
  Lister(*this, quantities, joined).run();
}

/// Tasks stand parents first, and any other block just after the first task that it is joined to.
void Blocks::form_blocks(const std::vector<Pair>& joined) {
  std::vector<std::pair<double, Block>> placed;
  std::vector<double> places(network_.choices.size(), unlimited); // By root.
  for (std::size_t number = 0; number < network_.slots.size(); ++number) {
    const Slot& slot = network_.slots[number];
    if (slot.activity == absent) {
      continue;
    }
    const std::size_t side = grouping_ == Grouping::by_task ? number % 2 : 0;
    Block& block = (side == 0 ? placed.emplace_back(slot.activity, Block{}) : placed.back()).second;
    block.roots.at(side) = slot.seat;
    block.activities.at(side) = slot.activity;
    places[slot.seat] = slot.activity;
  }
  std::vector<double> others(places.size(), -1);
  for (const auto& [first, second] : joined) {
    for (const auto& [own, other] : {Pair{first, second}, Pair{second, first}}) {
      if (own != no_choice && places[projections_.root[own]] == unlimited) {
        double& place = others[projections_.root[own]];
        const double beside = other == no_choice ? unlimited : places[projections_.root[other]];
        place = place < 0 ? beside : std::min(place, beside);
      }
    }
  }
  for (int root = 0; root < std::ssize(others); ++root) {
    if (others[root] >= 0) {
      placed.emplace_back(others[root] + 0.5, Block{{root, no_choice}});
    }
  }
  std::ranges::stable_sort(placed, {}, &std::pair<double, Block>::first);

  for (const auto& [place, block] : placed) {
    blocks_.push_back(block);
  }
}

void Blocks::form_axes() {
  zeros_.resize(std::ranges::max_element(network_.choices, {}, &Choice::size)->size());
  axes_.assign(network_.choices.size() + 1, {.lines = zeros_.data()});
  for (int block = 0; block < size(); ++block) {
    for (int side = 0; side < 2 && blocks_[block].roots.at(side) != no_choice; ++side) {
      axes_[blocks_[block].roots.at(side) + 1] = {block, side};
    }
  }
  for (int choice = 0; choice < std::ssize(network_.choices); ++choice) {
    if (const Axis root = axis(projections_.root[choice]); root.block != absent) {
      axes_[choice + 1] = {root.block, root.side, projections_.option[choice].data()};
    }
  }
}

Blocks::Edge Blocks::key_of(Pair choices) const {
  if (axis(choices[0]).block > axis(choices[1]).block) {
    std::swap(choices[0], choices[1]);
  }
  return {{axis(choices[0]).block, axis(choices[1]).block},
          grouping_ == Grouping::by_choice ? choices : Pair{no_choice, no_choice}};
}

void Blocks::form_edges(const std::vector<Pair>& joined) {
  for (const Pair& choices : joined) {
    Edge edge = key_of(choices);
    if (edge.blocks[0] != absent && edge.blocks[0] != edge.blocks[1] &&
        (edges_.empty() || is_before(edge, edges_.back()) || is_before(edges_.back(), edge))) {
      edges_.push_back(std::move(edge));
    }
  }
  std::ranges::sort(edges_, is_before);
  edges_.erase(std::unique(edges_.begin(), edges_.end(), std::not_fn(is_before)), edges_.end());
  Lists<Neighbour>::Entries entries;
  std::vector<int> ports(blocks_.size());
  for (int number = 0; number < std::ssize(edges_); ++number) {
    const auto [first, second] = edges_[number].blocks;
    entries.push_back({2 * first + forward, {second, number, ports[first], ports[second]}});
    entries.push_back({2 * second + backward, {first, number, ports[second]++, ports[first]++}});
  }
  neighbours_ = {2 * blocks_.size(), entries};
}

int Blocks::edge_of(const Table& table) const {
  const Edge key = key_of({table.rows, table.columns});
  const std::span<const Neighbour> later = neighbours(key.blocks[0], forward);
  const auto found = std::ranges::partition_point(
      later, [&](const Neighbour& other) { return is_before(edges_[other.edge], key); });
  assert(found != later.end() && !is_before(key, edges_[found->edge]));
  return found->edge;
}

View Blocks::view(const Table& table) const {
  const Axis& rows = axis(table.rows);
  const Axis& columns = axis(table.columns);
  const View view{table.values.data(),
                  {rows.lines, columns.lines},
                  {rows.side, columns.side},
                  {table.width, 1},
                  {rows.block, columns.block}};
  return view.joins_blocks() && rows.block > columns.block ? view.transposed() : view;
}

bool Blocks::is_fine(const View& view) const {
  if (view.blocks[0] == absent || view.joins_blocks()) {
    return false;
  }
  const Block& block = blocks_[view.blocks[0]];
  for (int number = block.first_mode; number < block.end_mode; ++number) {
    const Pair& first = options_[modes_[number].first_option].picks;
    for (int at = modes_[number].first_option + 1; at < modes_[number].end_option; ++at) {
      if (view.at(options_[at].picks, options_[at].picks) != view.at(first, first)) {
        return true;
      }
    }
  }
  return false;
}

int Blocks::find_option(int block, const Picks& picks) const {
  const auto& [roots, activities, first_mode, end_mode] = blocks_[block];
  const Pair wanted{picks[roots[0]], roots[1] == no_choice ? 0 : picks[roots[1]]};
  const auto first = options_.begin() + modes_[first_mode].first_option;
  const auto end = options_.begin() + modes_[end_mode - 1].end_option;
  const auto found = std::ranges::find(first, end, wanted, &Option::picks);
  return static_cast<int>((found == end ? first : found) - options_.begin());
}

} // namespace tercet::compile
