// The variables and rows of the linear programme. simplex.cpp solves it.

#include "solve/relaxation/simplex.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace tercet::relaxation {

using compile::no_choice;
using compile::Quantities;
using compile::Table;

double Simplex::size_for(const Root& root, const Node& node) {
  const Blocks& blocks = root.index.blocks;
  auto size = static_cast<double>(node.candidates.size());
  for (const Blocks::Edge& edge : blocks.edges()) {
    const auto lines = [&](int block) {
      const bool is_pair = blocks[block].activities[1] != absent;
      return node.count(block) == 1
                 ? 0
                 : (is_pair ? 2 * std::sqrt(2.0 * node.count(block)) : node.count(block));
    };
    size += lines(edge.blocks[0]) * lines(edge.blocks[1]);
  }
  return size + 5.0 * static_cast<double>(root.index.network.lags.size());
}

Simplex::Simplex(const Root& root, const Node& node)
    : root_(root), index_(root.index), network_(index_.network), node_(node),
      second_(std::max({node.latency.low, 1e-3 * node.latency.high, 1e-300}) / 100),
      unit_(
          std::max(std::min(root.goal() - root.floor, 1e3 * (node.bound - root.floor)) / 1e3, 0.0)),
      modes_(index_.blocks.mode_count(), absent), starts_(index_.activity_count(), absent),
      is_open_(network_.choices.size()) {
  unit_ = unit_ > 0 ? unit_ : (root.goal() - root.floor) / 1e3;
  add_column(node.latency.low / second_, unlimited);
  add_column(0, 0);
  row_starts_.push_back(0);
  for (int block = 0; block < index_.blocks.size(); ++block) {
    if (node.count(block) > 1) {
      for (const Candidate& candidate : node.of(block)) {
        add_entry(modes_[candidate.mode] = add_column(0, unlimited), 1);
        costs_.back() = (index_.blocks.option(candidate.option).cost -
                         index_.blocks.option(node.of(block).front().option).cost) /
                        unit_;
      }
      end_row(1, 1);
    }
  }
  add_pairs();
  costs_[latency_column] = network_.objective.per_second * second_ / unit_;
  for (const Table& term : network_.objective.terms) {
    if (index_.blocks.view(term).joins_blocks()) {
      expand(term, [&](int column, double value) { costs_[column] += value / unit_; });
    }
  }
  add_times();
  for (const int budget : index_.budgets) {
    add(root.budget_rows[budget]);
  }
}

int Simplex::add_column(double low, double high) {
  costs_.push_back(0);
  column_lows_.push_back(low);
  column_highs_.push_back(high);
  places_.push_back(absent);
  return static_cast<int>(costs_.size()) - 1;
}

void Simplex::add_entry(int column, double factor) {
  if (places_[column] == absent) {
    places_[column] = static_cast<int>(factors_.size());
    columns_.push_back(column);
    factors_.push_back(0);
  }
  factors_[places_[column]] += factor;
}

int Simplex::end_row(double low, double high) {
  constexpr double largest = 1e7; // A smaller entry only makes the prices worse.
  for (auto at = static_cast<std::size_t>(row_starts_.back()); at < columns_.size(); ++at) {
    places_[columns_[at]] = absent;
    factors_[at] = std::min(factors_[at], largest);
  }
  row_starts_.push_back(static_cast<HighsInt>(columns_.size()));
  row_lows_.push_back(low);
  row_highs_.push_back(high);
  return row_count_++;
}

void Simplex::add_option(int choice, int option, double factor) {
  const Blocks::Axis& axis = index_.blocks.axis(choice);
  for (const Candidate& candidate : node_.of(axis.block)) {
    if (axis.line(candidate.picks) == option) {
      add_entry(modes_[candidate.mode], factor);
    }
  }
}

int Simplex::only_option(int choice) const { return node_.sure_option(index_.blocks, choice); }

/// Visits the columns of a table with its entries there, and returns the part that is constant. A
/// mode has the least entry of its options.
template <class Visit> double Simplex::expand(const Table& table, Visit visit) const {
  const Blocks& blocks = index_.blocks;
  const compile::View view = blocks.view(table);
  if (view.blocks[0] == absent) {
    return table.values[0];
  }
  int block = view.blocks[0];
  std::array<const Pair*, 2> picks{};
  if (view.joins_blocks()) {
    const bool is_transposed = blocks.axis(table.rows).block != block;
    const Pair choices =
        is_transposed ? Pair{table.columns, table.rows} : Pair{table.rows, table.columns};
    if (const auto cells = cells_.find(choices); cells != cells_.end()) {
      const int width = network_.choices[choices[1]].size();
      for (int cell = 0; cell < std::ssize(cells->second); ++cell) {
        if (cells->second[cell] != absent) {
          visit(cells->second[cell],
                view.values[cell / width * view.strides[0] + cell % width * view.strides[1]]);
        }
      }
      return 0;
    }
    const int fixed = only_option(choices[0]) != absent ? 0 : 1;
    picks.at(fixed) = &node_.of(view.blocks.at(fixed)).front().picks;
    block = view.blocks.at(1 - fixed);
  }
  double least = unlimited;
  for (const Candidate& candidate : node_.of(block)) {
    least = unlimited;
    static_cast<void>(candidate.any_option([&](int option) {
      const Pair& own = blocks.option(option).picks;
      least = std::min(least, view.at(picks[0] != nullptr ? *picks[0] : own,
                                      picks[1] != nullptr ? *picks[1] : own));
      return view.joins_blocks();
    }));
    if (modes_[candidate.mode] != absent && least != 0) {
      visit(modes_[candidate.mode], least);
    }
  }
  return node_.count(block) == 1 ? least : 0;
}

void Simplex::add_cells(Pair choices, const std::vector<const Table*>& bans) {
  const Pair sizes{network_.choices[choices[0]].size(), network_.choices[choices[1]].size()};
  Cells& cells = cells_[choices];
  for (Pair cell{}; cell[0] < sizes[0]; ++cell[0]) {
    for (cell[1] = 0; cell[1] < sizes[1]; ++cell[1]) {
      const bool is_banned = std::ranges::any_of(bans, [&](const Table* ban) {
        return (ban->rows == choices[0] ? ban->at(cell[0], cell[1]) : ban->at(cell[1], cell[0])) >
               0;
      });
      cells.push_back(is_open_[choices[0]][cell[0]] != 0 && is_open_[choices[1]][cell[1]] != 0 &&
                              !is_banned
                          ? add_column(0, unlimited)
                          : absent);
    }
  }
  add_line_sums(choices, cells);
}

/// The cells of each line sum to the modes that have it.
void Simplex::add_line_sums(Pair choices, const Cells& cells) {
  const Pair sizes{network_.choices[choices[0]].size(), network_.choices[choices[1]].size()};
  for (int end = 0; end < 2; ++end) {
    // The last line's row follows from the others.
    const std::vector<char>& is_open = is_open_[choices.at(end)];
    const auto lines =
        end == 0 ? sizes[0] : is_open.rend() - std::find(is_open.rbegin(), is_open.rend(), 1) - 1;
    for (int line = 0; line < lines; ++line) {
      for (int other = 0; other < sizes.at(1 - end) && is_open[line] != 0; ++other) {
        if (const int column = cells[end == 0 ? line * sizes[1] + other : other * sizes[1] + line];
            column != absent) {
          add_entry(column, 1);
        }
      }
      if (is_open[line] != 0) {
        add_option(choices.at(end), line, -1);
        shifts_.push_back({end_row(0, 0), {choices.at(end), choices.at(1 - end)}, line});
      }
    }
  }
}

/// Without variables of its own: a line, or any option that it bans.
void Simplex::add_ban(const Table& ban) {
  for (int row = 0; row < ban.height(); ++row) {
    const std::size_t known = shifts_.size();
    for (int column = 0; column < ban.width && is_open_[ban.rows][row] != 0; ++column) {
      if (ban.at(row, column) > 0 && is_open_[ban.columns][column] != 0) {
        add_option(ban.columns, column, 1);
        shifts_.push_back({row_count_, {ban.columns, ban.rows}, column, -1});
      }
    }
    if (shifts_.size() > known) {
      add_option(ban.rows, row, 1);
      shifts_.push_back({end_row(-unlimited, 1), {ban.rows, ban.columns}, row, -1});
    }
  }
}

void Simplex::add_pairs() {
  const Blocks& blocks = index_.blocks;
  const auto key_of = [&](int rows, int columns) -> std::optional<Pair> {
    const Pair ends{blocks.axis(rows).block, blocks.axis(columns).block};
    if (ends[0] == absent || ends[1] == absent || ends[0] == ends[1] ||
        only_option(rows) != absent || only_option(columns) != absent) {
      return std::nullopt;
    }
    for (const int choice : {rows, columns}) {
      is_open_[choice].resize(network_.choices[choice].size());
      for (const Candidate& candidate : node_.of(blocks.axis(choice).block)) {
        is_open_[choice][blocks.axis(choice).line(candidate.picks)] = 1;
      }
    }
    return ends[0] < ends[1] ? Pair{rows, columns} : Pair{columns, rows};
  };
  std::map<Pair, std::vector<const Table*>> wanted; // With their bans.
  const Quantities& quantities = index_.quantities;
  for (int quantity = 0; quantity < quantities.first_use(); ++quantity) {
    const bool is_ban = quantity >= quantities.first_term(Quantities::bans) &&
                        quantity < quantities.first_term(Quantities::first_budget);
    if (const auto key =
            key_of(quantities.table(quantity).rows, quantities.table(quantity).columns);
        key && !is_ban) {
      wanted[*key];
    }
  }
  for (const compile::Message& message : network_.messages) {
    if (const auto key = key_of(message.origin, message.destination)) {
      wanted[*key];
    }
  }
  for (const Table& ban : network_.bans) {
    if (const auto key = key_of(ban.rows, ban.columns); key && wanted.contains(*key)) {
      wanted[*key].push_back(&ban);
    } else if (key) {
      add_ban(ban);
    } else if (blocks.view(ban).joins_blocks()) {
      expand(ban, [&](int column, double /*banned*/) { column_highs_[column] = 0; });
    }
  }
  for (const auto& [choices, bans] : wanted) {
    add_cells(choices, bans);
  }
}

void Simplex::add_times() {
  for (int activity = 0; activity < index_.activity_count(); ++activity) {
    if (index_.is_copy(activity)) {
      const Blocks::Axis& seat = index_.seat_of(activity);
      double head = unlimited;
      for (const Candidate& candidate : node_.of(seat.block)) {
        head = std::min(head, candidate.head(seat.side));
      }
      starts_[activity] = add_column(head / second_, unlimited);
    }
  }
  for (int activity = 0; activity < index_.activity_count(); ++activity) {
    if (!index_.is_copy(activity)) {
      continue;
    }
    Row row{{{Quantities::length(activity)}}, 0, 0};
    if (const int turn = index_.quantities.turn_after(activity); turn != absent) {
      row.terms.push_back({turn});
    }
    for (const compile::Index::Link& link : index_.links(activity, forward)) {
      auto onward = std::make_shared<Row>(row);
      onward->terms.push_back({index_.quantities.delay(link.lag)});
      add_row({onward, activity, link.activity});
    }
    if (const double deadline = network_.activities[activity].deadline; deadline != unlimited) {
      add_row({std::make_shared<Row>(Row{row.terms, -deadline, 0, deadline}), activity});
    }
    if (index_.links(activity, forward).empty()) {
      add_row({std::make_shared<Row>(Row{row.terms}), activity});
    }
  }
  add_entry(latency_column, 1);
  add_entry(overload_column, -node_.latency.high / second_);
  end_row(-unlimited, node_.latency.high / second_);
}

void Simplex::add(const Span& span) {
  auto row = std::make_shared<Row>(Row{span.terms, 0, 0});
  row->terms.push_back({Quantities::length(span.from)});
  add_row({row, span.from, span.to});
}

void Simplex::add_row(TimedRow timed) {
  const Row& row = *timed.row;
  const bool is_limit = !row.is_of_time() && timed.to == absent;
  timed.scale = is_limit && timed.from == absent && row.scale > 0 ? row.scale / 100 : second_;
  double constant = row.constant;
  for (const Term& term : row.terms) {
    constant +=
        term.factor * expand(index_.quantities.table(term.quantity), [&](int column, double value) {
          if (value != 0) {
            add_entry(column, term.factor * value / timed.scale);
          }
        });
  }
  for (const auto& [column, factor] :
       {std::pair(timed.from == absent ? absent : starts_[timed.from], 1.0),
        std::pair(timed.to == absent ? absent : starts_[timed.to], -1.0),
        std::pair(int{latency_column}, row.per_second * second_ / timed.scale),
        std::pair(int{overload_column}, is_limit ? -row.scale / timed.scale : 0)}) {
    if (column != absent && factor != 0) {
      add_entry(column, factor);
    }
  }
  timed.number = end_row(-unlimited, -constant / timed.scale);
  work_ += 300 * std::ssize(row.terms);
  rows_.push_back(std::move(timed));
}

double Simplex::value_of(int quantity) const {
  double sum = 0;
  const double constant = expand(index_.quantities.table(quantity),
                                 [&](int column, double value) { sum += value * values_[column]; });
  return sum + constant;
}

} // namespace tercet::relaxation
