#include "cli/command.hpp"
#include "cli/output.hpp"
#include "cli/shared_flags.hpp"
#include "io/result/any_result.hpp"
#include "io/result/result_document.hpp"
#include "model/digest.hpp"
#include "report/findings/stale.hpp"
#include "report/findings/verdict.hpp"
#include "report/text/check_text.hpp"
#include "study/score/score.hpp"

#include <tercet/error.hpp>

namespace tercet::cli {
namespace {

/// `result` has no schedule if only a problem was checked.
std::string check_json(const Result& result, const std::vector<Violation>& violations,
                       bool is_outdated) {
  io::Node list = io::Node::list();
  for (const Violation& violation : violations) {
    list.add(io::Node::table({{"rule", name_of(violation.rule)}, {"message", violation.message}}));
  }
  io::Node root = io::Node::table({{"valid", violations.empty()}, {"violations", list}});
  if (is_outdated) {
    root.set("stale", true);
  }
  if (!result.schedule.empty()) {
    const io::Node whole = io::to_document(result);
    for (const char* key : {"method", "status", "objective", "latency", "worst_latency", "energy",
                            "reliability", "log_reliability", "weights", "ranges"}) {
      if (const io::Node* value = whole.find(key)) {
        root.set(key, *value);
      }
    }
  }
  return io::write_json(root);
}

class CheckCommand : public Command {
public:
  void declare(Arguments& arguments) override {
    input_.declare_path(arguments);
    arguments
        .positional("RESULT", result_path_,
                    "A schedule with or without times, or another solver's answer (.sol) to the "
                    "exported MILP")
        .required(false)
        .input_file();
    declare_solve_options(arguments, options_, {"limits", "--weights", "--normalize"});
    arguments.option("--duplication", choices_of<Duplication>(), duplication_,
                     "The rule for replicas (default: the one that the result records)");
    declare_json(arguments, json_);
    declare_output(arguments, output_, "Save the schedule as a result, if it passes");
    input_.declare_options(arguments);
  }

  Exit run() override {
    if (result_path_.empty() && !output_.empty()) {
      throw InputError("-o needs a RESULT to save");
    }
    const Problem problem = input_.load(options_);
    if (result_path_.empty()) {
      print(json_ ? check_json({}, {}, false) : valid_problem_text(problem, output_style()));
      return Exit::success;
    }
    const Result saved = io::load_any_result(
        problem, result_path_,
        {.duplication = duplication_.value_or(options_.duplication), .limits = options_.limits});
    Result result = saved;
    const bool is_outdated = is_stale(problem, result);
    if (is_outdated) {
      warn(stale_warning);
      result = carried_over(problem, std::move(result));
    }
    note(recorded_rules_note(result, duplication_, options_.limits));
    override_rules(result, duplication_, options_.limits);
    note(result.is_timed ? ""
                         : "the schedule has no times, so each copy starts as early as it can, in "
                           "the order given");
    auto [scored, violations] = examine(problem, result, options_);
    warn(unproved_ranges_warning(scored));
    result = violations.empty() ? with_provenance(saved, std::move(scored)) : std::move(scored);
    if (!output_.empty() && violations.empty()) {
      save(output_, to_json(result));
    }
    if (output_ != "-" || !violations.empty()) {
      print(json_ ? check_json(result, violations, is_outdated)
                  : check_text(result, violations, output_style()));
    }
    return violations.empty() ? Exit::success : Exit::failure;
  }

private:
  ProblemInput input_;
  SolveOptions options_;
  std::optional<Duplication> duplication_;
  std::string result_path_;
  bool json_ = false;
  std::string output_;
};

const Registration<CheckCommand> check_command({
    .name = "check",
    .order = 20,
    .summary = "Validate a problem, or score a schedule and list the rules it breaks",
    .example = "tercet check examples/uav-inspection.yaml\n"
               "tercet check examples/uav-inspection.yaml result.json --deadline 12s",
});

} // namespace
} // namespace tercet::cli
