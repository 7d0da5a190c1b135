#include "solve/local/runs.hpp"

#include <algorithm>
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

Runs::Runs(const compile::Index& index, const std::vector<int>& order,
           const std::vector<int>& hosts)
    : index_(index), blocks_(index.blocks),
      per_second_(std::max(index.network.objective.per_second, 1e-9)), order_(order), hosts_(hosts),
      places_(blocks_.size()) {
  std::set<int> sites;
  for (const int block : order) {
    places_[block] = hosts[block] == block ? count_++ : 0;
    for (int mode = blocks_[block].first_mode; mode < blocks_[block].end_mode; ++mode) {
      sites.insert(blocks_.mode(mode).sites[0]);
    }
  }
  std::vector<char> is_passed(count_);
  ranks_.assign(index.activity_count(), -1);
  for (const int block : order) {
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

/// A sender counts once, however many of its children lie beyond the cut.
std::vector<double> Runs::cut_costs(int from, int to) const {
  std::vector<double> costs(count_ + 2);
  for (const int block : order_) {
    const compile::Pair& picks = blocks_.option(mode_on(block, from).first_option).picks;
    int last = places_[block];
    double delay = 0;
    for (const compile::Index::Link& link :
         index_.links(blocks_[block].activities[0], compile::forward)) {
      if (places_[link.block] > places_[block]) {
        last = std::max(last, places_[link.block]);
        delay = std::max(
            delay,
            link.delay.at(picks, blocks_.option(mode_on(link.block, to).first_option).picks));
      }
    }
    costs[places_[block] + 1] += per_second_ * delay;
    costs[last + 1] -= per_second_ * delay;
  }
  std::partial_sum(costs.begin(), costs.end(), costs.begin());
  return costs;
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
  if (random.chance(0.3)) {
    sites.insert(sites.begin() + random.below(sites.size() + 1), random.pick(sites_));
  }
  sites.insert(sites.begin(), first);
  sites.push_back(mode_on(order_.back(), compile::absent).sites[0]);
  return sites;
}

double Runs::draw(Random& random, std::vector<int>& options) {
  const std::vector<int> sites = draw_sites(random);
  const double slack = 0.15 * random.unit(); // A run also waits for data.
  std::vector<double> room(blocks_.most_classes(), index_.network.period);
  std::vector<double> least(count_ + 1,
                            unlimited); // For the places before each, in the runs so far.
  least[0] = 0;
  std::vector<std::vector<int>> starts; // By run, and by its end.
  for (auto site = sites.begin(); site != sites.end(); ++site) {
    std::vector<double> times(count_ + 1);
    std::vector<double> costs(count_ + 1);
    for (const int block : order_) {
      const Blocks::Mode& mode = mode_on(block, *site);
      times[places_[block] + 1] += mode.is_on(*site) ? mode.lengths[0] : 0;
      costs[places_[block] + 1] += worth(mode);
    }
    std::partial_sum(times.begin(), times.end(), times.begin());
    std::partial_sum(costs.begin(), costs.end(), costs.begin());
    // A site that comes again keeps some of the period for that.
    const double share = std::find(site + 1, sites.end(), *site) == sites.end()
                             ? 1
                             : std::clamp(random.uniform(-0.3, 1.3), 0.03, 0.97);
    const double limit = share * room[*site] * (1 - slack * random.unit());
    room[*site] -= limit == unlimited ? 0 : limit;
    const std::vector<double> cuts =
        site == sites.begin() ? std::vector<double>(count_ + 1) : cut_costs(site[-1], *site);
    std::vector<double> entering(count_ + 1);
    std::vector<int> window; // The starts that are still within reach, dearer towards the back.
    std::vector<int>& own = starts.emplace_back(count_ + 1);
    for (int end = 0, first = 0; end <= count_; ++end) {
      entering[end] = least[end] + cuts[end] - costs[end];
      for (; std::ssize(window) > first && entering[window.back()] >= entering[end];
           window.pop_back()) {
      }
      window.push_back(end);
      for (; times[end] - times[window[first]] > limit; ++first) {
      }
      own[end] = window[first];
      least[end] = entering[own[end]] + costs[end];
    }
    work_ += 60 * std::ssize(order_) + 15 * std::ssize(index_.network.lags);
  }
  std::vector<int> site_at(count_);
  for (int run = static_cast<int>(sites.size()) - 1, end = count_; run >= 0;
       end = starts[run--][end]) {
    std::fill(site_at.begin() + starts[run][end], site_at.begin() + end, sites[run]);
  }
  // What hangs on a run may be cheaper where its data comes from, or is going.
  const int upstream = random.chance(0.5) ? compile::absent : sites[random.below(2)];
  const int downstream = random.chance(0.5) ? compile::absent : sites.back();
  for (const int block : order_) {
    const int elsewhere =
        ranks_[blocks_[block].activities[0]] > places_[block] ? downstream : upstream;
    const bool follows = hosts_[block] == block || elsewhere == compile::absent;
    options[block] = mode_on(block, follows ? site_at[places_[block]] : elsewhere).first_option;
  }
  return least.back();
}

} // namespace tercet::local
