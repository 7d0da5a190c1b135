#include "compile/compiler.hpp"
#include "compile/pools.hpp"
#include "model/tolerance.hpp"

#include <algorithm>
#include <array>
#include <numeric>

// A task's placements, and what its copies occupy.

namespace tercet::compile {

/// Whether these seats, in either order, are a legal placement. The first is never absent.
bool Compiler::may_pair(int task, int first, int second) const {
  return second == absent ? is_legal(model_, task, {first, no_core})
                          : first <= second && (is_legal(model_, task, {first, second}) ||
                                                is_legal(model_, task, {second, first}));
}

void Compiler::find_pools() {
  const bool pools_hold = cores_ == Cores::pooled && allows_pools(model_);
  network_.pool_of.resize(model_.core_count());
  for (Pool& pool : tercet::find_pools(model_, objective_)) {
    if (pools_hold) {
      network_.pool_of[pool.cores.front()] = pool.cores;
      continue;
    }
    pool.cores.resize(std::min(pool.cores.size(), network_.slots.size()));
    for (const int core : pool.cores) {
      network_.pool_of[core] = {core};
    }
    alike_cores_.push_back(std::move(pool.cores));
  }
}

void Compiler::add_choices(int task) {
  std::vector<int> seats = usable_seats(model_, task);
  std::erase_if(seats, [&](int seat) { return network_.pool_of[model_.core_of(seat)].empty(); });
  std::array<std::vector<int>, 2> labels;
  for_each_legal_placement(model_, task, seats, [&](Placement placement) {
    const auto [primary, replica] = placement;
    labels[0].push_back(replica == no_core ? primary : std::min(primary, replica));
    labels[1].push_back(replica == no_core ? absent : std::max(primary, replica));
  });
  if (labels[0].empty()) {
    labels = {{{absent}, {absent}}};
    network_.ban({.values = {unlimited}});
  }
  const int slots = std::ranges::max(labels[1]) == absent ? 1 : 2;
  for (int copy = 0; copy < slots; ++copy) {
    Slot& slot = network_.slots[CopyId{task, copy}.number()];
    slot.seat = network_.add_choice(std::move(labels[copy]));
    slot.device = network_.derive(network_.tabulate(
        slot.seat, [&](int seat) { return seat == absent ? absent : model_.device_of(seat); }));
  }
  if (slots == 2) {
    network_.ban(
        network_.tabulate(seat_choice({task, 0}), seat_choice({task, 1}),
                          [&](int a, int b) { return may_pair(task, a, b) ? 0 : unlimited; }));
  }
}

void Compiler::add_copy(CopyId id) {
  const Task& task = model_.task(id.task);
  const auto length = [&](double stretch) {
    return network_.tabulate(seat_choice(id), [&](int seat) {
      return seat == absent ? 0 : model_.time(id.task, seat) * stretch;
    });
  };
  const int activity = static_cast<int>(network_.activities.size());
  network_.slots[id.number()].activity = activity;
  network_.activities.push_back({length(1), length(1 + model_.overrun(task)), seat_choice(id),
                                 task.release, model_.latest_end(id.task)});
  for (Lag& lag : lags_into_copy_) {
    lag.to = activity;
    network_.lags.push_back(std::move(lag));
  }
  lags_into_copy_.clear();
  use_cores(id);
  use_device(id);
  charge_copy(id);
}

void Compiler::use_cores(CopyId id) {
  const auto core_of = [&](int seat) {
    return seat == absent || model_.time(id.task, seat) == 0 ? absent : model_.core_of(seat);
  };
  const int choice = network_.derive(network_.tabulate(seat_choice(id), core_of));
  for (int option = 0; option < network_.choices[choice].size(); ++option) {
    const int core = network_.choices[choice].labels[option];
    if (core == absent) {
      continue;
    }
    const Resource pool{static_cast<double>(network_.pool_of[core].size()), Resource::Scope::part,
                        model_.device_of(core)};
    use({Kind::pool, core}, pool, network_.slots[id.number()].activity, {choice, option},
        network_.tabulate(seat_choice(id), [&](int seat) {
          return core_of(seat) == core ? model_.time(id.task, seat) : 0;
        }));
  }
}

void Compiler::use_device(CopyId id) {
  const auto device_of = [&](int seat) {
    const bool shares = seat != absent && model_.time(id.task, seat) > 0 &&
                        model_.device(model_.device_of(seat)).cores.size() > 1;
    return shares ? model_.device_of(seat) : absent;
  };
  const Task& task = model_.task(id.task);
  const int activity = network_.slots[id.number()].activity;
  const int choice = network_.derive(network_.tabulate(seat_choice(id), device_of));
  for (int option = 0; option < network_.choices[choice].size(); ++option) {
    const int number = network_.choices[choice].labels[option];
    if (number == absent) {
      continue;
    }
    const Device& device = model_.device(number);
    const auto take = [&](ResourceKey key, double capacity, double amount, Resource::Scope scope) {
      use(key, {capacity, scope, number}, activity, {choice, option},
          network_.tabulate(
              seat_choice(id),
              [&](int seat) { return device_of(seat) == number ? model_.time(id.task, seat) : 0; }),
          amount);
    };
    constexpr auto whole = Resource::Scope::site;
    if (const std::int64_t capability = model_.capability(id.task); capability != no_capability) {
      take({Kind::capability, capability * model_.device_count() + number}, 1, 1, whole);
    }
    if (model_.is_short_of_space(number) && task.memory > 0 && device.memory != unlimited) {
      take({Kind::memory, number}, with_tolerance(device.memory), task.memory, whole);
    }
    if (model_.is_short_of_space(number) && task.storage > 0 && device.storage != unlimited) {
      take({Kind::storage, number}, with_tolerance(device.storage), task.storage, whole);
    }
    if (network_.pool_of[model_.first_core(number)].size() < device.cores.size()) {
      take({Kind::device, number}, static_cast<double>(device.cores.size()), 1,
           Resource::Scope::implied);
    }
  }
}

/// Two copies on one seat differ only in name, so the first slot's goes first.
void Compiler::order_twins(int task) {
  if (slot_count(task) == 1) {
    return;
  }
  enum Meeting { apart, on_one_core, in_one_pool };
  const int meeting = network_.derive(
      network_.tabulate(seat_choice({task, 0}), seat_choice({task, 1}), [&](int a, int b) {
        if (a != b) {
          return apart;
        }
        return network_.pool_of[model_.core_of(a)].size() == 1 ? on_one_core : in_one_pool;
      }));
  const int first = network_.slots[CopyId{task, 0}.number()].activity;
  const int second = network_.slots[CopyId{task, 1}.number()].activity;
  if (const int option = network_.choices[meeting].option_of(on_one_core); option >= 0) {
    network_.lags.push_back({first, second, {}, {meeting, option}});
  }
  if (const int option = network_.choices[meeting].option_of(in_one_pool); option >= 0) {
    network_.leads.push_back({first, second, {meeting, option}});
  }
}

void Compiler::fix_levels() {
  for (int device = 0; device < model_.device_count(); ++device) {
    const int count = static_cast<int>(model_.device(device).levels.size());
    if (!model_.device(device).fixed_level || count < 2) {
      continue;
    }
    std::vector<int> levels(count);
    std::iota(levels.begin(), levels.end(), 0);
    const int fixed = network_.add_choice(std::move(levels));
    const auto clash = [&](int seat, int level) {
      return seat != absent && model_.device_of(seat) == device && model_.level_of(seat) != level
                 ? unlimited
                 : 0;
    };
    for (const Slot& slot : network_.slots) {
      if (slot.activity != absent) {
        network_.ban(network_.tabulate(slot.seat, fixed, clash));
      }
    }
  }
}

} // namespace tercet::compile
