#include "solve/explain/repair.hpp"

#include "solve/explain/tightening.hpp"
#include "solve/explain/trial.hpp"

namespace tercet::explain {
namespace {

/// Lifts every limit, and puts back as many as it can.
std::optional<Repair> repair_several(const Model& model, const Control& control) {
  constexpr std::size_t most_changes = 50;
  std::vector<Limit> lifted = limits_of(model);
  std::optional<Schedule> schedule = try_changes(model, lifting(lifted), control).schedule;
  if (!schedule) {
    return std::nullopt;
  }
  const Control share = control.share(0.6);
  bool is_proved = true;
  const bool finished = thin_out(lifted, share, [&](const std::vector<Limit>& rest) {
    const Outcome outcome = try_changes(model, lifting(rest), share);
    is_proved = is_proved && (outcome.schedule || outcome.is_infeasible());
    schedule = outcome.schedule ? outcome.schedule : schedule;
    return outcome.schedule.has_value();
  });
  if (lifted.size() > most_changes) {
    return std::nullopt;
  }
  std::optional<Repair> repair = tighten(model, lifted, std::move(*schedule), control);
  if (repair) {
    repair->is_least = repair->is_least && is_proved && finished && !thresholds_can_help(model);
  }
  return repair;
}

std::optional<Repair> repair_duplication(const Model& model, const Control& control) {
  const bool may_help =
      model.duplication() == Duplication::none || model.min_log_reliability() > -unlimited;
  for (const Duplication rule : {Duplication::selective, Duplication::optional}) {
    if (may_help && rule != model.duplication() && model.duplication() != Duplication::optional &&
        try_changes(model.with_duplication(rule), {}, control).schedule) {
      return Repair{.duplication = rule};
    }
  }
  return std::nullopt;
}

} // namespace

std::vector<Repair> find_repairs(const Model& model, const Conflict& conflict,
                                 const Control& control) {
  constexpr std::size_t most_repairs = 6;
  std::vector<Repair> repairs;
  const Control singly = control.share(0.8);
  for (const Limit limit : conflict.limits) {
    if (repairs.size() == most_repairs || singly.should_stop()) {
      break;
    }
    const Control share = singly.share(limit == conflict.limits.back() ? 1 : 0.5);
    auto schedule = try_changes(model, lifting({limit}), share).schedule;
    if (auto repair =
            schedule ? tighten(model, {limit}, std::move(*schedule), share) : std::nullopt) {
      repairs.push_back(std::move(*repair));
    }
  }
  if (repairs.empty() && !conflict.limits.empty()) {
    if (auto repair = repair_several(model, control)) {
      repairs.push_back(std::move(*repair));
    }
  }
  if (auto repair = repair_duplication(model, control)) {
    repairs.push_back(std::move(*repair));
  }
  return repairs;
}

} // namespace tercet::explain
