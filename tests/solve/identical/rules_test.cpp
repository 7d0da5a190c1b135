#include "solve/identical/allocation_search.hpp"
#include "solve/identical/lower_bounds.hpp"
#include "solve/identical/start_order_search.hpp"
#include "support/small_graphs.hpp"

#include <gtest/gtest.h>

#include <cstdlib>
#include <map>
#include <string>

namespace tercet::identical {
namespace {

struct Solved {
  int seed = 0;
  TaskGraph forward;
  TaskGraph backward;
  Ticks optimum = 0;
  RuleCounts counts;
};

/// TERCET_GRAPHS asks for more of them.
const std::vector<Solved>& solved_graphs() {
  static const std::vector<Solved> graphs = [] {
    const char* asked = std::getenv("TERCET_GRAPHS");
    const Control control({});
    std::vector<Solved> all(asked != nullptr ? std::stoi(asked) : 1000);
    int seed = 0;
    for (Solved& one : all) {
      one.seed = seed++;
      one.forward = testing::small_graph(one.seed);
      one.optimum = testing::brute_force_makespan(one.forward);
      raise_heads(one.forward, control, one.counts);
      one.backward = reversed(one.forward);
      raise_heads(one.backward, control, one.counts);
      one.forward.tail = one.backward.head;
    }
    return all;
  }();
  return graphs;
}

using Rules = std::map<std::string, std::int64_t RuleCounts::*>;

/// Counts the graphs on which each rule fires.
class Coverage {
public:
  explicit Coverage(Rules rules) : rules_(std::move(rules)) {}

  void add(const RuleCounts& counts) {
    for (const auto& [name, count] : rules_) {
      graphs_[name] += counts.*count > 0 ? 1 : 0;
    }
  }
  void expect_all_fired() const {
    for (const auto& [name, graphs] : graphs_) {
      EXPECT_GE(graphs, 5) << name;
    }
  }

private:
  Rules rules_;
  std::map<std::string, int> graphs_;
};

/// Alone, a search must reach the optimum from the serial plan, find it when nothing longer will
/// do, and refute anything shorter.
template <class MakeSearch> void expect_exact(Coverage coverage, MakeSearch make_search) {
  for (const Solved& solved : solved_graphs()) {
    for (const Ticks deadline : {never, solved.optimum, solved.optimum - 1}) {
      Scoreboard board(solved.forward, deadline);
      auto search = make_search(solved);
      while (!board.is_settled()) {
        search.step(board);
      }
      ASSERT_EQ(board.bound(), solved.optimum) << "seed " << solved.seed;
      ASSERT_EQ(board.meets_deadline(), deadline >= solved.optimum) << "seed " << solved.seed;
      ASSERT_TRUE(testing::is_feasible(solved.forward, board.plan(solved.forward)))
          << "seed " << solved.seed;
      if (deadline == solved.optimum) {
        coverage.add(search.counts());
      }
    }
  }
  coverage.expect_all_fired();
}

Rules with_common_rules(Rules rules) {
  rules.insert({{"idle_ends", &RuleCounts::idle_ends},
                {"empty_window", &RuleCounts::empty_window},
                {"one_processor_load", &RuleCounts::one_processor_load},
                {"twin_tasks", &RuleCounts::twin_tasks},
                {"twin_processors", &RuleCounts::twin_processors}});
  return rules;
}

TEST(IdenticalRules, BoundsNeverPassTheOptimum) {
  Coverage coverage({{"local_parents", &RuleCounts::local_parents},
                     {"ancestor_load", &RuleCounts::ancestor_load},
                     {"interval_load", &RuleCounts::interval_load},
                     {"crowding", &RuleCounts::crowding},
                     {"idle_ends", &RuleCounts::idle_ends}});
  for (const Solved& solved : solved_graphs()) {
    RuleCounts counts = solved.counts;
    ASSERT_LE(least_makespan(solved.forward, Control({}), counts), solved.optimum)
        << "seed " << solved.seed;
    // Strong tails leave the other bounds little to add.
    TaskGraph tailless = solved.forward;
    tailless.tail.assign(tailless.size(), 0);
    ASSERT_LE(least_makespan(tailless, Control({}), counts), solved.optimum) << solved.seed;
    coverage.add(counts);
  }
  coverage.expect_all_fired();
}

TEST(IdenticalRules, SearchByStartAgreesWithBruteForce) {
  const Coverage coverage(with_common_rules({{"due_work", &RuleCounts::due_work},
                                             {"needless_wait", &RuleCounts::needless_wait},
                                             {"seen_state", &RuleCounts::seen_state}}));
  expect_exact(coverage, [](const Solved& solved) { return StartOrderSearch(solved.forward); });
  expect_exact(coverage, [](const Solved& solved) { return StartOrderSearch(solved.backward); });
}

TEST(IdenticalRules, SearchByAllocationAgreesWithBruteForce) {
  const Coverage coverage(with_common_rules({{"forced_order", &RuleCounts::forced_order},
                                             {"packing", &RuleCounts::packing},
                                             {"crowding", &RuleCounts::crowding},
                                             {"subset_sum", &RuleCounts::subset_sum}}));
  for (const Branching branching : {Branching::by_structure, Branching::by_failures}) {
    expect_exact(coverage, [&](const Solved& solved) {
      return AllocationSearch(solved.forward, solved.backward, branching);
    });
  }
}

} // namespace
} // namespace tercet::identical
