#include "solve/explain/load.hpp"

#include "model/candidates.hpp"
#include "model/wording.hpp"
#include "schedule/plan.hpp"
#include "solve/explain/sentences.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <span>

namespace tercet::explain {
namespace {

/// Amounts by the number of a medium.
using ByMedium = std::map<int, double>;

std::string bit_rate_text(double bytes_per_second) {
  double rate = 8 * bytes_per_second;
  std::string_view unit = "bit/s";
  for (const std::string_view larger : {"kbit/s", "Mbit/s", "Gbit/s", "Tbit/s"}) {
    if (rate >= 999.5) {
      rate /= 1000;
      unit = larger;
    }
  }
  return fmt::format("{:.3g} {}", rate, unit);
}

/// Replicas only add work, so each task counts once, at its shortest time.
class BottleneckFinder {
public:
  explicit BottleneckFinder(const Model& model) : model_(model) {
    std::map<std::vector<int>, int> numbers;
    for (int task = 0; task < model.task_count(); ++task) {
      std::vector<int> cores = usable_seats(model, task);
      const auto time_on = [&](int seat) { return model.time(task, seat); };
      shortest_.push_back(cores.empty() ? 0 : time_on(std::ranges::min(cores, {}, time_on)));
      std::erase_if(cores, [&](int seat) { return seat >= model.core_count(); });
      const auto [entry, is_new] = numbers.try_emplace(cores, static_cast<int>(pools_.size()));
      if (is_new) {
        pools_.push_back({cores, devices_of(cores)});
      }
      pool_of_.push_back(entry->second);
      pools_[entry->second].work += shortest_.back();
    }
  }

  [[nodiscard]] Bottleneck longest_task() const {
    const auto longest = std::ranges::max_element(shortest_);
    const int task = static_cast<int>(longest - shortest_.begin());
    return {*longest, fmt::format("task {} takes at least {}", in_quotes(model_.task(task).id),
                                  format_time(*longest))};
  }

  /// A pool has the work of every task that can run nowhere else.
  [[nodiscard]] Bottleneck busiest_pool() const {
    constexpr std::size_t most_tried = 50;
    std::vector<std::vector<int>> tried{{}};
    std::set<int> all;
    for (const Pool& pool : pools_) {
      all.insert(pool.cores.begin(), pool.cores.end());
      if (tried.size() < most_tried) {
        tried.push_back(pool.cores);
      }
    }
    tried.front().assign(all.begin(), all.end());
    Bottleneck worst;
    for (const std::vector<int>& cores : tried) {
      double work = 0;
      for (const Pool& pool : pools_) {
        work += std::ranges::includes(cores, pool.cores) ? pool.work : 0;
      }
      if (const auto count = static_cast<double>(cores.size()); work > worst.least_period * count) {
        worst = {work / count,
                 fmt::format("the tasks that can run only on {} take at least {} together, and "
                             "have {}",
                             cores_text(cores), format_time(work), count_of(cores.size(), "core"))};
      }
    }
    return worst;
  }

  [[nodiscard]] Bottleneck busiest_capability() const {
    std::map<std::string_view, std::pair<double, std::set<int>>> users; // Work and devices.
    for (int task = 0; task < model_.task_count(); ++task) {
      if (const std::string& needs = model_.task(task).needs; !needs.empty()) {
        const std::vector<int>& devices = pools_[pool_of_[task]].devices;
        users[needs].first += shortest_[task];
        users[needs].second.insert(devices.begin(), devices.end());
      }
    }
    Bottleneck worst;
    for (const auto& [name, use] : users) {
      const auto& [work, devices] = use;
      if (const auto count = static_cast<double>(devices.size());
          work > worst.least_period * count) {
        worst = {work / count,
                 fmt::format("the tasks that need {} take at least {} together, and have it on {}",
                             in_quotes(name), format_time(work),
                             count_of(devices.size(), "device"))};
      }
    }
    return worst;
  }

  [[nodiscard]] Bottleneck busiest_medium() const {
    const ByMedium sending = least_sending_times();
    const auto busiest = std::ranges::max_element(sending, {}, &ByMedium::value_type::second);
    if (busiest == sending.end()) {
      return {};
    }
    const auto [medium, seconds] = *busiest;
    std::set<double> seconds_per_byte;
    for (const Hop& hop : model_.routes().hops()) {
      if (hop.medium == medium) {
        seconds_per_byte.insert(hop.seconds_per_byte);
      }
    }
    std::string fact = fmt::format("medium {} must send for at least {} in each run",
                                   in_quotes(model_.media()[medium]), format_time(seconds));
    if (seconds_per_byte.size() == 1) {
      const double bandwidth = 1 / *seconds_per_byte.begin();
      fact += fmt::format(", so it needs {} and has {}",
                          bit_rate_text(bandwidth * seconds / model_.period()),
                          bit_rate_text(bandwidth));
    }
    return {seconds, fact};
  }

private:
  /// The cores that some task can run on.
  struct Pool {
    std::vector<int> cores;
    std::vector<int> devices;
    double work = 0; ///< Of the tasks that have just these.
  };

  [[nodiscard]] std::vector<int> devices_of(std::vector<int> cores) const {
    std::ranges::transform(cores, cores.begin(), [&](int core) { return model_.device_of(core); });
    cores.erase(std::unique(cores.begin(), cores.end()), cores.end());
    return cores;
  }

  /// A device's name stands for all its cores.
  [[nodiscard]] std::string cores_text(const std::vector<int>& cores) const {
    std::vector<std::string> names;
    for (const int device : devices_of(cores)) {
      const std::span own(std::ranges::lower_bound(cores, model_.first_core(device)),
                          std::ranges::lower_bound(cores, model_.first_core(device + 1)));
      if (own.size() == model_.device(device).cores.size()) {
        names.push_back(in_quotes(model_.device(device).id));
        continue;
      }
      for (const int core : own) {
        names.push_back(in_quotes(model_.core_name(core)));
      }
    }
    return join_some(names, "or");
  }

  /// The least time that a byte takes on each medium that every route between the pools uses.
  [[nodiscard]] ByMedium unavoidable_media(const Pool& senders, const Pool& receivers) const {
    std::optional<ByMedium> least;
    for (const int from : senders.devices) {
      if (std::ranges::binary_search(receivers.devices, from)) {
        return {};
      }
    }
    for (const int from : senders.devices) {
      for (const int to : receivers.devices) {
        if (model_.routes().exists(from, to)) {
          least = media_on_route(from, to, least);
        }
        if (least && least->empty()) {
          return {};
        }
      }
    }
    return least.value_or(ByMedium());
  }

  /// With `other`, only the media that are in it too, each at the lesser of its two times.
  [[nodiscard]] ByMedium media_on_route(int from, int to,
                                        const std::optional<ByMedium>& other) const {
    ByMedium times;
    model_.routes().for_each_hop(from, to, [&](const Hop& hop) {
      if (hop.medium != no_medium && (!other || other->contains(hop.medium))) {
        times[hop.medium] += hop.sending_time(1);
      }
    });
    for (auto& [medium, time] : times) {
      time = other ? std::min(time, other->at(medium)) : time;
    }
    return times;
  }

  [[nodiscard]] ByMedium least_sending_times() const {
    ByMedium total;
    std::map<std::pair<int, int>, ByMedium> known; // By two pools.
    for (int task = 0; task < model_.task_count() && !model_.media().empty(); ++task) {
      ByMedium shared; // One transfer may serve all the children that share the output.
      for (const int number : model_.arcs_out_of(task)) {
        const Arc& arc = model_.arcs()[number];
        const auto [entry, is_new] = known.try_emplace({pool_of_[task], pool_of_[arc.child]});
        if (is_new) {
          entry->second = unavoidable_media(pools_[pool_of_[task]], pools_[pool_of_[arc.child]]);
        }
        for (const auto& [medium, per_byte] : entry->second) {
          if (arc.is_sent_once) {
            shared[medium] = std::max(shared[medium], arc.data * per_byte);
          } else {
            total[medium] += arc.data * per_byte;
          }
        }
      }
      for (const auto& [medium, seconds] : shared) {
        total[medium] += seconds;
      }
    }
    return total;
  }

  const Model& model_;
  std::vector<double> shortest_; ///< By task, as is the next.
  std::vector<int> pool_of_;
  std::vector<Pool> pools_;
};

} // namespace

std::vector<Bottleneck> sure_bottlenecks(const Model& model) {
  const BottleneckFinder finder(model);
  std::vector found{finder.longest_task(), finder.busiest_medium(), finder.busiest_capability(),
                    finder.busiest_pool()};
  std::ranges::stable_sort(found, std::greater<>(), &Bottleneck::least_period);
  return found;
}

Load heaviest_load(const Model& model, const Schedule& schedule) {
  const Plan plan(model, schedule);
  std::map<std::int64_t, double> loads;
  double most = 0;
  const Plan::Step* user = nullptr;
  std::int64_t heaviest = 0;
  for (const Plan::Step& step : plan.steps()) {
    for_each_resource(model, schedule, step, [&](std::int64_t resource) {
      if (const double load = loads[resource] += step.length; load > most) {
        std::tie(most, user, heaviest) = std::tuple(load, &step, resource);
      }
    });
  }
  if (user == nullptr) {
    return {};
  }
  if (user->hop != nullptr) {
    return {most, "medium " + in_quotes(model.media()[user->hop->medium])};
  }
  const int seat = schedule.seat(user->copy);
  return {most,
          heaviest == model.core_of(seat)
              ? "core " + in_quotes(model.core_name(seat))
              : fmt::format("the {} of device {}", in_quotes(model.task(user->copy.task).needs),
                            in_quotes(model.device(model.device_of(seat)).id))};
}

} // namespace tercet::explain
