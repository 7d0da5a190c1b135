#include "io/problem/bare_numbers.hpp"

#include "io/document/fields.hpp"
#include "io/text/limit_text.hpp"
#include "io/text/numbers.hpp"
#include "io/text/units.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <span>

namespace tercet::io {
namespace {

/// Values that a key hardly ever has in its base unit, and often has in another.
struct Absurdity {
  std::string_view list; ///< Empty for a key of the top level.
  std::string_view key;
  double from;
  double to;
  Quantity kind;
  std::string_view likely_unit;
};

constexpr double least_positive = 1e-300;

std::string_view base_unit_of(Quantity kind) {
  static constexpr std::array<std::string_view, 12> units{"",
                                                          "",
                                                          " s",
                                                          " W",
                                                          " J",
                                                          " B",
                                                          " B/s",
                                                          " J/B",
                                                          " failures a second",
                                                          " times the stated time",
                                                          "",
                                                          " s"};
  return units.at(static_cast<std::size_t>(kind));
}

constexpr auto absurdities = std::to_array<Absurdity>({
    {"devices", "memory", least_positive, 16384, Quantity::size, " MB"},
    {"devices", "storage", least_positive, 16384, Quantity::size, " GB"},
    {"devices", "idle_power", 1000, unlimited, Quantity::power, " mW"},
    {"devices", "failure_rate", 1, unlimited, Quantity::rate, " FIT"},
    {"links", "bandwidth", least_positive, 1000, Quantity::bandwidth, " Mbit/s"},
    {"links", "latency", 2, unlimited, Quantity::time, " ms"},
    {"links", "send_energy", 0.01, unlimited, Quantity::energy_per_byte, " uJ/bit"},
    {"links", "receive_energy", 0.01, unlimited, Quantity::energy_per_byte, " uJ/bit"},
    {"links", "overrun", absurd_share, unlimited, Quantity::share, "%"},
    {"tasks", "memory", least_positive, 1024, Quantity::size, " MB"},
    {"tasks", "storage", least_positive, 1024, Quantity::size, " MB"},
    {"tasks", "output", least_positive, 0.999, Quantity::size, " MB"},
    {"tasks", "overrun", absurd_share, unlimited, Quantity::share, "%"},
    {"", "overrun", absurd_share, unlimited, Quantity::share, "%"},
});

bool is_absurd(const Node& node, double from, double to) {
  constexpr std::size_t longest_typed = 8; // A longer number is a program's.
  if (node.line() == 0 || node.text().size() > longest_typed) {
    return false;
  }
  const Reading bare = read_quantity(node.text(), Quantity::number);
  return bare.fault.empty() && bare.value >= from && bare.value <= to && bare.value != unlimited;
}

/// `value_of` gives an item's value for the key.
std::string absurdity_note(const Absurdity& rule, std::string_view key, std::span<const Node> items,
                           const auto& value_of) {
  const auto has_it = [&](const Node& item) {
    return is_absurd(value_of(item), rule.from, rule.to);
  };
  const auto first = std::ranges::find_if(items, has_it);
  if (first == items.end()) {
    return {};
  }
  const Node& node = value_of(*first);
  const auto more = std::count_if(first + 1, items.end(), has_it);
  return fmt::format(
      "line {0}: '{1}: {2}' has no unit, so it means {2}{3}; if that is not meant, write a unit, "
      "as in {2}{4}{5}",
      node.line(), key, node.text(), base_unit_of(rule.kind), rule.likely_unit,
      more > 0 ? fmt::format(" ({} more like it)", more) : "");
}

double longest_task_time(const Problem& problem) {
  double longest = 0;
  for (const Task& task : problem.tasks) {
    if (const auto* single = std::get_if<double>(&task.time)) {
      longest = std::max(longest, *single);
      continue;
    }
    for (const auto& [place, time] : std::get<1>(task.time)) {
      longest = std::max(longest, time);
    }
  }
  return longest;
}

double largest_data(const Problem& problem) {
  double largest = 0;
  for (const Task& task : problem.tasks) {
    largest = std::max(largest, task.output);
    for (const Dependency& arc : task.after) {
      largest = std::max(largest, arc.data.value_or(0));
    }
  }
  return largest;
}

/// A problem with no unit at all may be abstract, and then only proportions can be absurd.
std::vector<Absurdity> absurdities_in(const Problem& problem, const UnitsInUse& units) {
  const bool is_abstract = units.is_empty();
  const double longest = longest_task_time(problem);
  std::vector<Absurdity> rules;
  for (Absurdity rule : absurdities) {
    if (is_abstract && rule.key == "bandwidth" && longest > 0) {
      rule.to = std::min(rule.to, largest_data(problem) / (1000 * longest));
    } else if (is_abstract && rule.key != "overrun") {
      continue;
    }
    rules.push_back(rule);
  }
  const double far_above_all_work = 20 * longest * static_cast<double>(problem.tasks.size());
  if (!is_abstract && longest > 0) {
    rules.push_back({"", "period", far_above_all_work, unlimited, Quantity::period, " fps"});
  }
  return rules;
}

} // namespace

void note_bare_numbers(const Problem& problem, const Source& workflow, const Source& platform) {
  for (const Absurdity& rule : absurdities_in(problem, workflow.findings.units())) {
    const Source& source = rule.list == "devices" || rule.list == "links" ? platform : workflow;
    const std::string note = absurdity_note(
        rule, rule.key,
        rule.list.empty() ? std::span(&source.root, 1) : std::span(source.root[rule.list].items()),
        [&](const Node& item) -> const Node& { return item[rule.key]; });
    if (!note.empty()) {
      source.findings.note(note);
    }
  }
}

std::string bare_values_note(const Node& values, Quantity kind, const Problem& problem,
                             const UnitsInUse& units) {
  const std::string_view key = values.key();
  const std::span<const Node> items = FieldReader::one_or_many(values);
  const auto itself = [](const Node& item) -> const Node& { return item; };
  // These kinds are often bare by design.
  double least = kind == Quantity::factor ? 20 : least_positive;
  least = kind == Quantity::probability || kind == Quantity::share ? 2 : least;
  // In [5, 10, 20 ms], the unit is likely meant for all.
  for (const Node& item : items) {
    const std::string unit(parse_decimal(item.text()).value_or(Decimal{}).unit);
    if (!unit.empty() && read_quantity("1 " + unit, kind).value != 1) {
      const std::string likely = unit == "%" ? unit : " " + unit;
      return absurdity_note({"", key, least, unlimited, kind, likely}, key, items, itself);
    }
  }
  for (const Absurdity& rule : absurdities_in(problem, units)) {
    if (rule.list.empty()
            ? key == rule.key
            : key.starts_with(rule.list) && key.ends_with(rule.key) && kind != Quantity::factor) {
      return absurdity_note(rule, key, items, itself);
    }
  }
  return {};
}

} // namespace tercet::io
