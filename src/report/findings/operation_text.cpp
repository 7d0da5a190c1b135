#include "report/findings/operation_text.hpp"

#include "model/tolerance.hpp"
#include "model/wording.hpp"
#include "report/findings/traffic.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace tercet {
namespace {

std::string busiest_text(const Model& model, const Result& result) {
  std::map<std::string_view, double> busy;
  for (const ScheduledCopy& copy : result.schedule) {
    busy[copy.core] += copy.finish - copy.start;
  }
  const auto core = std::ranges::max_element(busy, {}, [](const auto& one) { return one.second; });
  std::string text = fmt::format("The busiest core is {}, at {}", core->first,
                                 format_percent(core->second / model.period()));
  const std::vector<double> loads = medium_loads(model, result);
  if (const auto medium = std::ranges::max_element(loads); medium != loads.end() && *medium > 0) {
    text += fmt::format(", and the busiest medium is {}, at {}",
                        model.media()[medium - loads.begin()], format_percent(*medium));
  }
  return text;
}

} // namespace

std::string period_text(const Model& model, const Result& result) {
  if (!model.has_period() || result.schedule.empty()) {
    return {};
  }
  const double period = model.period();
  const double under_way = std::ceil(result.latency.value_or(0) / with_tolerance(period));
  return fmt::format(
      "{}{}{}. {}", format_time(period),
      period < 1 ? fmt::format(", or {} runs a second", format_count(1 / period, 3)) : "",
      under_way > 1 ? fmt::format("; up to {} runs overlap", format_count(under_way, 4)) : "",
      busiest_text(model, result));
}

std::string promise_text(const Model& model, const Result& result) {
  if (!result.worst_latency || !result.latency || model.overruns() == 0) {
    return {};
  }
  // A result need not list its hops. An arc joins up to four pairs of copies.
  const std::size_t most_steps =
      result.schedule.size() + 4 * model.arcs().size() * (model.device_count() - 1);
  std::string late = fmt::format("any {} tasks or transfers run", model.overruns());
  if (model.overruns() == 1 || model.overruns() == all_overruns ||
      std::cmp_greater_equal(model.overruns(), most_steps)) {
    late = model.overruns() == 1 ? "any one task or transfer runs" : "every task and transfer runs";
  }
  if (!fits(*result.latency, *result.worst_latency)) { // The listed starts leave needless gaps.
    return fmt::format(
        "With each step started as soon as it can be, it ends by {} even if {} late; "
        "as listed, it takes {}",
        format_time(*result.worst_latency), late, format_time(*result.latency));
  }
  return fmt::format("It ends by {} even if {} late; {} if none does",
                     format_time(*result.worst_latency), late, format_time(*result.latency));
}

std::string battery_life_text(const Model& model, double energy, double budget) {
  constexpr double hour = 3600;
  if (budget == unlimited || !(energy > 0)) {
    return {};
  }
  const double runs = std::floor(with_tolerance(budget) / energy);
  std::string text = format_count(runs, 3) + (runs == 1 ? " run" : " runs");
  if (model.has_period()) {
    const double life = budget / energy * model.period();
    text += ", " + (life < hour / 100 ? format_time(life, 3) : format_count(life / hour, 3) + " h");
  }
  return text;
}

} // namespace tercet
