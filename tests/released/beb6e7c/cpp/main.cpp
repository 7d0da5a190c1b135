// Uses the C++ API that was new in beb6e7c, with positional and designated initialisers.

#include <tercet/tercet.hpp>

#include <algorithm>
#include <cassert>
#include <cmath>

using namespace tercet;

static_assert(static_cast<int>(Rule::route) == 11 && static_cast<int>(Rule::window) == 14);

static bool near(double one, double other) { return std::abs(one - other) < 1e-3; }

static bool breaks(const Problem& problem, const Result& result, Rule rule) {
  return std::ranges::count(check(problem, result), rule, &Violation::rule) > 0;
}

static Problem positional() {
  const Device cam{"cam", Tier::edge, {}, unlimited, unlimited, unlimited, 1, {Core{}}, 2};
  const std::vector<Level> levels{{"fast"}, {"eco", 0.5, 0.25, 2}};
  const Device hub{"hub", Tier::hub, {}, 100, 100, 1000, 1, {Core{0, "gpu"}}, 0, levels, true};
  const Link link{"cam", "hub", 10, 0, 0, 0.5, "wifi", 0.25};
  const TaskCommand echo = std::vector<std::string>{"echo"};
  const Task grab{"grab", {}, "", 1.0, 1.0, 0, 0, 20, 0, 3, 9, {"cam"}, 0.5, echo};
  const Task find{"find", {{"grab"}}, "", 2.0, 8.0, 0, 0, 0, 0, 0, std::nullopt, {"hub.gpu"}};
  const Limits limits{30, std::nullopt, std::nullopt, std::nullopt, 1, 0.1};
  return {"pair", {cam, hub}, {link}, {grab, find}, limits, {}, {}, {}, Rates{1, 100, {}}, true};
}

static Problem designated() {
  return {.name = "pair",
          .devices = {{.id = "cam", .idle_power = 2},
                      {.id = "hub",
                       .tier = Tier::hub,
                       .memory = 100,
                       .storage = 100,
                       .energy = 1000,
                       .cores = {{.group = "gpu"}},
                       .levels = {{.id = "fast"},
                                  {.id = "eco", .speed = 0.5, .power = 0.25, .failure_rate = 2}},
                       .fixed_level = true}},
          .links = {{.from = "cam",
                     .to = "hub",
                     .bandwidth = 10,
                     .latency = 0.5,
                     .medium = "wifi",
                     .overrun = 0.25}},
          .tasks = {{.id = "grab",
                     .time = 1.0,
                     .power = 1.0,
                     .output = 20,
                     .release = 3,
                     .deadline = 9,
                     .only_on = {"cam"},
                     .overrun = 0.5,
                     .command = std::vector<std::string>{"echo"}},
                    {.id = "find",
                     .after = {{.task = "grab"}},
                     .time = 2.0,
                     .power = 8.0,
                     .only_on = {"hub.gpu"}}},
          .limits = {.deadline = 30, .overruns = 1, .overrun = 0.1},
          .rates = Rates{.latency = 1, .energy = 100},
          .send_once = true};
}

static void solve_a_problem_made_in_code() {
  const Problem problem = positional();
  assert(problem == designated() && parse_problem(to_yaml(problem)) == problem);
  const Result result = solve(problem);
  assert(result.status == Status::optimal && near(*result.latency, 8.5));
  assert(near(*result.worst_latency, 9) && near(*result.energy, 35));
  assert(near(result.devices.at(0).idle_energy, 18));
  assert(result.transfers.at(0).hops == (std::vector<TransferHop>{{"cam", "hub", 4, 6.5}}));
  assert(parse_result(to_json(result)) == result);
  assert(near(*solve(problem, {.limits = {.overruns = all_overruns}}).worst_latency, 9.7));
  assert(near(*solve(problem, {.rates = Rates{.energy = 1}}).energy, 31));

  Result by_hand;
  by_hand.schedule = {{"grab", Copy::primary, "cam", "cam.1", 3, 4},
                      {"find", Copy::primary, "hub", "hub.1", 7, 11, "eco"}};
  assert(check(problem, by_hand).empty());
  by_hand.schedule[0] = {.task = "grab", .core = "cam.1", .start = 0, .finish = 1};
  by_hand.schedule[1].level = "turbo";
  assert(breaks(problem, by_hand, Rule::window) && breaks(problem, by_hand, Rule::level));

  const Transfer transfer{"a", {}, "b", {}, {}, 1, 2, 3, 4, {{"cam", "hub", 5, 6}}};
  const DeviceUse use{"cam", 1, 2, 3, 4, 5, 6, 7};
  const Wait wait{"b", Copy::replica, "a", Copy::primary};
  const Result made{{}, {}, 1,  2, 3,  4,          5,     6,  7,        {}, {},
                    {}, {}, {}, 8, {}, {transfer}, {use}, {}, "digest", 9,  {wait}};
  assert(made.problem_digest == "digest" && made.worst_latency == 9);
  assert(made.waits.at(0).after_task == "a" && made.devices.at(0).idle_energy == 7);
}

static void study_saved_files() {
  const Problem problem = load_problem("problem.yaml");
  const Result plan = load_result("overruns.json");
  assert(check(problem, plan).empty() && !plan.waits.empty() && plan.limits.overruns == 2);
  const Result again = solve(problem, {.weights = Weights{1, 0, 0}, .limits = plan.limits}, plan);
  assert(near(*again.worst_latency, 1.021) && again.problem_digest == plan.problem_digest);
  save_result(plan, "new.json");
  assert(load_result("new.json") == plan);

  const Simulation late = simulate(problem, plan, {1000, 1, 0, {}, 2});
  assert(late.overruns == 2 && near(*late.worst_latency, 1.021) && late.over_worst_latency == 0);
  assert(late.missed_task_deadlines == 0 && late.energy.max >= late.energy.mean);

  Result periodic = load_result("period.json");
  const Backlog backlog = simulate(problem, periodic, {.runs = 100}).backlog.value();
  assert(backlog.period == 0.6 && !backlog.builds_up);
  periodic.limits.period = 0.15;
  assert(breaks(problem, periodic, Rule::medium));
}

int main() {
  solve_a_problem_made_in_code();
  study_saved_files();
}
