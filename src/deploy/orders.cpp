#include "deploy/orders.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <tuple>
#include <utility>

namespace tercet::deploy {
namespace {

constexpr double rounding = 1e-9; ///< As a share of a time.

/// The steps that occupy something, by their planned starts. Runs with no period come in turn.
std::vector<int> by_start(const Script& script) {
  std::vector<int> order;
  for (int number = 0; number < std::ssize(script.steps); ++number) {
    if (script.steps[number].occupies) {
      order.push_back(number);
    }
  }
  std::ranges::stable_sort(order, {}, [&](int number) {
    const Step& step = script.steps[number];
    return std::pair(script.is_periodic() ? 0 : step.run, script.shift(step.run) + step.start);
  });
  return order;
}

bool can_meet(const Script& script, const Step& first, const Step& second) {
  return script.is_periodic() || first.run == second.run;
}

bool could_overflow(const Script& script, const Model& model, int device) {
  const auto exceeds = [&](double Task::*amount, double budget) {
    std::vector<double> most(model.device(device).cores.size());
    for (const Step& step : script.steps) {
      if (!step.is_hop() && step.device == device) {
        most[step.core] = std::max(most[step.core], model.task(step.task).*amount);
      }
    }
    return std::accumulate(most.begin(), most.end(), 0.0) > budget;
  };
  return exceeds(&Task::memory, model.device(device).memory) ||
         exceeds(&Task::storage, model.device(device).storage);
}

} // namespace

void add_resource_orders(const Model& model, Script& script) {
  enum class Kind { core, capability, medium };
  std::map<std::tuple<Kind, int, int, std::string>, int> last_user;
  for (const int number : by_start(script)) {
    Step& step = script.steps[number];
    const auto use = [&](Kind kind, int device, int which, const std::string& name = {}) {
      const auto [entry, is_first] = last_user.try_emplace({kind, device, which, name}, number);
      const int earlier = std::exchange(entry->second, number);
      if (is_first || !can_meet(script, script.steps[earlier], step)) {
        return;
      }
      if (step.is_hop() && script.steps[earlier].link == step.link) {
        step.behind = earlier;
      } else {
        step.after.push_back(earlier);
      }
    };
    if (!step.is_hop()) {
      use(Kind::core, step.device, step.core);
      if (model.capability(step.task) != no_capability) {
        use(Kind::capability, step.device, model.capability(step.task));
      }
    } else if (!step.link->medium.empty()) {
      use(Kind::medium, 0, 0, step.link->medium);
    }
  }
}

// Copies that then run together also overlap in the plan, all at one instant, so they fit.
void add_room_orders(const Model& model, Script& script) {
  std::vector<std::vector<std::vector<int>>> users(model.device_count()); // By device and core.
  for (int device = 0; device < model.device_count(); ++device) {
    users[device].resize(could_overflow(script, model, device) ? model.device(device).cores.size()
                                                               : 0);
  }
  for (const int number : by_start(script)) {
    Step& step = script.steps[number];
    const Task& task = model.task(step.task);
    if (step.is_hop() || users[step.device].empty() || task.memory + task.storage == 0) {
      continue;
    }
    const double start = (script.shift(step.run) + step.start) * (1 + rounding);
    const auto has_ended = [&](int other) {
      const Step& earlier = script.steps[other];
      return can_meet(script, earlier, step) && script.shift(earlier.run) + earlier.finish <= start;
    };
    for (const std::vector<int>& on_core : users[step.device]) {
      if (const auto last = std::find_if(on_core.rbegin(), on_core.rend(), has_ended);
          last != on_core.rend()) {
        step.after.push_back(*last);
      }
    }
    users[step.device][step.core].push_back(number);
  }
}

} // namespace tercet::deploy
