#include "solve/lagrangian/modes.hpp"

#include "model/candidates.hpp"

#include <algorithm>

namespace tercet::lagrangian {
namespace {

constexpr std::size_t most_modes = 1'500'000;
constexpr std::size_t most_choices = 10'000'000;

/// Pools of one device on which a task takes the same time and energy.
struct PoolGroup {
  int device;
  double time;
  double energy;
  std::vector<int> pools;
};

class ModeFinder {
public:
  ModeFinder(const Model& model, const Objective& objective, ModeTable& table)
      : model_(model), table_(table), prefers_failure_(objective.per_log_reliability > 0),
        // The search takes a mode's cheapest choice to be the best for the reliability limit too.
        one_choice_each_(prefers_failure_ && model.min_log_reliability() != -unlimited) {}

  bool add_task(int task, const Control& control) {
    task_ = task;
    group_pools();
    for (auto first = groups_.begin(); first != groups_.end(); ++first) {
      add_single(*first);
      for (auto second = first; second != groups_.end() && may_duplicate_; ++second) {
        add_pair(*first, *second, false);
        add_pair(*first, *second, true);
        if (first != second) {
          add_pair(*second, *first, true);
        }
      }
      if (table_.modes.size() > most_modes || table_.choices.size() > most_choices ||
          control.should_stop()) {
        return false;
      }
    }
    return true;
  }

private:
  [[nodiscard]] int core_of(int pool) const { return table_.pools[pool].cores.front(); }

  void group_pools() {
    groups_.clear();
    may_duplicate_ = model_.duplication() == Duplication::optional;
    for (int pool = 0; pool < std::ssize(table_.pools); ++pool) {
      const int core = core_of(pool);
      const int device = model_.device_of(core);
      if (!model_.can_run(task_, core) || !holds_one_copy(model_, task_, device)) {
        continue;
      }
      may_duplicate_ = may_duplicate_ || is_weak(model_, task_, core);
      const double time = model_.time(task_, core);
      const double energy = model_.energy(task_, core);
      const auto group = std::ranges::find_if(groups_, [&](const PoolGroup& other) {
        return other.device == device && other.time == time && other.energy == energy;
      });
      if (group == groups_.end() || one_choice_each_) {
        groups_.push_back({device, time, energy, {pool}});
      } else {
        group->pools.push_back(pool);
      }
    }
  }

  /// For two copies that take time, in pools of one device.
  [[nodiscard]] bool must_take_turns(int first, int second) const {
    const Task& task = model_.task(task_);
    const Pool& pool = table_.pools[first];
    const Device& device = model_.device(pool.device);
    return (first == second && pool.cores.size() == 1) || !task.needs.empty() ||
           !fits(2 * task.memory, device.memory) || !fits(2 * task.storage, device.storage);
  }

  void add_single(const PoolGroup& group) {
    const auto first_choice = static_cast<int>(table_.choices.size());
    for (const int pool : group.pools) {
      if (is_legal(model_, task_, {core_of(pool), no_core})) {
        table_.choices.push_back({{pool, pool}, model_.log_reliability(task_, core_of(pool))});
      }
    }
    add_mode({{group.device, group.device},
              {group.time, group.time},
              {group.energy, 0},
              1,
              false,
              false,
              first_choice});
  }

  void add_pair(const PoolGroup& first, const PoolGroup& second, bool in_turn) {
    const auto first_choice = static_cast<int>(table_.choices.size());
    const bool may_meet = first.device == second.device && first.time > 0 && second.time > 0;
    for (const int a : first.pools) {
      for (const int b : second.pools) {
        if (in_turn != (may_meet && must_take_turns(a, b))) {
          continue;
        }
        if (is_legal(model_, task_, {core_of(a), core_of(b)}) ||
            is_legal(model_, task_, {core_of(b), core_of(a)})) {
          table_.choices.push_back({{a, b}, model_.log_reliability(task_, core_of(a), core_of(b))});
        }
      }
    }
    add_mode({{first.device, second.device},
              {first.time, second.time},
              {first.energy, second.energy},
              2,
              in_turn,
              &first == &second,
              first_choice});
  }

  void add_mode(Mode mode) {
    mode.end_choice = static_cast<int>(table_.choices.size());
    if (mode.end_choice == mode.first_choice) {
      return;
    }
    std::sort(table_.choices.begin() + mode.first_choice, table_.choices.end(),
              [&](const Choice& a, const Choice& b) {
                if (a.log_reliability == b.log_reliability) {
                  return a.pool < b.pool;
                }
                return (a.log_reliability < b.log_reliability) == prefers_failure_;
              });
    mode.sole_pool = table_.choices.back().pool;
    for (int choice = mode.first_choice; choice < mode.end_choice; ++choice) {
      for (const int slot : {0, 1}) {
        if (table_.choices[choice].pool[slot] != mode.sole_pool[slot]) {
          mode.sole_pool[slot] = any_pool;
        }
      }
    }
    table_.modes.push_back(mode);
  }

  const Model& model_;
  ModeTable& table_;
  bool prefers_failure_;
  bool one_choice_each_;
  int task_ = 0;
  bool may_duplicate_ = false;
  std::vector<PoolGroup> groups_;
};

} // namespace

std::optional<ModeTable> find_modes(const Model& model, const Objective& objective,
                                    const Control& control) {
  ModeTable table{.pools = find_pools(model, objective), .first_mode = {0}};
  ModeFinder finder(model, objective, table);
  for (int task = 0; task < model.task_count(); ++task) {
    if (!finder.add_task(task, control)) {
      return std::nullopt;
    }
    table.first_mode.push_back(static_cast<int>(table.modes.size()));
  }
  return table;
}

} // namespace tercet::lagrangian
