#include "solve/learning/min_sum.hpp"

#include <algorithm>

namespace tercet::learning {

MinSum::MinSum(const compile::Network& network)
    : network_(network), projections_(network), nodes_(network.choices.size()),
      picks_(network.choices.size()) {
  for (int choice = 0; choice < std::ssize(nodes_); ++choice) {
    if (projections_.root[choice] == choice) {
      nodes_[choice].costs.resize(network.choices[choice].size());
    }
  }
  for (const compile::Table& table : network.bans) {
    add(place_for(table), table, 1);
  }
}

int MinSum::place_for(const compile::Table& table) {
  if (table.columns == compile::no_choice) {
    return -1;
  }
  const auto [entry, is_new] = places_.try_emplace({table.rows, table.columns}, factors_.size());
  if (is_new) {
    factors_.push_back(
        {table.rows, table.columns, table.width, std::vector<double>(table.values.size())});
    nodes_[projections_.root[table.rows]].factors.emplace_back(entry->second, true);
    nodes_[projections_.root[table.columns]].factors.emplace_back(entry->second, false);
  }
  return entry->second;
}

void MinSum::add(int place, const compile::Table& table, double weight, double most) {
  const auto weighted = [&](double value) {
    return value == unlimited || value > most ? unlimited : weight * value;
  };
  work_ += 10 + 2 * std::ssize(table.values);
  if (place >= 0) {
    for (std::size_t at = 0; at < table.values.size(); ++at) {
      factors_[place].values[at] += weighted(table.values[at]);
    }
  } else if (table.rows == compile::no_choice) {
    constant_ += weighted(table.values[0]);
  } else {
    std::vector<double>& costs = nodes_[projections_.root[table.rows]].costs;
    for (std::size_t option = 0; option < costs.size(); ++option) {
      costs[option] += weighted(table.values[projections_.option[table.rows][option]]);
    }
  }
}

void MinSum::forbid(int choice, int option) {
  if (!nodes_[choice].costs.empty()) {
    nodes_[choice].costs[option] = unlimited;
  }
}

void MinSum::add_to_lines(compile::Table& table, bool has_rows, double sign) const {
  double* entry = table.values.data();
  for (int row = 0; row < table.height(); ++row) {
    for (int column = 0; column < table.width; ++column, ++entry) {
      const double amount = amounts_[has_rows ? row : column];
      *entry = amount == unlimited ? unlimited : *entry + sign * amount;
    }
  }
}

void MinSum::collect(int node) {
  std::vector<double>& costs = nodes_[node].costs;
  for (const auto& [factor, has_rows] : nodes_[node].factors) {
    compile::Table& table = factors_[factor];
    const int height = table.height();
    amounts_.assign(has_rows ? height : table.width, unlimited);
    for (int row = 0; row < height; ++row) {
      for (int column = 0; column < table.width; ++column) {
        double& least = amounts_[has_rows ? row : column];
        least = std::min(least, table.at(row, column));
      }
    }
    add_to_lines(table, has_rows, -1);
    const std::vector<int>& lines = lines_of(factor, has_rows);
    for (std::size_t option = 0; option < costs.size(); ++option) {
      costs[option] += amounts_[lines[option]];
    }
    work_ += 60 + 4 * std::ssize(table.values);
  }
}

void MinSum::pick(int node, bool is_forward) {
  scores_ = nodes_[node].costs;
  for (const auto& [factor, has_rows] : nodes_[node].factors) {
    if (const int other = other_end(factor, has_rows); (other < node) == is_forward) {
      const int crossing = lines_of(factor, !has_rows)[picks_[other]];
      const std::vector<int>& lines = lines_of(factor, has_rows);
      for (std::size_t option = 0; option < scores_.size(); ++option) {
        scores_[option] += has_rows ? factors_[factor].at(lines[option], crossing)
                                    : factors_[factor].at(crossing, lines[option]);
      }
    }
  }
  picks_[node] = static_cast<int>(std::ranges::min_element(scores_) - scores_.begin());
}

void MinSum::hand_on(int node, bool is_forward) {
  Node& own = nodes_[node];
  const auto lies_ahead = [&](const std::pair<int, bool>& factor) {
    return (other_end(factor.first, factor.second) > node) == is_forward;
  };
  const auto ahead = std::ranges::count_if(own.factors, lies_ahead);
  const double share = 1 / static_cast<double>(std::max(ahead, std::ssize(own.factors) - ahead));
  for (const auto& factor : own.factors) {
    if (!lies_ahead(factor)) {
      continue;
    }
    const auto [number, has_rows] = factor;
    const std::vector<int>& lines = lines_of(number, has_rows);
    amounts_.assign(has_rows ? factors_[number].height() : factors_[number].width, unlimited);
    for (std::size_t option = 0; option < own.costs.size(); ++option) {
      amounts_[lines[option]] = std::min(amounts_[lines[option]], share * own.surcharges[option]);
    }
    add_to_lines(factors_[number], has_rows, 1);
    for (std::size_t option = 0; option < own.costs.size(); ++option) {
      own.costs[option] -= own.costs[option] == unlimited ? 0 : amounts_[lines[option]];
    }
  }
}

double MinSum::pass() {
  const int count = static_cast<int>(nodes_.size());
  double bound = constant_;
  for (int step = 0; step < count && bound != unlimited; ++step) {
    const int number = is_forward_ ? step : count - 1 - step;
    Node& node = nodes_[number];
    if (node.costs.empty()) {
      continue;
    }
    collect(number);
    pick(number, is_forward_);
    const double least = std::ranges::min(node.costs);
    bound += least;
    if (least != unlimited) {
      node.surcharges = node.costs;
      std::ranges::for_each(node.surcharges, [&](double& cost) { cost -= least; });
      hand_on(number, is_forward_);
    }
    work_ += 40 + 5 * std::ssize(node.costs);
  }
  for (int choice = 0; choice < count; ++choice) {
    picks_[choice] = projections_.option[choice][picks_[projections_.root[choice]]];
  }
  is_forward_ = !is_forward_;
  return bound;
}

compile::Sum MinSum::tables() {
  compile::Sum sum{{{.values = {constant_}}}};
  for (int number = 0; number < std::ssize(nodes_); ++number) {
    if (!nodes_[number].costs.empty()) {
      collect(number);
      sum.terms.push_back({number, compile::no_choice, 1, nodes_[number].costs});
    }
  }
  sum.terms.insert(sum.terms.end(), factors_.begin(), factors_.end());
  return sum;
}

} // namespace tercet::learning
