#pragma once

#include "model/schedule.hpp"

#include <algorithm>
#include <vector>

namespace tercet {

/// An arc's data on its way from one copy of the parent to one copy of the child.
struct Delivery {
  int number = 0;
  CopyId sender;
  CopyId receiver;
  int from = 0; ///< Devices. They may be the same.
  int to = 0;
  double data = 0;
  /// The delivery whose transfer carries the data. Under `send_once` it may be an earlier one.
  int carrier = 0;

  [[nodiscard]] bool is_transfer() const { return from != to && carrier == number; }
};

/// Visits every delivery of one copy, each after its carrier.
template <class Visit>
void for_each_delivery_from(const Model& model, const Schedule& schedule, CopyId sender,
                            Visit&& visit) {
  const int from = model.device_of(schedule.seat(sender));
  std::vector<std::pair<int, int>> carriers; // By the device that they go to.
  for (const int number : model.arcs_out_of(sender.task)) {
    const Arc& arc = model.arcs()[number];
    for (int copy = 0; copy < schedule[arc.child].seats.copy_count(); ++copy) {
      const int own = delivery_number(number, sender.copy, copy);
      const int to = model.device_of(schedule.seat({arc.child, copy}));
      int carrier = own;
      if (arc.is_sent_once) {
        const auto known = std::ranges::find(carriers, to, &std::pair<int, int>::first);
        carrier = known != carriers.end() ? known->second : carriers.emplace_back(to, own).second;
      }
      visit(Delivery{own, sender, {arc.child, copy}, from, to, arc.data, carrier});
    }
  }
}

template <class Visit>
void for_each_delivery(const Model& model, const Schedule& schedule, Visit visit) {
  for_each_copy(schedule,
                [&](CopyId sender) { for_each_delivery_from(model, schedule, sender, visit); });
}

/// Visits each hop of a delivery, with its start and its arrival. Returns the last arrival.
template <class Visit>
double for_each_timed_hop(const Model& model, const Schedule& schedule, const Delivery& delivery,
                          Visit visit) {
  double arrival = schedule.finish(model, delivery.sender);
  int listed = schedule.first_hop.empty() ? -1 : schedule.first_hop[delivery.number];
  model.routes().for_each_hop(delivery.from, delivery.to, [&](const Hop& hop) {
    const double start = listed < 0 ? arrival : schedule.hop_starts[listed++];
    arrival = start + hop.sending_time(delivery.data) + hop.latency;
    visit(hop, start, arrival);
  });
  return arrival;
}

} // namespace tercet
