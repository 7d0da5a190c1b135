#include "report/traffic.hpp"

#include "model/tolerance.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <unordered_map>
#include <utility>

namespace tercet {
namespace {

/// Older results list no hops, which leaves only the times of a direct transfer known.
std::vector<TransferHop> hops_of(const Transfer& transfer) {
  if (transfer.hops.empty() && transfer.route.size() == 2) {
    return {{transfer.route[0], transfer.route[1], transfer.start, transfer.finish}};
  }
  return transfer.hops;
}

/// With a period, the sendings of all runs count.
double most_at_once(const Model& model, const std::vector<Sending>& sendings) {
  std::vector<std::pair<double, int>> changes;
  double throughout = 0;
  for (const Sending& sending : sendings) {
    double start = sending.start;
    double length = sending.end * (1 - limit_tolerance) - start; // Touching is not overlapping.
    if (model.has_period() && length > 0) {
      throughout += std::floor(length / model.period());
      length = std::fmod(length, model.period());
      start = std::fmod(start, model.period());
      changes.insert(changes.end(),
                     {{start - model.period(), 1}, {start + length - model.period(), -1}});
    }
    if (length > 0) {
      changes.insert(changes.end(), {{start, 1}, {start + length, -1}});
    }
  }
  std::ranges::sort(changes);
  int now = 0;
  int most = 0;
  for (const auto& [time, change] : changes) {
    now += change;
    most = std::max(most, now);
  }
  return throughout + most;
}

} // namespace

std::vector<Sending> sendings_of(const Model& model, const Result& result) {
  std::unordered_map<std::string_view, int> devices;
  for (int device = 0; device < model.device_count(); ++device) {
    devices.emplace(model.device(device).id, device);
  }
  std::vector<Sending> sendings;
  for (const Transfer& transfer : result.transfers) {
    for (const TransferHop& listed : hops_of(transfer)) {
      const auto from = devices.find(listed.from);
      const auto to = devices.find(listed.to);
      if (transfer.data > 0 && from != devices.end() && to != devices.end()) {
        model.routes().for_each_hop(from->second, to->second, [&](const Hop& hop) {
          sendings.push_back({&hop, listed.start, listed.finish - hop.latency});
        });
      }
    }
  }
  std::erase_if(sendings, [](const Sending& sending) { return !(sending.end > sending.start); });
  std::ranges::stable_sort(sendings, {}, &Sending::start);
  return sendings;
}

std::vector<double> medium_loads(const Model& model, const Result& result) {
  std::vector<double> loads(model.media().size());
  const double span = model.has_period() ? model.period() : result.latency.value_or(0);
  if (loads.empty() || !(span > 0)) {
    return loads;
  }
  for (const Sending& sending : sendings_of(model, result)) {
    if (sending.hop->medium != no_medium) {
      loads[sending.hop->medium] += (sending.end - sending.start) / span;
    }
  }
  return loads;
}

std::string crowded_link_note(const Model& model, const Result& result) {
  // Both ways count together, as a medium on a `between` link would have it.
  std::map<std::pair<int, int>, std::vector<Sending>> by_link;
  for (const Sending& sending : sendings_of(model, result)) {
    if (sending.hop->medium == no_medium) {
      by_link[std::minmax(sending.hop->from, sending.hop->to)].push_back(sending);
    }
  }
  std::size_t crowded = 0;
  double most = 1;
  std::pair<int, int> worst;
  for (const auto& [ends, sendings] : by_link) {
    const double count = most_at_once(model, sendings);
    crowded += count > 1 ? 1 : 0;
    if (count > most) {
      most = count;
      worst = ends;
    }
  }
  if (crowded == 0) {
    return {};
  }
  return fmt::format("the link between {} and {} carries {} transfers at once, each at its full "
                     "bandwidth{}. If they must take turns, give the link a 'medium'",
                     in_quotes(model.device(worst.first).id),
                     in_quotes(model.device(worst.second).id), format_count(most, 3),
                     crowded > 1 ? fmt::format(", and transfers overlap on {} too",
                                               count_of(crowded - 1, "other link"))
                                 : "");
}

} // namespace tercet
