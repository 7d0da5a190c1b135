#include "deploy/measure.hpp"
#include "cli/cluster_flags.hpp"
#include "cli/command.hpp"
#include "cli/output.hpp"
#include "cli/shared_flags.hpp"
#include "io/problem/load.hpp"
#include "io/problem/problem_text.hpp"
#include "io/text/files.hpp"
#include "report/text/changes_text.hpp"

namespace tercet::cli {
namespace {

class MeasureCommand : public Command {
public:
  void declare(Arguments& arguments) override {
    input_.declare_path(arguments);
    declare_output(arguments, output_, "Save the same problem, with the measured figures");
    declare_json(arguments, json_);
    arguments.option("--runs", "N", option_setter(options_, "--runs"),
                     "How often to time each task on each device, after a warm-up (default: 5)");
    declare_devices(arguments, options_,
                    "A command that takes longer fails (default: a minute and ten times its "
                    "stated time)");
    input_.declare_options(arguments);
  }

  Exit run() override {
    const std::string bytes = io::read_file(input_.path);
    const Problem stated = io::parse_unmeasured(bytes, io::input_name(input_.path), input_.options);
    if (output_.empty()) {
      note("with no -o, the figures are only printed");
    }
    LongRun long_run;
    const auto [ending, measured] = deploy::measure(stated, watched(options_, long_run));
    if (ending.outcome != Completion::completed) {
      return exit_after(ending.outcome, ending.reason);
    }
    if (!output_.empty()) {
      const std::optional<std::string> revised = io::revised_text(bytes, stated, measured, output_);
      save(output_, revised ? *revised : io::text_for_file(measured, output_));
      note(revised ? "" : "the problem is written afresh, without the file's comments and layout");
    }
    if (output_ != "-") {
      const std::vector<io::Change> changes = io::changes_between(stated, measured);
      print(json_ ? io::write_json(io::to_document(changes))
                  : changes_text(changes, output_style()));
    }
    return Exit::success;
  }

private:
  ProblemInput input_;
  deploy::Options options_;
  std::string output_;
  bool json_ = false;
};

const Registration<MeasureCommand> measure_command({
    .name = "measure",
    .order = 67,
    .summary = "Time the tasks' commands on the devices, and the links between them",
    .example = "tercet measure examples/pipeline.yaml -o measured.yaml",
});

} // namespace
} // namespace tercet::cli
