#include "cli/command.hpp"
#include "cli/output.hpp"
#include "cli/shared_flags.hpp"
#include "io/result/inspection_file.hpp"
#include "report/text/inspection_text.hpp"

namespace tercet::cli {
namespace {

class InspectCommand : public Command {
public:
  void declare(Arguments& arguments) override {
    input_.declare_path(arguments);
    declare_solve_options(arguments, options_, {"--duplication", "limits"});
    declare_json(arguments, json_);
    input_.declare_options(arguments);
  }

  Exit run() override {
    const Inspection inspection =
        inspect(Model(input_.load(), options_.duplication, options_.limits));
    print(json_ ? to_json(inspection) : inspection_text(inspection, output_style()));
    return Exit::success;
  }

private:
  ProblemInput input_;
  SolveOptions options_;
  bool json_ = false;
};

const Registration<InspectCommand> inspect_command({
    .name = "inspect",
    .order = 30,
    .summary = "Show a problem's sizes, and where each task can run",
    .example = "tercet inspect examples/uav-inspection.yaml",
});

} // namespace
} // namespace tercet::cli
