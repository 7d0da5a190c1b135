#include "io/text/option_text.hpp"

#include "io/problem/keys.hpp"
#include "io/problem/platform_file.hpp"
#include "io/text/limit_text.hpp"
#include "io/text/rates_text.hpp"
#include "io/text/strings.hpp"
#include "io/text/units.hpp"
#include "model/validate.hpp"
#include "model/wording.hpp"

#include <tercet/error.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace tercet {
namespace {

/// Also reads "1e6", as people write a count of runs.
template <class Integer> Integer parse_whole_number(const std::string& text) {
  Integer value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error == std::errc() && stop == end) {
    return value;
  }
  const io::Reading real = io::read_quantity(text, io::Quantity::number);
  if (!real.fault.empty() || real.value != std::floor(real.value)) {
    throw InputError(fmt::format("expected a whole number, not {}", in_quotes(text)));
  }
  if (real.value < static_cast<double>(std::numeric_limits<Integer>::min()) ||
      real.value >= static_cast<double>(std::numeric_limits<Integer>::max())) {
    throw InputError(fmt::format("{} is out of range", in_quotes(text)));
  }
  return static_cast<Integer>(real.value);
}

std::vector<std::string> split_at_commas(const std::string& text) {
  std::vector<std::string> parts(1);
  for (const char letter : text) {
    if (letter == ',') {
      parts.emplace_back();
    } else if (letter != ' ' || !parts.back().empty()) {
      parts.back() += letter;
    }
  }
  return parts;
}

void throw_first_cause(const std::vector<Flaw>& flaws) {
  if (!flaws.empty()) {
    throw InputError(flaws.front().cause);
  }
}

bool set_limit_option(Limits& limits, std::string_view key, const std::string& text) {
  if (std::ranges::find(io::keys::limits, key) == io::keys::limits.end()) {
    return false;
  }
  io::UnitsInUse units;
  if (const std::string fault = io::read_limit(limits, key, text, units); !fault.empty()) {
    throw InputError(fault);
  }
  if (key == "overrun" && units.is_empty() && limits.overrun >= io::absurd_share) {
    throw InputError(fmt::format("a bare {0:g} is {1:g}%; write {0:g}% or {1:g}%", *limits.overrun,
                                 *limits.overrun * 100));
  }
  throw_first_cause(find_flaws(limits));
  return true;
}

/// One of the paper's by name, or else a file.
void set_generated_platform(GenerateOptions& options, const std::string& text) {
  constexpr std::array<std::string_view, 3> names{"c1", "c2", "c3"};
  if (const auto* name = std::ranges::find(names, io::to_lower(text)); name != names.end()) {
    options.platform = static_cast<PaperPlatform>(name - names.begin());
  } else {
    Problem platform = io::load_platform(text);
    options.devices = std::move(platform.devices);
    options.links = std::move(platform.links);
  }
}

} // namespace

void parse_option(const std::string& text, std::string& target) { target = text; }

void parse_option(const std::string& text, bool& target) {
  const std::optional<bool> truth = io::truth_of(text);
  if (!truth) {
    throw InputError("expected true or false, not " + in_quotes(text));
  }
  target = *truth;
}

void parse_option(const std::string& text, double& target) {
  target = io::parse_quantity(text, io::Quantity::number);
}

void parse_option(const std::string& text, int& target) { target = parse_whole_number<int>(text); }

void parse_option(const std::string& text, std::int64_t& target) {
  target = parse_whole_number<std::int64_t>(text);
}

void parse_option(const std::string& text, std::uint64_t& target) {
  target = parse_whole_number<std::uint64_t>(text);
}

void parse_option(const std::string& text, Weights& target) {
  static constexpr std::array<std::string_view, 3> names{"latency", "energy", "reliability"};
  const std::vector<std::string> parts = split_at_commas(text);
  const auto named = static_cast<std::size_t>(std::ranges::count(text, '='));
  if (named == 0 ? parts.size() != names.size() : named != parts.size()) {
    throw InputError(fmt::format("expected weights for latency, energy and reliability, such as "
                                 "2,1,0 or latency=2,energy=1, not {}",
                                 in_quotes(text)));
  }
  std::array<std::optional<double>, 3> values;
  for (std::size_t part = 0; part < parts.size(); ++part) {
    const std::size_t equals = parts[part].find('=');
    const std::size_t index = named > 0 ? parse_choice(parts[part].substr(0, equals), names) : part;
    if (values.at(index)) {
      throw InputError(fmt::format("{} has two weights", names.at(index)));
    }
    parse_option(parts[part].substr(equals + 1), values.at(index));
  }
  target = {values[0].value_or(0), values[1].value_or(0), values[2].value_or(0)};
  throw_first_cause(find_flaws(target));
}

void parse_option(const std::string& text, Rates& target) {
  target = io::parse_rates(text);
  throw_first_cause(find_flaws(target));
}

std::size_t parse_choice(const std::string& text, std::span<const std::string_view> names) {
  const auto found = std::ranges::find(names, text);
  if (found == names.end()) {
    const std::vector<std::string> known(names.begin(), names.end());
    throw InputError(fmt::format("expected {}, not {}", join_words(known, "or"), in_quotes(text)));
  }
  return found - names.begin();
}

bool set_option(SolveOptions& options, std::string_view key, const std::string& text) {
  if (key == "method") {
    parse_option(text, options.method);
  } else if (key == "duplication") {
    parse_option(text, options.duplication);
  } else if (key == "normalize") {
    parse_option(text, options.normalize);
  } else if (key == "weights") {
    parse_option(text, options.weights);
  } else if (key == "rates") {
    parse_option(text, options.rates);
  } else if (key == "time_limit") {
    options.time_limit = io::parse_quantity(text, io::Quantity::time);
  } else if (key == "gap") {
    parse_option(text, options.gap);
  } else if (key == "threads") {
    parse_option(text, options.threads);
  } else {
    return set_limit_option(options.limits, key, text);
  }
  return true;
}

bool set_option(LoadOptions& options, std::string_view key, const std::string& text) {
  if (key == "platform") {
    options.platform = text;
  } else if (key == "format") {
    options.format = text;
  } else if (key == "processors") {
    parse_option(text, options.processors);
  } else if (key == "bandwidth") {
    options.bandwidth = io::parse_quantity(text, io::Quantity::bandwidth);
  } else if (key == "pick") {
    parse_option(text, options.pick);
  } else {
    return false;
  }
  return true;
}

bool set_option(GenerateOptions& options, std::string_view key, const std::string& text) {
  if (key == "tasks") {
    parse_option(text, options.tasks);
  } else if (key == "seed") {
    parse_option(text, options.seed);
  } else if (key == "arcs_per_task") {
    parse_option(text, options.arcs_per_task);
  } else if (key == "capability_share") {
    options.capability_share = io::parse_quantity(text, io::Quantity::probability);
  } else if (key == "thresholds") { // "LOW,HIGH", or one number for both.
    const std::size_t comma = text.find(',');
    options.thresholds = {io::parse_quantity(text.substr(0, comma), io::Quantity::probability),
                          io::parse_quantity(text.substr(comma + 1), io::Quantity::probability)};
  } else if (key == "platform") {
    set_generated_platform(options, text);
  } else {
    return false;
  }
  return true;
}

bool set_option(SimulateOptions& options, std::string_view key, const std::string& text) {
  if (key == "runs") {
    parse_option(text, options.runs);
  } else if (key == "seed") {
    parse_option(text, options.seed);
  } else if (key == "jitter") {
    options.jitter = io::parse_quantity(text, io::Quantity::probability);
  } else if (key == "overruns") {
    Limits limits;
    set_limit_option(limits, key, text);
    options.overruns = limits.overruns.value_or(0);
  } else {
    return false;
  }
  return true;
}

void override_rules(Result& result, std::optional<Duplication> duplication, const Limits& limits) {
  result.duplication = duplication.value_or(result.duplication);
  for (const auto limit : {&Limits::deadline, &Limits::max_energy, &Limits::min_reliability,
                           &Limits::period, &Limits::overrun}) {
    if (limits.*limit) {
      result.limits.*limit = limits.*limit;
    }
  }
  if (limits.overruns) {
    result.limits.overruns = limits.overruns;
  }
}

void naming_option(const std::string& name, const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    std::vector<Mistake> mistakes = error.mistakes();
    for (Mistake& mistake : mistakes) {
      if (mistake.place.empty() && mistake.file.empty()) {
        mistake.place = name;
      }
    }
    throw InputError(std::move(mistakes));
  }
}

} // namespace tercet
