#pragma once

#include "solve/search/propagator.hpp"

namespace tercet::propagators {

using search::Literal;
using search::Value;
using search::Var;

/// Difference constraints: `to >= from + delay`. Each pushes the lower bound of `to` and the upper
/// bound of `from`. A delay that is a variable loses what does not fit, and a constraint that holds
/// only under a Boolean makes that false once it cannot fit.
class Lags : public search::Propagator {
public:
  using Propagator::Propagator;

  [[nodiscard]] std::string_view name() const override { return "lags"; }

  /// Above the root, `when` must be a Boolean that is still open.
  void add(Var from, Var to, Value delay, Literal when = search::always);
  /// At the root.
  void add(Var from, Var to, Var delay);

  bool propagate() override;
  void explain(Literal literal, int detail, int event, std::vector<Literal>& why) override;
  void backtrack() override;

private:
  /// Each constraint is two edges: the second is the first with both ends negated and swapped.
  struct Edge {
    Value delay = 0;
    Literal when;
    Var from;
    Var to;
  };
  /// `to >= from + other`. Each constraint with a variable delay is six of these.
  struct Step {
    Var from;
    Var other;
    Var to;
  };
  /// An edge or a step, as the variable that it starts from needs it.
  struct Push {
    Value delay;
    Var to;
    int edge;
  };
  struct Test {
    Literal when;
    Value delay;
    Var to;
    int edge;
  };
  struct Node {
    std::vector<Push> pushes; ///< The edges from it that hold now.
    std::vector<int> steps;
    std::vector<Test> tests;   ///< The conditional edges from it.
    std::vector<int> switched; ///< The edges that hold once this Boolean does.
  };
  /// A detail is a number times 4, plus one of these.
  enum Cause { by_edge, by_step, by_misfit, by_cycle };

  void fit_variables();
  bool switch_on(int edge, int event);
  bool push_from(Var var);
  /// Returns false if the event closes a cycle that would push its bounds up for ever.
  bool has_no_cycle(int event, int first_event);
  /// Explains `first + second >= total`, with as little of `second` as will do.
  void explain_sum(Var first, Var second, Value total, int event, std::vector<Literal>& why) const;

  std::vector<Edge> edges_;
  std::vector<Step> steps_;
  std::vector<Node> nodes_;                 ///< By variable.
  std::vector<std::pair<int, Var>> active_; ///< An event, and the variable that it gave a push.
  std::vector<Var> unvisited_;              ///< Where constraints were added.
};

} // namespace tercet::propagators
