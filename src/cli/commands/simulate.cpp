#include "cli/command.hpp"
#include "cli/output.hpp"
#include "cli/progress.hpp"
#include "cli/shared_flags.hpp"
#include "io/result/any_result.hpp"
#include "io/result/simulation_document.hpp"
#include "model/digest.hpp"
#include "report/findings/stale.hpp"
#include "report/text/simulation_text.hpp"
#include "study/score/score.hpp"

#include <tercet/simulate.hpp>

namespace tercet::cli {
namespace {

class SimulateCommand : public Command {
public:
  void declare(Arguments& arguments) override {
    input_.declare_path(arguments);
    arguments.positional("RESULT", result_path_, "A result, or a front that pareto saved")
        .input_file();
    arguments.option("--runs", "N", options_.runs, "How many times to replay it (default: 100000)");
    arguments.option("--seed", "K", options_.seed,
                     "The same seed gives the same figures (default: 1)");
    arguments.option("--jitter", "SHARE", option_setter(options_, "--jitter"),
                     "Let each task's and transfer's time vary by up to this share, such as 10%");
    arguments.option(
        "--overruns", "K|all", option_setter(options_, "--overruns"),
        "In each run, let K tasks and transfers, drawn at random, take their whole overrun");
    arguments.option("--point", "N", point_, "Of a front, counting from 1 (default: the knee)");
    declare_solve_options(arguments, shared_, {"--deadline"});
    declare_json(arguments, json_);
    input_.declare_options(arguments);
  }

  Exit run() override {
    const Problem problem = input_.load();
    Result result = with_times(problem, io::load_any_result(problem, result_path_, {}, point_));
    const bool is_outdated = is_stale(problem, result);
    if (is_outdated) {
      warn(stale_warning);
      result = bare_schedule(problem, std::move(result));
    }
    override_rules(result, std::nullopt, shared_.limits);
    const Simulation simulation = replay(problem, result);
    io::Node document = io::to_document(simulation);
    if (is_outdated) {
      document.set("stale", true);
    }
    print(json_ ? io::write_json(document) : simulation_text(simulation, output_style()));
    if (interrupted()) {
      note("stopped by Ctrl-C");
    }
    return Exit::success;
  }

private:
  [[nodiscard]] Simulation replay(const Problem& problem, const Result& result) const {
    LongRun long_run;
    SimulateOptions options = options_;
    options.should_stop = [&] {
      long_run.show("simulating");
      return interrupted();
    };
    return simulate(problem, result, options);
  }

  ProblemInput input_;
  SimulateOptions options_;
  SolveOptions shared_;
  std::string result_path_;
  std::optional<int> point_;
  bool json_ = false;
};

const Registration<SimulateCommand> simulate_command({
    .name = "simulate",
    .order = 32,
    .summary = "Replay a schedule with random faults and varying times",
    .example =
        "tercet simulate examples/uav-inspection.yaml result.json --runs 1000000\n"
        "tercet simulate examples/uav-inspection.yaml result.json --jitter 20% --deadline 12s",
});

} // namespace
} // namespace tercet::cli
