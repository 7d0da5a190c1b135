#include "model/features.hpp"

#include <algorithm>
#include <array>

namespace tercet {
namespace {

constexpr std::array<std::string_view, 10> feature_keys{
    "latency",     "medium",  "send_once", "idle_power", "levels",
    "fixed_level", "release", "deadline",  "period",     "overruns"};

bool shares_an_output(const Model& model, int task) {
  const auto is_sent_once = [&](int arc) { return model.arcs()[arc].is_sent_once; };
  return std::ranges::any_of(model.arcs_out_of(task), is_sent_once);
}

} // namespace

std::string_view key_of(Feature feature) {
  return feature_keys.at(static_cast<std::size_t>(feature));
}

bool uses(const Model& model, Feature feature) {
  const Problem& problem = model.problem();
  switch (feature) {
  case Feature::latency:
    return std::ranges::any_of(problem.links, [](const Link& link) { return link.latency > 0; });
  case Feature::medium:
    return !model.media().empty();
  case Feature::send_once:
    return model.device_count() > 1 &&
           std::ranges::any_of(model.topological_order(),
                               [&](int task) { return shares_an_output(model, task); });
  case Feature::idle_power:
    return model.idle_power() > 0;
  case Feature::levels:
    return model.seat_count() > model.core_count();
  case Feature::fixed_level:
    return std::ranges::any_of(problem.devices, [](const Device& device) {
      return device.fixed_level && device.levels.size() > 1;
    });
  case Feature::release:
    return std::ranges::any_of(problem.tasks, [](const Task& task) { return task.release > 0; });
  case Feature::task_deadline:
    return std::ranges::any_of(problem.tasks, [](const Task& task) {
      return task.deadline.value_or(unlimited) != unlimited;
    });
  case Feature::period:
    return model.has_period();
  case Feature::overruns:
    return model.overruns() > 0;
  }
  return true;
}

std::vector<Feature> features_beyond(const Model& model, std::initializer_list<Feature> supported) {
  std::vector<Feature> beyond;
  for (std::size_t number = 0; number < feature_keys.size(); ++number) {
    const auto feature = static_cast<Feature>(number);
    if (std::ranges::find(supported, feature) == supported.end() && uses(model, feature)) {
      beyond.push_back(feature);
    }
  }
  return beyond;
}

} // namespace tercet
