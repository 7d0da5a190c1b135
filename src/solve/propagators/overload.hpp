#pragma once

#include "solve/propagators/constraint_set.hpp"
#include "solve/propagators/job.hpp"

#include <optional>

namespace tercet::propagators {

/// The jobs that must run inside a window of time fit in it. So a job that would overfill a window
/// is not on the resource, or is shorter. And where one job runs at a time, a job that overfills a
/// window unless it ends after it comes after all the jobs in it (edge finding).
class Overload : public ConstraintSet {
public:
  /// Implied resources have their own propagator, since they seldom fire and may rest.
  Overload(search::Trail& trail, int number, std::string_view name, int longest_rest)
      : ConstraintSet(trail, number, longest_rest), name_(name) {}

  [[nodiscard]] std::string_view name() const override { return name_; }

  void add(Machine machine);

private:
  struct Site {
    Machine machine;
    std::vector<Job> mirrored;
    std::vector<int> by_start; ///< The present jobs come first, the latest to start first of all.
    std::vector<int> by_end;   ///< Likewise, the earliest to end.
  };
  /// A job with its bounds. Times are doubles, in which whole ticks are exact.
  struct Item {
    double start = 0;
    double end = 0;
    double work = 0;
    const Job* job = nullptr;
    int place = -1; ///< How many present jobs start no earlier; negative until it is needed.
  };
  /// For the jobs that end by some time: those from a place on in the order of starts.
  struct Suffix {
    double work;   ///< Of those before the place, which start later.
    double finish; ///< The latest start plus work among those from the place on.
    double start;  ///< The start that gives it.
  };

  /// What is deduced of a job that would overfill a window.
  enum class Claim { absence, order, length };

  bool filter(int constraint) override;
  void collect(Site& site);
  /// Lets time run backwards for the present items.
  void mirror(const Site& site);
  void find_finishes(const std::vector<int>& by_start, const std::vector<int>& by_end);
  void keep_out();
  void limit_lengths(double least_slack);
  bool find_edges();
  void tabulate(double end);
  /// The start of the window that the item overfills, if it must end by `end`.
  [[nodiscard]] std::optional<double> overfilled_from(const Item& item, double end) const;
  bool push_after(const Item& item, double from, double end);
  /// Why the present jobs from `from` to `until`, with `extra`, do not fit between `from` and
  /// `end`.
  void explain_window(double from, double until, double end, const Item* extra, Claim claim);
  void add_reason(Literal literal);
  void add_length(const Job& job);

  std::string_view name_;
  std::vector<Site> sites_;
  double capacity_ = 1;
  int count_ = 0;             ///< Of the present jobs.
  std::vector<Item> items_;   ///< By job. Only the present ones have their `job` set.
  std::vector<Item> present_; ///< Latest start first.
  std::vector<Item> optional_;
  std::vector<double> ends_;  ///< Each is a window's, and they ascend.
  std::vector<double> works_; ///< By window: of the jobs that end in it.
  std::vector<double>
      finishes_;         ///< By window: the soonest that those are done, times the capacity.
  double tabulated_ = 0; ///< The end that `suffixes_` is for.
  std::vector<Suffix> suffixes_;
  std::vector<const Item*> growing_; ///< Those whose lengths might not fit.
  std::vector<const Item*> members_;
  std::vector<Literal> why_;
};

} // namespace tercet::propagators
