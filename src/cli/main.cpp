#include "cli/command.hpp"
#include "cli/help.hpp"
#include "cli/output.hpp"
#include "cli/parser.hpp"
#include "model/version.hpp"
#include "model/wording.hpp"

#include <tercet/error.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <new>

namespace tercet::cli {
namespace {

bool is_help_flag(const std::string& word) { return word == "--help" || word == "-h"; }

const RegisteredCommand& find_command(const std::string& name) {
  std::vector<std::string> known;
  for (const RegisteredCommand& command : registered_commands()) {
    if (command.info.name == name) {
      return command;
    }
    known.emplace_back(command.info.name);
  }
  const std::string hint = did_you_mean(name, known);
  throw InputError(fmt::format("unknown command {}{}", in_quotes(name),
                               hint.empty() ? "; see 'tercet --help'" : hint));
}

Exit run_command(const RegisteredCommand& registered, const std::vector<std::string>& words) {
  const std::unique_ptr<Command> command = registered.make();
  Arguments arguments;
  command->declare(arguments);
  if (std::any_of(words.begin(), std::ranges::find(words, "--"), is_help_flag)) {
    print(command_help(registered.info, arguments));
    return Exit::success;
  }
  try {
    match_arguments(words, arguments);
  } catch (const InputError& error) {
    print_error(error.what());
    note(fmt::format("see 'tercet {} --help'", registered.info.name));
    return Exit::bad_input;
  }
  arguments.read_values();
  return command->run();
}

Exit dispatch(const std::vector<std::string>& words) {
  if (words.empty()) {
    print_to_error_stream(program_help());
    return Exit::bad_input;
  }
  if (words[0] == "help" && words.size() > 1) {
    return run_command(find_command(words[1]), {"--help"});
  }
  if (words[0] == "help" || is_help_flag(words[0])) {
    print(program_help());
    return Exit::success;
  }
  if (words[0] == "--version") {
    print("tercet " + this_version() + "\n");
    return Exit::success;
  }
  return run_command(find_command(words[0]), {words.begin() + 1, words.end()});
}

Exit run_program(const std::vector<std::string>& words) {
  try {
    reserve_standard_streams();
    const Exit status = dispatch(words);
    return some_output_failed() ? Exit::bad_input : status;
  } catch (const InputError& error) {
    print_error(error.what());
    return Exit::bad_input;
  } catch (const std::bad_alloc&) {
    print_error("out of memory");
    return Exit::internal_fault;
  } catch (const std::exception& error) {
    print_error(fmt::format("internal fault; please report it with your input: {}", error.what()));
    return Exit::internal_fault;
  }
}

} // namespace
} // namespace tercet::cli

int main(int count, char** words) {
  return static_cast<int>(tercet::cli::run_program({words + 1, words + count}));
}
