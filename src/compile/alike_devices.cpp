#include "compile/pools.hpp"
#include "compile/symmetry.hpp"

#include <algorithm>
#include <numeric>

namespace tercet::compile {
namespace {

/// The device without its names, and without what the model's runs already say. So a field that is
/// not named here tells devices apart.
Device beyond_runs(Device device) {
  device.id.clear();
  device.tier = {};
  device.speed = 1;
  device.capabilities.clear();
  std::ranges::fill(device.cores, Core{});
  std::ranges::fill(device.levels, Level{});
  return device;
}

bool have_same_cores(const Model& model, int a, int b) {
  const int offset = model.first_core(b) - model.first_core(a);
  for (int core = model.first_core(a); core < model.first_core(a + 1); ++core) {
    if (!run_alike(model, core, core + offset)) {
      return false;
    }
  }
  return true;
}

/// Whether each route from or to `a` is the mirror image of that from or to `b`. Swapping the two
/// must also leave all other routes as they are, so neither may relay.
bool have_same_routes(const Model& model, int a, int b, const std::vector<bool>& is_relay) {
  const auto mirror = [&](int device) {
    return device == a || device == b ? a + b - device : device;
  };
  if (is_relay[a] || is_relay[b]) {
    return false;
  }
  std::vector<const Hop*> hops;
  const auto is_mirrored = [&](int from, int to) {
    hops.clear();
    model.routes().for_each_hop(from, to, [&](const Hop& hop) { hops.push_back(&hop); });
    std::size_t matched = 0;
    bool all_match = true;
    model.routes().for_each_hop(mirror(from), mirror(to), [&](Hop hop) {
      hop.from = mirror(hop.from);
      hop.to = mirror(hop.to);
      all_match = all_match && matched < hops.size() && hop == *hops[matched++];
    });
    return all_match && matched == hops.size();
  };
  for (int other = 0; other < model.device_count(); ++other) {
    if (!is_mirrored(a, other) || !is_mirrored(other, a)) {
      return false;
    }
  }
  return true;
}

std::vector<std::vector<int>> alike_devices(const Model& model) {
  std::vector<bool> is_relay(model.device_count());
  for (int from = 0; from < model.device_count(); ++from) {
    for (int to = 0; to < model.device_count(); ++to) {
      model.routes().for_each_hop(
          from, to, [&](const Hop& hop) { is_relay[hop.to] = is_relay[hop.to] || hop.to != to; });
    }
  }
  std::vector<Device> rests = model.problem().devices;
  std::ranges::transform(rests, rests.begin(), beyond_runs);
  std::vector<std::vector<int>> sets;
  for (int device = 0; device < model.device_count(); ++device) {
    const auto set = std::ranges::find_if(sets, [&](const std::vector<int>& members) {
      return rests[members[0]] == rests[device] && have_same_cores(model, members[0], device) &&
             (model.arcs().empty() || have_same_routes(model, members[0], device, is_relay));
    });
    (set == sets.end() ? sets.emplace_back() : *set).push_back(device);
  }
  return sets;
}

/// Long tasks first, since their places matter most. Later ones add little.
std::vector<CopyId> order_slots(const Model& model, const Network& network) {
  constexpr std::size_t most_slots = 40;
  std::vector<int> tasks = model.topological_order();
  std::ranges::stable_sort(tasks, std::greater<>(), [&](int task) {
    return network.activities[network.slots[CopyId{task, 0}.number()].activity].length.least();
  });
  std::vector<CopyId> order;
  for (const int task : tasks) {
    for (const CopyId id : {CopyId{task, 0}, CopyId{task, 1}}) {
      if (network.slots[id.number()].activity != absent && order.size() < most_slots) {
        order.push_back(id);
      }
    }
  }
  return order;
}

} // namespace

void add_interchanges(const Model& model, Network& network) {
  network.slot_order = order_slots(model, network);
  for (std::vector<int>& devices : alike_devices(model)) {
    if (devices.size() < 2) {
      continue;
    }
    Interchange& interchange = network.interchanges.emplace_back(Interchange{std::move(devices)});
    for (const int device : interchange.labels) {
      std::vector<int>& cores = interchange.cores.emplace_back(model.device(device).cores.size());
      std::iota(cores.begin(), cores.end(), model.first_core(device));
    }
    for (const CopyId id : network.slot_order) {
      interchange.choices.push_back(network.slots[id.number()].device);
    }
  }
  std::vector<int> core_choices;
  for (const std::vector<int>& cores : network.alike_cores) {
    if (cores.size() < 2) {
      continue;
    }
    while (core_choices.size() < network.slot_order.size()) {
      const Slot& slot = network.slots[network.slot_order[core_choices.size()].number()];
      core_choices.push_back(network.derive(network.tabulate(
          slot.seat, [&](int seat) { return is_shadow(seat) ? absent : model.core_of(seat); })));
    }
    Interchange& interchange =
        network.interchanges.emplace_back(Interchange{cores, {}, core_choices});
    for (const int core : cores) {
      interchange.cores.push_back({core});
    }
  }
}

} // namespace tercet::compile
