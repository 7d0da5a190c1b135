#pragma once

#include "model/schedule.hpp"

#include <vector>

// Who pays for what. A device pays for its copies, for each hop that it sends or receives, and for
// its idle power.

namespace tercet {

/// Calls `pay(device, joules)` for the hop's sender and for its receiver.
template <class Pay> void charge_hop(const Hop& hop, double data, Pay&& pay) {
  pay(hop.from, data * hop.send_energy);
  pay(hop.to, data * hop.receive_energy);
}

template <class Pay>
void charge_transfer(const Routes& routes, int from, int to, double data, Pay&& pay) {
  routes.for_each_hop(from, to, [&](const Hop& hop) { charge_hop(hop, data, pay); });
}

inline double idle_energy(const Model& model, int device, double latency) {
  const double power = model.device(device).idle_power;
  return power > 0 ? power * model.idle_time(latency) : 0;
}

/// By device: the energy of its copies and hops, without idle power.
std::vector<double> working_energy(const Model& model, const Schedule& schedule);

} // namespace tercet
