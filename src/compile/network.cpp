#include "compile/network.hpp"

#include <array>
#include <cassert>
#include <numeric>
#include <span>
#include <utility>

namespace tercet::compile {

bool Resource::is_exclusive() const {
  double least = unlimited;
  double second = unlimited;
  for (const Use& use : uses) {
    second = std::min(second, std::max(least, use.amount));
    least = std::min(least, use.amount);
  }
  return scope != Scope::implied && least + second > capacity;
}

void Sum::add(const Table& term, double factor) {
  constexpr std::ptrdiff_t recent = 4;
  if (term.is_zero() || factor == 0) {
    return;
  }
  auto same = std::find_if(
      terms.end() - std::min(recent, std::ssize(terms)), terms.end(),
      [&](const Table& other) { return other.rows == term.rows && other.columns == term.columns; });
  if (same == terms.end()) {
    terms.push_back({term.rows, term.columns, term.width, std::vector<double>(term.values.size())});
    same = terms.end() - 1;
  }
  for (std::size_t at = 0; at < term.values.size(); ++at) {
    same->values[at] += term.values[at] == unlimited ? unlimited : factor * term.values[at];
  }
}

void Sum::take(Sum other, double factor) {
  for (Table& term : factor == 0 ? std::span<Table>() : other.terms) {
    for (double& value : term.values) {
      value = value == unlimited ? unlimited : factor * value;
    }
    terms.push_back(std::move(term));
  }
}

double Sum::at(const Picks& picks) const {
  return std::transform_reduce(terms.begin(), terms.end(), 0.0, std::plus<>(),
                               [&](const Table& term) { return term.at(picks); });
}

double Sum::least() const {
  return std::transform_reduce(terms.begin(), terms.end(), 0.0, std::plus<>(),
                               [](const Table& term) { return term.least(); });
}

double Sum::greatest() const {
  return std::transform_reduce(terms.begin(), terms.end(), 0.0, std::plus<>(),
                               [](const Table& term) { return term.greatest(); });
}

Table Network::where(Condition condition, const Table& table) const {
  if (condition.choice == no_choice) {
    return table;
  }
  const Table& source = choices[condition.choice].source;
  Table joint{.values = {}};
  for (const int choice : {source.rows, source.columns, table.rows, table.columns}) {
    if (choice != no_choice && choice != joint.rows) {
      assert(joint.columns == no_choice || joint.columns == choice);
      (joint.rows == no_choice ? joint.rows : joint.columns) = choice;
    }
  }
  const auto size = [&](int choice) { return choice == no_choice ? 1 : choices[choice].size(); };
  joint.width = size(joint.columns);
  joint.values.reserve(static_cast<std::size_t>(size(joint.rows)) * joint.width);
  for (int row = 0; row < size(joint.rows); ++row) {
    for (int column = 0; column < joint.width; ++column) {
      const auto line = [&](int choice) {
        return choice == no_choice ? 0 : std::array{column, row}[choice == joint.rows ? 1 : 0];
      };
      const bool holds = source.at(line(source.rows), line(source.columns)) == condition.option;
      joint.values.push_back(holds ? table.at(line(table.rows), line(table.columns)) : 0);
    }
  }
  joint.simplify();
  return joint;
}

int Network::add_choice(std::vector<int> labels) {
  std::ranges::sort(labels);
  labels.erase(std::unique(labels.begin(), labels.end()), labels.end());
  choices.push_back({std::move(labels)});
  return static_cast<int>(choices.size()) - 1;
}

int Network::derive(Table labels) {
  std::vector<int> distinct;
  for (const double value : labels.values) {
    if (const auto label = static_cast<int>(value); distinct.empty() || distinct.back() != label) {
      const auto place = std::ranges::lower_bound(distinct, label);
      if (place == distinct.end() || *place != label) {
        distinct.insert(place, label);
      }
    }
  }
  choices.push_back({std::move(distinct)});
  const int number = static_cast<int>(choices.size()) - 1;
  Choice& choice = choices[number];
  for (double& value : labels.values) {
    value = choice.option_of(static_cast<int>(value));
  }
  choice.source = std::move(labels);
  return number;
}

void Network::ban(Table table) {
  if (!table.is_zero()) {
    bans.push_back(std::move(table));
  }
}

void Network::complete(Picks& picks) const {
  for (std::size_t number = 0; number < choices.size(); ++number) {
    if (choices[number].is_derived()) {
      picks[number] = static_cast<int>(choices[number].source.at(picks));
    }
  }
}

} // namespace tercet::compile
