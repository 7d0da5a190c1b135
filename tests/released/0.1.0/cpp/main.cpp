// Uses the C++ API of Tercet 0.1.0, with positional and designated initialisers.

#include <tercet/tercet.hpp>

#include <cassert>
#include <cmath>

using namespace tercet;

static_assert(static_cast<int>(Method::heft) == 2 && static_cast<int>(Status::unknown) == 3);
static_assert(static_cast<int>(Rule::deadline) == 9 && static_cast<int>(Rule::figures) == 10);

static bool near(double one, double other) { return std::abs(one - other) < 2e-5; }

static Problem positional() {
  const Device cam{"cam", Tier::edge, {"camera"}, 100, 200, 300, 1, {Core{0.001}}};
  const Device hub{"hub", Tier::hub, {}, unlimited, unlimited, unlimited, 4, {Core{0}, Core{0}}};
  const Link link{"cam", "hub", 10, 0.5, 0.25};
  const Task capture{"capture", {}, "camera", 1.0, 2.0, 50, 60, 10, 0.9};
  const Task detect{"detect",
                    {Dependency{"capture", 20}},
                    "",
                    8.0,
                    std::map<std::string, double>{{"cam", 1}, {"hub", 3}},
                    0,
                    0,
                    0,
                    0};
  return {"pair",
          {cam, hub},
          {link},
          {capture, detect},
          Limits{30, 500, 0.5},
          std::nullopt,
          Weights{1, 0, 0},
          Ranges{Range{0, 10}, Range{0, 50}, Range{-1, 0}}};
}

static Problem designated() {
  return {.name = "pair",
          .devices = {{.id = "cam",
                       .capabilities = {"camera"},
                       .memory = 100,
                       .storage = 200,
                       .energy = 300,
                       .cores = {{.failure_rate = 0.001}}},
                      {.id = "hub", .tier = Tier::hub, .speed = 4, .cores = std::vector<Core>(2)}},
          .links = {{.from = "cam",
                     .to = "hub",
                     .bandwidth = 10,
                     .send_energy = 0.5,
                     .receive_energy = 0.25}},
          .tasks = {{.id = "capture",
                     .needs = "camera",
                     .time = 1.0,
                     .power = 2.0,
                     .memory = 50,
                     .storage = 60,
                     .output = 10,
                     .min_reliability = 0.9},
                    {.id = "detect",
                     .after = {{.task = "capture", .data = 20}},
                     .time = 8.0,
                     .power = std::map<std::string, double>{{"cam", 1}, {"hub", 3}}}},
          .limits = {.deadline = 30, .max_energy = 500, .min_reliability = 0.5},
          .weights = {.latency = 1, .energy = 0, .reliability = 0},
          .ranges = {.latency = Range{.low = 0, .high = 10},
                     .energy = Range{0, 50},
                     .log_reliability = Range{-1, 0}}};
}

static void solve_a_problem_made_in_code() {
  const Problem problem = positional();
  assert(problem == designated());
  assert(parse_problem(to_yaml(problem)) == problem);
  validate(problem);
  const Result result =
      solve(problem, {Method::exact, Duplication::selective, std::nullopt, std::nullopt, Limits{},
                      60, 1e-5, 1, [](const Progress&) {}, [] { return false; }});
  assert(result.status == Status::optimal && near(*result.latency, 5) && near(*result.energy, 23));
  assert(near(*solve(problem, {.method = Method::milp, .time_limit = 60, .threads = 1}).objective,
              0.5));

  Result by_hand;
  by_hand.schedule = {{"capture", Copy::primary, "cam", "cam.1", 0, 1},
                      {"detect", Copy::primary, "hub", "hub.1", 3, 5}};
  assert(check(problem, by_hand).empty());
  by_hand.schedule[1] = {
      .task = "detect", .device = "hub", .core = "hub.1", .start = 2, .finish = 4};
  assert(check(problem, by_hand).at(0).rule == Rule::precedence);

  const Transfer transfer{"a", Copy::primary, "b", Copy::replica, {"cam", "hub"}, 1, 2, 3, 4};
  const DeviceUse use{"cam", 1, 2, 3, 4, 5, 6};
  const Result made{
      Method::heft, Status::feasible,  1,  2, 3,  4,          5,     6,      7, {}, {},
      {},           Duplication::none, {}, 8, {}, {transfer}, {use}, {"why"}};
  assert(made.log_reliability == 7 && made.seconds == 8 && made.reasons.at(0) == "why");
  assert(made.transfers.at(0).energy == 4 && made.devices.at(0).storage_budget == 6);
}

static void study_saved_files() {
  const Problem problem =
      load_problem("problem.yaml", {std::nullopt, "yaml", std::nullopt, std::nullopt, std::nullopt,
                                    std::nullopt, [](const std::string&) {}});
  const Result saved = load_result("result.json");
  assert(saved.status == Status::optimal && check(problem, saved).empty());
  assert(
      near(*solve(problem, {.limits = {.deadline = 2}, .gap = 1e-6}).objective, *saved.objective));
  save_result(saved, "new.json");
  assert(parse_result(to_json(saved)) == load_result("new.json"));

  const Front front = pareto(
      problem, {Objectives{true, true, false}, 0.01, Duplication::selective, Limits{}, 60, 1});
  assert(front.status == Status::optimal && front.points.size() >= 2);
  assert(simulate(problem, saved, {1000, 1, 0.1}).latency.p99 > *saved.latency);
  assert(simulate(problem, saved, {.runs = 10, .jitter = 0}).runs == 10);
  for (const std::string& picture :
       {gantt_svg(problem, saved), html_report(problem, saved), html_report(problem, front)}) {
    assert(picture.find("recognise") != std::string::npos);
  }
  assert(generate({6, 3, 1.45, std::nullopt, Range{0.999, 0.9999}, PaperPlatform::c1}) ==
         load_problem("generated.json"));
}

int main() {
  solve_a_problem_made_in_code();
  study_saved_files();
  try {
    static_cast<void>(parse_problem("tasks: [{id: a, time: -1}]", "bad.yaml", {.processors = 1}));
  } catch (const InputError& error) {
    const Mistake& mistake = error.mistakes().at(0);
    return mistake.file == "bad.yaml" && mistake.line == 1 ? 0 : 1;
  }
  return 1;
}
