#include "study/checked_schedule.hpp"

#include "check/checker.hpp"
#include "model/wording.hpp"
#include "schedule/deliveries.hpp"
#include "schedule/figures.hpp"
#include "schedule/from_result.hpp"

#include <tercet/error.hpp>

#include <algorithm>
#include <utility>

namespace tercet {

void refuse_if_any(const std::vector<Violation>& violations) {
  constexpr std::size_t most_shown = 10;
  if (violations.empty()) {
    return;
  }
  std::vector<Mistake> mistakes;
  for (std::size_t index = 0; index < std::min(most_shown, violations.size()); ++index) {
    mistakes.push_back({.place = "the result fails the check", .cause = violations[index].message});
  }
  if (violations.size() > most_shown) {
    mistakes.push_back({.cause = "and " + count_of(violations.size() - most_shown, "more fault")});
  }
  throw InputError(std::move(mistakes));
}

CheckedSchedule::CheckedSchedule(const Model& model, const Result& result)
    : model_(model.with_duplication(result.duplication).with_limits(result.limits)) {
  if (result.schedule.empty()) {
    throw InputError("the result holds no schedule");
  }
  refuse_if_any(find_violations(model_, result));
  schedule_ = schedule_from(model_, result);
  figures_ = figures_of(model_, schedule_);
  order_copies();
  find_inputs();
}

double CheckedSchedule::failure(int task) const {
  const auto [primary, replica] = schedule_[task].seats;
  return model_.failure(task, primary) * (replica == no_core ? 1 : model_.failure(task, replica));
}

void CheckedSchedule::order_copies() {
  // Within the checker's tolerance a child may start before a very short parent does.
  std::vector<double> last_start(model_.task_count());
  std::vector<std::pair<double, CopyId>> keyed;
  for (const int task : model_.topological_order()) {
    double earliest = 0;
    for (const int arc : model_.arcs_into(task)) {
      earliest = std::max(earliest, last_start[model_.arcs()[arc].parent]);
    }
    for (int copy = 0; copy < schedule_[task].seats.copy_count(); ++copy) {
      keyed.emplace_back(std::max(earliest, schedule_[task].start[copy]), CopyId{task, copy});
      last_start[task] = std::max(last_start[task], keyed.back().first);
    }
  }
  std::ranges::stable_sort(keyed, {}, &std::pair<double, CopyId>::first);
  places_.resize(2 * last_start.size());
  for (const auto& [start, id] : keyed) {
    const int seat = schedule_.seat(id);
    places_[id.number()] = copy_count();
    copies_.push_back({id.task, static_cast<Copy>(id.copy), seat, model_.core_of(seat),
                       model_.device_of(seat), schedule_.start(id), schedule_.finish(model_, id)});
    latency_ = std::max(latency_, copies_.back().finish);
  }
}

void CheckedSchedule::find_inputs() {
  inputs_.resize(copies_.size());
  std::vector<int> transfer_of(4 * model_.arcs().size(), no_transfer);
  for_each_delivery(model_, schedule_, [&](const Delivery& delivery) {
    const int sender = place_of(delivery.sender);
    if (delivery.is_transfer()) {
      transfer_of[delivery.number] = static_cast<int>(transfers_.size());
      Shipment shipment{.sender = sender, .data = delivery.data};
      for_each_timed_hop(
          model_, schedule_, delivery, [&](const Hop& hop, double start, double arrival) {
            shipment.hops.push_back({hop, start, start + hop.sending_time(delivery.data), arrival});
          });
      transfers_.push_back(std::move(shipment));
    }
    Input input{.sender = sender, .data = delivery.data, .transfer = transfer_of[delivery.carrier]};
    if (input.transfer != no_transfer) {
      Shipment& shipment = transfers_[input.transfer];
      shipment.receivers.push_back(place_of(delivery.receiver));
      input.seconds = shipment.hops.back().arrival - copies_[sender].finish;
    }
    inputs_[place_of(delivery.receiver)].push_back(input);
  });
}

} // namespace tercet
