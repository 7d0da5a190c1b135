#include "solve/local/list_scheduler.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace tercet::local {
namespace {

/// Beyond this many overruns, everything is scheduled as if it were late.
constexpr int most_layers = 8;

} // namespace

ListScheduler::ListScheduler(const compile::Index& index)
    : selection(index, compile::Selection::Derived::follow), list(index), index_(index),
      network_(index.network),
      first_length_(network_.overruns > most_layers ? index.quantities.late_length(0) : 0),
      starts_(index.activity_count()), ends_(starts_.size()), tails_(starts_.size()),
      lanes_of_(starts_.size(), absent), taken_(selection.options()), marks_(1),
      run_options_(taken_.size(), absent),
      has_alternatives_(index.blocks.mode(index.blocks.mode_count() - 1).end_option >
                        index.blocks.mode_count()) {
  for (int activity = 0; activity < index.activity_count(); ++activity) {
    const int block = index.is_copy(activity) ? index.seat_of(activity).block : absent;
    const auto conditions = index.conditions_of(activity);
    const int end = index.first_lag(activity + 1);
    const auto children = index.links(activity, compile::forward);
    const bool has_turn = end > index.first_lag(activity) && network_.lags[end - 1].is_turn;
    entries_.push_back({index.first_lag(activity), end - (has_turn ? 1 : 0), 0, block,
                        conditions.empty() ? compile::no_choice : conditions[0], absent,
                        children.empty() ? absent : children[0].block,
                        network_.activities[activity].release,
                        network_.activities[activity].deadline});
  }
  for (int number = 0; const compile::Message& message : network_.messages) {
    for (int hop = message.first_hop; hop < message.end_hop; ++hop) {
      entries_[hop].message = number;
    }
    ++number;
  }
  for (const compile::Lag& lag : network_.lags) {
    if (index.is_copy(lag.from) && index.is_copy(lag.to)) {
      arcs_.push_back({lag.from, lag.to, static_cast<int>(&lag - network_.lags.data())});
    }
  }
  list_claims();
}

std::vector<ListScheduler::Claim> ListScheduler::add_calendars() {
  std::vector<Claim> kinds;
  for (const compile::Resource& resource : network_.resources) {
    const bool is_pool = resource.scope == compile::Resource::Scope::part;
    if (resource.scope == compile::Resource::Scope::implied) {
      kinds.push_back({absent});
    } else if (is_pool || resource.is_exclusive()) {
      kinds.push_back(
          {static_cast<int>(lanes_.size()), is_pool ? static_cast<int>(resource.capacity) : 1});
      lanes_.insert(lanes_.end(), kinds.back().lanes, Lane(network_.period));
    } else {
      kinds.push_back({static_cast<int>(profiles_.size())});
      profiles_.emplace_back(resource.capacity, network_.period);
    }
  }
  return kinds;
}

void ListScheduler::list_claims() {
  const std::vector<Claim> kinds = add_calendars();
  for (int activity = 0; activity < index_.activity_count(); ++activity) {
    entries_[activity].first_pick = static_cast<int>(first_claims_.size());
    const int root =
        index_.is_copy(activity) ? network_.activities[activity].seat : entries_[activity].medium;
    for (int pick = 0; pick < (root == compile::no_choice ? 1 : network_.choices[root].size());
         ++pick) {
      first_claims_.push_back(static_cast<int>(claims_.size()));
      for (const int choice : index_.conditions_of(activity)) {
        const int option = choice == root ? pick : index_.blocks.axis(choice).line({pick, pick});
        for (const auto& [resource, use] : index_.holdings(choice, option)) {
          if (kinds[resource].first != absent) {
            claims_.push_back(kinds[resource]);
            claims_.back().amount = network_.resources[resource].uses[use].amount;
          }
        }
      }
    }
  }
  first_claims_.push_back(static_cast<int>(claims_.size()));
  work_ += 20 * std::ssize(first_claims_) + 100 * index_.quantities.first_use();
}

Pair ListScheduler::lanes_for(int activity, int pick) const {
  const int* first = &first_claims_[entries_[activity].first_pick + pick];
  if (first[0] == first[1] || claims_[first[0]].lanes == 0) {
    return {};
  }
  return {claims_[first[0]].first, claims_[first[0]].first + claims_[first[0]].lanes};
}

inline double ListScheduler::ready_time(int activity) const {
  const Entry& entry = entries_[activity];
  const double* delays = selection.values().data() + index_.quantities.delay(0);
  double ready = entry.release;
  for (int lag = entry.first_lag; lag < entry.end_lag; ++lag) {
    ready = std::max(ready, ends_[index_.source_of(lag)] + delays[lag]);
  }
  return ready;
}

inline double ListScheduler::earliest_start(std::span<Claim> claims, double ready, double length) {
  if (claims.size() == 1 && claims[0].lanes == 1) {
    claims[0].chosen = claims[0].first;
    const double start = lanes_[claims[0].first].earliest_start(ready, length);
    work_ += network_.period == unlimited ? 10 : 40;
    return start - ready < network_.period ? start : unlimited;
  }
  double start = ready;
  // Each claim in turn moves the start on, until all agree.
  for (std::size_t at = 0, agreed = 0; agreed < claims.size();
       at = at + 1 == claims.size() ? 0 : at + 1) {
    Claim& claim = claims[at];
    double free = claim.lanes > 0
                      ? unlimited
                      : profiles_[claim.first].earliest_start(start, length, claim.amount);
    for (int lane = claim.first; lane < claim.first + claim.lanes && free > start; ++lane) {
      if (const double own = lanes_[lane].earliest_start(start, length); own < free) {
        free = own;
        claim.chosen = lane;
      }
    }
    work_ += (network_.period == unlimited ? 8 : 30) * (claim.lanes > 0 ? 1 + claim.lanes / 2 : 4);
    if (free - ready >= network_.period) {
      return unlimited;
    }
    agreed = free > start ? 1 : agreed + 1;
    start = free;
  }
  return start;
}

/// What finds no room in the period starts when it is ready, and counts as an excess.
inline void ListScheduler::book(int activity, std::span<Claim> claims, double ready, double start,
                                Totals& totals) {
  starts_[activity] = start == unlimited ? ready : start;
  ends_[activity] = starts_[activity] + length(activity);
  lanes_of_[activity] = absent;
  if (start == unlimited) {
    totals.excess += 1e-3 + length(activity) / network_.period;
    return;
  }
  for (const Claim& claim : claims) {
    if (claim.lanes > 0) {
      lanes_[claim.chosen].add(activity, start, ends_[activity]);
      lanes_of_[activity] = lanes_of_[activity] == absent ? claim.chosen : lanes_of_[activity];
    } else {
      profiles_[claim.first].add(start, ends_[activity], claim.amount);
    }
    booked_.push_back({claim.lanes > 0 ? claim.chosen : ~claim.first, activity});
  }
}

void ListScheduler::undo(std::size_t bookings) {
  for (; booked_.size() > bookings; booked_.pop_back()) {
    const auto [lane, activity] = booked_.back();
    lane < 0 ? profiles_[~lane].remove_last() : lanes_[lane].remove(activity);
  }
}

/// Returns the least latency that the option leaves. Its bookings stay only if it `keeps` them.
inline double ListScheduler::try_option(const Pair& activities, const Blocks::Mode& mode,
                                        const Pair& picks, const std::array<double, 2>& ready,
                                        bool keeps, Totals& totals) {
  const std::size_t before = booked_.size();
  Totals unused;
  double reach = 0;
  for (int side = 0; side < 2 && activities[side] != absent; ++side) {
    const int activity = activities[side];
    const double own =
        side == 1 && mode.is_in_turn ? std::max(ready[1], ends_[activities[0]]) : ready[side];
    const std::span<Claim> needs = claims(activity, picks[side]);
    const double start = earliest_start(needs, own, length(activity));
    reach = std::max(reach, start + length(activity) + tails_[activity]);
    if (keeps || (side == 0 && activities[1] != absent && mode.sites[0] == mode.sites[1])) {
      book(activity, needs, own, start, keeps ? totals : unused);
    }
  }
  if (!keeps) {
    undo(before);
  }
  return reach;
}

/// Slack that a task uses up is lost to those after it, so a wait costs a little even before it
/// delays the end.
int ListScheduler::choose_option(int block, const std::array<double, 2>& ready, Totals& totals) {
  constexpr double slack_share = 0.02;
  const Pair& activities = index_.blocks[block].activities;
  const Blocks::Mode& mode = selection.mode(block);
  const int selected = selection.options()[block];
  const Blocks::Option& first = index_.blocks.option(selected);
  const double horizon = std::max(horizon_, totals.reach);
  double unhindered = ready[0] + length(activities[0]) + tails_[activities[0]];
  if (activities[1] != absent) {
    unhindered = std::max(unhindered, ready[1] + length(activities[1]) + tails_[activities[1]]);
  }
  const auto cost_of = [&](double reach) {
    return reach == unlimited ? unlimited
                              : network_.objective.per_second *
                                        (std::max(0.0, reach - horizon) + slack_share * reach) +
                                    (reach > network_.deadline ? reach / network_.deadline : 0);
  };
  int best = selected;
  std::pair least(unlimited, unlimited); // The cost, and the reach.
  for (int option = selected; option < mode.end_option && least.second > unhindered * (1 + 1e-15);
       ++option) {
    const auto& [picks, cost, usage] = index_.blocks.option(option);
    if (option > selected && cost - first.cost + cost_of(unhindered) > least.first) {
      break;
    }
    if (!index_.has_fine_budget || usage <= first.usage) {
      const double reach = try_option(activities, mode, picks, ready, false, totals);
      if (const std::pair own(cost - first.cost + cost_of(reach), reach); own < least) {
        least = own;
        best = option;
      }
    }
  }
  totals.regret += index_.blocks.option(best).cost - first.cost;
  return best;
}

inline void ListScheduler::place_task(int block, Totals& totals) {
  const Pair& activities = index_.blocks[block].activities;
  const Blocks::Mode& mode = selection.mode(block);
  const int selected = selection.options()[block];
  const int child = entries_[activities[0]].first_child;
  const bool waits =
      manner_.keeps_order && child != absent && selection.mode(child).sites == mode.sites;
  const double floor = waits ? totals.last_start : 0;
  const std::array ready{std::max(floor, ready_time(activities[0])),
                         activities[1] == absent ? 0 : std::max(floor, ready_time(activities[1]))};
  taken_[block] = selected + 1 < mode.end_option ? choose_option(block, ready, totals) : selected;
  const double reach =
      try_option(activities, mode, index_.blocks.option(taken_[block]).picks, ready, true, totals);
  totals.reach = reach == unlimited ? totals.reach : std::max(totals.reach, reach);
  const double end = std::max(ends_[activities[0]], ends_[list.item_of(activities[0])]);
  totals.last_start = std::min(starts_[activities[0]], starts_[list.item_of(activities[0])]);
  totals.latency = std::max(totals.latency, end);
  totals.ends += end;
  if (const double deadline = entries_[activities[0]].deadline; end > deadline) {
    totals.excess += 1 - deadline / end;
  }
  totals.tardiness += child == absent && end > manner_.target ? end - manner_.target : 0;
}

inline void ListScheduler::place_hop(int hop, Totals& totals) {
  const Entry& entry = entries_[hop];
  const double ready = ends_[index_.source_of(entry.first_lag)] + selection.delay(entry.first_lag);
  if (length(hop) == 0 || entry.medium == compile::no_choice) {
    starts_[hop] = ready;
    ends_[hop] = ready + length(hop);
    lanes_of_[hop] = absent;
  } else {
    const std::span<Claim> needs = claims(hop, selection.picks()[entry.medium]);
    book(hop, needs, ready, earliest_start(needs, ready, length(hop)), totals);
  }
}

void ListScheduler::set_manner(const Manner& manner) {
  marks_.resize(std::exchange(manner_, manner) == manner ? marks_.size() : 1);
}

bool ListScheduler::run(double latest) {
  marks_.resize(std::min<std::size_t>(marks_.size(), follow_changes() + 1));
  if (has_stale_tails_ && (latest != unlimited || has_alternatives_)) {
    find_tails();
  }
  if (horizon_ > latest) {
    return false;
  }
  Totals totals = marks_.back();
  totals.reach = 0; // The tails may have changed since.
  undo(totals.bookings);
  for (auto at = marks_.size() - 1; at < run_items_.size() && totals.reach <= latest; ++at) {
    if (const Entry& entry = entries_[run_items_[at]]; entry.block != absent) {
      place_task(entry.block, totals);
      work_ += 35 + 2 * (entry.end_lag - entry.first_lag);
    } else {
      place_hop(run_items_[at], totals);
      work_ += 15;
    }
    totals.bookings = booked_.size();
    marks_.push_back(totals);
  }
  return marks_.size() > run_items_.size();
}

const std::vector<int>& ListScheduler::by_start() {
  by_start_.clear();
  for (const int item : list.items()) {
    std::ranges::copy_if(list.activities_of(item), std::back_inserter(by_start_),
                         [](int own) { return own != absent; });
  }
  sort_again(by_start_, [&](int a, int b) {
    return starts_[a] != starts_[b] ? starts_[a] < starts_[b]
                                    : std::pair(ends_[a], a) < std::pair(ends_[b], b);
  });
  work_ += 25 * std::ssize(by_start_);
  return by_start_;
}

/// Layer k has each activity's latest end with k overruns.
double ListScheduler::worst_latency() {
  if (network_.overruns == 0 || network_.overruns > most_layers) {
    return totals().latency;
  }
  std::vector<int> previous(starts_.size(), absent);
  for (const Lane& lane : lanes_) {
    for (std::size_t at = 1; at < lane.bookings().size(); ++at) {
      int& known = previous[lane.bookings()[at].activity];
      const int other = lane.bookings()[at - 1].activity;
      known = known == absent || ends_[other] > ends_[known] ? other : known;
    }
  }
  std::vector<double> starts = starts_;
  scratch_ = ends_;
  for (int layer = 0; layer < network_.overruns; ++layer) {
    for (const int activity : layer == 0 ? by_start() : by_start_) {
      double start = std::max(starts[activity],
                              previous[activity] == absent ? 0 : scratch_[previous[activity]]);
      for (int lag = index_.first_lag(activity); lag < index_.first_lag(activity + 1); ++lag) {
        start = std::max(start, scratch_[index_.source_of(lag)] + selection.delay(lag));
      }
      scratch_[activity] =
          std::max(start + length(activity),
                   starts[activity] + selection.value(index_.quantities.late_length(activity)));
      starts[activity] = start;
    }
    work_ += 10 * std::ssize(starts_) + 3 * std::ssize(network_.lags);
  }
  return std::ranges::max(scratch_);
}

void ListScheduler::write(compile::Solution& solution) {
  solution.picks = selection.picks();
  solution.starts = starts_;
  solution.ends = ends_;
  for (const compile::Message& message : network_.messages) {
    for (int hop = message.first_hop; hop < message.end_hop && list.place(hop) == absent; ++hop) {
      const int lag = entries_[hop].first_lag;
      solution.starts[hop] = solution.ends[index_.source_of(lag)] + selection.delay(lag);
      solution.ends[hop] = solution.starts[hop] + length(hop);
    }
  }
  for (int block = 0; block < index_.blocks.size(); ++block) {
    for (int side = 0; side < 2 && index_.blocks[block].activities.at(side) != absent; ++side) {
      solution.picks[index_.blocks[block].roots.at(side)] =
          index_.blocks.option(taken_[block]).picks.at(side);
    }
  }
  work_ += 5 * std::ssize(starts_);
}

void ListScheduler::offer(const compile::Solution& solution, Incumbent& incumbent) {
  work_ += (network_.overruns > 0 ? 1000 + network_.overruns : 200) * std::ssize(starts_);
  incumbent.offer(compile::schedule_at(incumbent.model(), network_, solution));
}

void ListScheduler::try_options(const std::vector<int>& options, Incumbent& incumbent) {
  select(options);
  sort_by_tails();
  const double rate = network_.objective.per_second;
  const double room = incumbent.value() - selection.cost();
  if (selection.broken_bans() == 0 && run(rate > 0 ? room / rate : unlimited) &&
      totals().excess == 0 && totals().latency <= network_.deadline &&
      totals().regret + rate * totals().latency < room) {
    compile::Solution solution;
    write(solution);
    offer(solution, incumbent);
  }
}

} // namespace tercet::local
