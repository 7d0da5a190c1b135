#include "support/random_twins.hpp"

#include <algorithm>
#include <functional>
#include <string>
#include <utility>

namespace tercet::testing {
namespace {

class TwinMaker {
public:
  TwinMaker(Problem& problem, const std::vector<Feature>& features, Random& random)
      : problem_(problem), features_(features), random_(random) {}

  void make_cores_alike() {
    for (Device& device : problem_.devices) {
      for (Core& core : device.cores) {
        core.failure_rate = device.cores[0].failure_rate;
      }
      const std::string last = device.id + "." + std::to_string(device.cores.size());
      maybe_apply_one({{{}, [&] { device.cores.back().failure_rate *= 4; }},
                       {{}, [&] { vary_entry(&Task::power, last); }},
                       {{}, [&] { vary_entry(&Task::time, last); }}});
    }
  }

  void copy_device() {
    auto [original, twin] = pick_two(problem_.devices);
    if (original->cores.size() > twin->cores.size()) {
      std::swap(original, twin);
    }
    const std::string id = twin->id;
    *twin = *original;
    twin->id = id;
    copy_links(original->id, id);
    for (Task& task : problem_.tasks) {
      copy_entries(task, original->id, id);
    }
    vary_device(*twin);
  }

  void copy_task() {
    const auto [original, twin] = pick_two(problem_.tasks);
    const std::string id = twin->id;
    for (Task& task : problem_.tasks) {
      std::erase_if(task.after, [&](const Dependency& arc) { return arc.task == id; });
      const auto arc = std::ranges::find(task.after, original->id, &Dependency::task);
      if (arc != task.after.end()) {
        task.after.push_back({id, arc->data});
      }
    }
    *twin = *original;
    twin->id = id;
    vary_task(*twin);
  }

private:
  /// A change, and the feature that it needs, if any.
  using Variation = std::pair<std::optional<Feature>, std::function<void()>>;

  template <class Item> std::pair<Item*, Item*> pick_two(std::vector<Item>& items) {
    const int first = random_.below(items.size());
    return {&items[first], &items[(first + 1 + random_.below(items.size() - 1)) % items.size()]};
  }

  void copy_links(const std::string& original, const std::string& twin) {
    std::erase_if(problem_.links, [&](const Link& link) {
      return link.from == twin || (link.to == twin && link.from != original);
    });
    const auto swapped = [&](const std::string& id) {
      if (id == original) {
        return twin;
      }
      return id == twin ? original : id;
    };
    for (Link link : std::vector(problem_.links)) {
      if (link.from == original || link.to == original) {
        link.from = swapped(link.from);
        link.to = swapped(link.to);
        problem_.links.push_back(link);
      }
    }
  }

  /// Device ids have one length, so an id is the start of its own cores' and groups' names only.
  static void copy_entries(Task& task, const std::string& original, const std::string& twin) {
    for (PerCore* amounts : {&task.time, &task.power}) {
      if (auto* table = std::get_if<1>(amounts)) {
        std::erase_if(*table, [&](const auto& entry) { return entry.first.starts_with(twin); });
        for (const auto& [name, amount] : std::map(*table)) {
          if (name.starts_with(original)) {
            (*table)[twin + name.substr(original.size())] = amount;
          }
        }
        if (table->empty()) {
          *amounts = 0.0;
        }
      }
    }
    std::erase_if(task.only_on, [&](const std::string& name) { return name.starts_with(twin); });
    for (const std::string& name : std::vector(task.only_on)) {
      if (name.starts_with(original)) {
        task.only_on.push_back(twin + name.substr(original.size()));
      }
    }
  }

  void maybe_apply_one(std::vector<Variation> variations) {
    std::erase_if(variations, [&](const Variation& variation) {
      return variation.first && std::ranges::count(features_, *variation.first) == 0;
    });
    if (random_.chance(0.5)) {
      random_.pick(variations).second();
    }
  }

  /// Gives one task another figure on this device or core, and leaves it as it is elsewhere.
  void vary_entry(PerCore Task::*amounts, const std::string& place) {
    Task& task = problem_.tasks[random_.below(problem_.tasks.size())];
    if (const double* single = std::get_if<double>(&(task.*amounts))) {
      std::map<std::string, double> table;
      for (const Device& device : problem_.devices) {
        table[device.id] = *single / (amounts == &Task::time ? device.speed : 1);
      }
      task.*amounts = table;
    }
    std::get<1>(task.*amounts)[place] = 0.5 * random_.between(0, 8);
  }

  void vary_device(Device& device) {
    Level no_level;
    Level& level = device.levels.empty() ? no_level : device.levels.back();
    Link unused;
    const auto found =
        std::ranges::find(problem_.links, device.id, random_.chance(0.5) ? &Link::from : &Link::to);
    Link& link = found == problem_.links.end() ? unused : *found;
    maybe_apply_one({{{}, [&] { device.memory *= 2; }},
                     {{}, [&] { device.storage *= 2; }},
                     {{}, [&] { device.energy /= 2; }},
                     {{}, [&] { device.capabilities.clear(); }},
                     {{}, [&] { device.cores.back().failure_rate /= 2; }},
                     {{}, [&] { vary_entry(&Task::power, device.id); }},
                     {{}, [&] { vary_entry(&Task::time, device.id); }},
                     {Feature::levels, [&] { level.speed *= 2; }},
                     {Feature::levels, [&] { level.power = level.power > 0 ? 0 : 1; }},
                     {Feature::levels, [&] { level.failure_rate += 3; }},
                     {{}, [&] { link.receive_energy += 1; }},
                     {{}, [&] { link.bandwidth *= 2; }},
                     {{}, [&] { link.send_energy = 0; }},
                     {Feature::latency, [&] { link.latency /= 4; }},
                     {Feature::medium, [&] { link.medium = "spare"; }},
                     {Feature::overruns, [&] { link.overrun += 1; }},
                     {Feature::idle_power, [&] { device.idle_power *= 3; }},
                     {Feature::fixed_level, [&] { device.fixed_level = false; }}});
  }

  void vary_task(Task& task) {
    const auto give_own_data = [&] {
      for (Dependency& arc : task.after) {
        arc.data = std::ranges::find(problem_.tasks, arc.task, &Task::id)->output;
      }
    };
    maybe_apply_one({{{}, [&] { task.memory = 0; }},
                     {{}, [&] { task.storage = 0; }},
                     {{}, [&] { task.output *= 2; }},
                     {{}, [&] { task.power = 0.0; }},
                     {{}, [&] { task.needs.clear(); }},
                     {{}, [&] { task.min_reliability = task.min_reliability > 0 ? 0 : 0.97; }},
                     {Feature::send_once, give_own_data},
                     {Feature::release, [&] { task.release = 0; }},
                     {Feature::task_deadline, [&] { task.deadline.reset(); }},
                     {Feature::overruns, [&] { task.overrun += 1; }}});
  }

  Problem& problem_;
  const std::vector<Feature>& features_;
  Random& random_;
};

} // namespace

void add_twins(Problem& problem, const std::vector<Feature>& features, Random& random) {
  TwinMaker maker(problem, features, random);
  if (random.chance(0.6)) {
    maker.make_cores_alike();
  }
  if (problem.devices.size() > 1 && random.chance(0.5)) {
    maker.copy_device();
  }
  for (int count = random.between(0, 2); count > 0 && problem.tasks.size() > 1; --count) {
    maker.copy_task();
  }
}

} // namespace tercet::testing
