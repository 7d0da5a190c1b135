#include "compile/translate.hpp"

#include "compile/compiler.hpp"
#include "model/tolerance.hpp"
#include "schedule/deliveries.hpp"
#include "schedule/left_shift.hpp"
#include "schedule/plan.hpp"
#include "schedule/waits.hpp"

#include <cmath>
#include <map>
#include <numeric>
#include <tuple>

namespace tercet::compile {
namespace {

/// Renames interchangeable devices or cores in the order of their first use.
void rank_by_use(const Model& model, const Network& network, const Interchange& interchange,
                 std::vector<int>& core_image, const Schedule& schedule) {
  std::vector<int> swapped(model.core_count());
  std::iota(swapped.begin(), swapped.end(), 0);
  std::vector<const std::vector<int>*> unused;
  for (const std::vector<int>& cores : interchange.cores) {
    unused.push_back(&cores);
  }
  const auto take = [&](auto used) {
    const std::vector<int>& target = interchange.cores[interchange.cores.size() - unused.size()];
    for (std::size_t at = 0; at < target.size(); ++at) {
      swapped[(**used)[at]] = target[at];
    }
    unused.erase(used);
  };
  for (const CopyId id : network.slot_order) {
    const int seat = schedule.seat(id);
    const auto used = std::ranges::find_if(unused, [&](const std::vector<int>* cores) {
      return seat != no_core && std::ranges::binary_search(*cores, core_image[model.core_of(seat)]);
    });
    if (used != unused.end()) {
      take(used);
    }
  }
  while (!unused.empty()) {
    take(unused.begin());
  }
  for (int& core : core_image) {
    core = swapped[core];
  }
}

/// A free choice that is no seat, such as a device's fixed level, takes an option that its bans
/// allow.
void set_switches(const Network& network, Picks& picks) {
  std::vector<char> is_seat(picks.size());
  for (const Slot& slot : network.slots) {
    if (slot.activity != absent) {
      is_seat[slot.seat] = 1;
    }
  }
  for (const Table& ban : network.bans) {
    const int choice = ban.columns == no_choice ? ban.rows : ban.columns;
    if (choice != no_choice && is_seat[choice] == 0 && !network.choices[choice].is_derived()) {
      while (ban.at(picks) > 0 && picks[choice] + 1 < network.choices[choice].size()) {
        ++picks[choice];
      }
    }
  }
}

void drop_spare_replicas(const Model& model, Schedule& schedule) {
  for (int task = 0; task < model.task_count(); ++task) {
    auto& [seats, start] = schedule[task];
    for (int copy = 0; copy < seats.copy_count(); ++copy) {
      if (!is_weak(model, task, seats.seat(copy))) {
        schedule.first_hop.resize(copy == 0 ? schedule.first_hop.size() : 0);
        start[0] = start.at(copy);
        seats = {seats.seat(copy), no_core};
      }
    }
  }
}

/// By core: the core that stands for it in the network.
std::vector<int> core_images(const Model& model, const Network& network, const Schedule& schedule) {
  std::vector<int> image(model.core_count());
  std::iota(image.begin(), image.end(), 0);
  for (int core = 0; core < model.core_count(); ++core) {
    for (const int member : network.pool_of[core]) {
      image[member] = core;
    }
  }
  for (const Interchange& interchange : network.interchanges) {
    rank_by_use(model, network, interchange, image, schedule);
  }
  return image;
}

/// `to` starts at least `delay` after `from` starts.
struct Constraint {
  int from = 0;
  int to = 0;
  double delay = 0;
  double slack = 0; ///< Rounding may break it by this much.
};

/// The lags, and for any two activities on a resource, that one ends before the run of the other
/// that follows it.
std::vector<Constraint> cyclic_constraints(const Network& network, const Solution& solution,
                                           double overlap) {
  const auto length = [&](int activity) {
    return network.activities[activity].length.at(solution.picks);
  };
  std::vector<Constraint> constraints;
  for (const Lag& lag : network.lags) {
    if (lag.when.holds(solution.picks)) {
      constraints.push_back({lag.from, lag.to, length(lag.from) + lag.delay.at(solution.picks)});
    }
  }
  for (const Resource& resource : network.resources) {
    std::vector<int> users;
    for (const Use& use : resource.uses) {
      if (resource.scope != Resource::Scope::implied && use.when.holds(solution.picks)) {
        users.push_back(use.activity);
      }
    }
    for (const int from : users) {
      for (const int to : users) {
        const double runs = solution.next_run(from, to);
        // Rounding may take a share of the tolerance that the overlap leaves.
        const double slack = (limit_tolerance - overlap) / 4 * network.period;
        constraints.push_back(
            runs == 0
                ? Constraint{from, to, length(from)}
                : Constraint{from, to, length(from) - (runs + overlap) * network.period, slack});
      }
    }
  }
  return constraints;
}

std::optional<std::vector<double>>
earliest_cyclic_starts(const Network& network, const Solution& solution, double overlap) {
  const std::vector<Constraint> constraints = cyclic_constraints(network, solution, overlap);
  std::vector<double> starts;
  for (const Activity& activity : network.activities) {
    starts.push_back(activity.release);
  }
  for (std::size_t round = 0; round <= starts.size(); ++round) {
    bool has_moved = false;
    for (const auto& [from, to, delay, slack] : constraints) {
      if (starts[from] + delay > starts[to] + slack) {
        starts[to] = starts[from] + delay;
        has_moved = true;
      }
    }
    if (!has_moved) {
      return starts;
    }
  }
  return std::nullopt;
}

/// Finds the activity of each transfer's first hop.
class FirstHops {
public:
  FirstHops(const Model& model, const Network& network, const Picks& picks)
      : model_(model), network_(network), picks_(picks) {
    for (const Message& message : network.messages) {
      if (const int device = network.label(message.destination, picks); device != absent) {
        hops_[key_of(message.arc, message.sender.number(), message.receiver.number(), device)] =
            message.first_hop + static_cast<int>(message.skipped.at(picks));
      }
    }
  }

  /// For a delivery between the copies in these slots. Negative if it has no hops.
  [[nodiscard]] int of(const Delivery& delivery, int sender, int receiver) const {
    const int device = network_.label(network_.slots[receiver].device, picks_);
    const auto found = hops_.find(key_of(delivery.number / 4, sender, receiver, device));
    return found == hops_.end() ? -1 : found->second;
  }

private:
  using Key = std::tuple<int, int, int>;

  /// A shared output is known by its sender and its device, and other data by its two slots.
  [[nodiscard]] Key key_of(int arc, int sender, int receiver, int device) const {
    return model_.arcs()[arc].is_sent_once ? Key{sender, absent, device}
                                           : Key{sender, arc, receiver};
  }

  const Model& model_;
  const Network& network_;
  const Picks& picks_;
  std::map<Key, int> hops_;
};

class Realisation {
public:
  Realisation(const Model& model, const Network& network, const Solution& solution,
              std::vector<double> starts)
      : model_(model), network_(network), solution_(solution), starts_(std::move(starts)),
        schedule_(model.task_count()), slot_of_(network.slots.size()) {
    std::ranges::for_each(starts_, [&](double& start) { start += network.epoch; });
    place_copies();
    if (!model.media().empty()) {
      list_hops();
    }
  }

  Schedule take() { return std::move(schedule_); }

  Schedule take_as_plan() {
    schedule_.waits = waits_for_space(model_, schedule_, [&](CopyId before, CopyId after) {
      const int a = slot(before).activity;
      const int b = slot(after).activity;
      // Copies too short to move the clock may share an instant. They go in the network's order.
      return solution_.precedes ? solution_.precedes(a, b)
                                : solution_.ends[a] <= solution_.starts[b] &&
                                      (solution_.starts[a] < solution_.ends[b] || a < b);
    });
    Plan(model_, schedule_).follow(schedule_);
    return take();
  }

private:
  [[nodiscard]] int label(int choice) const { return network_.label(choice, solution_.picks); }
  [[nodiscard]] const Slot& slot(CopyId copy) const {
    return network_.slots[slot_of_[copy.number()]];
  }

  /// In order of start, each copy takes the core of its pool that has been free for longest.
  std::vector<int> seats_by_slot() const {
    std::vector<int> seats(network_.slots.size(), no_core);
    std::vector<std::tuple<double, double, int>> queue;
    for (int number = 0; number < std::ssize(seats); ++number) {
      if (const Slot& one = network_.slots[number]; !is_shadow(label(one.seat))) {
        queue.emplace_back(solution_.starts[one.activity], solution_.ends[one.activity], number);
      }
    }
    std::ranges::sort(queue);
    std::vector<double> free_from(model_.core_count(), -1);
    for (const auto& [start, end, number] : queue) {
      const int seat = label(network_.slots[number].seat);
      const int core = std::ranges::min(network_.pool_of[model_.core_of(seat)], {},
                                        [&](int member) { return free_from[member]; });
      if (model_.time(CopyId::numbered(number).task, seat) > 0) {
        free_from[core] = end;
      }
      seats[number] = model_.seat_at(core, model_.level_of(seat));
    }
    return seats;
  }

  void place_copies() {
    const std::vector<int> seats = seats_by_slot();
    for (int task = 0; task < model_.task_count(); ++task) {
      int first = CopyId{task, 0}.number();
      int second = CopyId{task, 1}.number();
      if (!is_legal(model_, task, {seats[first], seats[second]})) {
        std::swap(first, second);
      }
      slot_of_[CopyId{task, 0}.number()] = first;
      slot_of_[CopyId{task, 1}.number()] = second;
      schedule_[task].seats = {seats[first], seats[second]};
    }
    for_each_copy(schedule_, [&](CopyId id) {
      schedule_[id.task].start[id.copy] = starts_[slot(id).activity];
    });
  }

  void list_hops() {
    const FirstHops first_hops(model_, network_, solution_.picks);
    schedule_.hop_starts = starts_;
    schedule_.first_hop.assign(4 * model_.arcs().size(), -1);
    for_each_delivery(model_, schedule_, [&](const Delivery& delivery) {
      schedule_.first_hop[delivery.number] = first_hops.of(
          delivery, slot_of_[delivery.sender.number()], slot_of_[delivery.receiver.number()]);
    });
  }

  const Model& model_;
  const Network& network_;
  const Solution& solution_;
  std::vector<double> starts_;
  Schedule schedule_;
  std::vector<int> slot_of_; ///< By copy.
};

} // namespace

Point point_of(const Model& model, const Network& network, Schedule schedule) {
  if (!network.has_spare_replicas) {
    drop_spare_replicas(model, schedule);
  }
  Point point{Picks(network.choices.size()), std::vector<double>(network.activities.size())};
  const std::vector<int> image = core_images(model, network, schedule);
  std::vector<int> slot_of(network.slots.size()); // By copy.
  for (int task = 0; task < model.task_count(); ++task) {
    const auto& [seats, start] = schedule[task];
    std::array<int, 2> labels{};
    for (int copy = 0; copy < seats.copy_count(); ++copy) {
      const int seat = seats.seat(copy);
      labels.at(copy) = model.seat_at(image[model.core_of(seat)], model.level_of(seat));
    }
    bool is_swapped = false;
    if (seats.copy_count() == 1) {
      labels[1] = shadow_of(model, network, task, labels[0]);
    } else {
      is_swapped = labels[0] == labels[1] || take_turns(model, network, task, labels[0], labels[1])
                       ? start[1] < start[0]
                       : labels[1] < labels[0];
    }
    for (int number = 0; number < 2; ++number) {
      const Slot& slot = network.slots[CopyId{task, number}.number()];
      const int copy = is_swapped ? 1 - number : number;
      slot_of[CopyId{task, copy}.number()] = CopyId{task, number}.number();
      if (slot.activity != absent) {
        point.picks[slot.seat] = std::max(0, network.choices[slot.seat].option_of(labels.at(copy)));
        point.starts[slot.activity] = start.at(copy % seats.copy_count()) - network.epoch;
      }
    }
  }
  network.complete(point.picks);
  set_switches(network, point.picks);
  for (const Lag& lag : network.lags) {
    if (network.activities[lag.to].seat == no_choice) {
      point.starts[lag.to] = point.starts[lag.from] + lag.delay.at(point.picks) +
                             network.activities[lag.from].length.at(point.picks);
    }
  }
  if (network.messages.empty()) {
    return point;
  }
  const FirstHops first_hops(model, network, point.picks);
  for_each_delivery(model, schedule, [&](const Delivery& delivery) {
    int activity = first_hops.of(delivery, slot_of[delivery.sender.number()],
                                 slot_of[delivery.receiver.number()]);
    for_each_timed_hop(model, schedule, delivery, [&](const Hop&, double start, double) {
      if (activity >= 0 && network.activities[activity].seat == no_choice) {
        point.starts[activity++] = start - network.epoch;
      }
    });
  });
  return point;
}

Schedule schedule_at(const Model& model, const Network& network, const Solution& solution) {
  Realisation realisation(model, network, solution, solution.starts);
  return model.overruns() > 0 ? realisation.take_as_plan() : realisation.take();
}

std::optional<Schedule> schedule_of(const Model& model, const Network& network,
                                    const Solution& solution, double overlap) {
  if (model.has_period()) {
    const auto starts = earliest_cyclic_starts(network, solution, overlap);
    return starts ? std::optional(Realisation(model, network, solution, *starts).take())
                  : std::nullopt;
  }
  std::vector<double> starts = solution.starts;
  for (double& start : starts) {
    start *= solution.tick;
  }
  Realisation realisation(model, network, solution, std::move(starts));
  return model.overruns() > 0 ? realisation.take_as_plan()
                              : left_shifted(model, realisation.take());
}

} // namespace tercet::compile
