#include "solve/tree/cases.hpp"

#include <algorithm>

namespace tercet::tree {

Cases::Cases(const compile::Index& index, relaxation::Relaxation& relaxation)
    : index_(index), relaxation_(relaxation), draft_(relaxation.draft()) {}

int Cases::block_of(int activity) const {
  return index_
      .seat_of(index_.is_copy(activity) ? activity
                                        : relaxation_.windows().hops().sender_of(activity))
      .block;
}

/// That the choice takes another option than in the draft, if the node has one.
void Cases::add_move(const Node& node, int choice, int rival, std::vector<Case>& cases) const {
  const Blocks& blocks = index_.blocks;
  const Blocks::Axis& axis = blocks.axis(choice);
  const int pick = draft_.selection().picks()[choice];
  double bound = unlimited;
  for (const Candidate& candidate :
       axis.block == absent ? std::span<const Candidate>() : node.of(axis.block)) {
    if (axis.line(candidate.picks) != pick) {
      bound = std::min(bound, candidate.bound);
    } else if (!axis.is_coarse) {
      static_cast<void>(candidate.any_option([&](int option) {
        const bool differs = axis.line(blocks.option(option).picks) != pick;
        const double regret = blocks.option(option).cost - blocks.option(candidate.option).cost;
        bound = differs ? std::min(bound, candidate.bound + regret) : bound;
        return differs;
      }));
    }
  }
  const auto is_listed = [&](const Case& known) { return known.decision.subject == choice; };
  if (bound != unlimited && std::ranges::none_of(cases, is_listed)) {
    const double rise = std::clamp(bound - node.bound, 0.0, room_);
    cases.push_back({{Decision::Kind::picks, choice, pick, false, 0, {axis.block, rival}},
                     rise,
                     1 - rise / room_});
  }
}

Case Cases::order_case(const Node& node, const Order& order) const {
  const auto [before, after, run] = order;
  const double per_second = index_.network.objective.per_second;
  const double latency = std::max(draft_.latency(), node.latency.low);
  const double end = draft_.ends()[before] + order.delay(index_.network) +
                     draft_.selection().length(after) + draft_.tail(after);
  double rise = per_second * std::max(0.0, end - latency);
  if (end > node.latency.high) {
    rise = std::max(rise, room_ / 2); // Some mode will have to change.
  }
  // Among orders that delay nothing, the one that leaves most slack is the likeliest to work.
  rise += 1e-6 * room_ * end / latency;
  double freedom = std::max(0.0, 1 - rise / room_);
  const double old_end = std::max(draft_.ends()[before] + draft_.tail(before),
                                  draft_.ends()[after] + draft_.tail(after));
  const double latest =
      std::min(node.latency.high, per_second > 0 ? latency + room_ / per_second : unlimited);
  if (latest > old_end) {
    freedom = std::clamp((latest - end) / (latest - old_end), 0.0, freedom);
  }
  return {{Decision::Kind::in_order, before, after, true, run, {block_of(before), block_of(after)}},
          rise,
          freedom};
}

void Cases::list(const Node& node, const compile::Resource& resource,
                 std::span<const Clashes::Member> members, std::vector<Case>& cases) {
  room_ = std::max(relaxation_.cutoff() - node.bound, 1e-300);
  cases.clear();
  windows_.clear();
  for (const Clashes::Member& member : members) {
    const compile::Use& use = *member.use;
    const int rival =
        block_of((&member == &members.back() ? members.front() : members.back()).use->activity);
    windows_.push_back(relaxation_.windows().of_use(node, use, resource.site));
    if (index_.is_copy(use.activity)) {
      add_move(node, use.when.choice, rival, cases);
    } else if (!node.is_sure(index_, use.when)) {
      const compile::Message& message = relaxation_.windows().hops().message_of(use.activity);
      add_move(node, message.origin, rival, cases);
      add_move(node, message.destination, rival, cases);
    }
  }
  const auto moves = std::ssize(cases);
  for (std::size_t first = 0; first < members.size(); ++first) {
    for (std::size_t second = 0; second < members.size(); ++second) {
      const Order order = members[first].before(members[second]);
      const double through = windows_[first].head + windows_[first].length +
                             order.delay(index_.network) + windows_[second].length +
                             windows_[second].tail;
      if ((order.before != order.after || order.run > 0) &&
          through <= (1 + 1e-14) * node.latency.high &&
          std::ranges::count(node.covered_orders, order) == 0) {
        cases.push_back(order_case(node, order));
      }
    }
  }
  std::ranges::sort(cases.begin(), cases.begin() + moves, std::greater<>(), &Case::rise);
  std::ranges::sort(cases.begin() + moves, cases.end(), {}, &Case::rise);
}

} // namespace tercet::tree
