#include "solve/learning/witness.hpp"

#include <limits>

namespace tercet::learning {

Witness::Witness(const compile::Network& network, const compile::Windows& windows, double cutoff,
                 const compile::Point& point)
    : encoding_(network, windows, cutoff, parameters_, nullptr) {
  using Status = search::Solver::Status;
  search::Solver& solver = encoding_.solver();
  for (int choice = 0; choice < std::ssize(point.picks); ++choice) {
    solver.add_clause({encoding_.options().literal(choice, point.picks[choice])});
  }
  encoding_.orders().prefer(point);
  for (Status status = Status::paused; status != Status::infeasible && !is_found_;) {
    status = solver.search(std::numeric_limits<std::int64_t>::max());
    is_found_ = status == Status::assigned && !encoding_.orders().forbid_clashes();
  }
}

bool Witness::is_within(Value most_cost) const {
  return is_found_ && encoding_.solver().trail().low(encoding_.cost()) <= most_cost;
}

bool Witness::satisfies(Literal literal, const Orders& orders) {
  if (const auto meaning = orders.meaning_of(literal.var())) {
    return encoding_.orders().is_true(*meaning) == (literal.value() == 1);
  }
  // In a solution, each variable is at its lower bound.
  const search::Trail& trail = encoding_.solver().trail();
  return !encoding_.is_common(literal.var()) ||
         (literal.var().index % 2 == 0 ? trail.holds(literal) : !trail.fails(literal));
}

} // namespace tercet::learning
