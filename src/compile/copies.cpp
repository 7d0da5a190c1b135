#include "compile/compiler.hpp"
#include "compile/pools.hpp"
#include "model/tolerance.hpp"

#include <algorithm>
#include <array>
#include <numeric>

// A task's placements, and what its copies occupy.

namespace tercet::compile {

namespace {

enum Meeting { side_by_side, in_turn, in_one_pool };

/// For each option of the choice that `label_of` derives from a copy's seat, but `absent`: calls
/// `visit` with its label and the copy's use of it.
template <class LabelOf, class Visit>
void for_each_use(const Model& model, Network& network, CopyId id, LabelOf label_of, Visit visit) {
  const Slot& slot = network.slots[id.number()];
  const auto label_at = [&](int seat) {
    return is_shadow(seat) || model.time(id.task, seat) == 0 ? absent : label_of(seat);
  };
  Table labels = network.tabulate(slot.seat, label_at);
  if (labels.rows == no_choice && labels.values[0] == absent) {
    return;
  }
  const int number = network.derive(std::move(labels));
  const Choice& choice = network.choices[number];
  std::vector<double> least(choice.size(), unlimited);
  for (int row = 0; const int seat : network.choices[slot.seat].labels) {
    double& shortest = least[static_cast<int>(choice.source.values[choice.size() > 1 ? row++ : 0])];
    shortest = is_shadow(seat) ? shortest : std::min(shortest, model.time(id.task, seat));
  }
  for (int option = choice.labels[0] == absent ? 1 : 0; option < choice.size(); ++option) {
    visit(choice.labels[option], Use{slot.activity, {number, option}, 1, least[option]});
  }
}

} // namespace

bool take_turns(const Model& model, const Network& network, int task, int first, int second) {
  if (model.device_of(first) != model.device_of(second) || model.time(task, first) == 0 ||
      model.time(task, second) == 0) {
    return false;
  }
  const Device& device = model.device(model.device_of(first));
  const int core = model.core_of(first);
  return (core == model.core_of(second) && network.pool_of[core].size() == 1) ||
         model.capability(task) != no_capability ||
         !fits(2 * model.task(task).memory, device.memory) ||
         !fits(2 * model.task(task).storage, device.storage);
}

int shadow_of(const Model& model, const Network& network, int task, int seat) {
  int core = model.first_core(model.device_of(seat));
  while (network.pool_of[core].empty() ||
         model.time(task, model.seat_at(core, model.level_of(seat))) != model.time(task, seat)) {
    ++core;
  }
  return ~model.seat_at(core, model.level_of(seat));
}

void Compiler::find_pools() {
  const bool pools_hold = cores_ == Cores::pooled && allows_pools(model_);
  network_.pool_of.resize(model_.core_count());
  first_alike_.assign(model_.core_count(), absent);
  for (Pool& pool : tercet::find_pools(model_, objective_)) {
    if (pools_hold) {
      network_.pool_of[pool.cores.front()] = pool.cores;
      continue;
    }
    const bool is_part =
        pool.cores.size() > 1 && pool.cores.size() < model_.device(pool.device).cores.size();
    pool.cores.resize(std::min(pool.cores.size(), network_.slots.size()));
    for (const int core : pool.cores) {
      network_.pool_of[core] = {core};
      first_alike_[core] = is_part ? pool.cores.front() : absent;
    }
    network_.alike_cores.push_back(std::move(pool.cores));
  }
}

/// The legal placements as the labels of the two slots. Some are listed twice.
std::vector<Placement> Compiler::list_placements(int task) const {
  std::vector<int> seats = usable_seats(model_, task);
  std::erase_if(seats, [&](int seat) {
    return network_.pool_of[model_.core_of(seat)].empty() ||
           !fits(model_.time(task, seat), model_.period());
  });
  std::vector<Placement> placements;
  placements.reserve(4 * seats.size());
  for_each_legal_placement(model_, task, seats, [&](Placement placement) {
    const auto [low, high] = std::minmax(placement.primary, placement.replica);
    if (placement.replica == no_core) {
      placements.push_back({high, shadow_of(model_, network_, task, high)});
      return;
    }
    if (!network_.has_spare_replicas &&
        !(is_weak(model_, task, low) && is_weak(model_, task, high))) {
      return;
    }
    placements.push_back({low, high});
    if (low != high && take_turns(model_, network_, task, low, high)) {
      placements.push_back({high, low});
    }
  });
  return placements;
}

void Compiler::add_choices(int task) {
  std::vector<Placement> placements = list_placements(task);
  if (placements.empty()) {
    placements = {{absent, absent}};
    network_.ban({.values = {unlimited}});
  }
  const bool has_pairs = std::ranges::any_of(
      placements, [](const Placement& placement) { return !is_shadow(placement.replica); });
  for (int copy = 0; copy < (has_pairs ? 2 : 1); ++copy) {
    std::vector<int> labels;
    std::vector<char> is_listed(2 * static_cast<std::size_t>(model_.seat_count()));
    for (const Placement& placement : placements) {
      if (std::exchange(is_listed[model_.seat_count() + placement.seat(copy)], 1) == 0) {
        labels.push_back(placement.seat(copy));
      }
    }
    Slot& slot = network_.slots[CopyId{task, copy}.number()];
    slot.seat = network_.add_choice(std::move(labels));
    slot.device = slot.place = network_.derive(network_.tabulate(
        slot.seat, [&](int seat) { return is_shadow(seat) ? absent : model_.device_of(seat); }));
    if (is_shadow(network_.choices[slot.seat].labels[0])) {
      slot.place = network_.derive(network_.tabulate(
          slot.seat, [&](int seat) { return model_.device_of(is_shadow(seat) ? ~seat : seat); }));
    }
  }
  if (has_pairs) {
    add_pair_rules(task, placements);
  } else if (counts_reliability_) {
    unreliability_.add(network_.tabulate(seat_choice({task, 0}), [&](int seat) {
      return is_shadow(seat) ? 0 : -model_.log_reliability(task, seat);
    }));
  }
}

void Compiler::add_pair_rules(int task, const std::vector<Placement>& placements) {
  const int rows = seat_choice({task, 0});
  const int columns = seat_choice({task, 1});
  const int width = network_.choices[columns].size();
  const auto filled = [&](double value) {
    return Table{rows, columns, width,
                 std::vector(network_.choices[rows].labels.size() * width, value)};
  };
  Table bans = filled(unlimited);
  Table losses = filled(unlimited);
  Table meetings = filled(side_by_side);
  std::vector<std::array<int, 2>> options(
      2 * static_cast<std::size_t>(model_.seat_count())); // By label.
  for (const int side : {0, 1}) {
    for (int option = 0; const int label : network_.choices[side == 0 ? rows : columns].labels) {
      options[model_.seat_count() + label].at(side) = option++;
    }
  }
  for (const auto& [first, second] : placements) {
    const int at =
        options[model_.seat_count() + first][0] * width + options[model_.seat_count() + second][1];
    if (std::exchange(bans.values[at], 0) == 0) {
      continue;
    }
    if (counts_reliability_) {
      losses.values[at] = -model_.log_reliability(task, first, std::max(second, no_core));
    }
    if (!is_shadow(second) && take_turns(model_, network_, task, first, second)) {
      meetings.values[at] = in_turn;
    } else if (first == second) {
      meetings.values[at] = in_one_pool;
    }
  }
  for (Table* table : {&bans, &losses, &meetings}) {
    table->simplify();
  }
  network_.ban(std::move(bans));
  unreliability_.add(losses, counts_reliability_ ? 1 : 0);
  meetings_[task] = network_.derive(std::move(meetings));
}

void Compiler::add_copy(CopyId id) {
  const Task& task = model_.task(id.task);
  const auto length = [&](double stretch) {
    return network_.tabulate(seat_choice(id), [&](int seat) {
      const bool is_nowhere = id.copy == 0 && is_shadow(seat);
      return is_nowhere ? 0 : model_.time(id.task, is_shadow(seat) ? ~seat : seat) * stretch;
    });
  };
  const int activity = static_cast<int>(network_.activities.size());
  network_.slots[id.number()].activity = activity;
  network_.activities.push_back({length(1), length(1 + model_.overrun(task)), seat_choice(id),
                                 std::max(0.0, task.release - network_.epoch),
                                 model_.latest_end(id.task) - network_.epoch});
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
  const auto core_of = [&](int seat) { return model_.core_of(seat); };
  for_each_use(model_, network_, id, core_of, [&](int core, const Use& own) {
    use({static_cast<double>(network_.pool_of[core].size()),
         Resource::Scope::part,
         model_.device_of(core),
         {Kind::pool, core}},
        own);
  });
  if (network_.alike_cores.empty()) {
    return;
  }
  const auto set_of = [&](int seat) { return first_alike_[model_.core_of(seat)]; };
  for_each_use(model_, network_, id, set_of, [&](int core, const Use& own) {
    const int device = model_.device_of(core);
    const auto size = std::count(first_alike_.begin() + core,
                                 first_alike_.begin() + model_.first_core(device + 1), core);
    use({static_cast<double>(size), Resource::Scope::implied, device, {Kind::alike_cores, core}},
        own);
  });
}

void Compiler::use_device(CopyId id) {
  const auto device_of = [&](int seat) {
    const int device = model_.device_of(seat);
    return model_.first_core(device + 1) - model_.first_core(device) > 1 ? device : absent;
  };
  const Task& task = model_.task(id.task);
  for_each_use(model_, network_, id, device_of, [&](int number, Use own) {
    const Device& device = model_.device(number);
    const auto take = [&](Resource::Name name, double capacity, double amount,
                          Resource::Scope scope) {
      own.amount = amount;
      use({capacity, scope, number, name}, own);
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
  });
}

/// Two copies in one pool differ only in name, so the first slot's starts first there too.
void Compiler::order_twins(int task) {
  if (slot_count(task) == 1) {
    return;
  }
  const int meeting = meetings_[task];
  const int first = network_.slots[CopyId{task, 0}.number()].activity;
  const int second = network_.slots[CopyId{task, 1}.number()].activity;
  if (const int option = network_.choices[meeting].option_of(in_turn); option >= 0) {
    network_.lags.push_back({first, second, {}, {meeting, option}, true});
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
    const auto level_of = [&](int seat) {
      return !is_shadow(seat) && model_.device_of(seat) == device ? model_.level_of(seat) : absent;
    };
    const auto clash = [](int own, int level) {
      return own != absent && own != level ? unlimited : 0;
    };
    for (const Slot& slot : network_.slots) {
      if (slot.activity != absent) {
        const int own = network_.derive(network_.tabulate(slot.seat, level_of));
        network_.ban(network_.tabulate(own, fixed, clash));
      }
    }
  }
}

} // namespace tercet::compile
