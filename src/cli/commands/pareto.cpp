#include "cli/command.hpp"
#include "cli/outcome_file.hpp"
#include "cli/output.hpp"
#include "cli/progress.hpp"
#include "cli/shared_flags.hpp"
#include "io/result/front_document.hpp"
#include "io/text/units.hpp"
#include "report/text/front_text.hpp"

#include <tercet/error.hpp>
#include <tercet/pareto.hpp>

namespace tercet::cli {
namespace {

class ParetoCommand : public Command {
public:
  void declare(Arguments& arguments) override {
    input_.declare_path(arguments);
    arguments.option(
        "--objectives", "A,B",
        [this](const std::string& text) { options_.objectives = io::parse_objectives(text); },
        "Two of latency, energy and reliability (default: all three)");
    arguments.option(
        "--tolerance", "SHARE",
        [this](const std::string& text) {
          options_.tolerance = io::parse_quantity(text, io::Quantity::probability);
        },
        "Match every feasible schedule to within this share of each objective's range; 0 gives the "
        "whole front (default: 1%)");
    declare_solve_options(arguments, shared_, {"limits", "--duplication", "--time-limit"});
    arguments.option("--threads", "N", options_.threads, "How many to use (default: all cores)");
    declare_json(arguments, json_);
    arguments.flag("--csv", csv_, "Print the points' figures as CSV, in base units");
    declare_output(arguments, output_, "Save the front as JSON, for report and simulate");
    input_.declare_options(arguments);
  }

  Exit run() override {
    if (csv_ && (json_ || output_ == "-")) {
      throw InputError(
          "standard output can take CSV or JSON, not both; save the JSON with -o FILE");
    }
    const Front front = find_front(input_.load());
    const auto json = [&] { return io::write_json(io::to_document(front)); };
    if (!output_.empty()) {
      save_outcome(output_, json());
    }
    if (json_ || output_ == "-") {
      print(output_ == "-" ? "" : json());
    } else {
      print(csv_ ? io::front_csv(front) : front_text(front, output_style()));
    }
    if ((csv_ || json_ || output_ == "-") && front.status != Status::optimal) {
      warn(front_verdict(front));
    }
    if (interrupted()) {
      note("stopped by Ctrl-C");
    }
    return exit_for(front.status);
  }

private:
  [[nodiscard]] Front find_front(const Problem& problem) const {
    LongRun long_run;
    ParetoOptions options = options_;
    options.duplication = shared_.duplication;
    options.limits = shared_.limits;
    options.time_limit = shared_.time_limit;
    options.should_stop = interrupted;
    options.on_progress = [&](const FrontProgress& progress) {
      long_run.show(front_progress_text(progress));
    };
    return pareto(problem, options);
  }

  ProblemInput input_;
  ParetoOptions options_;
  SolveOptions shared_;
  bool json_ = false;
  bool csv_ = false;
  std::string output_;
};

const Registration<ParetoCommand> pareto_command({
    .name = "pareto",
    .order = 30,
    .summary = "Show the trade-offs between latency, energy and reliability",
    .example = "tercet pareto examples/uav-inspection.yaml -o front.json\n"
               "tercet pareto examples/uav-inspection.yaml --objectives latency,energy --csv",
});

} // namespace
} // namespace tercet::cli
