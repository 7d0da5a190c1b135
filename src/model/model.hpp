#pragma once

#include "model/routes.hpp"
#include "model/tolerance.hpp"

#include <tercet/options.hpp>
#include <tercet/problem.hpp>

#include <algorithm>
#include <cstddef>
#include <memory>
#include <string>
#include <vector>

namespace tercet {

inline constexpr int no_core = -1;
inline constexpr int no_capability = -1;

struct Arc {
  int parent = 0;
  int child = 0;
  double data = 0;
  bool is_sent_once = false; ///< It shares the parent's output with other such arcs.
};

/// A valid problem with its names resolved to numbers. Tasks, devices and cores are numbered in
/// file order, so a device's cores are consecutive. Immutable, and cheap to copy.
///
/// A *seat* is a core at one of its device's levels. A core's number is also that of its seat at
/// the first level, and the other seats follow all the cores. So without levels, seats are cores.
class Model {
public:
  /// Throws InputError. Each of `overrides` that is set replaces the problem's limit.
  explicit Model(Problem problem, Duplication duplication = Duplication::selective,
                 const Limits& overrides = {});

  /// The same problem with each limit that is set replaced. `unlimited`, or a reliability of 0,
  /// lifts a limit.
  [[nodiscard]] Model with_limits(const Limits& overrides) const;
  /// For a limit too near 1 for a probability to hold it.
  [[nodiscard]] Model with_min_log_reliability(double limit) const;
  [[nodiscard]] Model with_duplication(Duplication duplication) const;

  [[nodiscard]] const Problem& problem() const { return data_->problem; }
  [[nodiscard]] Duplication duplication() const { return duplication_; }

  /// Infinite where there is no such limit.
  [[nodiscard]] double deadline() const { return deadline_; }
  [[nodiscard]] double max_energy() const { return max_energy_; }
  [[nodiscard]] double min_log_reliability() const { return min_log_reliability_; }
  [[nodiscard]] double period() const { return period_; }
  [[nodiscard]] bool has_period() const { return period_ != unlimited; }
  /// How many copies and hops of one run may be late.
  [[nodiscard]] int overruns() const { return overruns_; }
  /// The share by which a copy's time, or a hop's sending time, may be longer.
  [[nodiscard]] double overrun(const Task& task) const { return share_or_default(task.overrun); }
  [[nodiscard]] double overrun(const Hop& hop) const { return share_or_default(hop.overrun); }

  [[nodiscard]] int device_count() const { return static_cast<int>(problem().devices.size()); }
  [[nodiscard]] int core_count() const { return data_->first_core.back(); }
  [[nodiscard]] const Device& device(int device) const { return problem().devices[device]; }
  [[nodiscard]] int device_of(int seat) const { return data_->seats[seat].device; }
  /// A device's cores run from `first_core(device)` to just before `first_core(device + 1)`.
  [[nodiscard]] int first_core(int device) const { return data_->first_core[device]; }
  [[nodiscard]] double failure_rate(int seat) const { return data_->seats[seat].failure_rate; }
  [[nodiscard]] std::string core_name(int seat) const;
  /// False if the device's memory and storage hold whatever its cores may run together.
  [[nodiscard]] bool is_short_of_space(int device) const { return data_->is_short[device]; }
  /// Of all devices together.
  [[nodiscard]] double idle_power() const { return data_->idle_power; }
  /// How long idle power is drawn in a run of this latency.
  [[nodiscard]] double idle_time(double latency) const { return has_period() ? period_ : latency; }

  [[nodiscard]] int seat_count() const { return static_cast<int>(data_->seats.size()); }
  [[nodiscard]] int core_of(int seat) const { return data_->seats[seat].core; }
  [[nodiscard]] int level_count(int device) const {
    return std::max(1, static_cast<int>(problem().devices[device].levels.size()));
  }
  /// The level's place in its device's list; 0 on a device with none.
  [[nodiscard]] int level_of(int seat) const { return data_->seats[seat].level; }
  [[nodiscard]] int seat_at(int core, int level) const {
    return level == 0 ? core : data_->second_seat[core] + level - 1;
  }
  /// Empty on a device with no levels.
  [[nodiscard]] std::string level_name(int seat) const;

  [[nodiscard]] const Routes& routes() const { return data_->routes; }
  /// The names of the media, which `Hop::medium` numbers.
  [[nodiscard]] const std::vector<std::string>& media() const { return data_->media; }

  [[nodiscard]] int task_count() const { return static_cast<int>(problem().tasks.size()); }
  [[nodiscard]] const Task& task(int task) const { return problem().tasks[task]; }
  [[nodiscard]] const std::vector<Arc>& arcs() const { return data_->arcs; }
  /// Numbers of arcs.
  [[nodiscard]] const std::vector<int>& arcs_into(int task) const { return data_->into[task]; }
  [[nodiscard]] const std::vector<int>& arcs_out_of(int task) const { return data_->out_of[task]; }
  [[nodiscard]] bool is_exit(int task) const { return arcs_out_of(task).empty(); }
  /// Parents first; otherwise in file order.
  [[nodiscard]] const std::vector<int>& topological_order() const { return data_->order; }
  /// The number of the special capability that the task needs, or `no_capability`.
  [[nodiscard]] int capability(int task) const { return data_->capability[task]; }
  [[nodiscard]] int capability_count() const { return data_->capability_count; }

  /// The earlier of the task's own deadline and the workflow's.
  [[nodiscard]] double deadline_of(int task) const {
    return std::min(deadline_, problem().tasks[task].deadline.value_or(unlimited));
  }
  /// The latest release of the task and its ancestors, and that of all tasks.
  [[nodiscard]] double release_of(int task) const { return data_->releases[task]; }
  [[nodiscard]] double last_release() const { return data_->last_release; }
  /// The last ends that still meet the workflow's deadline, and the task's own.
  [[nodiscard]] double latest_end() const { return with_tolerance(deadline_, last_release()); }
  [[nodiscard]] double latest_end(int task) const {
    return with_tolerance(problem().tasks[task].deadline.value_or(unlimited), release_of(task));
  }

  /// All that a copy's seat decides, beside its device. Seats are compared by this and nothing
  /// else, so whatever a key makes depend on the seat belongs here.
  struct Run {
    double time = unlimited;
    double energy = 0;
    double hazard = 0; ///< The failure rate times the time.
    double failure = 0;

    bool operator==(const Run&) const = default;
  };
  [[nodiscard]] const Run& run(int task, int seat) const {
    return data_->runs[static_cast<std::size_t>(task) * data_->seats.size() + seat];
  }

  /// Whether the task has a time on the seat's core, may run there, and finds its capability on
  /// the device: a node of the TAG.
  [[nodiscard]] bool can_run(int task, int seat) const { return time(task, seat) != unlimited; }
  [[nodiscard]] double time(int task, int seat) const { return run(task, seat).time; }
  [[nodiscard]] double energy(int task, int seat) const { return run(task, seat).energy; }
  /// The probability that one copy fails: 1 - R.
  [[nodiscard]] double failure(int task, int seat) const { return run(task, seat).failure; }
  /// Of the task on `primary`, and also on `replica` unless that is `no_core`.
  [[nodiscard]] double log_reliability(int task, int primary, int replica = no_core) const;

private:
  struct Seat {
    int core = 0;
    int level = 0;
    int device = 0;
    double failure_rate = 0;
  };
  struct Data {
    Problem problem;
    std::vector<int> first_core;
    std::vector<Seat> seats;
    std::vector<int> second_seat; ///< By core.
    double idle_power = 0;
    Routes routes;
    std::vector<std::string> media;
    std::vector<Arc> arcs;
    std::vector<std::vector<int>> into;
    std::vector<std::vector<int>> out_of;
    std::vector<int> order;
    std::vector<double> releases;
    double last_release = 0;
    std::vector<int> capability;
    int capability_count = 0;
    std::vector<Run> runs;
    std::vector<bool> is_short;

    void index_seats();
    void index_links();
    void index_workflow();
    void tabulate_runs();
    [[nodiscard]] bool may_overflow(int device, double Task::*need, double Device::*budget) const;
  };

  [[nodiscard]] double share_or_default(double share) const { return share > 0 ? share : overrun_; }

  std::shared_ptr<const Data> data_;
  Duplication duplication_;
  double deadline_ = unlimited;
  double max_energy_ = unlimited;
  double min_log_reliability_ = -unlimited;
  double period_ = unlimited;
  int overruns_ = 0;
  double overrun_ = 0;
};

} // namespace tercet
