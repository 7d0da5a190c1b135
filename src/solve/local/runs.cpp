#include "solve/local/runs.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

namespace tercet::local {

using compile::Blocks;

bool Runs::suits(const compile::Index& index) {
  constexpr double most_breadth = 2.5;
  std::vector<double> ends(index.blocks.size());
  double work = 0;
  for (int block = 0; block < index.blocks.size(); ++block) {
    const auto [copy, replica] = index.blocks[block].activities;
    if (replica != compile::absent) {
      return false;
    }
    if (copy != compile::absent) {
      for (const compile::Index::Link& parent : index.links(copy, compile::backward)) {
        ends[block] = std::max(ends[block], ends[parent.block]);
      }
      ends[block] += index.network.activities[copy].length.least();
      work += index.network.activities[copy].length.least();
    }
  }
  return work <= most_breadth * std::ranges::max(ends);
}

Runs::Runs(const compile::Index& index, const std::vector<int>& list, const std::vector<int>& hosts)
    : index_(index), blocks_(index.blocks),
      per_second_(std::max(index.network.objective.per_second, 1e-9)), hosts_(hosts),
      places_(blocks_.size()) {
  for (const int item : list) {
    if (index.is_copy(item)) {
      order_.push_back(index.seat_of(item).block);
    }
  }
  std::set<int> sites;
  for (const int block : order_) {
    places_[block] = hosts[block] == block ? count_++ : 0;
    for (int mode = blocks_[block].first_mode; mode < blocks_[block].end_mode; ++mode) {
      sites.insert(blocks_.mode(mode).sites[0]);
    }
  }
  std::vector<char> is_passed(count_);
  ranks_.assign(index.activity_count(), -1);
  for (const int block : order_) {
    const int place = places_[block] = places_[hosts[block]];
    const double side = hosts[block] == block ? 0 : (is_passed[place] != 0 ? 0.25 : -0.25);
    is_passed[place] |= static_cast<char>(side == 0);
    for (const int copy : blocks_[block].activities) {
      ranks_[std::max(copy, blocks_[block].activities[0])] = place + side;
    }
  }
  sites_.assign(sites.begin(), sites.end());
}

double Runs::worth(const Blocks::Mode& mode) const {
  return blocks_.option(mode.first_option).cost +
         per_second_ * std::max(mode.lengths[0], mode.lengths[1]);
}

const Blocks::Mode& Runs::mode_on(int block, int site) const {
  const auto modes = std::span(&blocks_.mode(blocks_[block].first_mode),
                               blocks_[block].end_mode - blocks_[block].first_mode);
  return *std::ranges::min_element(modes, {}, [&](const Blocks::Mode& mode) {
    return std::pair(mode.sites != compile::Pair{site, site}, worth(mode));
  });
}

const Blocks::Mode& Runs::mode_in(int block, const Sites& sites) const {
  const double side = ranks_[blocks_[block].activities[0]] - places_[block];
  return mode_on(block, side == 0 ? sites[0] : sites.at(side < 0 ? 1 : 2));
}

/// A sender counts once, however many of its children lie beyond the cut.
const Runs::Cuts& Runs::cuts_between(int from, int to) {
  Cuts& cuts = cuts_[{from, to}];
  if (!cuts.costs.empty()) {
    return cuts;
  }
  cuts.costs.resize(count_ + 2);
  for (const int block : order_) {
    int last = places_[block];
    double delay = 0;
    for (const compile::Index::Link& link :
         index_.links(blocks_[block].activities[0], compile::forward)) {
      const double own =
          link.delay.at(picks_of(mode_on(block, from)), picks_of(mode_on(link.block, to)));
      cuts.least_delay = own > 0 && !is_fixed(block) && !is_fixed(link.block)
                             ? std::min(cuts.least_delay, own)
                             : cuts.least_delay;
      if (places_[link.block] > places_[block] && !is_fixed(link.block)) {
        last = std::max(last, places_[link.block]);
        delay = std::max(delay, own);
      }
      work_ += 100;
    }
    if (hosts_[block] == block) {
      cuts.costs[places_[block] + 1] += per_second_ * delay;
      cuts.costs[(is_fixed(block) ? std::min(last, places_[block] + 1) : last) + 1] -=
          per_second_ * delay;
    }
  }
  std::partial_sum(cuts.costs.begin(), cuts.costs.end(), cuts.costs.begin());
  return cuts;
}

const Runs::Sums& Runs::sums_in(const Sites& sites) {
  Sums& sums = sums_[sites];
  if (!sums.times.empty()) {
    return sums;
  }
  sums.times = sums.costs = sums.traffic = std::vector<double>(count_ + 1);
  for (const int block : order_) {
    const Blocks::Mode& mode = mode_in(block, sites);
    const int next = places_[block] + 1;
    const bool is_barred =
        !is_fixed(block) && hosts_[block] == block && index_.network.period != unlimited;
    sums.times[next] +=
        mode.is_on(sites[0]) ? mode.lengths[0] : (is_barred ? 2 * index_.network.period : 0);
    sums.costs[next] += worth(mode);
    for (const compile::Index::Link& link :
         index_.links(blocks_[block].activities[0], compile::forward)) {
      const Blocks::Mode& far = mode_in(link.block, sites);
      if (!is_fixed(block) && far.sites != mode.sites) {
        const double sending = link.delay.at(picks_of(mode), picks_of(far)) -
                               cuts_between(mode.sites[0], far.sites[0]).least_delay;
        sums.traffic[next] += per_second_ * std::max(0.0, sending);
      }
      work_ += 100;
    }
  }
  for (std::vector<double>* list : {&sums.times, &sums.costs, &sums.traffic}) {
    std::partial_sum(list->begin(), list->end(), list->begin());
  }
  return sums;
}

/// The runs start and end where the first and the last task like it best, as when they are fixed.
std::vector<int> Runs::draw_sites(Random& random) const {
  constexpr int most_runs = 8;
  const int first = mode_on(order_.front(), compile::absent).sites[0];
  std::vector<int> sites = sites_;
  std::erase(sites, first);
  random.shuffle(sites);
  const int most = std::min(most_runs, static_cast<int>(sites.size()));
  sites.resize(random.chance(0.5) ? most : random.between(std::min(most, 1), most));
  if (random.chance(0.3) && sites.size() > 1) { // Out and back.
    sites.push_back(sites[random.below(sites.size() - 1)]);
  } else if (random.chance(0.3)) {
    sites.insert(sites.begin() + random.below(sites.size() + 1), random.pick(sites_));
  }
  sites.insert(sites.begin(), first);
  sites.push_back(mode_on(order_.back(), compile::absent).sites[0]);
  return sites;
}

bool Runs::draw(Random& random, std::vector<int>& options) {
  const std::vector<int> sites = draw_sites(random);
  // What hangs on a run may be cheaper where its data comes from, or is going.
  const int upstream = random.chance(0.4) ? compile::absent : sites[random.below(2)];
  const int downstream = random.chance(0.6) ? compile::absent : sites.back();
  const auto with_satellites = [&](int site) {
    return Sites{site, upstream == compile::absent ? site : upstream,
                 downstream == compile::absent ? site : downstream};
  };
  const double slack = 0.15 * random.unit(); // A run also waits for data.
  const double noise = random.unit();
  std::vector<double> room(blocks_.most_classes(), index_.network.period);
  std::vector<double> least(count_ + 1,
                            unlimited); // For the places before each, in the runs so far.
  least[0] = 0;
  std::vector<std::vector<int>> starts; // By run, and by its end.
  for (auto site = sites.begin(); site != sites.end(); ++site) {
    // A site that comes again keeps some of the period for that.
    const double share = std::find(site + 1, sites.end(), *site) == sites.end()
                             ? 1
                             : std::clamp(random.uniform(-0.3, 1.3), 0.03, 0.97);
    const double limit = share * room[*site] * (1 - slack * random.unit());
    room[*site] -= limit == unlimited ? 0 : limit;
    const Sums& sums = sums_in(with_satellites(*site));
    const std::vector<double>& cuts =
        cuts_between(site == sites.begin() ? *site : site[-1], *site).costs;
    const double traffic_weight = std::exp2(random.uniform(-2, 1));
    const double cost_weight = 1 + 0.3 * noise * random.uniform(-1, 1);
    std::vector<double> entering(count_ + 1);
    std::vector<int> window; // The starts that are still within reach, dearer towards the back.
    std::vector<int>& own = starts.emplace_back(count_ + 1);
    for (int end = 0, first = 0; end <= count_; ++end) {
      const double so_far = cost_weight * sums.costs[end] + traffic_weight * sums.traffic[end];
      entering[end] = least[end] + cuts[end] * (1 + noise * random.unit()) - so_far;
      while (std::ssize(window) > first && entering[window.back()] >= entering[end]) {
        window.pop_back();
      }
      window.push_back(end);
      while (sums.times[end] - sums.times[window[first]] > limit) {
        ++first;
      }
      own[end] = window[first];
      least[end] = entering[own[end]] + so_far;
    }
    work_ += 30 * count_;
  }
  std::vector<int> site_at(count_);
  for (int run = static_cast<int>(sites.size()) - 1, end = count_; run >= 0;
       end = starts[run--][end]) {
    std::fill(site_at.begin() + starts[run][end], site_at.begin() + end, sites[run]);
  }
  for (const int block : order_) {
    options[block] = mode_in(block, with_satellites(site_at[places_[block]])).first_option;
  }
  work_ += 40 * std::ssize(order_);
  return least.back() != unlimited;
}

} // namespace tercet::local
