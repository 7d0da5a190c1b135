#include "solve/lagrangian/cases.hpp"

#include <algorithm>
#include <functional>

namespace tercet::lagrangian {
namespace {

/// What the cases need to know of a member, over all its options.
struct Member {
  int copy = 0;
  double bound_elsewhere = unlimited;
  double least_finish = unlimited;      ///< On the spot's device.
  double least_time_to_end = unlimited; ///< Likewise, from its start.
  bool has_fixed_turns = false; ///< Its task's other copy is a member too, and slot 0 goes first.
};

Member describe(const Instance& instance, const Node& node, int copy, Spot spot, bool with_other) {
  const int task = task_of(copy);
  const int slot = slot_of(copy);
  Member member{.copy = copy, .has_fixed_turns = with_other};
  for (const Option& option : node.options_of(task)) {
    const Mode& mode = instance.modes[option.mode];
    if (mode.device[slot] != spot.device || !mode.occupies(slot)) {
      member.bound_elsewhere = std::min(member.bound_elsewhere, option.bound);
      continue;
    }
    member.least_finish = std::min(member.least_finish, option.head(slot) + mode.time[slot]);
    member.least_time_to_end =
        std::min(member.least_time_to_end, mode.time[slot] + option.tail(slot));
    if (mode.copies == 2 && mode.device[0] == mode.device[1]) {
      member.has_fixed_turns = member.has_fixed_turns && (mode.are_twins || mode.in_turn);
    }
    for (int choice = option.choice; choice < mode.end_choice && spot.pool != any_pool; ++choice) {
      if (instance.choices[choice].pool[slot] != spot.pool &&
          node.allows(instance, task, {option.mode, choice})) {
        member.bound_elsewhere =
            std::min(member.bound_elsewhere, option.bound + instance.regret(choice, option.choice));
        break;
      }
    }
  }
  return member;
}

/// An order after a task's second copy, or before its first, implies another of the same clash.
bool is_worth_trying(const Node& node, const Member& before, const Member& after) {
  return before.copy != after.copy &&
         before.least_finish + after.least_time_to_end <= node.latency.high &&
         !(before.has_fixed_turns && slot_of(before.copy) == 1) &&
         !(after.has_fixed_turns && slot_of(after.copy) == 0) &&
         !node.ordering.is_ruled_out(before.copy, after.copy);
}

Case order_case(const Instance& instance, const Node& node, const Draft& draft, int before,
                int after, double room) {
  const double per_second = instance.objective.per_second;
  const double latency = std::max(draft.figures.latency, node.latency.low);
  const double end =
      draft.finish(instance, before) + draft.time(instance, after) + draft.tail[after];
  double rise = per_second * std::max(0.0, end - latency);
  if (end > node.latency.high) {
    rise = std::max(rise, room / 2); // Some mode will have to change.
  }
  // Among orders that delay nothing, the one that leaves most slack is the likeliest to work.
  rise += 1e-6 * room * end / latency;

  double freedom = std::max(0.0, 1 - rise / room);
  const double old_end = std::max(draft.finish(instance, before) + draft.tail[before],
                                  draft.finish(instance, after) + draft.tail[after]);
  const double latest =
      std::min(node.latency.high, per_second > 0 ? latency + room / per_second : unlimited);
  if (latest > old_end) {
    freedom = std::clamp((latest - end) / (latest - old_end), 0.0, freedom);
  }
  return {{Decision::Kind::in_order, before, after}, rise, freedom};
}

} // namespace

void list_cases(const Instance& instance, const Node& node, const Draft& draft, Spot spot,
                std::span<const int> members, double room, std::vector<Case>& cases) {
  thread_local std::vector<Member> described;
  described.clear();
  cases.clear();
  for (const int copy : members) {
    described.push_back(describe(instance, node, copy, spot,
                                 std::ranges::find(members, copy ^ 1) != members.end()));
    const double rise = std::max(0.0, described.back().bound_elsewhere - node.bound);
    const int rival = copy == members.back() ? members.front() : members.back();
    cases.push_back({{Decision::Kind::on_spot, copy, rival, spot, false},
                     rise < room ? rise : unlimited,
                     std::max(0.0, 1 - rise / room)});
  }
  for (const Member& before : described) {
    for (const Member& after : described) {
      if (is_worth_trying(node, before, after)) {
        cases.push_back(order_case(instance, node, draft, before.copy, after.copy, room));
      }
    }
  }

  const auto orders = cases.begin() + std::ssize(members);
  std::ranges::sort(cases.begin(), orders, std::greater<>(), &Case::rise);
  std::ranges::sort(orders, cases.end(), {}, &Case::rise);
}

} // namespace tercet::lagrangian
