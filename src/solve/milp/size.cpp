#include "solve/milp/size.hpp"

#include "model/candidates.hpp"
#include "model/size_limits.hpp"
#include "model/wording.hpp"
#include "solve/milp/formulation.hpp"

#include <tercet/error.hpp>

#include <fmt/core.h>

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <bit>
#include <bitset>
#include <fstream>
#include <map>
#include <set>
#include <utility>

namespace tercet::milp {
namespace {

using Count = std::uint64_t;

/// One bit a core.
using CoreBits = std::vector<std::uint64_t>;

using Devices = std::bitset<size_limits::devices>;

Count shared_cores(const CoreBits& first, const CoreBits& second) {
  Count count = 0;
  for (std::size_t word = 0; word < first.size(); ++word) {
    count += std::popcount(first[word] & second[word]);
  }
  return count;
}

/// Counts the same families as the formulation has, in closed form.
class SizeCounter {
public:
  explicit SizeCounter(const Model& model) : model_(model) {}

  MilpSize count() {
    for (int task = 0; task < model_.task_count(); ++task) {
      count_task(task);
    }
    for (const Arc& arc : model_.arcs()) {
      add(tasks_[arc.parent].nodes * tasks_[arc.child].nodes, 1, arc.is_sent_once ? 5 : 4); // a
    }
    count_shared_transfers();
    count_orders();
    add(nodes_, 1, 1);           // x
    add(copies_ + 1, 1, 0);      // t and T
    add(nodes_ * copies_, 2, 5); // r and w
    add(copies_, 0, capabilities_in_use_.size());
    for (const Device& device : model_.problem().devices) {
      add(copies_, 0, one_if_set(device.memory) + one_if_set(device.storage));
      size_.constraints += one_if_set(device.energy);
      add(chooses_one_level(device) ? 1 : 0, device.levels.size(), 1); // l
    }
    size_.constraints += one_if_set(model_.deadline()) + one_if_set(model_.max_energy()) +
                         one_if_set(-model_.min_log_reliability());
    return size_;
  }

private:
  struct TaskCounts {
    Count nodes = 0;
    Count copies = 0;
    CoreBits occupies; ///< Where it has a node of some length.
    Devices devices;   ///< Where it has a node.
  };

  static Count one_if_set(double limit) { return limit == unlimited ? 0 : 1; }

  void add(Count items, Count variables_each, Count constraints_each) {
    size_.variables += items * variables_each;
    size_.constraints += items * constraints_each;
  }

  void count_task(int task) {
    const auto [primaries, replicas] = candidates_of(model_, task);
    const bool is_optional = model_.duplication() == Duplication::optional;
    TaskCounts counts{primaries.size() + replicas.size(), replicas.empty() ? 1U : 2U,
                      CoreBits((model_.core_count() + 63) / 64)};
    for (const int seat : primaries) {
      const int core = model_.core_of(seat);
      counts.devices.set(model_.device_of(seat));
      add(counts.copies, 0, chooses_one_level(model_.device(model_.device_of(seat))) ? 1 : 0);
      if (model_.time(task, seat) > 0) {
        counts.occupies[core / 64] |= std::uint64_t{1} << (core % 64);
      }
      if (model_.capability(task) != no_capability) {
        capabilities_in_use_.emplace(model_.device_of(core), model_.capability(task));
      }
      if (is_optional || is_weak(model_, task, seat)) {
        add(replicas.size(), 1, 4); // p
        size_.constraints += model_.is_exit(task) ? 1 : 0;
      }
    }
    size_.constraints += 1 + (counts.copies - 1) * (is_optional ? 2 : 1);
    const Task& window = model_.task(task);
    add(counts.copies, 0,
        (window.release > 0 ? 1 : 0) + one_if_set(window.deadline.value_or(unlimited)));
    nodes_ += counts.nodes;
    copies_ += counts.copies;
    tasks_.push_back(std::move(counts));
  }

  void count_shared_transfers() {
    for (int task = 0; task < model_.task_count(); ++task) {
      Devices targets;
      for (const int number : model_.arcs_out_of(task)) {
        const Arc& arc = model_.arcs()[number];
        targets |= arc.is_sent_once ? tasks_[arc.child].devices : Devices();
      }
      add(tasks_[task].nodes * targets.count(), 1, 1); // s
    }
  }

  static MilpSize order_size(Count pairs, const CoreBits& first, const CoreBits& second) {
    const Count shared = shared_cores(first, second);
    return {shared > 0 ? pairs : 0, 2 * pairs * shared};
  }

  /// All pairs of copies, grouped by their cores, less the pairs of a parent and a child.
  void count_orders() {
    std::map<CoreBits, Count> groups;
    for (const TaskCounts& task : tasks_) {
      groups[task.occupies] += task.copies;
    }
    for (auto first = groups.begin(); first != groups.end(); ++first) {
      for (auto second = first; second != groups.end(); ++second) {
        const Count pairs = first == second ? first->second * (first->second - 1) / 2
                                            : first->second * second->second;
        const MilpSize orders = order_size(pairs, first->first, second->first);
        add(1, orders.variables, orders.constraints);
      }
    }
    for (const Arc& arc : model_.arcs()) {
      const TaskCounts& parent = tasks_[arc.parent];
      const TaskCounts& child = tasks_[arc.child];
      const MilpSize orders =
          order_size(parent.copies * child.copies, parent.occupies, child.occupies);
      size_.variables -= orders.variables;
      size_.constraints -= orders.constraints;
    }
  }

  const Model& model_;
  MilpSize size_;
  Count nodes_ = 0;
  Count copies_ = 0;
  std::vector<TaskCounts> tasks_;
  std::set<std::pair<int, int>> capabilities_in_use_; ///< By device.
};

/// The least of the machine's memory, the container's and the process's.
double memory_at_hand() {
  double bytes =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  if (double limit = 0; std::ifstream("/sys/fs/cgroup/memory.max") >> limit) {
    bytes = std::min(bytes, limit);
  }
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0) {
    bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
  }
  return bytes;
}

} // namespace

MilpSize milp_size(const Model& model) { return SizeCounter(model).count(); }

void require_room(const Model& model, double bytes_per_constraint, std::string_view advice) {
  constexpr double most_constraints = 2e8; // Keeps the count of coefficients within an int.
  const MilpSize size = milp_size(model);
  const double needed = static_cast<double>(size.constraints) * bytes_per_constraint;
  const double room = std::min(memory_at_hand(), most_constraints * bytes_per_constraint);
  if (needed > room) {
    throw InputError(fmt::format("the MILP is too large: its {} variables and {} constraints need "
                                 "about {} of memory, and there is room for {}; {}",
                                 size.variables, size.constraints, format_size(needed, 3),
                                 format_size(room, 3), advice));
  }
}

} // namespace tercet::milp
