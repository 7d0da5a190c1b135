#include "solve/solve.hpp"
#include "cli/command.hpp"
#include "cli/outcome_file.hpp"
#include "cli/output.hpp"
#include "cli/progress.hpp"
#include "cli/shared_flags.hpp"
#include "io/result/front_document.hpp"
#include "io/text/files.hpp"
#include "model/wording.hpp"
#include "report/findings/notes.hpp"
#include "report/findings/verdict.hpp"
#include "report/text/result_text.hpp"
#include "report/text/statistics_text.hpp"
#include "study/score/score.hpp"

#include <tercet/error.hpp>

namespace tercet::cli {
namespace {

class SolveCommand : public Command {
public:
  void declare(Arguments& arguments) override {
    input_.declare_path(arguments);
    declare_solve_options(arguments, options_);
    // Not marked as an input file, so that -o may replace it with the better schedule.
    arguments.option("--start", "RESULT", start_path_,
                     "Begin from this earlier schedule, also of the problem before an edit");
    declare_json(arguments, json_);
    arguments.flag("--stats", shows_statistics_, "Show what the search did, on standard error");
    declare_output(arguments, output_, "Save the result as JSON");
    input_.declare_options(arguments);
  }

  Exit run() override {
    if (start_path_ == "-" && (input_.path == "-" || input_.options.platform == "-")) {
      throw InputError("only one file can come from standard input");
    }
    const Problem problem = input_.load(options_);
    const std::optional<Result> start = load_start(problem);
    const Result result = solve_watched(problem, start ? &*start : nullptr);
    if (!output_.empty()) {
      save_answer(result, start && !start->schedule.empty());
    }
    if (output_ != "-") {
      print(json_ ? to_json(result) : result_text(problem, result, output_style()));
    }
    if (json_ || output_ == "-") { // The text has them already.
      note(join_with(notes_on(problem, result), "\n"));
    }
    warn(unproved_ranges_warning(result));
    print_to_error_stream(statistics_);
    if (interrupted()) {
      note("stopped by Ctrl-C");
    }
    return exit_for(result.status);
  }

private:
  Result solve_watched(const Problem& problem, const Result* start) {
    LongRun run;
    const SolveOptions options = run.watch(options_);
    const Control control(options);
    Result result = solve(problem, options, control, start);
    statistics_ = shows_statistics_ ? statistics_text(control.statistics(), Style{}) : "";
    return result;
  }

  void save_answer(const Result& result, bool has_start) const {
    if (!has_start || !io::is_same_file(*start_path_, output_)) {
      save_outcome(output_, to_json(result));
    } else if (result.schedule.empty()) {
      note(in_quotes(output_) + " is kept as it was, since this run has no schedule to replace it");
    } else {
      save(output_, to_json(result), starts_from_front_);
    }
  }

  [[nodiscard]] std::optional<Result> load_start(const Problem& problem) {
    if (!start_path_) {
      return std::nullopt;
    }
    const std::string name = io::input_name(*start_path_);
    const io::Node root = io::parse_document(io::read_file(*start_path_), name);
    starts_from_front_ = io::is_front_document(root);
    Result start = io::result_or_point(root, name, {});
    if (start.schedule.empty()) {
      note(printable(name) + " has no schedule to start from");
    }
    return as_start(problem, std::move(start), options_);
  }

  ProblemInput input_;
  SolveOptions options_;
  std::optional<std::string> start_path_;
  bool starts_from_front_ = false;
  bool json_ = false;
  bool shows_statistics_ = false;
  std::string statistics_;
  std::string output_;
};

const Registration<SolveCommand> solve_command({
    .name = "solve",
    .order = 10,
    .summary = "Find the best schedule and prove it",
    .example = "tercet solve examples/uav-inspection.yaml\n"
               "tercet solve examples/uav-inspection.yaml --weights 0,1,0 --deadline 12s -o "
               "result.json",
});

} // namespace
} // namespace tercet::cli
