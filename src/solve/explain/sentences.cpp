#include "solve/explain/sentences.hpp"

#include "model/wording.hpp"
#include "solve/explain/rounding.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace tercet::explain {
namespace {

/// The limit's value, and how much of an energy budget idle power takes.
std::string stated_text(const Model& model, Limit limit) {
  if (limit.kind == Kind::only_on) {
    std::vector<std::string> names = model.task(limit.owner).only_on;
    std::ranges::transform(names, names.begin(), in_quotes);
    return join_some(names, "or");
  }
  const std::string value = value_text(limit, value_of(model, limit));
  const double power = idle_power_under(model, limit);
  return power == 0
             ? value
             : fmt::format("{}, of which {} of idle power takes at least {}", value,
                           format_power(power), format_energy(power * least_idle_time(model)));
}

/// What a repaired period or deadline means.
std::string meaning_of(const Model& model, const Repair& repair, const Change& change) {
  if (change.limit.kind == Kind::period && change.value < 1) {
    // Rounded down, so that the rate works as printed too.
    return fmt::format(", or {:g} Hz",
                       round_looser({Kind::release}, 1 / change.value / without_noise));
  }
  if (change.limit.is_deadline() && model.overruns() > 0 && repair.changes.size() == 1) {
    return model.overruns() == all_overruns
               ? ", which holds even if everything runs late"
               : ", which holds with any " + count_of(model.overruns(), "overrun");
  }
  return {};
}

std::string_view least_or_not(const Repair& repair) {
  if (repair.changes.size() > 1) {
    return repair.is_least ? "all are needed, and none can be smaller"
                           : "together these work, but smaller changes might too";
  }
  if (repair.changes.front().limit.kind == Kind::only_on) {
    return "that is enough";
  }
  if (!repair.is_least) {
    return "this works, but a smaller change might too";
  }
  return repair.changes.front().limit.is_floor() ? "the most that works" : "the least that works";
}

} // namespace

std::string limit_name(const Model& model, Limit limit) {
  const auto of_device = [&](std::string_view budget) {
    return fmt::format("the {} of device {}", budget, in_quotes(model.device(limit.owner).id));
  };
  const auto of_task = [&](std::string_view key) {
    return fmt::format("the {} of task {}", key, in_quotes(model.task(limit.owner).id));
  };
  switch (limit.kind) {
  case Kind::deadline:
    return "the deadline";
  case Kind::period:
    return "the period";
  case Kind::overruns:
    return "the overruns";
  case Kind::task_deadline:
    return of_task("deadline");
  case Kind::release:
    return of_task("release");
  case Kind::only_on:
    return of_task("only_on");
  case Kind::max_energy:
    return "the workflow's max_energy";
  case Kind::min_reliability:
    return "the workflow's min_reliability";
  case Kind::energy:
    return of_device("energy");
  case Kind::memory:
    return of_device("memory");
  case Kind::storage:
    return of_device("storage");
  default:
    return of_task("min_reliability");
  }
}

std::string value_text(Limit limit, double value) {
  constexpr int digits = 6;
  switch (limit.kind) {
  case Kind::deadline:
  case Kind::period:
  case Kind::task_deadline:
  case Kind::release:
    return format_time(value, digits);
  case Kind::overruns:
    return value == all_overruns ? "all" : fmt::format("{:.0f}", value);
  case Kind::max_energy:
  case Kind::energy:
    return format_energy_like(value, value, digits);
  case Kind::memory:
  case Kind::storage:
    return format_size(value, digits);
  default:
    return fmt::format("{:.15g}", value);
  }
}

std::string change_text(const Model& model, const Change& change) {
  if (change.limit.kind == Kind::only_on) {
    return "drop " + limit_name(model, change.limit);
  }
  return fmt::format("{} {} to {}", change.limit.is_floor() ? "lower" : "raise",
                     limit_name(model, change.limit), value_text(change.limit, change.value));
}

std::string conflict_sentence(const Model& model, const Conflict& conflict) {
  if (conflict.limits.empty()) {
    return "Even with no limits, every way to place the tasks leaves an arc between two devices "
           "with no route; add links, which may relay, or let the tasks run on more devices.";
  }
  std::vector<std::string> names;
  for (auto next = conflict.limits.begin(); next != conflict.limits.end();) {
    constexpr int most_named = 4; // Of a kind, where few of them may matter.
    const auto count = std::count_if(next, conflict.limits.end(),
                                     [&](Limit limit) { return limit.kind == next->kind; });
    if (count > most_named && !conflict.is_irreducible) {
      const bool is_of_device = next->kind >= Kind::energy && next->kind <= Kind::storage;
      const std::string name = limit_name(model, *next);
      names.push_back(name.substr(0, name.find(" of ") + 4) +
                      count_of(count, is_of_device ? "device" : "task"));
      next += count;
    } else {
      names.push_back(fmt::format("{} ({})", limit_name(model, *next), stated_text(model, *next)));
      ++next;
    }
  }
  const std::string_view given =
      conflict.keeps_thresholds ? ", with the replicas that the tasks' thresholds call for" : "";
  if (names.size() == 1 && conflict.is_irreducible) {
    return fmt::format("No schedule meets {}{}.", names.front(),
                       given.empty() ? ", even with no other limit" : given);
  }
  return fmt::format("No schedule meets {}{}{}; {}.", join_some(names),
                     conflict.limits.size() > 1 ? " together" : "", given,
                     conflict.is_irreducible
                         ? "drop any one of these, and the rest of them can be met"
                         : "time ran out before this set was proved smallest");
}

std::string repair_sentence(const Model& model, const Repair& repair) {
  if (repair.duplication) {
    return repair.duplication == Duplication::optional
               ? "Repair: set duplication to optional, which lets any task have a replica."
               : "Repair: set duplication to selective, which gives a replica to a task that "
                 "misses its threshold.";
  }
  std::vector<std::string> changes;
  for (const Change& change : repair.changes) {
    changes.push_back(change_text(model, change) + meaning_of(model, repair, change));
  }
  std::string sentence = fmt::format("Repair: {} ({}).", join_words(changes), least_or_not(repair));
  if (repair.busiest && repair.busiest->seconds > 0) {
    sentence += fmt::format(" The busiest is then {}, for {} of each period.",
                            repair.busiest->resource, format_time(repair.busiest->seconds));
  }
  return sentence;
}

std::string join_some(std::vector<std::string> words, std::string_view conjunction) {
  constexpr std::size_t most_shown = 12;
  if (const std::size_t count = words.size(); count > most_shown + 1) {
    words.resize(most_shown);
    words.push_back(fmt::format("{} more", count - most_shown));
  }
  return join_words(words, conjunction);
}

} // namespace tercet::explain
