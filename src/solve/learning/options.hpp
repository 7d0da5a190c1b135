#pragma once

#include "compile/network.hpp"
#include "solve/search/solver.hpp"

#include <functional>
#include <map>

namespace tercet::learning {

using search::Literal;
using search::Value;
using search::Var;

/// A network's choices as Booleans, and its tables as variables that clauses tie to them.
class Options {
public:
  Options(const compile::Network& network, search::Solver& solver);

  [[nodiscard]] Literal literal(int choice, int option) const {
    return choice == compile::no_choice ? search::always : literals_[choice][option];
  }
  [[nodiscard]] Literal literal(compile::Condition condition) const {
    return literal(condition.choice, condition.option);
  }

  /// A variable that is at least the table's entry, in the units that `convert` gives. Every rule
  /// wants it small, so nothing need hold it down. Infinite entries are banned.
  Var variable(const compile::Table& table, const std::function<Value(double)>& convert);

  /// Once every Boolean has a value.
  [[nodiscard]] compile::Picks picks() const;
  void prefer(const compile::Picks& picks);
  void forbid(const compile::Picks& picks);

private:
  /// The entries of one row or column, each with the literal of its column or row.
  using Line = std::vector<std::pair<Value, Literal>>;

  std::vector<Literal> add_exactly_one(int count, double priority);
  std::vector<Literal> project(const compile::Choice& choice);
  std::vector<Literal> combine(const compile::Choice& choice);
  void ban(const compile::Table& table);
  /// Visits each row, and then each column, with the literal that selects it.
  template <class Entry, class Visit>
  void for_each_line(const compile::Table& table, Entry entry, Visit visit);
  void bound_by_line(Var var, Literal selected, Line& line);

  const compile::Network& network_;
  search::Solver& solver_;
  std::vector<std::vector<Literal>> literals_;
  std::map<std::vector<Literal>, Literal> unions_;
  std::vector<Literal> clause_;
  Line line_;
};

} // namespace tercet::learning
