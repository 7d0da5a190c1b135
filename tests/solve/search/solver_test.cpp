#include "solve/search/solver.hpp"

#include "model/random.hpp"
#include "solve/propagators/budgets.hpp"
#include "solve/propagators/lags.hpp"
#include "solve/propagators/overload.hpp"
#include "solve/propagators/timetable.hpp"
#include "support/exact_runs.hpp"
#include "support/seeds.hpp"

#include <tercet/error.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <map>
#include <set>

// The search and its propagators on puzzles so small that every solution can be listed.

namespace tercet::search {
namespace {

using Values = std::vector<Value>; ///< By variable.

Value value_in(const Values& values, Var var) {
  return var.index % 2 == 0 ? values[var.index / 2] : -values[var.index / 2];
}

bool holds_in(const Values& values, Literal literal) {
  return value_in(values, literal.var()) >= literal.value();
}

/// Optional jobs of varying length on one machine, with lags and a budget. Each rule is given both
/// to the solver and, as a plain test, to `solutions`.
class Puzzle {
public:
  Puzzle(int seed, Solver& solver)
      : random_(seed), solver_(solver), lags_(solver.add_propagator<propagators::Lags>()),
        budgets_(solver.add_propagator<propagators::Budgets>()) {
    machine_.is_exclusive = random_.chance(0.5);
    machine_.capacity = machine_.is_exclusive ? 1 : random_.between(3, 4);
    for (int count = random_.between(4, 6); count > 0; --count) {
      add_job();
    }
    if (!machine_.is_exclusive) {
      solver.add_propagator<propagators::Timetable>().add(machine_);
    }
    solver.add_propagator<propagators::Overload>("overload", 0).add(machine_);
    add_budget();
  }

  /// Stops soon after it has more than `most`.
  std::set<Values> solutions(std::size_t most) {
    std::set<Values> found;
    Values values{0};
    extend(values, found, most);
    return found;
  }

private:
  using Rule = std::function<bool(const Values&)>;

  /// The search decides only Booleans, so each bound gets one.
  Var add_integer(Value low, Value high) {
    const Var var = solver_.add_integer(low, high);
    steps_.push_back({{low, high}, {}});
    for (Value value = low + 1; value <= high; ++value) {
      const Literal reaches = add_boolean();
      solver_.add_clause({~reaches, at_least(var, value)});
      solver_.add_clause({reaches, at_most(var, value - 1)});
      require([=](const Values& values) {
        return holds_in(values, reaches) == holds_in(values, at_least(var, value));
      });
    }
    return var;
  }

  Literal add_boolean() {
    steps_.push_back({{0, 1}, {}});
    const Literal literal = solver_.add_boolean(random_.unit());
    solver_.branching().prefer(random_.chance(0.5) ? literal : ~literal);
    return literal;
  }

  /// It may use only the variables that exist.
  void require(Rule rule) { steps_.back().rules.push_back(std::move(rule)); }

  void add_job() {
    const Value least = random_.between(1, 3);
    const Value first = random_.between(0, 4);
    const Value last = first + random_.between(2, 6);
    const Literal present = random_.chance(0.25) ? add_boolean() : always;
    const Var length = add_integer(least, least + random_.between(0, 1));
    const Var start = add_integer(first, last);
    solver_.add_clause({present, at_most(start, first)});
    require([=](const Values& values) {
      return holds_in(values, present) || value_in(values, start) == first;
    });
    const Var end = solver_.add_integer(0, last + least + 1);
    steps_.push_back({{0, last + least + 1}, {}});
    lags_.add(start, end, length);
    lags_.add(-start, -end, -length);
    require([=](const Values& values) {
      return value_in(values, end) == value_in(values, start) + value_in(values, length);
    });
    if (!machine_.jobs.empty() && random_.chance(0.4)) {
      add_lag(random_.pick(machine_.jobs).start, start);
    }
    machine_.jobs.push_back(
        {start, end, length, present, least, machine_.is_exclusive ? 1.0 : random_.between(1, 3)});
    require([jobs = machine_.jobs, capacity = machine_.capacity](const Values& values) {
      return std::ranges::all_of(jobs, [&](const propagators::Job& job) {
        return load_at(value_in(values, job.start), jobs, values) <= capacity;
      });
    });
  }

  static double load_at(Value time, const std::vector<propagators::Job>& jobs,
                        const Values& values) {
    double load = 0;
    for (const propagators::Job& job : jobs) {
      const bool runs = holds_in(values, job.present) && value_in(values, job.start) <= time &&
                        time < value_in(values, job.end);
      load += runs ? job.amount : 0;
    }
    return load;
  }

  void add_lag(Var from, Var to) {
    if (random_.chance(0.5)) {
      std::swap(from, to);
    }
    const Value delay = random_.between(-2, 3);
    const Literal when = random_.chance(0.5) ? add_boolean() : always;
    lags_.add(from, to, delay, when);
    require([=](const Values& values) {
      return !holds_in(values, when) || value_in(values, to) >= value_in(values, from) + delay;
    });
  }

  void add_budget() {
    std::vector<propagators::Budgets::Term> terms;
    double limit = random_.uniform(-4, 2);
    for (const propagators::Job& job : machine_.jobs) {
      const Var var = random_.pick(std::array{job.start, job.end, -job.start, -job.length});
      terms.push_back({var, random_.uniform(0.3, 2)});
      const Trail& trail = solver_.trail();
      limit += terms.back().weight * static_cast<double>(trail.low(var) + trail.high(var)) / 2;
    }
    budgets_.add(terms, limit);
    require([=](const Values& values) {
      double sum = 0;
      for (const auto& [var, weight] : terms) {
        sum += weight * static_cast<double>(value_in(values, var));
      }
      return sum <= limit;
    });
  }

  // NOLINTNEXTLINE(misc-no-recursion): as deep as there are variables.
  void extend(Values& values, std::set<Values>& found, std::size_t most) {
    if (values.size() > steps_.size()) {
      found.insert(values);
      return;
    }
    const auto& [domain, rules] = steps_[values.size() - 1];
    for (values.push_back(domain.first); values.back() <= domain.second && found.size() <= most;
         ++values.back()) {
      if (std::ranges::all_of(rules, [&](const Rule& rule) { return rule(values); })) {
        extend(values, found, most);
      }
    }
    values.pop_back();
  }

  /// A variable, and the rules that it is the last one of.
  struct Step {
    std::pair<Value, Value> domain;
    std::vector<Rule> rules;
  };

  Random random_;
  Solver& solver_;
  propagators::Lags& lags_;
  propagators::Budgets& budgets_;
  propagators::Machine machine_;
  std::vector<Step> steps_;
};

constexpr std::int64_t no_pause = std::numeric_limits<std::int64_t>::max();

/// The next solution, which is then forbidden.
std::optional<Values> next_solution(Solver& solver) {
  Solver::Status status = Solver::Status::paused;
  while (status != Solver::Status::assigned && status != Solver::Status::infeasible) {
    status = solver.search(no_pause);
  }
  if (status == Solver::Status::infeasible) {
    return std::nullopt;
  }
  Values values;
  for (int index = 0; index < solver.trail().index_count(); index += 2) {
    values.push_back(solver.trail().low({index}));
  }
  solver.forbid_decisions();
  return values;
}

TEST(Search, FindsEverySolutionAndLearnsNoClauseThatExcludesOne) {
  constexpr std::size_t most_solutions = 60;
  const Parameters parameters = testing::restless_learning();
  std::map<std::string, std::int64_t> counts;
  testing::for_each_seed(500, [&](int seed) {
    Audit audit;
    Solver solver(parameters, &audit);
    std::set<Values> left = Puzzle(seed, solver).solutions(most_solutions);
    const bool is_complete = left.size() <= most_solutions;
    ++counts[left.empty() ? "infeasible" : "feasible"];
    for (std::size_t count = 0; count <= most_solutions; ++count) {
      audit.holds_in_solution = nullptr;
      if (!left.empty()) {
        audit.holds_in_solution = [&](Literal literal) { return holds_in(*left.begin(), literal); };
      }
      const std::optional<Values> found = next_solution(solver);
      if (!found) {
        EXPECT_TRUE(left.empty());
        break;
      }
      ASSERT_TRUE(left.erase(*found) == 1 || !is_complete);
    }
    counts["clauses checked"] += audit.clauses_checked;
    counts["reasons checked"] += audit.reasons_checked;
    for (const auto& propagator : solver.propagators()) {
      counts[std::string(propagator->name())] += propagator->counts().deductions;
    }
  });
  EXPECT_EQ(counts.size(), 8U);
  for (const auto& [name, count] : counts) {
    EXPECT_GE(count, 5) << name;
  }
}

/// Objects to two Booleans together, but blames only the second.
class Careless : public Propagator {
public:
  Careless(Trail& trail, int number, std::array<Literal, 2> both)
      : Propagator(trail, number), both_(both) {}

  [[nodiscard]] std::string_view name() const override { return "careless"; }
  bool propagate() override {
    return !trail().holds(both_[0]) || !trail().holds(both_[1]) ||
           imply(never, std::span(both_).subspan(1));
  }

private:
  std::array<Literal, 2> both_;
};

TEST(Search, TheAuditCatchesAFalseReasonInBothWays) {
  const Parameters parameters;
  for (const bool knows_solution : {false, true}) {
    Audit audit;
    Solver solver(parameters, &audit);
    const std::array both{solver.add_boolean(1), solver.add_boolean(0.5)};
    solver.branching().prefer(both[0]);
    solver.branching().prefer(both[1]);
    solver.add_propagator<Careless>(both);
    if (knows_solution) {
      audit.holds_in_solution = [](Literal literal) { return holds_in({0, 0, 1}, literal); };
    }
    EXPECT_THROW(solver.search(no_pause), InternalError);
    EXPECT_EQ(knows_solution ? audit.clauses_checked : audit.reasons_checked, 1);
  }
}

/// Edge finding puts the second job after the first, and a lag pulls the first after it by one tick
/// more than that allows.
TEST(Search, BoundsDoNotCreepForEver) {
  constexpr Value length = 1'000'000'000;
  const Parameters parameters;
  Solver solver(parameters);
  auto& lags = solver.add_propagator<propagators::Lags>();
  propagators::Machine machine{.is_exclusive = true};
  for (const Value latest_end : {3 * length - 1, 10 * length}) {
    const Var start = solver.add_integer(0, latest_end);
    const Var end = solver.add_integer(0, latest_end);
    lags.add(start, end, 3 * length / 2);
    machine.jobs.push_back({start, end, Var{}, always, 3 * length / 2});
  }
  lags.add(machine.jobs[1].start, machine.jobs[0].start, 1 - 3 * length / 2);
  solver.add_propagator<propagators::Overload>("overload", 0).add(machine);
  solver.restart();
  EXPECT_LT(solver.trail().size(), 500);
}

} // namespace
} // namespace tercet::search
