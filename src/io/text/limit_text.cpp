#include "io/text/limit_text.hpp"

#include "io/text/strings.hpp"
#include "io/text/units.hpp"
#include "model/wording.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace tercet::io {
namespace {

struct AmountLimit {
  std::string_view key;
  std::optional<double> Limits::*field;
  Quantity kind;
};

constexpr auto amount_limits = std::to_array<AmountLimit>({
    {"deadline", &Limits::deadline, Quantity::time},
    {"max_energy", &Limits::max_energy, Quantity::energy},
    {"min_reliability", &Limits::min_reliability, Quantity::probability},
    {"period", &Limits::period, Quantity::period},
    {"overrun", &Limits::overrun, Quantity::share},
});

std::string read_overruns(Limits& limits, std::string_view text) {
  const Reading count =
      to_lower(trim(text)) == "all" ? Reading{unlimited} : read_quantity(text, Quantity::number);
  if (!count.fault.empty() || count.value < 0 || count.value != std::floor(count.value)) {
    const bool is_share = text.ends_with('%') || (count.value > 0 && count.value < 1);
    return "expected how many may run late, as a whole number or 'all', not " + in_quotes(text) +
           (is_share ? "; 'overrun' says by how much" : "");
  }
  // No problem has as many copies and hops as an int can count.
  limits.overruns = static_cast<int>(std::min<double>(count.value, all_overruns));
  return {};
}

} // namespace

std::string read_limit(Limits& limits, std::string_view key, std::string_view text,
                       UnitsInUse& units) {
  const auto* const limit = std::ranges::find(amount_limits, key, &AmountLimit::key);
  if (limit == amount_limits.end()) {
    return read_overruns(limits, text);
  }
  const Reading reading = read_quantity(text, limit->kind);
  if (reading.fault.empty()) {
    limits.*limit->field = reading.value;
    units.add(limit->kind, reading.unit);
  }
  return reading.fault;
}

} // namespace tercet::io
