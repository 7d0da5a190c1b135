#include "io/text/rates_text.hpp"

#include "io/problem/keys.hpp"
#include "io/text/option_text.hpp"
#include "io/text/strings.hpp"
#include "io/text/units.hpp"
#include "model/wording.hpp"

#include <tercet/error.hpp>

#include <fmt/core.h>

#include <array>

namespace tercet::io {
namespace {

// Both are in the order of keys::rates.
constexpr std::array rate_fields{&Rates::latency, &Rates::energy, &Rates::failure};
constexpr std::array rate_kinds{Quantity::time, Quantity::energy, Quantity::probability};

constexpr std::string_view rate_examples = "such as 1ms=4.2mJ or 1ms=4.2mJ=1e-6";

void set_rate(Rates& rates, std::size_t objective, std::string_view amount) {
  std::optional<double>& rate = rates.*rate_fields.at(objective);
  if (rate) {
    throw InputError(fmt::format("there are two amounts of {}; give one of each, with its unit, {}",
                                 keys::rates.at(objective), rate_examples));
  }
  rate = parse_quantity(amount, rate_kinds.at(objective));
}

/// Tries failure first, since a bare number would pass for any of them.
std::size_t objective_of(std::string_view amount) {
  for (std::size_t objective = rate_kinds.size(); objective-- > 0;) {
    if (read_quantity(amount, rate_kinds.at(objective)).fault.empty()) {
      return objective;
    }
  }
  throw InputError(
      fmt::format("{} is not a time, an energy or a probability of failure", in_quotes(amount)));
}

} // namespace

Rates parse_rates(std::string_view text) {
  constexpr std::size_t too_many = 8;
  const std::vector<std::string_view> words = split(text, "=,", too_many);
  const bool is_named = !words.empty() && is_letter(words.front().front());
  if (words.size() < 2 || (is_named && words.size() % 2 != 0)) {
    throw InputError(fmt::format("expected amounts that are worth the same, {}, not {}",
                                 rate_examples, in_quotes(text)));
  }
  Rates rates;
  if (is_named) {
    for (std::size_t at = 0; at < words.size(); at += 2) {
      set_rate(rates, parse_choice(std::string(words[at]), keys::rates), words[at + 1]);
    }
  } else { // Here a comma can only be a decimal mark.
    for (const std::string_view amount : split(text, "=", too_many)) {
      set_rate(rates, objective_of(amount), amount);
    }
  }
  return rates;
}

} // namespace tercet::io
