#include "solve/learning/options.hpp"

#include <algorithm>
#include <limits>

namespace tercet::learning {
namespace {

using compile::no_choice;
using compile::Table;
using search::always;
using search::at_least;

constexpr Value cannot_happen = std::numeric_limits<Value>::max();

} // namespace

Options::Options(const compile::Network& network, search::Solver& solver)
    : network_(network), solver_(solver) {
  literals_.reserve(network.choices.size());
  for (const compile::Choice& choice : network.choices) {
    if (choice.size() == 1) {
      literals_.push_back({always});
    } else if (!choice.is_derived()) {
      // The first dive then places parents before their children.
      const double rank =
          static_cast<double>(literals_.size()) / static_cast<double>(network.choices.size());
      literals_.push_back(add_exactly_one(choice.size(), 1 - rank / 2));
    } else {
      literals_.push_back(choice.source.columns == no_choice ? project(choice) : combine(choice));
    }
  }
  for (const Table& table : network.bans) {
    ban(table);
  }
}

std::vector<Literal> Options::add_exactly_one(int count, double priority) {
  std::vector<Literal> literals{solver_.add_boolean(priority)};
  if (count == 2) {
    return {literals[0], ~literals[0]};
  }
  while (std::ssize(literals) < count) {
    const Literal added = solver_.add_boolean(priority);
    for (const Literal other : literals) {
      solver_.add_clause({~added, ~other});
    }
    literals.push_back(added);
  }
  solver_.add_clause(literals);
  return literals;
}

/// Each option is a union of the source's, and equal unions share one Boolean.
std::vector<Literal> Options::project(const compile::Choice& choice) {
  std::vector<Literal> literals;
  const std::vector<Literal>& sources = literals_[choice.source.rows];
  for (int option = 0; option < choice.size(); ++option) {
    std::vector<Literal> inside;
    Literal outside;
    for (std::size_t source = 0; source < sources.size(); ++source) {
      (choice.source.values[source] == option ? inside.emplace_back() : outside) = sources[source];
    }
    if (inside.size() == 1 || inside.size() + 1 == sources.size()) {
      literals.push_back(inside.size() == 1 ? inside[0] : ~outside);
      continue;
    }
    const auto [entry, is_new] = unions_.try_emplace(inside);
    if (is_new) {
      entry->second = solver_.add_boolean(0);
      for (const Literal source : sources) {
        const bool is_inside = std::ranges::find(inside, source) != inside.end();
        solver_.add_clause({~source, is_inside ? entry->second : ~entry->second});
      }
      inside.push_back(~entry->second);
      solver_.add_clause(inside);
    }
    literals.push_back(entry->second);
  }
  return literals;
}

template <class Entry, class Visit>
void Options::for_each_line(const Table& table, Entry entry, Visit visit) {
  for (int column = 0; column < table.width; ++column) {
    line_.clear();
    for (int row = 0; row < table.height(); ++row) {
      line_.emplace_back(entry(row, column), literal(table.rows, row));
    }
    visit(literal(table.columns, column), line_);
  }
  for (int row = 0; row < table.height() && table.columns != no_choice; ++row) {
    line_.clear();
    for (int column = 0; column < table.width; ++column) {
      line_.emplace_back(entry(row, column), literal(table.columns, column));
    }
    visit(literal(table.rows, row), line_);
  }
}

std::vector<Literal> Options::combine(const compile::Choice& choice) {
  std::vector<Literal> literals = add_exactly_one(choice.size(), 0);
  const Table& source = choice.source;
  const auto entry = [&](int row, int column) {
    return static_cast<Value>(source.at(row, column));
  };
  // In a line, an option is taken just where one of its entries is.
  for_each_line(source, entry, [&](Literal selected, const Line& line) {
    for (int option = 0; option < choice.size(); ++option) {
      for (const bool is_taken : {true, false}) {
        clause_ = {~selected, is_taken ? ~literals[option] : literals[option]};
        for (const auto& [value, crossing] : line) {
          if ((value == option) == is_taken) {
            clause_.push_back(crossing);
          }
        }
        if (clause_.size() < 2 + line.size() && (is_taken || choice.size() > 2)) {
          solver_.add_clause(clause_);
        }
      }
    }
  });
  return literals;
}

void Options::ban(const Table& table) {
  const auto is_banned = [&](int row, int column) { return table.at(row, column) == unlimited; };
  for_each_line(table, is_banned, [&](Literal selected, const Line& line) {
    clause_ = {~selected};
    for (const auto& [banned, crossing] : line) {
      if (banned == 0) {
        clause_.push_back(crossing);
      }
    }
    if (clause_.size() <= line.size()) {
      solver_.add_clause(clause_);
    }
  });
}

/// The variable reaches each entry of the line unless a smaller one is picked.
void Options::bound_by_line(Var var, Literal selected, Line& line) {
  const search::Trail& trail = solver_.trail();
  if (trail.fails(selected)) {
    return;
  }
  std::erase_if(line, [&](const auto& entry) {
    return entry.first == cannot_happen || trail.fails(entry.second);
  });
  std::ranges::sort(line);
  clause_ = {~selected, always};
  for (std::size_t at = 0; at < line.size(); ++at) {
    const auto [value, crossing] = line[at];
    // Long lines would make clauses of the square of their length.
    constexpr std::size_t longest_clause = 10;
    const bool is_new = at == 0 || value > line[at - 1].first;
    const bool is_short = at < longest_clause || line.back().first == value;
    if (is_new && is_short) {
      clause_[1] = at_least(var, value);
      solver_.add_clause(clause_);
    }
    if (!is_short || (selected == always && line.size() > 2)) {
      solver_.add_clause({~selected, ~crossing, at_least(var, value)});
    }
    clause_.push_back(crossing);
  }
}

Var Options::variable(const Table& table, const std::function<Value(double)>& convert) {
  std::vector<Value> entries;
  entries.reserve(table.values.size());
  for (const double value : table.values) {
    entries.push_back(value == unlimited ? cannot_happen : convert(value));
  }
  std::vector<Value> values = entries;
  if (std::erase(values, cannot_happen) > 0) {
    ban(table);
  }
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  if (values.size() < 2) {
    const Value only = values.empty() ? 0 : values[0];
    return only == 0 ? Var{} : solver_.add_integer(only, only);
  }
  const Var var = solver_.add_integer(values.front(), values.back());
  for_each_line(
      table, [&](int row, int column) { return entries[row * table.width + column]; },
      [&](Literal selected, Line& line) { bound_by_line(var, selected, line); });
  // An upper bound then drops to the next entry at once, and not by many small steps.
  constexpr std::size_t most_steps = 24;
  const std::size_t stride = 1 + values.size() / most_steps;
  for (std::size_t at = values.size() - 1; at > 0; at -= std::min(at, stride)) {
    if (values[at] > values[at - 1] + 1) {
      solver_.add_clause({at_least(var, values[at]), search::at_most(var, values[at - 1])});
    }
  }
  return var;
}

compile::Picks Options::picks() const {
  compile::Picks picks;
  for (const std::vector<Literal>& literals : literals_) {
    const auto holds = [&](Literal literal) { return solver_.trail().holds(literal); };
    picks.push_back(static_cast<int>(std::ranges::find_if(literals, holds) - literals.begin()));
  }
  return picks;
}

void Options::prefer(const compile::Picks& picks) {
  for (std::size_t choice = 0; choice < picks.size(); ++choice) {
    for (int option = 0; option < std::ssize(literals_[choice]); ++option) {
      const Literal literal = literals_[choice][option];
      solver_.branching().prefer(option == picks[choice] ? literal : ~literal);
    }
  }
}

void Options::forbid(const compile::Picks& picks) {
  clause_.clear();
  for (std::size_t choice = 0; choice < picks.size(); ++choice) {
    if (!network_.choices[choice].is_derived()) {
      clause_.push_back(~literals_[choice][picks[choice]]);
    }
  }
  solver_.add_clause(clause_);
}

} // namespace tercet::learning
