#pragma once

#include "solve/relaxation/loads.hpp"
#include "solve/relaxation/simplex.hpp"

namespace tercet::relaxation {

/// Finds the spans that a solution of the programme breaks: a task starts after an ancestor ends,
/// plus the work on one resource of all that lies between them (energy precedence).
class Spans {
public:
  explicit Spans(const compile::Index& index);

  /// At most one for each task that has several parents. `times` has each use's in the solution.
  std::vector<Span> find(const Simplex& simplex, const Loads& loads,
                         const std::vector<double>& times, double least_excess);

  /// In rough nanoseconds.
  [[nodiscard]] std::int64_t work() const { return work_; }

private:
  /// Whether one activity is sure to end before the other starts, where it takes any time.
  [[nodiscard]] bool precedes(int first, int second) const {
    return (ancestors_[second * words_ + first / 64] >> (first % 64) & 1U) != 0;
  }
  void find_ancestors();
  [[nodiscard]] Span span_of(int from, int to, int resource, const Loads& loads) const;

  const compile::Index& index_;
  std::size_t words_;
  std::vector<std::uint64_t> ancestors_; ///< By activity: a bit for each that precedes it.
  std::vector<int> forks_;
  std::vector<int> joins_;
  std::int64_t work_ = 0;
};

} // namespace tercet::relaxation
