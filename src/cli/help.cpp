#include "cli/help.hpp"

#include "cli/output.hpp"
#include "report/terminal/text_layout.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace tercet::cli {
namespace {

constexpr int widest_help = 100;

/// A term, and beside it (or under it, if the term is long) its wrapped meaning.
std::string help_entry(const std::string& term, std::string_view meaning, int indent) {
  const int width = std::min(output_style().width, widest_help);
  const std::string margin(indent, ' ');
  std::string text = "  " + term;
  text = display_width(text) + 2 > indent ? text + "\n" + margin : pad_right(text, indent);
  const std::vector<std::string> lines = wrap(meaning, std::max(20, width - indent));
  for (std::size_t line = 0; line < lines.size(); ++line) {
    text += (line == 0 ? "" : "\n" + margin) + lines[line];
  }
  return text + "\n";
}

std::string help_heading(std::string_view title) {
  return fmt::format("\n{}\n", output_style().paint(title, Tone::strong));
}

std::string help_examples(std::string_view lines) {
  std::string text = help_heading("Example:") + "  ";
  for (const char letter : lines) {
    text += letter == '\n' ? "\n  " : std::string(1, letter);
  }
  return text + "\n";
}

std::string usage_of(const Argument& argument) {
  if (argument.is_positional()) {
    const std::string name = argument.name + (argument.repeats ? "..." : "");
    return argument.is_required ? " " + name : " [" + name + "]";
  }
  const std::string name = argument.name.substr(0, argument.name.find(','));
  return argument.is_required ? fmt::format(" {} {}", name, argument.value_name) : "";
}

} // namespace

std::string program_help() {
  std::string text =
      "Tercet schedules IoT workflows on edge, hub and cloud devices, and proves its\n"
      "schedules optimal.\n";
  text += help_heading("Usage:") + "  tercet COMMAND [OPTIONS]\n  tercet COMMAND --help\n" +
          "  tercet --version\n" + help_heading("Commands:");
  std::vector<RegisteredCommand> commands = registered_commands();
  std::ranges::sort(commands, {}, [](const auto& command) { return command.info.order; });
  for (const RegisteredCommand& command : commands) {
    text += help_entry(std::string(command.info.name), command.info.summary, 12);
  }
  text += help_heading("Exit status:");
  text += help_entry("0", "A schedule, or a pass", 5);
  text += help_entry("1", "Proved infeasible, or a failed check", 5);
  text += help_entry("2", "Bad input or usage, or output that could not be written", 5);
  text += help_entry("3", "Nothing found and nothing proved", 5);
  text += help_entry("4", "An internal fault", 5);
  return text + help_examples("tercet solve examples/uav-inspection.yaml");
}

std::string command_help(const CommandInfo& info, Arguments& arguments) {
  constexpr int indent = 26;
  std::string usage;
  std::string positionals;
  std::string options;
  for (const Argument& argument : arguments.all()) {
    usage += usage_of(argument);
    std::string term = argument.name;
    if (const std::size_t comma = term.find(','); comma != std::string::npos) {
      term.insert(comma + 1, " ");
    }
    term += argument.value_name.empty() ? "" : " " + argument.value_name;
    (argument.is_positional() ? positionals : options) += help_entry(term, argument.help, indent);
  }
  std::string text = fmt::format("{}.\n{}  tercet {}{} [OPTIONS]\n", info.summary,
                                 help_heading("Usage:"), info.name, usage);
  text += positionals.empty() ? "" : help_heading("Arguments:") + positionals;
  text += help_heading("Options:") + options + help_entry("-h, --help", "Show this help", indent);
  return text + help_examples(info.example);
}

} // namespace tercet::cli
