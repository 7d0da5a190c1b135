#include "cli/command.hpp"
#include "cli/output.hpp"
#include "cli/shared_flags.hpp"
#include "io/document/document.hpp"
#include "io/result/any_result.hpp"
#include "model/digest.hpp"
#include "report/findings/stale.hpp"
#include "report/text/check_text.hpp"

#include <tercet/check.hpp>
#include <tercet/error.hpp>

namespace tercet::cli {
namespace {

std::string violations_json(const std::vector<Violation>& violations, bool is_outdated = false) {
  io::Node list = io::Node::list();
  for (const Violation& violation : violations) {
    list.add(io::Node::table({{"rule", name_of(violation.rule)}, {"message", violation.message}}));
  }
  io::Node root = io::Node::table({{"valid", violations.empty()}, {"violations", list}});
  if (is_outdated) {
    root.set("stale", true);
  }
  return io::write_json(root);
}

class CheckCommand : public Command {
public:
  void declare(Arguments& arguments) override {
    input_.declare_path(arguments);
    arguments
        .positional("RESULT", result_path_,
                    "A result, or another solver's answer (.sol) to the exported MILP")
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
      print(json_ ? violations_json({}) : valid_problem_text(problem, output_style()));
      return Exit::success;
    }
    Result result = read_result(problem);
    const bool is_outdated = is_stale(problem, result);
    if (is_outdated) {
      warn(stale_warning);
      result = carried_over(problem, std::move(result));
    }
    note(recorded_rules_note(result, duplication_, options_.limits));
    override_rules(result, duplication_, options_.limits);
    const std::vector<Violation> violations = check(problem, result);
    if (!output_.empty() && violations.empty()) {
      save(output_, to_json(result));
    }
    if (output_ != "-" || !violations.empty()) {
      print(json_ ? violations_json(violations, is_outdated)
                  : check_text(result, violations, output_style()));
    }
    return violations.empty() ? Exit::success : Exit::failure;
  }

private:
  [[nodiscard]] Result read_result(const Problem& problem) const {
    SolveOptions options = options_;
    options.duplication = duplication_.value_or(options.duplication);
    return io::load_any_result(problem, result_path_, options);
  }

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
    .summary = "Validate a problem, or list every rule that a schedule breaks",
    .example = "tercet check examples/uav-inspection.yaml\n"
               "tercet check examples/uav-inspection.yaml result.json --deadline 12s",
});

} // namespace
} // namespace tercet::cli
