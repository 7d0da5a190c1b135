#include "compile/pools.hpp"
#include "model/random.hpp"
#include "solve/exact.hpp"
#include "solve/heft/heft.hpp"
#include "solve/learning/learning.hpp"
#include "support/exact_runs.hpp"
#include "support/seeds.hpp"

#include <tercet/io.hpp>

#include <gtest/gtest.h>

#include <map>

// The exact method's engines, alone and together, against the brute force.

namespace tercet::testing {
namespace {

struct Kind {
  std::string name;
  ProblemShape shape;
  /// A deadline far below the horizon can be finer than a tick. The search then proves nothing.
  bool may_stay_open = false;

  friend std::ostream& operator<<(std::ostream& out, const Kind& kind) { return out << kind.name; }
};

std::vector<Kind> kinds_of_problem() {
  const std::vector<Feature> period{Feature::period};
  const std::vector<Feature> overruns{Feature::overruns};
  const std::vector<Feature>& all = all_features;
  std::vector<Kind> kinds{
      {"paper", {}},
      {"one_device", {.most_devices = 1, .crowded = true}},
      {"period_and_space", {.most_devices = 2, .features = period, .crowded = true}},
      {"overruns_and_space", {.most_devices = 2, .features = overruns, .crowded = true}},
      {"period_and_media", {.features = {Feature::period, Feature::medium, Feature::send_once}}},
      {"overruns_and_media",
       {.features = {Feature::overruns, Feature::medium, Feature::send_once}}},
      {"all_keys", {.features = all}},
      {"twins", {.twins = true}},
      {"twins_with_levels", {.most_devices = 2, .features = {Feature::levels}, .twins = true}},
      {"twins_with_all_keys", {.features = all, .twins = true}},
      {"near_misses", {.near_misses = true}},
      {"near_misses_with_all_keys", {.features = all, .near_misses = true}},
      {"wide", {.wide_magnitudes = true}, true},
      {"wide_with_overruns_and_space",
       {.features = overruns, .wide_magnitudes = true, .crowded = true},
       true},
      {"wide_with_all_keys", {.features = all, .wide_magnitudes = true}, true}};
  for (const Feature feature : all) {
    kinds.push_back({std::string(key_of(feature)), {.features = {feature}}});
  }
  return kinds;
}

/// Of three to seven tasks. The seed adds what the kind leaves open.
SolvedCase case_of(ProblemShape shape, int seed) {
  Random random(seed);
  shape.most_tasks = random.between(4, 7);
  shape.fewest_tasks = shape.most_tasks - 1;
  shape.most_cores = random.between(3, 5);
  shape.objective_limits = random.chance(0.2);
  shape.groups = random.chance(0.2);
  shape.twins = shape.twins || random.chance(0.2);
  shape.real_times = random.chance(0.3);
  SolvedCase known = solved_case(seed, shape, 10'000);
  // A wide range makes every objective small, so the tolerance must not be absolute.
  known.tolerance =
      1e-8 * known.objective.size(known.figures) + 1e-14 * std::abs(known.objective.constant);
  return known;
}

/// Ends a search that cannot finish, so that the test fails and does not hang.
constexpr double ample_work = 2e10;

Parameters with_work(Parameters parameters, double work) {
  parameters.most_work = work;
  return parameters;
}

/// Turns so short that every engine gets some.
Parameters all_in_turn() {
  return {.turn_length = 1e4,
          .work_before_threads = 0,
          .identical_lead = 0,
          .tree_lead = 0,
          .tree_lead_on_costs = 0,
          .local_lead = 0,
          .relaxation_wait = 0,
          .reserve_wait = 0,
          .reserve_share = 1,
          .wait_per_entry = 0,
          .wait_per_pair = 0,
          .cores_apart_wait = 0,
          .annealing_wait = 0};
}

Outcome run(const SolvedCase& known, const Parameters& parameters, double work, int threads = 1) {
  return solve_exact(known.model, known.objective,
                     control_for(with_work(parameters, work), threads));
}

class Proofs : public ::testing::TestWithParam<Kind> {
protected:
  void try_to_prove(const SolvedCase& known, const Parameters& parameters) {
    if (!GetParam().may_stay_open) {
      expect_proof(known, run(known, parameters, ample_work));
      return;
    }
    const Outcome outcome = run(known, parameters, 5e7);
    expect_sound(known, outcome);
    const double enough = known.optimum.value_or(unlimited) - 1e4 * known.tolerance;
    ++(outcome.bound >= enough ? seen["proved"] : seen["open"]);
  }

  void try_heuristics(const SolvedCase& known) {
    const Outcome greedy = solve_heft(known.model, known.model.problem().weights, control_for({}));
    expect_sound(known, greedy);
    seen["found by HEFT"] += greedy.schedule ? 1 : 0;
    // Only a run's last schedule is checked, so runs of several lengths are.
    for (const double work : {2e4, 1e5, 1e6}) {
      Parameters parameters = with_work(only(&Parameters::local_share), work);
      parameters.turn_length = 1e4;
      parameters.annealing_wait = 0;
      const Outcome outcome = solve_exact(known.model, known.objective, control_for(parameters),
                                          work == 1e5 ? greedy.schedule : std::nullopt);
      expect_sound(known, outcome);
      seen["improved"] += work == 1e5 && outcome.schedule != greedy.schedule ? 1 : 0;
      seen["best by local search"] +=
          work == 1e6 && outcome.schedule &&
                  known.objective(checked_figures(known.model, outcome)) <=
                      *known.optimum + known.tolerance
              ? 1
              : 0;
    }
  }

  /// Alone, it must be sound, and mostly prove. It knows nothing of overruns, and gives up a node
  /// that rounding or a negative rate leaves open.
  void try_branch_and_bound(const SolvedCase& known, int seed) {
    Parameters parameters = with_relaxation(only(&Parameters::tree_share), seed % 4 == 0);
    parameters.places_first = seed % 3 == 0;
    const Outcome outcome = run(known, parameters, 2e8);
    expect_sound(known, outcome);
    if (known.model.overruns() == 0) {
      const bool is_proved = outcome.bound >= known.optimum.value_or(unlimited) - known.tolerance &&
                             outcome.schedule.has_value() == known.optimum.has_value();
      ++seen[is_proved ? "proved by the tree" : "left by the tree"];
    }
  }

  std::map<std::string, int> seen;
};

TEST_P(Proofs, AgreeWithTheBruteForce) {
  for_each_seed(300, [&](int seed) {
    const SolvedCase known = case_of(GetParam().shape, seed);
    ++seen[known.optimum ? "feasible" : "infeasible"];
    Parameters restless = restless_learning(seed % 4 == 1);
    restless.known_optimum = known.optimum && !GetParam().may_stay_open ? &known.schedule : nullptr;
    restless.cores_apart_share = seed % 3 == 0 ? 1 : 0;
    restless.cores_apart_wait = 0;
    for (const Parameters& parameters :
         {only(&Parameters::learning_share), restless, all_in_turn()}) {
      try_to_prove(known, parameters);
    }
    expect_sound(known, run(known, restless, 1e4 * (1 + seed % 20)));
    try_branch_and_bound(known, seed);
    try_heuristics(known);
    EXPECT_FALSE(HasFailure()) << to_yaml(known.model.problem());
  });
  if (is_full_run()) {
    for (const char* what : {"feasible", "infeasible", "found by HEFT", "improved"}) {
      EXPECT_GE(seen[what], 10) << what;
    }
    EXPECT_LE(seen["open"], seen["proved"] / 50);
  }
  // Only the learning search lets two runs overlap by the period's tolerance.
  if (is_full_run() && !GetParam().shape.near_misses) {
    EXPECT_LE(seen["left by the tree"], seen["proved by the tree"] / 20);
    EXPECT_GE(seen["best by local search"], seen["feasible"] * 8 / 10);
  }
}

INSTANTIATE_TEST_SUITE_P(Kinds, Proofs, ::testing::ValuesIn(kinds_of_problem()),
                         [](const auto& kind) { return kind.param.name; });

TEST(Learning, ReachesEveryRule) {
  Parameters parameters = with_work(restless_learning(), ample_work);
  parameters.relaxation_share = 0;
  const Control control = control_for(parameters);
  for (int seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    const SolvedCase known = case_of({.most_devices = 2, .crowded = true}, seed);
    parameters.known_optimum = known.optimum ? &known.schedule : nullptr;
    expect_proof(known,
                 solve_exact(known.model, known.objective, control.with_parameters(parameters)));
  }
  const auto counts = control.statistics().counts().at("learning");
  for (const char* name :
       {"deductions by lags", "deductions by budgets", "deductions by timetable",
        "deductions by overload", "deductions by total load", "clauses checked", "crowds",
        "neighbourhoods", "ordered pairs", "conflicts", "restarts", "reasons checked"}) {
    EXPECT_GE(count_of(control, "learning", name), 10) << name;
  }
  for (const auto& [name, count] : counts) { // So that a new propagator cannot go untested.
    EXPECT_TRUE(count >= 10 || !name.starts_with("deductions by")) << name;
  }
}

TEST(Learning, AgreesWithTheBruteForceWithCoresApart) {
  const Control control = control_for(with_work(only(&Parameters::cores_apart_share), ample_work));
  for_each_seed(600, [&](int seed) {
    const SolvedCase known =
        case_of({.most_devices = 2, .twins = true, .crowded = seed % 2 == 0}, seed);
    if (std::ssize(find_pools(known.model, known.objective)) < known.model.core_count()) {
      expect_proof(known, solve_exact(known.model, known.objective, control));
    }
  });
  EXPECT_TRUE(!is_full_run() || count_of(control, "learning: cores apart", "conflicts") > 100);
}

/// The searches take turns on this thread, so that the test repeats.
TEST(Learning, SharesClausesThatHoldForAll) {
  Parameters parameters = restless_learning();
  parameters.shared_length = 100;
  Control control = control_for(parameters, 3);
  for_each_seed(1000, [&](int seed) {
    const SolvedCase known =
        case_of({.most_devices = 3,
                 .features = seed % 2 == 0 ? all_features : std::vector<Feature>{},
                 .crowded = seed % 3 == 0},
                seed);
    parameters.known_optimum = known.optimum ? &known.schedule : nullptr;
    control = control.with_parameters(parameters);
    Incumbent incumbent(known.model, known.objective, control);
    const compile::Index index(compile::compile(known.model, known.objective));
    const relaxation::Root root(index, incumbent);
    const auto searches = make_learning_searches(root, compile::Cores::pooled, 1);
    for (int turn = 0; turn < 1'000'000 && !incumbent.is_settled(); ++turn) {
      searches.at(turn % 3)->take_turn(1000);
    }
    expect_proof(known, incumbent.outcome());
    searches.back()->add_statistics(control.statistics());
  });
  EXPECT_TRUE(!is_full_run() || count_of(control, "learning", "clauses from other threads") > 1000);
}

TEST(Portfolio, EndsOnceNoEngineCanProveOrFindMore) {
  Parameters parameters = only(&Parameters::local_share);
  parameters.unproving_patience = 1e5;
  const Control control = control_for(with_work(parameters, 1e9));
  const Model model(load_problem(TERCET_SOURCE_DIR "/examples/doorbell.yaml"),
                    Duplication::selective);
  EXPECT_TRUE(solve_exact(model, {.per_second = 1, .per_joule = 1}, control).schedule);
  EXPECT_LT(count_of(control, "local search", "work"), 1e9);
}

TEST(Portfolio, StopsWithinTheGapWithATrueBound) {
  int stopped_early = 0;
  for_each_seed(600, [&](int seed) {
    const SolvedCase known =
        case_of({.features = seed % 2 == 0 ? all_features : std::vector<Feature>{}}, seed);
    const Parameters parameters = seed % 4 < 2 ? all_in_turn() : restless_learning();
    constexpr double gap = 0.05;
    const Outcome outcome = solve_exact(
        known.model, known.objective, control_for(with_work(parameters, ample_work)).with_gap(gap));
    expect_sound(known, outcome);
    if (known.optimum) {
      EXPECT_LE(known.objective(checked_figures(known.model, outcome)), outcome.bound + gap);
      stopped_early += outcome.bound < *known.optimum - gap / 10 ? 1 : 0;
    }
  });
  EXPECT_GT(stopped_early, 0);
}

TEST(PortfolioOnThreads, AgreesWithTheBruteForce) {
  for_each_seed(150, [](int seed) {
    const SolvedCase known =
        case_of({.features = seed % 2 == 0 ? all_features : std::vector<Feature>{}}, seed);
    Parameters restless = restless_learning();
    restless.work_before_threads = 0;
    for (const Parameters& parameters : {all_in_turn(), restless}) {
      expect_proof(known, run(known, parameters, unlimited, 2 + seed % 3));
    }
  });
}

} // namespace
} // namespace tercet::testing
