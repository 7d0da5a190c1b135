#include "check/copy_rules.hpp"

#include "model/tolerance.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace tercet::checking {
namespace {

void check_replica(Listing& listing, const Listed& primary, const Listed& replica, bool is_weak) {
  const Model& model = listing.model;
  const std::string name = listing.name(primary);
  if (model.duplication() == Duplication::none) {
    listing.report(Rule::duplication, name + " has a replica, but duplication is off");
  } else if (model.duplication() == Duplication::selective && !is_weak) {
    listing.report(Rule::duplication,
                   fmt::format("{} has a replica, but its primary alone has reliability {}, which "
                               "reaches its threshold of {}",
                               name, format_reliability(primary.failure()),
                               model.task(primary.task).min_reliability));
  }
  if (model.is_exit(primary.task) && replica.device != primary.device) {
    listing.report(Rule::duplication,
                   fmt::format("{} is an exit task, so its replica belongs on {}, not on {}", name,
                               listing.device_name(primary.device),
                               listing.device_name(replica.device)));
  }
}

double log_reliability_of_pair(const Listed& one, const Listed& other) {
  if (const double both_fail = one.failure() * other.failure(); both_fail < 0.5) {
    return std::log1p(-both_fail);
  }
  // The safer copy succeeds, or it fails and the other succeeds. This keeps its digits near 0.
  const auto [riskier, safer] = std::minmax(one.log_reliability, other.log_reliability);
  return safer + std::log1p(-std::expm1(safer) * std::exp(riskier - safer));
}

} // namespace

double check_duplication(Listing& listing, int task) {
  const Model& model = listing.model;
  const Listed* primary = listing.find(task, Copy::primary);
  const Listed* replica = listing.find(task, Copy::replica);
  if (primary == nullptr) {
    return 0;
  }
  const double threshold = model.task(task).min_reliability;
  double failure = primary->failure();
  if (replica != nullptr) {
    check_replica(listing, *primary, *replica, !fits(failure, 1 - threshold));
    failure *= replica->failure();
  }
  if (!fits(failure, 1 - threshold)) {
    const bool lacks_replica = replica == nullptr && model.duplication() != Duplication::none;
    listing.report(lacks_replica ? Rule::duplication : Rule::reliability,
                   fmt::format("{} has reliability {}, below its threshold of {}{}",
                               listing.name(*primary), format_reliability(failure, 6), threshold,
                               lacks_replica ? ", and has no replica" : ""));
  }
  return replica == nullptr ? primary->log_reliability
                            : log_reliability_of_pair(*primary, *replica);
}

void check_fixed_levels(Listing& listing) {
  std::vector<const Listed*> first_on(listing.model.device_count());
  for (const auto& copies : listing.copies) {
    for (const Listed& copy : copies) {
      const Device& device = listing.model.device(copy.device);
      const Listed*& first = first_on[copy.device];
      if (first == nullptr) {
        first = &copy;
      } else if (device.fixed_level && copy.level != first->level) {
        listing.report(Rule::level,
                       fmt::format("{} keeps to one level, but {} runs at {} and {} at {}",
                                   in_quotes(device.id), listing.name(*first),
                                   in_quotes(device.levels[first->level].id), listing.name(copy),
                                   in_quotes(device.levels[copy.level].id)));
      }
    }
  }
}

void check_start(Listing& listing, const Listed& copy) {
  const double release = listing.model.task(copy.task).release;
  if (copy.start < 0) {
    listing.report(Rule::deadline, fmt::format("{} starts at {}, before time 0", listing.name(copy),
                                               format_time(copy.start, digits)));
  } else if (is_before(copy.start, release)) {
    listing.report(Rule::window,
                   fmt::format("{} starts at {}, before its release at {}", listing.name(copy),
                               time_beside(copy.start, release), time_beside(release, copy.start)));
  }
}

void check_finish(Listing& listing, const Listed& copy, double finish,
                  std::string_view circumstance) {
  const auto hold_to = [&](double deadline, double latest, Rule rule, std::string_view whose) {
    if (is_before(latest, finish)) {
      listing.report(rule, fmt::format("{}{} ends at {}, after {} deadline of {}", circumstance,
                                       listing.name(copy), time_beside(finish, deadline), whose,
                                       time_beside(deadline, finish)));
    }
  };
  const Model& model = listing.model;
  hold_to(model.deadline(), model.latest_end(), Rule::deadline, "the");
  hold_to(model.task(copy.task).deadline.value_or(unlimited), model.latest_end(copy.task),
          Rule::window, "its own");
}

} // namespace tercet::checking
