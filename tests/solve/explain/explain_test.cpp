#include "solve/explain/explain.hpp"

#include "io/text/units.hpp"
#include "model/random.hpp"
#include "solve/explain/repair.hpp"
#include "solve/explain/rounding.hpp"
#include "solve/explain/sentences.hpp"
#include "solve/explain/trial.hpp"
#include "support/brute_force.hpp"
#include "support/random_problem.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace tercet::explain {
namespace {

using Sentences = std::vector<std::string>;

constexpr int seed_count = 800;

bool has_schedule(const Model& model) {
  return testing::brute_force_optimum(model, {}).has_value();
}

Control unhurried() { return Control({.threads = 1}); }

Model random_model(int seed) {
  const Duplication rule =
      seed % 5 < 3 ? Duplication::selective : static_cast<Duplication>(seed % 5 - 2);
  return Model(testing::random_problem(
                   seed, {.most_tasks = seed % 8 == 0 ? 4 : 3, .objective_limits = true}),
               rule);
}

const std::vector<int>& infeasible_seeds() {
  static const std::vector<int> seeds = [] {
    std::vector<int> found;
    for (int seed = 0; seed < seed_count; ++seed) {
      if (!has_schedule(random_model(seed))) {
        found.push_back(seed);
      }
    }
    return found;
  }();
  return seeds;
}

/// Does to the problem what a user who read the sentence would do.
Model as_told(const Model& model, const std::string& sentence) {
  Problem problem = model.problem();
  const auto typed = [&](const std::string& name, io::Quantity kind) -> std::optional<double> {
    const std::size_t at = sentence.find(name + " to ");
    if (at == std::string::npos) {
      return std::nullopt;
    }
    const std::size_t first = at + name.size() + 4;
    const std::size_t end = std::min(
        {sentence.find(", ", first), sentence.find(" and ", first), sentence.find(" (", first)});
    return io::parse_quantity(sentence.substr(first, end - first), kind);
  };
  using enum io::Quantity;
  for (Device& device : problem.devices) {
    const std::string of = " of device '" + device.id + "'";
    device.energy = typed("energy" + of, energy).value_or(device.energy);
    device.memory = typed("memory" + of, size).value_or(device.memory);
    device.storage = typed("storage" + of, size).value_or(device.storage);
  }
  for (Task& task : problem.tasks) {
    task.min_reliability =
        typed("of task '" + task.id + "'", probability).value_or(task.min_reliability);
  }
  const auto says = [&](const char* words) { return sentence.find(words) != std::string::npos; };
  const Duplication rule = says("to selective") ? Duplication::selective : model.duplication();
  return Model(problem, says("to optional") ? Duplication::optional : rule,
               {typed("deadline", time), typed("max_energy", energy),
                typed("workflow's min_reliability", probability)});
}

TEST(Explain, SimpleCausesAreProofs) {
  int found = 0;
  for (int seed = 0; seed < seed_count; ++seed) {
    if (!simple_causes(random_model(seed)).empty()) {
      ++found;
      EXPECT_TRUE(std::ranges::binary_search(infeasible_seeds(), seed)) << seed;
    }
  }
  EXPECT_GT(found, 50);
}

TEST(Explain, EveryRepairWorksAsPrinted) {
  int applied = 0;
  for (const int seed : infeasible_seeds()) {
    const Model model = random_model(seed);
    const int before = applied;
    for (const std::string& sentence : explain_infeasibility(model, unhurried())) {
      if (sentence.starts_with("Repair: ")) {
        ++applied;
        EXPECT_TRUE(has_schedule(as_told(model, sentence))) << seed << ": " << sentence;
      }
    }
    EXPECT_EQ(applied > before, has_schedule(changed(model, lifting(limits_of(model))))) << seed;
  }
  EXPECT_GT(applied, 200);
}

TEST(Explain, ConflictsAreIrreducible) {
  std::map<Kind, int> named;
  int with_several = 0;
  int keeping_thresholds = 0;
  for (const int seed : infeasible_seeds()) {
    const Model model = random_model(seed);
    const Conflict conflict = find_conflict(model, unhurried());
    std::vector<Limit> others = without(limits_of(model), conflict.limits);
    std::erase_if(others, [&](Limit limit) {
      return conflict.keeps_thresholds && limit.kind == Kind::threshold;
    });
    const Model alone = changed(model, lifting(others));
    EXPECT_TRUE(conflict.is_irreducible) << seed;
    EXPECT_FALSE(has_schedule(alone)) << seed;
    for (const Limit limit : conflict.limits) {
      EXPECT_TRUE(has_schedule(changed(alone, lifting({limit})))) << seed;
      ++named[limit.kind];
    }
    with_several += conflict.limits.size() > 1 ? 1 : 0;
    keeping_thresholds += conflict.keeps_thresholds ? 1 : 0;
  }
  EXPECT_EQ(named.size(), 7);
  EXPECT_GT(with_several, 20);
  EXPECT_GT(keeping_thresholds, 0);
}

TEST(Explain, RepairsCalledLeastAre) {
  int checked = 0;
  for (const int seed : infeasible_seeds()) {
    const Model model = random_model(seed);
    for (const Repair& repair :
         find_repairs(model, find_conflict(model, unhurried()), unhurried())) {
      for (std::size_t index = 0; repair.is_least && index < repair.changes.size(); ++index) {
        std::vector<Change> changes = repair.changes;
        changes[index].value = next_stricter(changes[index].limit, changes[index].value);
        EXPECT_FALSE(has_schedule(changed(model, changes))) << seed;
        ++checked;
      }
    }
  }
  EXPECT_GT(checked, 200);
}

TEST(Explain, RoundValuesReadBackOnTheSafeSide) {
  Random random(1);
  for (int trial = 0; trial < 3000; ++trial) {
    const double amount =
        std::pow(10, trial % 10 == 0 ? random.between(-12, 15) : random.uniform(-12, 15));
    for (const auto& [kind, quantity, value] :
         {std::tuple(Kind::deadline, io::Quantity::time, amount),
          std::tuple(Kind::energy, io::Quantity::energy, amount),
          std::tuple(Kind::memory, io::Quantity::size, amount),
          std::tuple(Kind::threshold, io::Quantity::probability, amount / (1 + amount))}) {
      const Limit limit{kind};
      const double round = round_looser(limit, value);
      ASSERT_DOUBLE_EQ(io::parse_quantity(value_text(limit, round), quantity), round) << value;
      ASSERT_FALSE(limit.is_looser(value, round)) << value;
      ASSERT_TRUE(limit.is_looser(value, next_stricter(limit, round))) << value;
    }
  }
}

/// Two tasks in a row, on a slow and frugal camera or a fast and hungry hub.
Problem doorbell() {
  return {.devices = {{.id = "cam"}, {.id = "hub", .speed = 3}},
          .links = {{"cam", "hub", 1}, {"hub", "cam", 1}},
          .tasks = {{.id = "capture", .time = 1.0, .power = 6.0},
                    {.id = "detect", .after = {{"capture"}}, .time = 1.0, .power = 6.0}}};
}

TEST(Explain, NamesTwoLimitsAndARepairForEach) {
  Problem problem = doorbell();
  problem.devices[1].energy = 1;
  problem.critical_path_factor = 0.5;
  EXPECT_EQ(explain_infeasibility(Model(problem), unhurried()),
            (Sentences{"No schedule meets the deadline (1 s) and the energy of device 'hub' (1 J) "
                       "together; drop any one of these, and the rest of them can be met.",
                       "Repair: raise the deadline to 2 s (the least that works).",
                       "Repair: raise the energy of device 'hub' to 4 J (the least that works)."}));
}

TEST(Explain, RepairsIndependentConflictsTogetherUnderOverriddenLimits) {
  Problem problem = doorbell();
  problem.limits.deadline = 100;
  const Model model(problem, Duplication::selective, {.deadline = 0.1, .max_energy = 3});
  EXPECT_EQ(explain_infeasibility(model, unhurried()),
            (Sentences{"No schedule meets the deadline (100 ms), even with no other limit.",
                       "Other limits conflict too, so the repair has several changes.",
                       "Repair: raise the deadline to 666.7 ms and raise the workflow's max_energy "
                       "to 4 J (all are needed, and none can be smaller)."}));
}

TEST(Explain, SaysWhatItHadNoTimeToProve) {
  const Model model(doorbell(), Duplication::selective, {.deadline = 0.1, .max_energy = 30});
  const Sentences sentences = explain_infeasibility(model, Control({.time_limit = 0}));
  EXPECT_TRUE(sentences.front().ends_with("time ran out before this set was proved smallest."));
  EXPECT_TRUE(sentences.back().starts_with("No repair was found"));
}

TEST(Explain, RepairsMoreSimpleCausesThanItLists) {
  Problem problem{.devices = {{.id = "hub", .memory = 1}}};
  for (int number = 2; number < 14; ++number) {
    problem.tasks.push_back({.id = std::to_string(number), .time = 1.0, .memory = 1.0 * number});
  }
  const Sentences sentences = explain_infeasibility(Model(problem), unhurried());
  ASSERT_EQ(sentences.size(), 12);
  EXPECT_EQ(sentences[10], "Not listed: 2 more such causes.");
  EXPECT_EQ(sentences[11],
            "Repair: raise the memory of device 'hub' to 13 B (the least that works).");
}

TEST(Explain, WordsEachSimpleCause) {
  Problem problem = doorbell();
  problem.links.pop_back();
  problem.devices[0].cores = problem.devices[1].cores = {Core{0.3}};
  problem.devices[0].memory = 1024;
  problem.devices[1].memory = 2048;
  problem.tasks[0].time = std::map<std::string, double>{{"hub", 1}};
  problem.tasks[1].time = std::map<std::string, double>{{"cam", 1}};
  problem.tasks.push_back({.id = "listen", .needs = "microphone"});
  problem.tasks.push_back({.id = "nowhere", .time = std::map<std::string, double>{}});
  problem.tasks.push_back({.id = "big", .memory = 3000});
  problem.tasks.push_back({.id = "vital", .time = 1.0, .min_reliability = 0.999});
  const Sentences causes = simple_causes(Model(problem));
  ASSERT_EQ(causes.size(), 5U);
  EXPECT_EQ(causes[0], "No device has the capability 'microphone', which task 'listen' needs; add "
                       "it to the capabilities of a device.");
  EXPECT_EQ(causes[1], "Task 'nowhere' has no time for any core; give it one.");
  EXPECT_EQ(causes[2],
            "Task 'big' fits on no device that can run it: the nearest, 'hub', has 2 KiB of memory "
            "for its 3 kB; raise the memory of device 'hub' to 2.93 KiB.");
  EXPECT_EQ(
      causes[3],
      "No core or pair of cores reaches the min_reliability of task 'vital' (0.999): the best, two "
      "copies on 'hub.1', gives 0.99094; lower the min_reliability of task 'vital' to 0.99094.");
  EXPECT_EQ(causes[4], "No route leads from 'hub', where task 'capture' can run, to 'cam', where "
                       "its child 'detect' can; add a link from 'hub' to 'cam'.");
}

} // namespace
} // namespace tercet::explain
