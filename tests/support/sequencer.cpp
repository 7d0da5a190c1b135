#include "support/sequencer.hpp"

#include "model/tolerance.hpp"

#include <algorithm>
#include <bitset>
#include <cmath>
#include <numeric>
#include <utility>

namespace tercet::testing {
namespace {

constexpr std::size_t most_jobs = 256;

/// A job in one of the runs of a periodic schedule. Without a period, there is only run 0.
struct Instance {
  int job = 0;
  double run = 0;
};

using Clash = std::vector<Instance>;

/// The earliest times that keep a set of orders.
struct Timing {
  std::vector<double> starts;
  std::vector<std::bitset<most_jobs>>
      ancestors; ///< With overruns: the jobs that a chain puts first.
  double latency = 0;
  double bound = 0; ///< On the latency, whatever orders are added.
};

bool is_in_queue(const Job& job, int queue) {
  return queue != nothing && (job.queues[0] == queue || job.queues[1] == queue);
}

class Sequencer {
public:
  Sequencer(const Model& model, const JobNetwork& network, const SequenceGoal& goal,
            std::int64_t& steps_left)
      : model_(model), goal_(goal), steps_left_(steps_left), jobs_(network.jobs),
        orders_(network.arcs), arc_count_(std::ssize(orders_)), latest_(jobs_.size(), unlimited) {
    for (std::size_t at = orders_.size(); at-- > 0;) {
      const auto& arc = orders_[at];
      const Job& after = jobs_[arc.after];
      jobs_[arc.before].tail =
          std::max(jobs_[arc.before].tail, arc.lag + after.length + after.tail);
    }
    if (model.has_period()) {
      limit_waiting();
    }
  }

  std::optional<Sequence> run() {
    if (const std::optional<Timing> timing = time_orders()) {
      extend(*timing);
    }
    return std::move(best_);
  }

private:
  [[nodiscard]] int job_count() const { return static_cast<int>(jobs_.size()); }

  /// A job that waits a whole period could start a period sooner, and meet the same jobs.
  void limit_waiting() {
    const double period = with_tolerance(model_.period());
    for (int job = 0; job < job_count(); ++job) {
      latest_[job] = jobs_[job].release + period;
    }
    for (const auto& [before, after, lag] : orders_) {
      latest_[after] =
          std::max(latest_[after], latest_[before] + jobs_[before].length + lag + period);
    }
  }

  /// The earliest starts, where a job ends at `end(job, start)`. None if the orders are circular.
  template <class End> [[nodiscard]] std::optional<std::vector<double>> settle(End end) const {
    std::vector<double> starts(jobs_.size());
    std::ranges::transform(jobs_, starts.begin(), &Job::release);
    for (auto pass = std::ssize(orders_) - arc_count_ + 2; pass > 0; --pass) {
      bool has_moved = false;
      for (const auto& [before, after, lag] : orders_) {
        if (const double start = end(before, starts[before]) + lag; start > starts[after]) {
          starts[after] = start;
          has_moved = true;
        }
      }
      if (!has_moved) {
        return starts;
      }
    }
    return std::nullopt;
  }

  /// Returns whether no job comes before itself.
  bool find_ancestors(Timing& timing) const {
    timing.ancestors.resize(jobs_.size());
    for (bool has_grown = true; std::exchange(has_grown, false);) {
      for (const JobOrder& order : orders_) {
        auto all = timing.ancestors[order.after] | timing.ancestors[order.before];
        all.set(order.before);
        has_grown |= std::exchange(timing.ancestors[order.after], all) != all;
        if (all[order.after]) {
          return false;
        }
      }
    }
    return true;
  }

  /// Each round allows one more overrun, until that changes nothing.
  [[nodiscard]] std::vector<double> worst_ends(std::vector<double> starts) const {
    std::vector<double> late_ends(jobs_.size());
    const auto end = [&](int job, double start) {
      return std::max(start + jobs_[job].length, late_ends[job]);
    };
    for (int round = 0; round < model_.overruns(); ++round) {
      for (int job = 0; job < job_count(); ++job) {
        late_ends[job] = starts[job] + jobs_[job].length + jobs_[job].excess;
      }
      if (const auto earlier = std::exchange(starts, settle(end).value()); earlier == starts) {
        break;
      }
    }
    for (int job = 0; job < job_count(); ++job) {
      starts[job] = end(job, starts[job]);
    }
    return starts;
  }

  /// The jobs of a queue that start with `first` or later run one after another.
  [[nodiscard]] double queue_bound(const Timing& timing, int first, int queue) const {
    double work = 0;
    double tail = jobs_[first].tail;
    for (int job = 0; job < job_count(); ++job) {
      if (is_in_queue(jobs_[job], queue) && timing.starts[job] >= timing.starts[first]) {
        work += jobs_[job].length;
        tail = std::min(tail, jobs_[job].tail);
      }
    }
    return timing.starts[first] + work + tail;
  }

  [[nodiscard]] bool is_promising(double bound) const {
    return (!best_ || (goal_.wants_shortest && bound < best_->latency * (1 - tie_share))) &&
           goal_.accepts(bound);
  }

  /// None if the orders so far cannot lead to a better sequence.
  std::optional<Timing> time_orders() {
    Timing timing;
    auto starts = settle([&](int job, double start) { return start + jobs_[job].length; });
    if (--steps_left_ < 0 || !starts || (model_.overruns() > 0 && !find_ancestors(timing))) {
      return std::nullopt;
    }
    timing.starts = std::move(*starts);
    const std::vector<double> ends = worst_ends(timing.starts);
    for (int job = 0; job < job_count(); ++job) {
      if (!fits(ends[job], jobs_[job].deadline) || timing.starts[job] > latest_[job]) {
        return std::nullopt;
      }
      timing.latency = std::max(timing.latency, ends[job]);
      timing.bound = std::max(timing.bound, ends[job] + jobs_[job].tail);
      for (const int queue : jobs_[job].queues) {
        timing.bound =
            std::max(timing.bound, queue == nothing ? 0 : queue_bound(timing, job, queue));
      }
    }
    return is_promising(timing.bound) ? std::optional(std::move(timing)) : std::nullopt;
  }

  [[nodiscard]] JobOrder order_of(Instance before, Instance after) const {
    const double runs = before.run - after.run;
    return {before.job, after.job, runs == 0 ? 0 : (runs - limit_tolerance) * model_.period()};
  }

  [[nodiscard]] double least_start(const Timing& timing, const JobOrder& order) const {
    return timing.starts[order.before] + jobs_[order.before].length + order.lag;
  }

  /// With overruns only a chain of orders keeps two jobs apart. Otherwise their times do.
  [[nodiscard]] bool precedes(const Timing& timing, Instance one, Instance other) const {
    return model_.overruns() > 0
               ? timing.ancestors[other.job][one.job]
               : least_start(timing, order_of(one, other)) <= timing.starts[other.job];
  }

  [[nodiscard]] bool meet(const Timing& timing, Instance one, Instance other) const {
    return !precedes(timing, one, other) && !precedes(timing, other, one);
  }

  /// All that occupy something. With a period, those that start within one period of time 0.
  [[nodiscard]] std::vector<Instance> instances(const Timing& timing) const {
    std::vector<Instance> all;
    for (int job = 0; job < job_count(); ++job) {
      if (jobs_[job].queues[0] != nothing && model_.has_period()) {
        const double run = -std::floor(timing.starts[job] / model_.period());
        all.insert(all.end(), {{job, run}, {job, run - 1}});
      } else if (jobs_[job].queues[0] != nothing) {
        all.push_back({job, 0});
      }
    }
    return all;
  }

  /// Any clash would do. The one that costs most to resolve keeps the search small.
  [[nodiscard]] Clash find_queue_clash(const Timing& timing,
                                       const std::vector<Instance>& all) const {
    const auto cost = [&](Instance before, Instance after) {
      const Job& job = jobs_[after.job];
      const double end = least_start(timing, order_of(before, after)) + job.length;
      return fits(end, job.deadline) ? end + job.tail : unlimited;
    };
    Clash clash;
    double greatest = -unlimited;
    for (auto one = all.begin(); one != all.end(); ++one) {
      const auto [first_queue, second_queue] = jobs_[one->job].queues;
      for (auto other = all.begin(); other != one; ++other) {
        const Job& job = jobs_[other->job];
        if ((is_in_queue(job, first_queue) || is_in_queue(job, second_queue)) &&
            meet(timing, *one, *other)) {
          if (const double least = std::min(cost(*one, *other), cost(*other, *one));
              least > greatest) {
            greatest = least;
            clash = {*one, *other};
          }
        }
      }
    }
    return clash;
  }

  /// Extends `clash`, by instances from `next` on, to a set that meets and overflows its device.
  bool find_space_clash(const Timing& timing, const std::vector<Instance>& all, std::size_t next,
                        Clash& clash) const {
    double memory = 0;
    double storage = 0;
    for (const Instance& member : clash) {
      memory += jobs_[member.job].memory;
      storage += jobs_[member.job].storage;
    }
    const int device = clash.empty() ? nothing : jobs_[clash[0].job].device;
    if (device != nothing && (!fits(memory, model_.device(device).memory) ||
                              !fits(storage, model_.device(device).storage))) {
      return true;
    }
    for (; next < all.size(); ++next) {
      const int own = jobs_[all[next].job].device;
      if (own != nothing && std::ranges::all_of(clash, [&](Instance member) {
            return own == device && meet(timing, member, all[next]);
          })) {
        clash.push_back(all[next]);
        if (find_space_clash(timing, all, next + 1, clash)) {
          return true;
        }
        clash.pop_back();
      }
    }
    return false;
  }

  void extend(const Timing& timing) {
    const std::vector<Instance> all = instances(timing);
    Clash clash = find_queue_clash(timing, all);
    if (clash.empty() && !find_space_clash(timing, all, 0, clash)) {
      best_ = {timing.starts, {orders_.begin() + arc_count_, orders_.end()}, timing.latency};
      return;
    }
    std::vector<std::pair<JobOrder, Timing>> ways;
    for (const Instance& before : clash) {
      for (const Instance& after : clash) {
        orders_.push_back(order_of(before, after));
        if (auto next = &before == &after ? std::nullopt : time_orders()) {
          ways.emplace_back(orders_.back(), std::move(*next));
        }
        orders_.pop_back();
      }
    }
    std::ranges::stable_sort(ways, {}, [](const auto& way) {
      const std::vector<double>& starts = way.second.starts;
      return std::pair(way.second.bound, std::accumulate(starts.begin(), starts.end(), 0.0));
    });
    for (const auto& [order, next] : ways) {
      if (is_promising(next.bound)) {
        orders_.push_back(order);
        extend(next);
        orders_.pop_back();
      }
    }
  }

  const Model& model_;
  const SequenceGoal& goal_;
  std::int64_t& steps_left_;
  std::vector<Job> jobs_;
  std::vector<JobOrder> orders_; ///< The arcs, and then those that are being tried.
  std::ptrdiff_t arc_count_;
  std::vector<double> latest_;
  std::optional<Sequence> best_;
};

/// A quick refusal. Each job may overlap another by the period's tolerance.
bool overloads_a_queue(const std::vector<Job>& jobs, double period) {
  const auto overloads = [&](int queue) {
    double work = 0;
    for (const Job& job : jobs) {
      work += is_in_queue(job, queue) ? job.length - limit_tolerance * period : 0;
    }
    return work > period;
  };
  return std::ranges::any_of(
      jobs, [&](const Job& job) { return std::ranges::any_of(job.queues, overloads); });
}

/// Another: whether a device's copies fit into a period does not depend on arcs or windows.
bool copies_fit_period(const Model& model, const std::vector<Job>& jobs, std::int64_t& steps_left) {
  const SequenceGoal any{[](double /*latency*/) { return true; }, false};
  for (int device = 0; device < model.device_count(); ++device) {
    JobNetwork alone;
    for (Job job : jobs) {
      job.release = 0;
      job.deadline = unlimited;
      if (job.device == device) {
        alone.jobs.push_back(job);
      }
    }
    if (alone.jobs.size() > 1 && !Sequencer(model, alone, any, steps_left).run()) {
      return false;
    }
  }
  return true;
}

} // namespace

std::optional<Sequence> find_sequence(const Model& model, const JobNetwork& network,
                                      const SequenceGoal& goal, std::int64_t& steps_left) {
  if (model.has_period() && (overloads_a_queue(network.jobs, model.period()) ||
                             !copies_fit_period(model, network.jobs, steps_left))) {
    return std::nullopt;
  }
  return Sequencer(model, network, goal, steps_left).run();
}

} // namespace tercet::testing
