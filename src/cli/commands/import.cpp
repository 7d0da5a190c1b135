#include "cli/command.hpp"
#include "cli/output.hpp"
#include "cli/shared_flags.hpp"
#include "io/problem/import_file.hpp"
#include "io/problem/problem_text.hpp"

namespace tercet::cli {
namespace {

class ImportCommand : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments
        .positional("FILE", input_.path,
                    "CSV, TSV, DOT, STG, TGFF, WfFormat, Pegasus, SAGA, or a problem")
        .input_file();
    declare_output(arguments, output_,
                   "Save the problem, as YAML if FILE ends in .yaml or .yml, else as JSON");
    declare_json(arguments, json_);
    declare_solve_options(arguments, options_, {"--weights"});
    input_.declare_options(arguments);
  }

  Exit run() override {
    input_.options.weights = options_.weights;
    input_.options.on_note = note;
    io::ImportedProblem imported = io::import_file(input_.path, input_.options, options_);
    if (options_.rates) {
      imported.problem.rates = options_.rates;
    }
    const bool is_saved = !output_.empty() && output_ != "-";
    if (is_saved) {
      save(output_, imported.text_for_file(output_));
    }
    if (json_ || !is_saved) {
      print(imported.text(!json_));
    } else if (!some_output_failed()) {
      note(io::saved_sentence(imported.problem, output_));
    }
    return Exit::success;
  }

private:
  ProblemInput input_;
  SolveOptions options_;
  bool json_ = false;
  std::string output_;
};

const Registration<ImportCommand> import_command({
    .name = "import",
    .order = 40,
    .summary = "Turn a table or another tool's graph into a problem file",
    .example = "tercet import examples/measurements.csv --platform "
               "examples/measurements-platform.yaml -o problem.yaml\n"
               "tercet import graph.dot --processors 4",
});

} // namespace
} // namespace tercet::cli
