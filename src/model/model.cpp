#include "model/model.hpp"

#include "model/core_names.hpp"
#include "model/critical_path.hpp"
#include "model/tolerance.hpp"
#include "model/validate.hpp"
#include "model/validation/hops.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <queue>
#include <string_view>
#include <unordered_map>
#include <utility>

namespace tercet {
namespace {

template <class Item>
std::unordered_map<std::string_view, int> numbers_by_id(const std::vector<Item>& items) {
  std::unordered_map<std::string_view, int> numbers;
  for (const Item& item : items) {
    numbers.emplace(item.id, static_cast<int>(numbers.size()));
  }
  return numbers;
}

/// The level of a device that has none leaves every figure as it is stated.
const Level& level_at(const Device& device, int level) {
  static const Level as_stated;
  return device.levels.empty() ? as_stated : device.levels[level];
}

Limits merged(Limits limits, const Limits& overrides) {
  const auto replace = [&](auto Limits::*limit) {
    limits.*limit = overrides.*limit ? overrides.*limit : limits.*limit;
  };
  replace(&Limits::deadline);
  replace(&Limits::max_energy);
  replace(&Limits::min_reliability);
  replace(&Limits::period);
  replace(&Limits::overruns);
  replace(&Limits::overrun);
  return limits;
}

} // namespace

Model::Model(Problem problem, Duplication duplication, const Limits& overrides)
    : duplication_(duplication) {
  throw_if_any(find_flaws(problem));
  auto data = std::make_shared<Data>();
  data->problem = std::move(problem);
  data->index_seats();
  data->index_links();
  data->index_workflow();
  data->tabulate_runs();
  for (int device = 0; device < std::ssize(data->problem.devices); ++device) {
    data->is_short.push_back(data->may_overflow(device, &Task::memory, &Device::memory) ||
                             data->may_overflow(device, &Task::storage, &Device::storage));
  }
  data_ = std::move(data);
  validation::require_few_hops(routes(), device_count(), arcs().size());
  if (const auto factor = data_->problem.critical_path_factor) {
    deadline_ = *factor * longest_critical_path(*this);
  }
  *this = with_limits(merged(data_->problem.limits, overrides));
}

Model Model::with_limits(const Limits& overrides) const {
  throw_if_any(find_flaws(overrides));
  Model model = *this;
  model.deadline_ = overrides.deadline.value_or(deadline_);
  model.max_energy_ = overrides.max_energy.value_or(max_energy_);
  if (overrides.min_reliability) {
    model.min_log_reliability_ = std::log(*overrides.min_reliability);
  }
  model.period_ = overrides.period.value_or(period_);
  model.overruns_ = overrides.overruns.value_or(overruns_);
  model.overrun_ = overrides.overrun.value_or(overrun_);
  if (model.has_period()) {
    throw_if_any(find_flaws(Limits{.period = model.period_, .overruns = model.overruns_}));
  }
  return model;
}

Model Model::with_min_log_reliability(double limit) const {
  Model model = *this;
  model.min_log_reliability_ = limit;
  return model;
}

Model Model::with_duplication(Duplication duplication) const {
  Model model = *this;
  model.duplication_ = duplication;
  return model;
}

std::string Model::core_name(int seat) const {
  return tercet::core_name(device(device_of(seat)), core_of(seat) - first_core(device_of(seat)));
}

std::string Model::level_name(int seat) const {
  return level_at(device(device_of(seat)), level_of(seat)).id;
}

double Model::log_reliability(int task, int primary, int replica) const {
  const double first = -run(task, primary).hazard;
  if (replica == no_core) {
    return first;
  }
  const double both_fail = failure(task, primary) * failure(task, replica);
  if (both_fail < 0.5) {
    return std::log1p(-both_fail);
  }
  // Near certain failure, 1 - both_fail cancels; R1 + R2 - R1 R2 in logarithms does not.
  const double second = -run(task, replica).hazard;
  const auto [low, high] = std::minmax(first, second);
  return high + std::log1p(std::exp(low - high) - std::exp(low));
}

void Model::Data::index_seats() {
  first_core.push_back(0);
  for (const Device& device : problem.devices) {
    for (const Core& core : device.cores) {
      seats.push_back({static_cast<int>(seats.size()), 0, static_cast<int>(first_core.size()) - 1,
                       core.failure_rate * level_at(device, 0).failure_rate});
    }
    first_core.push_back(static_cast<int>(seats.size()));
    idle_power += device.idle_power;
  }
  for (int core = 0; core < first_core.back(); ++core) {
    const int number = seats[core].device;
    const Device& device = problem.devices[number];
    const double stated_rate = device.cores[core - first_core[number]].failure_rate;
    second_seat.push_back(static_cast<int>(seats.size()));
    for (int level = 1; level < std::ssize(device.levels); ++level) {
      seats.push_back({core, level, number, stated_rate * device.levels[level].failure_rate});
    }
  }
}

void Model::Data::index_links() {
  const auto numbers = numbers_by_id(problem.devices);
  std::unordered_map<std::string_view, int> medium_numbers{{"", no_medium}};
  std::vector<Hop> hops;
  for (const Link& link : problem.links) {
    const auto [medium, is_new] = medium_numbers.emplace(link.medium, media.size());
    if (is_new) {
      media.push_back(link.medium);
    }
    hops.push_back({numbers.at(link.from), numbers.at(link.to), 1 / link.bandwidth,
                    link.send_energy, link.receive_energy, link.latency, medium->second,
                    link.overrun});
  }
  routes = Routes(static_cast<int>(problem.devices.size()), std::move(hops));
}

void Model::Data::index_workflow() {
  const auto numbers = numbers_by_id(problem.tasks);
  const int count = static_cast<int>(problem.tasks.size());
  into.resize(count);
  out_of.resize(count);
  std::unordered_map<std::string_view, int> capabilities;
  std::vector<std::size_t> waiting(count);
  std::priority_queue<int, std::vector<int>, std::greater<>> ready;
  for (int child = 0; child < count; ++child) {
    const Task& task = problem.tasks[child];
    for (const Dependency& dependency : task.after) {
      const int parent = numbers.at(dependency.task);
      into[child].push_back(static_cast<int>(arcs.size()));
      out_of[parent].push_back(static_cast<int>(arcs.size()));
      arcs.push_back({parent, child, dependency.data.value_or(problem.tasks[parent].output),
                      problem.send_once && !dependency.data});
    }
    capability.push_back(task.needs.empty()
                             ? no_capability
                             : capabilities.emplace(task.needs, capability_count).first->second);
    capability_count = static_cast<int>(capabilities.size());
    waiting[child] = task.after.size();
    if (task.after.empty()) {
      ready.push(child);
    }
  }
  while (!ready.empty()) {
    order.push_back(ready.top());
    ready.pop();
    for (const int arc : out_of[order.back()]) {
      if (--waiting[arcs[arc].child] == 0) {
        ready.push(arcs[arc].child);
      }
    }
  }

  releases.resize(count);
  for (const int task : order) {
    releases[task] = problem.tasks[task].release;
    for (const int arc : into[task]) {
      releases[task] = std::max(releases[task], releases[arcs[arc].parent]);
    }
    last_release = std::max(last_release, releases[task]);
  }
}

void Model::Data::tabulate_runs() {
  const CoreNames names(problem.devices);
  std::vector<double> times(first_core.back());
  std::vector<double> powers(first_core.back());
  runs.reserve(problem.tasks.size() * seats.size());
  for (const Task& task : problem.tasks) {
    names.spread(task.time, unlimited, times);
    names.spread(task.power, 0, powers);
    names.keep_only(task.only_on, unlimited, times);
    for (const Seat& seat : seats) {
      const Device& device = problem.devices[seat.device];
      const Level& level = level_at(device, seat.level);
      const bool capable =
          task.needs.empty() ||
          std::ranges::find(device.capabilities, task.needs) != device.capabilities.end();
      const double speed = std::holds_alternative<double>(task.time) ? device.speed : 1;
      const double time = times[seat.core] / speed / level.speed;
      runs.push_back(capable && time != unlimited
                         ? Run{time, powers[seat.core] * level.power * time,
                               seat.failure_rate * time, -std::expm1(-seat.failure_rate * time)}
                         : Run{});
    }
  }
}

/// Whether the largest copies that the device can run, one a core, pass the budget.
bool Model::Data::may_overflow(int device, double Task::*need, double Device::*budget) const {
  const double limit = problem.devices[device].*budget;
  const std::size_t cores = problem.devices[device].cores.size();
  if (cores == 1 || limit == unlimited) {
    return false;
  }
  std::vector<double> needs;
  for (std::size_t task = 0; task < problem.tasks.size(); ++task) {
    const Run* first = &runs[task * seats.size() + first_core[device]];
    if (fits(problem.tasks[task].*need, limit) &&
        std::any_of(first, first + cores, [](const Run& run) { return run.time != unlimited; })) {
      needs.insert(needs.end(), 2, problem.tasks[task].*need); // It may have a replica.
    }
  }
  std::ranges::sort(needs, std::greater<>());
  needs.resize(std::min(cores, needs.size()));
  return !fits(std::accumulate(needs.begin(), needs.end(), 0.0), limit);
}

} // namespace tercet
