#include "deploy/run.hpp"
#include "cli/cluster_flags.hpp"
#include "cli/command.hpp"
#include "cli/outcome_file.hpp"
#include "cli/output.hpp"
#include "cli/shared_flags.hpp"
#include "deploy/output_names.hpp"
#include "io/result/any_result.hpp"
#include "model/model.hpp"
#include "report/text/trace_text.hpp"
#include "study/score/score.hpp"

namespace tercet::cli {
namespace {

class RunCommand : public Command {
public:
  void declare(Arguments& arguments) override {
    input_.declare_path(arguments);
    arguments.positional("PLAN", plan_path_, "A result, or a front that pareto saved").input_file();
    arguments.option("--outputs", "FOLDER", outputs_,
                     "Collect each exit task's output here, under its id");
    declare_output(arguments, output_, "Save the trace as JSON, also if the run ends early");
    declare_json(arguments, json_);
    arguments.option(
        "--runs", "N", option_setter(options_, "--runs"),
        "Start this many runs: one every period, or with none, one after another (default: 1)");
    arguments.option("--point", "N", point_, "Of a front, counting from 1 (default: the knee)");
    declare_devices(arguments, options_,
                    "A command that takes longer fails (default: 10 s and ten times its planned "
                    "time)");
    input_.declare_options(arguments);
  }

  Exit run() override {
    const Problem problem = input_.load();
    if (!outputs_.empty()) {
      vet_outputs(Model(problem));
    }
    const Result plan = with_times(problem, io::load_any_result(problem, plan_path_, {}, point_));
    LongRun long_run;
    const Trace trace = deploy::run(problem, plan, outputs_, watched(options_, long_run));
    const std::string json = io::write_json(io::to_document(trace));
    if (!output_.empty()) {
      save_outcome(output_, json);
    }
    if (output_ != "-") {
      print(json_ ? json : trace_text(trace, output_style()));
    }
    return exit_after(trace.outcome, trace.reason);
  }

private:
  void vet_outputs(const Model& model) const {
    std::vector<std::string> exits;
    for (int task = 0; task < model.task_count(); ++task) {
      if (model.is_exit(task)) {
        exits.push_back(model.task(task).id);
      }
    }
    for (const std::string& name : deploy::output_names(exits)) {
      for (const std::string& input :
           {input_.path, plan_path_, input_.options.platform.value_or("")}) {
        refuse_to_replace(input, outputs_ + "/" + name);
      }
    }
  }

  ProblemInput input_;
  deploy::Options options_;
  std::string plan_path_;
  std::optional<int> point_;
  std::string outputs_;
  std::string output_;
  bool json_ = false;
};

const Registration<RunCommand> run_registration({
    .name = "run",
    .order = 68,
    .summary = "Carry out a plan on the devices, and trace it",
    .example = "tercet run measured.yaml plan.json --outputs out/ -o trace.json",
});

} // namespace
} // namespace tercet::cli
