#include "solve/tree/clashes.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace tercet::tree {

Clashes::Clashes(const compile::Index& index)
    : index_(index), stays_(index.network.resources.size()) {}

/// The fewest members make the fewest branches, so the largest go first.
void Clashes::find_with(const compile::Resource& resource, const Member& newcomer) {
  const auto first = std::ssize(members_);
  for (const Stay& other : running_) {
    members_.push_back(other.member);
  }
  for (auto next = members_.begin() + first; next != members_.end(); ++next) {
    for (auto at = next; at != members_.begin() + first && at->use->amount > at[-1].use->amount;
         --at) {
      std::iter_swap(at, at - 1);
    }
  }
  int end = static_cast<int>(first);
  double total = newcomer.use->amount;
  for (int at = end; at < std::ssize(members_); ++at) {
    if ((total += members_[at].use->amount) > resource.capacity * (1 + 1e-14)) {
      members_.insert(members_.begin() + ++at, newcomer);
      clashes_.push_back({&resource, std::exchange(end, at + 1), at + 1});
      total = newcomer.use->amount;
    }
  }
  members_.resize(end);
}

void Clashes::sweep(const compile::Resource& resource, std::vector<Stay>& stays,
                    const relaxation::Draft& draft) {
  constexpr std::size_t enough_members = 4000;
  const auto holds = [&](const Order& order) {
    return draft.ends()[order.before] + order.delay(index_.network) <= draft.starts()[order.after];
  };
  std::ranges::sort(stays, {}, [](const Stay& stay) {
    return std::tuple(stay.start, stay.end > stay.start, stay.member.use->activity);
  });
  running_.clear();
  for (const Stay& newcomer : stays) {
    std::erase_if(running_,
                  [&](const Stay& other) { return holds(other.member.before(newcomer.member)); });
    // What is too short to move the clock may lie within the tolerance of another's start.
    if (members_.size() > enough_members || std::ranges::any_of(running_, [&](const Stay& other) {
          return holds(newcomer.member.before(other.member));
        })) {
      continue;
    }
    if (!running_.empty() && newcomer.start >= 0) {
      find_with(resource, newcomer.member);
    }
    running_.insert(std::ranges::upper_bound(running_, newcomer.end, std::greater<>(), &Stay::end),
                    newcomer);
  }
}

const std::vector<Clashes::Clash>& Clashes::find(const relaxation::Draft& draft) {
  const compile::Network& network = index_.network;
  for (int activity = 0; activity < index_.activity_count(); ++activity) {
    const double start = draft.starts()[activity];
    const double end = draft.ends()[activity];
    const bool has_period = network.period != unlimited;
    const int run = has_period ? -static_cast<int>(std::min(start / network.period, 1e9)) : 0;
    const double shift = has_period ? std::max(run * network.period, -start) : 0;
    index_.for_each_holding(activity, draft.selection().picks(), [&](compile::Index::Holding held) {
      const compile::Use* use = &network.resources[held.resource].uses[held.use];
      stays_[held.resource].push_back({start + shift, end + shift, {use, run}});
      if (end + shift > network.period) {
        stays_[held.resource].push_back(
            {start + shift - network.period, end + shift - network.period, {use, run - 1}});
      }
    });
  }
  clashes_.clear();
  members_.clear();
  for (std::size_t resource = 0; resource < stays_.size(); ++resource) {
    if (stays_[resource].size() > 1) {
      sweep(network.resources[resource], stays_[resource], draft);
    }
    stays_[resource].clear();
  }
  return clashes_;
}

} // namespace tercet::tree
