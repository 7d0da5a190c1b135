#include "io/export/export.hpp"
#include "cli/command.hpp"
#include "cli/output.hpp"
#include "cli/shared_flags.hpp"
#include "io/text/files.hpp"
#include "report/findings/verdict.hpp"

#include <tercet/error.hpp>

namespace tercet::cli {
namespace {

class ExportCommand : public Command {
public:
  void declare(Arguments& arguments) override {
    input_.declare_path(arguments);
    arguments.option("--format", choices_of<ExportFormat>(), format_,
                     "The MILP as LP or MPS, or a graph (default: by the ending of -o)");
    arguments.option("--graph", choices_of<Graph>(), graph_,
                     "For dot: the workflow, its candidate cores, or those with the replicas "
                     "(default: tg)");
    declare_output(arguments, output_, "The file to write (default: standard output)");
    declare_solve_options(arguments, options_,
                          {"--weights", "limits", "--duplication", "--normalize", "--time-limit"});
    input_.declare_options(arguments, "--input-format");
  }

  Exit run() override {
    const ExportFormat format = chosen_format();
    const Problem problem = input_.load(options_);
    if (format == ExportFormat::dot) {
      save(output_, export_graph(problem, options_.duplication, graph_.value_or(Graph::tg)));
    } else {
      const ExportedMilp milp = export_milp(problem, options_, format);
      save(output_, milp.text);
      warn(unproved_ranges_warning({.unproved_ranges = milp.unproved_ranges}));
    }
    return Exit::success;
  }

private:
  [[nodiscard]] ExportFormat chosen_format() const {
    const auto format = format_ ? format_ : from_name<ExportFormat>(io::file_ending(output_));
    if (!format && !graph_) {
      throw InputError("give --format lp, mps or dot, or -o with one of those endings");
    }
    if (graph_ && format && format != ExportFormat::dot) {
      throw InputError("--graph goes only with the dot format");
    }
    return format.value_or(ExportFormat::dot);
  }

  ProblemInput input_;
  SolveOptions options_;
  std::optional<ExportFormat> format_;
  std::optional<Graph> graph_;
  std::string output_ = "-";
};

const Registration<ExportCommand> export_command({
    .name = "export",
    .order = 80,
    .summary = "Write the paper's MILP for another solver, or a graph for Graphviz",
    .example = "tercet export examples/uav-inspection.yaml --format lp -o uav.lp\n"
               "tercet export examples/uav-inspection.yaml --format dot --graph tag -o uav.dot",
});

} // namespace
} // namespace tercet::cli
