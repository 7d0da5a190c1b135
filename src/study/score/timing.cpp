#include "study/score/timing.hpp"

#include "check/listing.hpp"
#include "model/wording.hpp"
#include "schedule/deliveries.hpp"
#include "schedule/from_result.hpp"
#include "schedule/timeline.hpp"
#include "schedule/waits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <set>
#include <utility>

namespace tercet {
namespace {

/// What each copy must follow. Copies go by their numbers.
class GivenOrder {
public:
  /// The schedule's starts are the numbers of its rows.
  GivenOrder(const Model& model, const Schedule& rows)
      : model_(model), rows_(rows), copies_(2 * rows.tasks.size()) {
    for_each_delivery(model, rows, [&](const Delivery& delivery) {
      copies_[delivery.receiver.number()].inputs.push_back(delivery);
      link(delivery.sender, delivery.receiver);
      if (!model.routes().exists(delivery.from, delivery.to)) {
        faults_.push_back(
            {Rule::precedence,
             fmt::format("{} on {} has no route to its child {} on {}", name(delivery.sender),
                         in_quotes(model.device(delivery.from).id), name(delivery.receiver),
                         in_quotes(model.device(delivery.to).id))});
      }
    });
    for (const auto& [before, after] : rows.waits) {
      link(before, after);
    }
    link_cores();
    sort();
  }

  [[nodiscard]] const std::vector<Violation>& faults() const { return faults_; }

  /// Nothing if the period of `rules` leaves some copy or hop no room.
  [[nodiscard]] std::optional<Schedule> timed(const Model& rules) const {
    Schedule schedule = rows_;
    Timeline timeline(rules);
    std::vector<bool> is_sent(schedule.first_hop.size());
    for (const CopyId id : sorted_) {
      double ready = model_.task(id.task).release;
      for (const CopyId before : copies_[id.number()].before) {
        ready = std::max(ready, schedule.finish(model_, before));
      }
      std::vector<Delivery> inputs = copies_[id.number()].inputs;
      std::ranges::stable_sort(
          inputs, {}, [&](const Delivery& input) { return schedule.finish(model_, input.sender); });
      for (const Delivery& input : inputs) {
        if (!is_sent.empty() && !is_sent[input.carrier]) {
          is_sent[input.carrier] = true;
          send(input, timeline, schedule);
        }
        ready = std::max(ready, for_each_timed_hop(model_, schedule, input, [](auto&&...) {}));
      }
      const double length = model_.time(id.task, schedule.seat(id));
      const double start = timeline.earliest_start(id.task, schedule.seat(id), ready, length);
      if (start == unlimited && rules.has_period()) {
        return std::nullopt;
      }
      timeline.book(id.task, schedule.seat(id), start, length);
      schedule[id.task].start[id.copy] = start;
    }
    return schedule;
  }

private:
  struct Links {
    std::vector<Delivery> inputs;
    std::vector<CopyId> before;
    std::vector<CopyId> after;
    std::optional<CopyId> ahead_on_core;
    std::size_t unsorted = 0; ///< Of those before.
  };

  [[nodiscard]] std::string name(CopyId id) const {
    return checking::copy_name(model_.task(id.task).id, static_cast<Copy>(id.copy));
  }

  void link(CopyId before, CopyId after) {
    copies_[before.number()].after.push_back(after);
    copies_[after.number()].before.push_back(before);
    ++copies_[after.number()].unsorted;
  }

  /// As in a plan, what takes no time has no place in a core's order.
  void link_cores() {
    for_each_copy(rows_, [&](CopyId id) { listed_.push_back(id); });
    std::ranges::sort(listed_, {}, [&](CopyId id) { return rows_.start(id); });
    std::vector<std::optional<CopyId>> last(model_.core_count());
    for (const CopyId id : listed_) {
      if (model_.time(id.task, rows_.seat(id)) > 0) {
        if (const auto ahead = std::exchange(last[model_.core_of(rows_.seat(id))], id)) {
          copies_[id.number()].ahead_on_core = ahead;
          link(*ahead, id);
        }
      }
    }
  }

  /// Rows may be listed core by core, so a child may stand above a parent on another core.
  void sort() {
    std::set<std::pair<double, int>> free;
    const auto offer = [&](CopyId id) {
      if (copies_[id.number()].unsorted == 0) {
        free.emplace(rows_.start(id), id.number());
      }
    };
    std::ranges::for_each(listed_, offer);
    while (!free.empty()) {
      sorted_.push_back(CopyId::numbered(free.extract(free.begin()).value().second));
      for (const CopyId next : copies_[sorted_.back().number()].after) {
        --copies_[next.number()].unsorted;
        offer(next);
      }
    }
    if (sorted_.size() < listed_.size()) {
      faults_.push_back({Rule::precedence, "the order contradicts the dependencies: " + circle()});
    }
  }

  [[nodiscard]] std::string circle() const {
    constexpr std::size_t most_shown = 12;
    const auto is_stuck = [&](CopyId id) { return copies_[id.number()].unsorted > 0; };
    const auto blocker = [&](CopyId id) {
      return *std::ranges::find_if(copies_[id.number()].before, is_stuck);
    };
    CopyId id = *std::ranges::find_if(listed_, is_stuck);
    for (std::vector<bool> is_seen(copies_.size()); !is_seen[id.number()]; id = blocker(id)) {
      is_seen[id.number()] = true;
    }
    const CopyId first = id;
    std::vector<std::string> steps;
    do {
      const CopyId before = blocker(id);
      steps.push_back(copies_[id.number()].ahead_on_core == before
                          ? fmt::format("is listed after {} on {}", name(before),
                                        in_quotes(model_.core_name(rows_.seat(id))))
                          : "waits for " + name(before));
      id = before;
    } while (id != first && steps.size() < most_shown);
    return name(first) + " " + join_with(steps, ", which ") + (id == first ? "" : ", and so on");
  }

  void send(const Delivery& input, Timeline& timeline, Schedule& schedule) const {
    double ready = schedule.finish(model_, input.sender);
    int place = schedule.first_hop[input.number];
    model_.routes().for_each_hop(input.from, input.to, [&](const Hop& hop) {
      const double length = hop.sending_time(input.data);
      const double start = timeline.earliest_start(hop, ready, length);
      timeline.book(hop, start, length);
      schedule.hop_starts[place++] = start;
      ready = start + length + hop.latency;
    });
  }

  const Model& model_;
  const Schedule& rows_;
  std::vector<Links> copies_;
  std::vector<CopyId> listed_;
  std::vector<CopyId> sorted_; ///< Each after all that it must follow, and otherwise as listed.
  std::vector<Violation> faults_;
};

void add_waits_for_space(const Model& model, Schedule& schedule) {
  const auto precedes = [&](CopyId before, CopyId after) {
    return schedule.finish(model, before) <= schedule.start(after) &&
           schedule.start(before) < schedule.finish(model, after);
  };
  const std::vector<CopyOrder> given = schedule.waits;
  for (const CopyOrder& wait : waits_for_space(model, schedule, precedes)) {
    if (std::ranges::find(given, wait) == given.end()) {
      schedule.waits.push_back(wait);
    }
  }
}

} // namespace

std::variant<Schedule, std::vector<Violation>> timed_in_order(const Model& model, Result given) {
  for (int row = 0; row < std::ssize(given.schedule); ++row) {
    given.schedule[row].start = row;
  }
  if (auto faults = checking::list_copies(model, given).violations; !faults.empty()) {
    return faults;
  }
  const Schedule rows = schedule_from(model, given);
  const GivenOrder order(model, rows);
  if (!order.faults().empty()) {
    return order.faults();
  }
  std::optional<Schedule> schedule = order.timed(model);
  // Timed for one run alone, it shows the checker what clashes with the others.
  Schedule timed = schedule ? std::move(*schedule)
                            : order.timed(model.with_limits({.period = unlimited})).value();
  if (model.overruns() > 0) {
    add_waits_for_space(model, timed);
  }
  return timed;
}

} // namespace tercet
