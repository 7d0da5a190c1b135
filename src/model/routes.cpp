#include "model/routes.hpp"

#include <tercet/problem.hpp>

#include <algorithm>
#include <utility>

namespace tercet {

Routes::Routes(int device_count, std::vector<Hop> hops)
    : device_count_(device_count), hops_(std::move(hops)), routes_(index(device_count, 0)) {
  std::vector<std::vector<int>> hops_from(device_count);
  for (int number = 0; number < std::ssize(hops_); ++number) {
    const Hop& hop = hops_[number];
    hops_from[hop.from].push_back(number);
    routes_[index(hop.from, hop.to)] = {.last = number,
                                        .seconds = hop.seconds_per_byte,
                                        .joules = hop.send_energy + hop.receive_energy,
                                        .latency = hop.latency};
  }
  for (int source = 0; source < device_count; ++source) {
    if (std::ssize(hops_from[source]) < device_count - 1) {
      find_relays(source, hops_from);
    }
    for (int to = 0; to < device_count; ++to) {
      all_exist_ = all_exist_ && exists(source, to);
      are_uniform_ = are_uniform_ && all_exist_ &&
                     (source == to || (at(source, to).seconds == at(0, 1).seconds &&
                                       at(source, to).latency == at(0, 1).latency));
    }
  }
}

/// Whether the fastest path to `a` comes before the one to `b` in device order. Both have the same
/// number of hops, so they first differ just after their last common device.
bool Routes::has_earlier_path(int source, int a, int b) const {
  bool earlier = false;
  while (a != b) {
    earlier = a < b;
    a = hops_[at(source, a).fastest_last].from;
    b = hops_[at(source, b).fastest_last].from;
  }
  return earlier;
}

void Routes::find_relays(int source, const std::vector<std::vector<int>>& hops_from) {
  struct Label {
    double time = unlimited; ///< Of a transfer of the reference size.
    double seconds_per_byte = 0;
    double joules = 0;
    double latency = 0;
    int hop_count = 0;
    bool settled = false;
  };
  constexpr double tie = 1e-12; // Sums that differ by rounding alone are equal.
  constexpr double reference_bytes = 1e6;
  std::vector<Label> labels(device_count_);
  labels[source].time = 0;
  const auto unsettled_time = [](const Label& label) {
    return label.settled ? unlimited : label.time;
  };
  while (true) {
    const auto nearest = std::ranges::min_element(labels, {}, unsettled_time);
    if (unsettled_time(*nearest) == unlimited) {
      return;
    }
    nearest->settled = true;
    const int device = static_cast<int>(nearest - labels.begin());
    if (Route& route = routes_[index(source, device)]; device != source && route.last < 0) {
      route = {route.fastest_last, route.fastest_last, nearest->seconds_per_byte, nearest->joules,
               nearest->latency};
    }
    for (const int number : hops_from[device]) {
      const Hop& hop = hops_[number];
      Label& old = labels[hop.to];
      const Label offer{nearest->time + hop.sending_time(reference_bytes) + hop.latency,
                        nearest->seconds_per_byte + hop.seconds_per_byte,
                        nearest->joules + hop.send_energy + hop.receive_energy,
                        nearest->latency + hop.latency, nearest->hop_count + 1};
      if (old.settled || offer.time > old.time * (1 + tie)) {
        continue;
      }
      int& last = routes_[index(source, hop.to)].fastest_last;
      if (offer.time < old.time * (1 - tie) || offer.hop_count < old.hop_count ||
          (offer.hop_count == old.hop_count &&
           has_earlier_path(source, device, hops_[last].from))) {
        old = offer;
        last = number;
      }
    }
  }
}

std::vector<int> Routes::devices_on(int from, int to) const {
  std::vector<int> devices{from};
  for_each_hop(from, to, [&](const Hop& hop) { devices.push_back(hop.to); });
  return devices;
}

} // namespace tercet
