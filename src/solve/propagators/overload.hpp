#pragma once

#include "solve/propagators/constraint_set.hpp"
#include "solve/propagators/job.hpp"

#include <optional>

namespace tercet::propagators {

/// The jobs that must run inside a window of time fit in it. So a job that would overfill a window
/// is not on the resource. And where one job runs at a time, a job that overfills a window unless
/// it ends after it comes after all the jobs in it (edge finding).
class Overload : public ConstraintSet {
public:
  Overload(search::Trail& trail, int number, bool finds_edges)
      : ConstraintSet(trail, number), finds_edges_(finds_edges) {}

  [[nodiscard]] std::string_view name() const override { return "overload"; }

  void add(Machine machine);

private:
  /// A job with its bounds. Times are doubles, in which whole ticks are exact.
  struct Item {
    double start;
    double end;
    double work;
    const Job* job;
    int place; ///< How many present jobs start no earlier.
  };
  /// For the jobs that end by some time: those from a place on in the order of starts.
  struct Suffix {
    double work;   ///< Of those before the place, which start later.
    double finish; ///< The latest start plus work among those from the place on.
    double start;  ///< The start that gives it.
  };

  bool filter(int constraint) override;
  bool sweep(const Machine& machine, bool is_mirror);
  void collect(const Machine& machine, bool with_optional);
  void tabulate(double end);
  /// The start of the window that the item overfills, if it must end by `end`.
  [[nodiscard]] std::optional<double> overfilled_from(const Item& item, double end) const;
  bool push_after(const Item& item, double from, double end);
  /// Why the present jobs from `from` to `until`, with `extra`, do not fit between `from` and
  /// `end`.
  void explain_window(double from, double until, double end, const Item* extra, bool extra_ends);
  void add_reason(Literal literal);
  void add_length(const Job& job);

  bool finds_edges_;
  std::vector<Machine> machines_;
  std::vector<Machine> mirrors_;
  double capacity_ = 1;
  double most_work_ = 0;
  bool has_tight_window_ = false; ///< One that the longest job would overfill.
  bool has_pushed_ = false;
  std::vector<Item> present_; ///< Latest start first.
  std::vector<Item> optional_;
  std::vector<double> ends_;
  std::vector<Suffix> suffixes_;
  std::vector<const Item*> members_;
  std::vector<Literal> why_;
};

} // namespace tercet::propagators
