#include "compile/compile.hpp"
#include "schedule/figures.hpp"
#include "solve/local/random_moves.hpp"
#include "solve/local/runs.hpp"
#include "support/exact_runs.hpp"
#include "support/seeds.hpp"

#include <gtest/gtest.h>

// Wherever the moves lead, what the walk takes for a schedule passes the checker, and has the value
// that the walk gives it.

namespace tercet::testing {
namespace {

class Wanderer {
public:
  Wanderer(const compile::Index& index, Incumbent& incumbent, int seed)
      : index_(index), incumbent_(incumbent), random_(seed), walk_(index, incumbent),
        moves_(index, walk_, bottlenecks_, random_) {
    walk_.go_to(std::vector(walk_.scheduler().selection.options()));
    walk_.set_scoring({.keeps_order = seed % 3 == 0});
  }

  /// Returns how many schedules it has checked.
  int wander() {
    for (int round = 0; round < 10; ++round) {
      score_ = walk_.evaluate();
      bottlenecks_.find(index_, walk_, random_);
      walk_.sort();
      score_ = walk_.evaluate();
      walk_.keep();
      moves_.find_cuts();
      for (int move = 0; move < 12; ++move) {
        try_move();
      }
    }
    return checked_;
  }

  int cut_into_runs() {
    if (local::Runs::suits(index_)) {
      local::Runs runs(index_, walk_.list(), moves_.hosts());
      for (int draw = 0; draw < 4; ++draw) {
        if (std::vector<int> options = walk_.position().options; runs.draw(random_, options)) {
          walk_.go_to(options, runs.ranks());
          walk_.evaluate();
          check();
        }
      }
    }
    return checked_;
  }

private:
  void try_move() {
    const local::Walk::Position before = walk_.position();
    moves_.make_one();
    const double most = score_ + std::abs(score_) * random_.unit();
    if (const double score = walk_.evaluate(most); score <= most && random_.chance(0.7)) {
      check();
      walk_.keep();
      score_ = score;
      return;
    }
    walk_.take_back();
    EXPECT_EQ(walk_.position().options, before.options);
    EXPECT_EQ(walk_.position().list, before.list);
  }

  void check() {
    const Model& model = incumbent_.model();
    // With overruns its latency is only a guess, which the incumbent corrects.
    if (walk_.excess() > 0 ||
        (model.overruns() > 0 && !assess(model, walk_.schedule()).keeps_limits())) {
      return;
    }
    const double value = incumbent_.objective()(checked_figures(model, {walk_.schedule()}));
    if (model.overruns() == 0) {
      EXPECT_NEAR(value, walk_.cost() + index_.network.objective.per_second * walk_.latency(),
                  1e-9);
    }
    ++checked_;
  }

  const compile::Index& index_;
  Incumbent& incumbent_;
  Random random_;
  local::Walk walk_;
  local::Bottlenecks bottlenecks_;
  local::RandomMoves moves_;
  double score_ = 0;
  int checked_ = 0;
};

TEST(Moves, LeadOnlyToSchedulesThatPassTheChecker) {
  int moved = 0;
  int cut = 0;
  for_each_seed(1500, [&](int seed) {
    Random random(seed);
    std::vector<Feature> features = all_features;
    std::erase_if(features, [&](Feature) { return random.chance(0.5); });
    const Problem problem = random_problem(seed, {.fewest_tasks = 4,
                                                  .most_tasks = 14,
                                                  .features = features,
                                                  .twins = seed % 2 == 0,
                                                  .crowded = seed % 5 == 0});
    const Model model(problem, seed % 4 == 0 ? Duplication::optional : Duplication::none);
    const Control control = control_for({});
    Incumbent incumbent(model, {.per_second = 1, .per_joule = 0.3, .per_log_reliability = -10},
                        control);
    const compile::Index index(compile::compile(model, incumbent.objective()));
    if (index.blocks.constant() != unlimited) {
      moved += Wanderer(index, incumbent, seed).wander();
      cut += Wanderer(index, incumbent, seed).cut_into_runs();
    }
  });
  EXPECT_TRUE(!is_full_run() || (moved > 5000 && cut > 100)) << moved << ' ' << cut;
}

} // namespace
} // namespace tercet::testing
