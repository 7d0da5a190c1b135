#include "report/findings/traffic.hpp"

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

using LinkEnds = std::pair<std::string_view, std::string_view>;

/// Visits the ends, the start and the arrival of each hop that carries data. Older results list no
/// hops, which leaves only the times of a direct transfer known.
template <class Visit> void for_each_listed_hop(const Result& result, Visit visit) {
  for (const Transfer& transfer : result.transfers) {
    if (transfer.data == 0) {
      continue;
    }
    if (transfer.hops.empty() && transfer.route.size() == 2) {
      visit(LinkEnds{transfer.route[0], transfer.route[1]}, transfer.start, transfer.finish);
    }
    for (const TransferHop& hop : transfer.hops) {
      visit(LinkEnds{hop.from, hop.to}, hop.start, hop.finish);
    }
  }
}

struct LinkEndsHash {
  std::size_t operator()(const LinkEnds& ends) const {
    const std::hash<std::string_view> hash;
    return 31 * hash(ends.first) + hash(ends.second);
  }
};

/// With a period, the sendings of all runs count.
double most_at_once(const std::vector<Sending>& sendings, double period) {
  std::vector<std::pair<double, int>> changes;
  double throughout = 0;
  for (const Sending& sending : sendings) {
    double start = sending.start;
    double length = sending.end * (1 - limit_tolerance) - start; // Touching is not overlapping.
    if (period != unlimited && length > 0) {
      throughout += std::floor(length / period);
      length = std::fmod(length, period);
      start = std::fmod(start, period);
      changes.insert(changes.end(), {{start - period, 1}, {start + length - period, -1}});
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

std::vector<Sending> sendings_of(const Problem& problem, const Result& result) {
  // Only the links in use are indexed, since a platform may have millions.
  std::unordered_map<LinkEnds, const Link*, LinkEndsHash> links;
  for_each_listed_hop(result, [&](const LinkEnds& ends, double, double) { links[ends] = nullptr; });
  for (const Link& link : problem.links) {
    if (const auto used = links.find({link.from, link.to}); used != links.end()) {
      used->second = &link;
    }
  }
  std::vector<Sending> sendings;
  for_each_listed_hop(result, [&](const LinkEnds& ends, double start, double arrival) {
    if (const Link* link = links[ends]; link != nullptr && arrival - link->latency > start) {
      sendings.push_back({link, start, arrival - link->latency});
    }
  });
  std::ranges::stable_sort(sendings, {}, &Sending::start);
  return sendings;
}

std::vector<std::vector<Sending>> sendings_by_medium(const Model& model, const Result& result) {
  std::vector<std::vector<Sending>> by_medium(model.media().size());
  if (by_medium.empty()) {
    return by_medium;
  }
  for (const Sending& sending : sendings_of(model.problem(), result)) {
    if (!sending.link->medium.empty()) {
      by_medium[std::ranges::find(model.media(), sending.link->medium) - model.media().begin()]
          .push_back(sending);
    }
  }
  return by_medium;
}

std::vector<double> medium_loads(const Model& model, const Result& result) {
  const double span = model.has_period() ? model.period() : result.latency.value_or(0);
  std::vector<double> loads;
  for (const std::vector<Sending>& sendings : sendings_by_medium(model, result)) {
    double busy = 0;
    for (const Sending& sending : sendings) {
      busy += sending.end - sending.start;
    }
    loads.push_back(span > 0 ? busy / span : 0);
  }
  return loads;
}

std::string crowded_link_note(const Problem& problem, const Result& result) {
  const double period = result.limits.period.value_or(problem.limits.period.value_or(unlimited));
  // Both ways count together, as a medium on a `between` link would have it.
  std::map<LinkEnds, std::vector<Sending>> by_link;
  for (const Sending& sending : sendings_of(problem, result)) {
    if (sending.link->medium.empty()) {
      by_link[std::minmax(sending.link->from, sending.link->to)].push_back(sending);
    }
  }
  std::size_t crowded = 0;
  double most = 1;
  const Link* worst = nullptr;
  for (const auto& [ends, sendings] : by_link) {
    const double count = most_at_once(sendings, period);
    crowded += count > 1 ? 1 : 0;
    if (count > most) {
      most = count;
      worst = sendings.front().link;
    }
  }
  if (worst == nullptr) {
    return {};
  }
  return fmt::format("the link between {} and {} carries {} transfers at once, each at its full "
                     "bandwidth{}. If they must take turns, give the link a 'medium'",
                     in_quotes(worst->from), in_quotes(worst->to), format_count(most, 3),
                     crowded > 1 ? fmt::format(", and transfers overlap on {} too",
                                               count_of(crowded - 1, "other link"))
                                 : "");
}

} // namespace tercet
