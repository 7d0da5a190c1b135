#pragma once

#include "io/text/option_text.hpp"

#include <deque>
#include <functional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace tercet::cli {

/// A positional ("PROBLEM"), an option with a value ("--gap", "-o,--output") or a flag ("--json").
struct Argument {
  /// Takes one value as typed. An InputError that it throws is shown under the argument's name.
  using Reader = std::function<void(const std::string&)>;

  std::string name;
  std::string value_name; ///< For the help text; empty for a positional or a flag.
  std::string help;
  Reader read;
  bool is_required = false;
  bool repeats = false;
  bool is_input_file = false;
  bool is_output_file = false;
  std::vector<std::string> values; ///< As typed.

  [[nodiscard]] bool is_positional() const { return !name.starts_with('-'); }
  [[nodiscard]] bool is_flag() const { return !is_positional() && value_name.empty(); }

  Argument& required(bool required = true);
  /// Allows several values; the reader gets each in turn.
  Argument& repeated();
  Argument& input_file();
  /// The command does not start if the file cannot be written, or is one of its input files.
  Argument& output_file();
};

/// What a command accepts. A target is a function to call with each value, any type that has a
/// `parse_option`, or a vector of such a type, which takes several values.
class Arguments {
public:
  /// Required, unless followed by `.required(false)`.
  template <class Target>
  Argument& positional(std::string name, Target&& target, std::string help) {
    return option(std::move(name), "", std::forward<Target>(target), std::move(help)).required();
  }

  template <class Target>
  Argument& option(std::string name, std::string value_name, Target&& target, std::string help) {
    Argument& argument = add(std::move(name), std::move(value_name), std::move(help));
    if constexpr (std::is_invocable_v<Target, std::string>) {
      argument.read = std::forward<Target>(target);
    } else {
      bind(argument, target);
    }
    return argument;
  }

  Argument& flag(std::string name, bool& target, std::string help);

  std::deque<Argument>& all() { return all_; }

  /// Passes each value to its reader, in the order of declaration, and vets the output files.
  void read_values() const;

private:
  Argument& add(std::string name, std::string value_name, std::string help);
  void vet_output(const std::string& path) const;

  template <class Value> static void bind(Argument& argument, Value& target) {
    argument.read = [&target](const std::string& text) { parse_option(text, target); };
  }
  template <class Value> static void bind(Argument& argument, std::vector<Value>& target) {
    argument.repeated().read = [&target](const std::string& text) {
      parse_option(text, target.emplace_back());
    };
  }

  std::deque<Argument> all_;
};

/// "exact|milp|heft", as the value name of an option that takes an enumeration.
template <class Enum> std::string choices_of() {
  std::string text;
  for (const std::string_view name : names_of<Enum>) {
    text.append(text.empty() ? "" : "|").append(name);
  }
  return text;
}

} // namespace tercet::cli
