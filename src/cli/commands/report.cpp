#include "cli/command.hpp"
#include "cli/outcome_file.hpp"
#include "cli/output.hpp"
#include "cli/progress.hpp"
#include "cli/shared_flags.hpp"
#include "io/result/front_document.hpp"
#include "io/text/files.hpp"
#include "model/digest.hpp"
#include "report/findings/stale.hpp"
#include "report/findings/verdict.hpp"
#include "report/page/trace_page.hpp"
#include "study/score/score.hpp"

#include <tercet/error.hpp>
#include <tercet/report.hpp>
#include <tercet/solve.hpp>

namespace tercet::cli {
namespace {

class ReportCommand : public Command {
public:
  void declare(Arguments& arguments) override {
    input_.declare_path(arguments);
    arguments
        .positional("RESULT", result_path_,
                    "A result, a front that pareto saved, or a trace (default: solve the problem)")
        .required(false)
        .input_file();
    declare_output(arguments, output_,
                   "The HTML page, or with a name that ends in .svg the Gantt chart alone")
        .required();
    arguments.option("--point", "N", point_,
                     "Only this point of a front, counting from 1 (for .svg: the knee)");
    const std::size_t first = arguments.all().size();
    declare_solve_options(arguments, options_);
    for (std::size_t index = first; index < arguments.all().size(); ++index) {
      solve_flags_.push_back(&arguments.all()[index]);
    }
    input_.declare_options(arguments);
  }

  Exit run() override {
    refuse_unsuitable_options();
    const Problem problem = input_.load(options_);
    if (result_path_.empty()) {
      return draw(problem, solve(problem, LongRun().watch(options_)));
    }
    const std::string name = io::input_name(result_path_);
    const io::Node root = io::parse_document(io::read_file(result_path_), name);
    if (io::is_trace_document(root) && !point_) {
      const Trace trace = io::trace_from_document(root, name);
      warn(is_stale(problem, trace.planned) ? "the problem has changed since this run" : "");
      save_outcome(output_, (wants_svg() ? page::trace_chart : page::trace_page)(problem, trace));
      return Exit::success;
    }
    if (!io::is_front_document(root) || point_ || wants_svg()) {
      return draw(problem, with_times(problem, io::result_or_point(root, name, point_)));
    }
    const Front front = io::front_from_document(root, name);
    warn(is_stale(problem, front) ? stale_warning : "");
    save_outcome(output_, html_report(problem, front));
    return exit_for(front.status);
  }

private:
  [[nodiscard]] bool wants_svg() const { return io::file_ending(output_) == "svg"; }

  void refuse_unsuitable_options() const {
    const std::string ending = io::file_ending(output_);
    if (!ending.empty() && ending != "svg" && ending != "html" && ending != "htm") {
      throw InputError("-o: a report is HTML or SVG, so its name should end in .html or .svg");
    }
    if (point_ && result_path_.empty()) {
      throw InputError("--point needs a front as RESULT");
    }
    for (const Argument* flag : solve_flags_) {
      if (!result_path_.empty() && !flag->values.empty()) {
        throw InputError(flag->name + " is for solving, and a RESULT is drawn as it is");
      }
    }
  }

  [[nodiscard]] Exit draw(const Problem& problem, const Result& result) const {
    const bool is_outdated = is_stale(problem, result);
    warn(is_outdated ? stale_warning : "");
    if (!result.schedule.empty()) {
      save_outcome(output_,
                   wants_svg() ? gantt_svg(problem, result) : html_report(problem, result));
      return Exit::success;
    }
    if (wants_svg()) {
      print_error("there is no schedule to draw; a report in HTML says why");
    } else {
      save_outcome(output_, html_report(problem, result));
    }
    if (is_outdated) {
      return Exit::unknown;
    }
    note(verdict_text(result));
    return result.status == Status::infeasible ? Exit::failure : Exit::unknown;
  }

  ProblemInput input_;
  SolveOptions options_;
  std::vector<const Argument*> solve_flags_;
  std::string result_path_;
  std::optional<int> point_;
  std::string output_;
};

const Registration<ReportCommand> report_command({
    .name = "report",
    .order = 34,
    .summary = "Draw a schedule or a front as one HTML page, or as an SVG Gantt chart",
    .example = "tercet report examples/uav-inspection.yaml -o report.html\n"
               "tercet report examples/uav-inspection.yaml result.json -o gantt.svg",
});

} // namespace
} // namespace tercet::cli
