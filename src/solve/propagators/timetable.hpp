#pragma once

#include "solve/propagators/constraint_set.hpp"
#include "solve/propagators/job.hpp"

namespace tercet::propagators {

/// For a resource that several jobs may share. A job surely runs from its latest start to its
/// earliest end. Those compulsory parts must fit the capacity, and another job that does not fit
/// beside them runs before or after, or not on the resource.
class Timetable : public ConstraintSet {
public:
  using ConstraintSet::ConstraintSet;

  [[nodiscard]] std::string_view name() const override { return "timetable"; }

  void add(Machine machine);

private:
  struct Part {
    Value start;
    Value end;
    const Job* job;
  };

  bool filter(int constraint) override;
  /// The jobs in `running_` all run from `from` to `until`.
  bool keep_out(const Machine& machine, Value from, Value until, double height);
  /// Why `running_` leaves less than `amount` free from `from` to `until`.
  void explain_height(double capacity, double amount, Value from, Value until);

  std::vector<Machine> machines_;
  std::vector<Part> parts_;
  std::vector<const Part*> running_;
  std::vector<Value> moments_;
  std::vector<Literal> why_;
};

} // namespace tercet::propagators
