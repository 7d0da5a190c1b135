#include "io/problem/bare_numbers.hpp"

#include "io/text/limit_text.hpp"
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
  std::string_view base_unit;
  std::string_view likely_unit;
};

constexpr double least_positive = 1e-300;
constexpr std::string_view as_share = " times the stated time";

constexpr auto absurdities = std::to_array<Absurdity>({
    {"devices", "memory", least_positive, 16384, " B", " MB"},
    {"devices", "storage", least_positive, 16384, " B", " GB"},
    {"devices", "idle_power", 1000, unlimited, " W", " mW"},
    {"devices", "failure_rate", 1, unlimited, " failures a second", " FIT"},
    {"links", "bandwidth", least_positive, 1000, " B/s", " Mbit/s"},
    {"links", "latency", 2, unlimited, " s", " ms"},
    {"links", "send_energy", 0.01, unlimited, " J/B", " uJ/bit"},
    {"links", "receive_energy", 0.01, unlimited, " J/B", " uJ/bit"},
    {"links", "overrun", absurd_share, unlimited, as_share, "%"},
    {"tasks", "memory", least_positive, 1024, " B", " MB"},
    {"tasks", "storage", least_positive, 1024, " B", " MB"},
    {"tasks", "output", least_positive, 0.999, " B", " MB"},
    {"tasks", "overrun", absurd_share, unlimited, as_share, "%"},
    {"", "overrun", absurd_share, unlimited, as_share, "%"},
});

bool is_absurd(const Node& node, double from, double to) {
  constexpr std::size_t longest_typed = 8; // A longer number is a program's.
  if (node.line() == 0 || node.text().size() > longest_typed) {
    return false;
  }
  const Reading bare = read_quantity(node.text(), Quantity::number);
  return bare.fault.empty() && bare.value >= from && bare.value <= to && bare.value != unlimited;
}

void note_absurdity(const Absurdity& rule, const Source& source) {
  const std::span<const Node> items =
      rule.list.empty() ? std::span(&source.root, 1) : std::span(source.root[rule.list].items());
  const auto has_it = [&](const Node& item) {
    return is_absurd(item[rule.key], rule.from, rule.to);
  };
  if (const auto first = std::ranges::find_if(items, has_it); first != items.end()) {
    const Node& node = (*first)[rule.key];
    const auto more = std::count_if(first + 1, items.end(), has_it);
    source.findings.note(fmt::format(
        "line {0}: '{1}: {2}' has no unit, so it means {2}{3}; if that is not meant, write a unit, "
        "as in {2}{4}{5}",
        node.line(), rule.key, node.text(), rule.base_unit, rule.likely_unit,
        more > 0 ? fmt::format(" ({} more like it)", more) : ""));
  }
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

} // namespace

void note_bare_numbers(const Problem& problem, const Source& workflow, const Source& platform) {
  // A problem with no unit at all may be abstract, and then only proportions can be absurd.
  const bool is_abstract = workflow.findings.units().is_empty();
  const double longest = longest_task_time(problem);
  for (Absurdity rule : absurdities) {
    if (is_abstract && rule.key == "bandwidth" && longest > 0) {
      rule.to = std::min(rule.to, largest_data(problem) / (1000 * longest));
    } else if (is_abstract && rule.key != "overrun") {
      continue;
    }
    note_absurdity(rule, rule.list == "devices" || rule.list == "links" ? platform : workflow);
  }
  const double far_above_all_work = 20 * longest * static_cast<double>(problem.tasks.size());
  if (!is_abstract && longest > 0) {
    note_absurdity({"", "period", far_above_all_work, unlimited, " s", " fps"}, workflow);
  }
}

} // namespace tercet::io
