#include "check/checker.hpp"

#include "check/copy_rules.hpp"
#include "check/listing.hpp"
#include "check/overruns.hpp"
#include "check/resources.hpp"
#include "check/traffic.hpp"
#include "model/objective.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace tercet {
namespace {

using checking::digits;
using checking::Listed;
using checking::Listing;

/// " (3 J of it idle)", or nothing.
std::string idle_part(double idle_energy, double budget) {
  return idle_energy > 0
             ? fmt::format(" ({} of it idle)", format_energy_like(idle_energy, budget, digits))
             : "";
}

/// Holds each device to its budget, and adds the energy to figures that have their latency.
void check_energy(Listing& listing, const checking::Traffic& traffic, Figures& figures) {
  const Model& model = listing.model;
  std::vector<double> working(model.device_count());
  for (const auto& copies : listing.copies) {
    for (const Listed& copy : copies) {
      working[copy.device] += copy.energy;
    }
  }
  for (const checking::Leg& leg : traffic.legs) {
    working[leg.link->from] += leg.data * leg.link->send_energy;
    working[leg.link->to] += leg.data * leg.link->receive_energy;
  }
  for (int number = 0; number < model.device_count(); ++number) {
    const Device& device = model.device(number);
    const double idle = device.idle_power * (model.has_period() ? model.period() : figures.latency);
    const double energy = working[number] + idle;
    figures.energy += energy;
    figures.idle_energy += idle;
    if (!checking::is_within(energy, device.energy)) {
      listing.report(Rule::energy,
                     fmt::format("{} uses {}{}, over its energy budget of {}", in_quotes(device.id),
                                 format_energy_like(energy, device.energy, digits),
                                 idle_part(idle, device.energy),
                                 format_energy_like(device.energy, device.energy, digits)));
    }
  }
}

void check_totals(Listing& listing, const Figures& figures) {
  const Model& model = listing.model;
  if (!checking::is_within(figures.energy, model.max_energy())) {
    listing.report(Rule::energy,
                   fmt::format("the workflow uses {}{}, over its energy limit of {}",
                               format_energy_like(figures.energy, model.max_energy(), digits),
                               idle_part(figures.idle_energy, model.max_energy()),
                               format_energy_like(model.max_energy(), model.max_energy(), digits)));
  }
  if (!checking::is_within(-figures.log_reliability, -model.min_log_reliability())) {
    listing.report(Rule::reliability,
                   fmt::format("the workflow has reliability {}, below its limit of {}",
                               format_reliability(-std::expm1(figures.log_reliability), 6),
                               format_reliability(-std::expm1(model.min_log_reliability()), 6)));
  }
}

void check_stated_figures(Listing& listing, const Result& result, double last_finish,
                          const Figures& figures) {
  const auto compare = [&](std::string_view key, std::optional<double> stated, double actual,
                           double least_scale = 0) {
    if (stated && !(std::abs(*stated - actual) <= 1e-6 * std::max(std::abs(actual), least_scale))) {
      listing.report(
          Rule::figures,
          fmt::format("the result gives {} as {}, but its schedule has {}", key, *stated, actual));
    }
  };
  compare("latency", result.latency, last_finish);
  compare("worst_latency", result.worst_latency, figures.latency);
  compare("energy", result.energy, figures.energy);
  compare("reliability", result.reliability, std::exp(figures.log_reliability));
  compare("log_reliability", result.log_reliability, figures.log_reliability);
  const Ranges& ranges = result.ranges;
  if (ranges.latency && ranges.energy && ranges.log_reliability) {
    const Objective objective = make_objective(result.weights, ranges);
    compare("objective", result.objective, objective(figures),
            1 + 1e-6 * std::abs(objective.constant));
  }
}

} // namespace

std::vector<Violation> find_violations(const Model& model, const Result& result) {
  if (result.schedule.empty()) {
    return {{Rule::placement, "the result holds no schedule"}};
  }
  if (!result.is_timed) {
    return {{Rule::placement, "the schedule has no times; score() works them out"}};
  }
  Listing listing = checking::list_copies(model, result);
  Figures figures;
  double last_finish = 0;
  for (int task = 0; task < model.task_count(); ++task) {
    figures.log_reliability += checking::check_duplication(listing, task);
    for (const Listed& copy : listing.copies[task]) {
      checking::check_start(listing, copy);
      checking::check_finish(listing, copy, copy.finish);
      last_finish = std::max(last_finish, copy.finish);
    }
  }
  checking::check_fixed_levels(listing);
  const checking::Traffic traffic = checking::check_traffic(listing, result);
  checking::check_resources(listing, traffic);
  figures.latency = last_finish;
  // A schedule that is broken at its stated times has no plan to speak of, and no figures.
  if (model.overruns() > 0 && listing.violations.empty()) {
    figures.latency =
        checking::check_overruns(listing, traffic, result.waits).value_or(last_finish);
  }
  check_energy(listing, traffic, figures);
  check_totals(listing, figures);
  if (listing.violations.empty()) {
    check_stated_figures(listing, result, last_finish, figures);
  }
  return std::move(listing.violations);
}

std::vector<Violation> check(const Problem& problem, const Result& result) {
  return find_violations(Model(problem, result.duplication, result.limits), result);
}

} // namespace tercet
