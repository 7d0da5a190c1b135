#pragma once

#include "model/names.hpp"

#include <tercet/generate.hpp>
#include <tercet/io.hpp>
#include <tercet/options.hpp>
#include <tercet/simulate.hpp>

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>

// Options from text, so that the command line, Python and sweep files accept the same values and
// give the same messages. Every function throws InputError.

namespace tercet {

void parse_option(const std::string& text, std::string& target);
void parse_option(const std::string& text, bool& target);
void parse_option(const std::string& text, double& target);
void parse_option(const std::string& text, int& target);
void parse_option(const std::string& text, std::int64_t& target);
void parse_option(const std::string& text, std::uint64_t& target);
/// "2,1,0" for latency, energy and reliability, or "latency=2,energy=1".
void parse_option(const std::string& text, Weights& target);
void parse_option(const std::string& text, Rates& target);

/// The index of the text among the names.
std::size_t parse_choice(const std::string& text, std::span<const std::string_view> names);

template <class Enum>
requires std::is_enum_v<Enum>
void parse_option(const std::string& text, Enum& target) {
  target = static_cast<Enum>(parse_choice(text, names_of<Enum>));
}

template <class Value> void parse_option(const std::string& text, std::optional<Value>& target) {
  parse_option(text, target.emplace());
}

/// `key` is the flag's name with underscores, such as "time_limit". False if there is no such key.
bool set_option(SolveOptions& options, std::string_view key, const std::string& text);
bool set_option(LoadOptions& options, std::string_view key, const std::string& text);
bool set_option(GenerateOptions& options, std::string_view key, const std::string& text);
bool set_option(SimulateOptions& options, std::string_view key, const std::string& text);

/// Puts each rule that is set in place of the one that the result records for `check`.
void override_rules(Result& result, std::optional<Duplication> duplication, const Limits& limits);

/// Runs the action, and makes `name` the place of any mistake that it throws.
void naming_option(const std::string& name, const std::function<void()>& action);

} // namespace tercet
