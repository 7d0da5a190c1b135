#include "solve/propagators/budgets.hpp"

#include <cmath>

namespace tercet::propagators {

void Budgets::add(const std::vector<Term>& terms, double limit) {
  const int row = static_cast<int>(rows_.size());
  const int first = static_cast<int>(terms_.size());
  terms_.push_back({}); // The constant 0, which a row that is broken blames.
  terms_.insert(terms_.end(), terms.begin(), terms.end());
  row_of_.resize(terms_.size(), row);
  double size = std::abs(limit);
  for (int term = first; term < std::ssize(terms_); ++term) {
    const auto [var, weight] = terms_[term];
    size += weight * static_cast<double>(std::abs(trail().low(var)));
    watch(var, row);
  }
  // More than summing can lose, so that no deduction rests on rounding.
  constexpr double rounding = 1e-13;
  rows_.push_back({first, static_cast<int>(terms_.size()), limit + rounding * size});
}

bool Budgets::filter(int constraint) {
  const auto [first, end, limit] = rows_[constraint];
  spend(30 + 3 * (end - first));
  double room = limit;
  for (int term = first; term < end; ++term) {
    room -= terms_[term].weight * static_cast<double>(trail().low(terms_[term].var));
  }
  if (room < 0) {
    return deduce(search::never, first);
  }
  for (int term = first; term < end; ++term) {
    const auto [var, weight] = terms_[term];
    const Value low = trail().low(var);
    if (weight * static_cast<double>(trail().high(var) - low) > room) {
      deduce(search::at_most(var, low + static_cast<Value>(room / weight)), term);
    }
  }
  return true;
}

void Budgets::explain(Literal literal, int detail, int event, std::vector<Literal>& why) {
  const auto [first, end, limit] = rows_[row_of_[detail]];
  spend(30 + 8 * (end - first));
  // By how much the row would be broken if the literal failed.
  double excess = -limit;
  if (detail != first) {
    excess += terms_[detail].weight * static_cast<double>((~literal).value());
  }
  grown_.clear();
  for (int term = first + 1; term < end; ++term) {
    if (term != detail) {
      const auto [var, weight] = terms_[term];
      const Value low = trail().low_before(var, event);
      excess += weight * static_cast<double>(low);
      if (low > trail().root_low(var)) {
        grown_.push_back({weight * static_cast<double>(low - trail().root_low(var)), low, term});
      }
    }
  }
  const auto needed = std::partition(grown_.begin(), grown_.end(),
                                     [&](const Growth& growth) { return growth.amount < excess; });
  std::sort(grown_.begin(), needed, [](const Growth& a, const Growth& b) {
    return std::pair(a.amount, a.term) < std::pair(b.amount, b.term);
  });
  auto kept = grown_.begin();
  for (; kept != needed && kept->amount < excess; ++kept) {
    excess -= kept->amount;
  }
  if (const auto loosest = std::ranges::min_element(kept, grown_.end(), {}, &Growth::term);
      loosest != grown_.end() && excess > 0) {
    loosest->low -= static_cast<Value>(std::ceil(excess / terms_[loosest->term].weight)) - 1;
  }
  for (; kept != grown_.end(); ++kept) {
    why.push_back(search::at_least(terms_[kept->term].var, kept->low));
  }
}

} // namespace tercet::propagators
