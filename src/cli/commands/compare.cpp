#include "cli/command.hpp"
#include "cli/output.hpp"
#include "cli/progress.hpp"
#include "cli/shared_flags.hpp"
#include "io/result/any_result.hpp"
#include "io/result/comparison_file.hpp"
#include "io/text/files.hpp"
#include "model/digest.hpp"
#include "model/wording.hpp"
#include "report/findings/stale.hpp"
#include "report/text/comparison_text.hpp"

#include <tercet/error.hpp>

#include <algorithm>

namespace tercet::cli {
namespace {

class CompareCommand : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments.positional("PROBLEM", paths_, "One or more problems").input_file();
    arguments.option(
        "--methods", "LIST", [this](const std::string& text) { read_methods(text); },
        "Any of exact, milp and heft, with commas; heft always runs (default: exact,heft)");
    arguments
        .option("--with", "RESULT", outside_paths_,
                "Add a schedule from elsewhere, with or without times; may be repeated")
        .input_file();
    arguments
        .option(
            "--weights", "L,E,R|paper", [this](const std::string& text) { add_weights(text); },
            "May be given several times; paper stands for its ten (default: each problem's)")
        .repeated();
    declare_solve_options(arguments, options_.solve,
                          {"--rates", "limits", "--duplication", "--normalize", "--time-limit",
                           "--gap", "--threads"});
    declare_json(arguments, json_);
    arguments.flag("--csv", csv_, "Print CSV, one row a run, in place of text");
    input_.declare_options(arguments);
  }

  Exit run() override {
    if (json_ && csv_) {
      throw InputError("give --json or --csv, not both");
    }
    std::vector<LabelledProblem> problems;
    for (const std::string& path : paths_) {
      problems.push_back({path, input_.load_from(path, options_.solve)});
      add_outside_schedules(problems.back());
    }
    const Comparison comparison = compare_watched(problems);
    if (csv_) {
      print(to_csv(comparison));
    } else {
      print(json_ ? to_json(comparison) : comparison_text(comparison, output_style()));
    }
    if (!comparison.is_complete) {
      note("stopped by Ctrl-C; only the comparisons that had ended are shown");
    }
    return exit_for(overall_status(comparison));
  }

private:
  void read_methods(const std::string& text) {
    options_.methods.clear();
    for (std::size_t start = 0; start <= text.size();) {
      const std::size_t end = std::min(text.find(',', start), text.size());
      parse_option(text.substr(start, end - start), options_.methods.emplace_back());
      start = end + 1;
    }
  }

  void add_weights(const std::string& text) {
    if (text == "paper") {
      options_.weights.insert(options_.weights.end(), paper_weights.begin(), paper_weights.end());
    } else {
      parse_option(text, options_.weights.emplace_back());
    }
  }

  void add_outside_schedules(LabelledProblem& labelled) const {
    for (const std::string& path : outside_paths_) {
      Result result =
          io::load_any_result(labelled.problem, path, {.limits = options_.solve.limits});
      if (is_stale(labelled.problem, result)) {
        result = carried_over(labelled.problem, std::move(result));
      }
      labelled.outside.push_back({io::input_name(path), std::move(result)});
    }
  }

  Comparison compare_watched(const std::vector<LabelledProblem>& problems) {
    LongRun long_run;
    std::string running;
    CompareOptions options = options_;
    options.on_run = [&](const std::string& what) { running = printable(what); };
    options.solve.on_progress = [&](const Progress& /*progress*/) { long_run.show(running); };
    options.solve.should_stop = interrupted;
    return compare(problems, options);
  }

  std::vector<std::string> paths_;
  std::vector<std::string> outside_paths_;
  ProblemInput input_;
  CompareOptions options_;
  bool json_ = false;
  bool csv_ = false;
};

const Registration<CompareCommand> compare_command({
    .name = "compare",
    .order = 60,
    .summary = "Set methods and weights side by side, with the gain over HEFT",
    .example = "tercet compare examples/uav-inspection.yaml --weights paper\n"
               "tercet compare a.yaml b.yaml --weights 1,1,1 --weights 1,0,0 --csv",
});

} // namespace
} // namespace tercet::cli
