#pragma once

#include "solve/propagators/constraint_set.hpp"

namespace tercet::propagators {

/// Linear rows: a weighted sum of variables stays within a limit. They hold batteries, the work
/// that must fit in a period, and the bounds on the objective. A failure's reason is the terms that
/// have grown most.
class Budgets : public ConstraintSet {
public:
  struct Term {
    Var var;
    double weight = 1; ///< Positive. For a negative one, negate the variable.
  };

  using ConstraintSet::ConstraintSet;

  [[nodiscard]] std::string_view name() const override { return "budgets"; }

  /// Explanations are made weakest in the earliest term that they need, so any variable that takes
  /// many values should come first.
  void add(const std::vector<Term>& terms, double limit);

  void explain(Literal literal, int detail, int event, std::vector<Literal>& why) override;

private:
  struct Row {
    int first = 0;
    int end = 0;
    double limit = 0;
  };
  struct Growth {
    double amount;
    Value low;
    int term;
  };

  bool filter(int constraint) override;

  std::vector<Row> rows_;
  std::vector<Term> terms_;
  std::vector<int> row_of_; ///< By term.
  std::vector<Growth> grown_;
};

} // namespace tercet::propagators
