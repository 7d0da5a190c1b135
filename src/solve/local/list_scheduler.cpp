#include "solve/local/list_scheduler.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace tercet::local {
namespace {

/// Beyond this many overruns, everything is scheduled as if it were late.
constexpr int most_layers = 8;

/// Cheap where little has changed since the last time. Returns the first place that has.
template <class Less> int sort_again(std::vector<int>& items, Less is_less) {
  auto moves_left = 8 * std::ssize(items);
  auto first = items.end();
  for (auto next = items.begin(); next != items.end(); ++next) {
    for (auto at = next; at != items.begin() && is_less(*at, at[-1]); --at, --moves_left) {
      std::iter_swap(at, at - 1);
      first = std::min(first, at - 1);
    }
    if (moves_left < 0) {
      std::ranges::sort(items, is_less);
      return 0;
    }
  }
  return static_cast<int>(first - items.begin());
}

} // namespace

ListScheduler::ListScheduler(const compile::Index& index)
    : selection(index, compile::Selection::Derived::follow), index_(index), network_(index.network),
      first_length_(network_.overruns > most_layers ? index.quantities.late_length(0) : 0),
      starts_(index.activity_count()), ends_(starts_.size()), tails_(starts_.size()),
      lanes_of_(starts_.size(), absent), taken_(selection.options()), by_start_(starts_.size()) {
  std::iota(by_start_.begin(), by_start_.end(), 0);
  for (int activity = 0; activity < index.activity_count(); ++activity) {
    const int block = index.is_copy(activity) ? index.seat_of(activity).block : absent;
    const auto conditions = index.conditions_of(activity);
    const int end = index.first_lag(activity + 1);
    const bool has_turn = end > index.first_lag(activity) && network_.lags[end - 1].is_turn;
    entries_.push_back({index.first_lag(activity), end - (has_turn ? 1 : 0), 0, block,
                        conditions.empty() ? compile::no_choice : conditions[0],
                        block != absent && index.links(activity, compile::forward).empty(),
                        network_.activities[activity].release,
                        network_.activities[activity].deadline});
    items_.push_back(block == absent ? activity : std::ranges::max(index.blocks[block].activities));
    if (items_.back() == activity) {
      list.push_back(activity);
    }
  }
  for (const compile::Lag& lag : network_.lags) {
    if (index.is_copy(lag.from) && index.is_copy(lag.to)) {
      arcs_.push_back({lag.from, lag.to, static_cast<int>(sources_.size())});
    }
    sources_.push_back(lag.from);
  }
  marks_.resize(list.size() + 1);
  list_claims();
}

void ListScheduler::list_claims() {
  std::vector<Claim> kinds; // By resource.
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
    ready = std::max(ready, ends_[sources_[lag]] + delays[lag]);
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
  const std::array ready{ready_time(activities[0]),
                         activities[1] == absent ? 0 : ready_time(activities[1])};
  taken_[block] = selected + 1 < mode.end_option ? choose_option(block, ready, totals) : selected;
  const double reach =
      try_option(activities, mode, index_.blocks.option(taken_[block]).picks, ready, true, totals);
  totals.reach = reach == unlimited ? totals.reach : std::max(totals.reach, reach);
  const double end = std::max(ends_[activities[0]], ends_[items_[activities[0]]]);
  totals.latency = std::max(totals.latency, end);
  totals.ends += end;
  if (const double deadline = entries_[activities[0]].deadline; end > deadline) {
    totals.excess += 1 - deadline / end;
  }
  totals.tardiness += entries_[activities[0]].is_last && end > target ? end - target : 0;
}

bool ListScheduler::run(int from, double latest) {
  forget_from(from);
  Totals totals = marks_[built_];
  totals.reach = 0; // The tails may have changed since.
  undo(totals.bookings);
  const int first = built_;
  const int count = static_cast<int>(list.size());
  int at = built_;
  for (; at < count && totals.reach <= latest; marks_[++at] = totals) {
    const int item = list[at];
    const Entry& entry = entries_[item];
    if (entry.block != absent) {
      place_task(entry.block, totals);
      totals.bookings = booked_.size();
      work_ += 25;
      continue;
    }
    const double ready = ends_[sources_[entry.first_lag]] + selection.delay(entry.first_lag);
    if (length(item) == 0 || entry.medium == compile::no_choice) {
      starts_[item] = ready;
      ends_[item] = ready + length(item);
      lanes_of_[item] = absent;
    } else {
      const std::span<Claim> needs = claims(item, selection.picks()[entry.medium]);
      book(item, needs, ready, earliest_start(needs, ready, length(item)), totals);
      totals.bookings = booked_.size();
    }
  }
  built_ = at;
  work_ += 30 + (built_ - first) * (8 + 2 * std::ssize(sources_) / count);
  return built_ == count;
}

const std::vector<int>& ListScheduler::by_start() {
  sort_again(by_start_, [&](int a, int b) {
    return starts_[a] != starts_[b] ? starts_[a] < starts_[b]
                                    : std::pair(ends_[a], a) < std::pair(ends_[b], b);
  });
  work_ += 8 * std::ssize(by_start_);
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
        start = std::max(start, scratch_[sources_[lag]] + selection.delay(lag));
      }
      scratch_[activity] =
          std::max(start + length(activity),
                   starts[activity] + selection.value(index_.quantities.late_length(activity)));
      starts[activity] = start;
    }
    work_ += 10 * std::ssize(starts_) + 3 * std::ssize(sources_);
  }
  return std::ranges::max(scratch_);
}

void ListScheduler::write(compile::Solution& solution) {
  solution.picks = selection.picks();
  solution.starts = starts_;
  solution.ends = ends_;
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

void ListScheduler::select(const std::vector<int>& options) {
  for (int block = 0; block < index_.blocks.size(); ++block) {
    if (!network_.choices[index_.blocks[block].roots[0]].is_derived()) {
      work_ += options[block] == selection.options()[block] ? 3 : 200;
      selection.take(block, options[block]);
    }
  }
  selection.add_up();
  find_tails();
  built_ = 0;
}

double ListScheduler::find_tails() {
  std::ranges::fill(tails_, 0);
  for (auto arc = arcs_.rbegin(); arc != arcs_.rend(); ++arc) {
    tails_[arc->from] =
        std::max(tails_[arc->from], selection.delay(arc->lag) + length(arc->to) + tails_[arc->to]);
  }
  horizon_ = 0;
  for (int block = 0; block < index_.blocks.size(); ++block) {
    if (const int copy = index_.blocks[block].activities[0]; copy != absent) {
      horizon_ = std::max(horizon_, entries_[copy].release + length(copy) + tails_[copy]);
    }
  }
  work_ += 2 * index_.blocks.size() + 4 * std::ssize(arcs_);
  return horizon_;
}

void ListScheduler::sort_by(const std::vector<double>& keys) {
  scratch_.assign(keys.size(), unlimited);
  for (int activity = 0; activity < std::ssize(keys); ++activity) {
    const int item = items_[activity];
    scratch_[item] = std::min(scratch_[item], keys[activity]);
    if (item != activity) {
      continue;
    }
    for (const int own : activities_of(item)) {
      for (int lag = own == absent ? 0 : index_.first_lag(own); lag < index_.first_lag(own + 1);
           ++lag) {
        scratch_[item] = std::max(scratch_[item], scratch_[items_[sources_[lag]]]);
      }
    }
  }
  forget_from(sort_again(list, [&](int a, int b) {
    return scratch_[a] != scratch_[b] ? scratch_[a] < scratch_[b] : a < b;
  }));
  work_ += 15 * std::ssize(keys) + 2 * std::ssize(sources_);
}

void ListScheduler::sort_by_tails() {
  std::vector<double> keys(tails_.size());
  for (int activity = 0; activity < std::ssize(keys); ++activity) {
    keys[activity] = -length(activity) - tails_[activity];
  }
  for (int lag = static_cast<int>(sources_.size());
       lag-- > 0;) { // A hop is as urgent as what it leads to.
    if (const int hop = sources_[lag]; !index_.is_copy(hop)) {
      keys[hop] =
          std::min(keys[hop], keys[network_.lags[lag].to] - selection.delay(lag) - length(hop));
    }
  }
  sort_by(keys);
}

void ListScheduler::try_options(const std::vector<int>& options, Incumbent& incumbent) {
  select(options);
  sort_by_tails();
  const double rate = network_.objective.per_second;
  const double room = incumbent.value() - selection.cost();
  if (selection.broken_bans() == 0 && run(0, rate > 0 ? room / rate : unlimited) &&
      totals().excess == 0 && totals().latency <= network_.deadline &&
      totals().regret + rate * totals().latency < room) {
    compile::Solution solution;
    write(solution);
    offer(solution, incumbent);
  }
}

} // namespace tercet::local
