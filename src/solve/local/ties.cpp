#include "solve/local/ties.hpp"

#include "schedule/deliveries.hpp"
#include "schedule/figures.hpp"
#include "solve/local/walk.hpp"

#include <algorithm>
#include <cmath>

namespace tercet::local {
namespace {

class Gathering {
public:
  Gathering(const compile::Index& index, Incumbent& incumbent)
      : index_(index), model_(incumbent.model()), objective_(incumbent.objective()),
        walk_(index, incumbent), best_(incumbent.schedule().value()),
        figures_(figures_of(model_, best_)), traffic_(traffic_of(best_)) {
    walk_.go_to(best_);
    most_score_ = walk_.evaluate();
    most_score_ += rounding * std::abs(most_score_);
    walk_.keep();
  }

  Schedule run(const Control& control) && {
    for (bool has_gained = true; std::exchange(has_gained, false);) {
      for (int block = 0; block < index_.blocks.size() && !control.should_stop(); ++block) {
        has_gained = try_to_join(block) || has_gained;
      }
    }
    return std::move(best_);
  }

private:
  static constexpr double rounding = 1e-13;

  [[nodiscard]] double traffic_of(const Schedule& schedule) const {
    double bytes = 0;
    for_each_delivery(model_, schedule, [&](const Delivery& delivery) {
      bytes += delivery.is_transfer() ? delivery.data : 0;
    });
    return bytes;
  }

  [[nodiscard]] std::vector<int> neighbours_of(int block) const {
    std::vector<int> neighbours;
    for (const compile::Direction way : {compile::forward, compile::backward}) {
      for (const compile::Index::Link& link :
           index_.links(index_.blocks[block].activities[0], way)) {
        neighbours.insert(neighbours.end(), link.side == 0 ? 1 : 0, link.block);
      }
    }
    return neighbours;
  }

  /// Takes the block's cheapest mode on these sites, of those the quickest.
  bool send(int block, const Pair& sites) {
    const Blocks& blocks = index_.blocks;
    std::tuple best(unlimited, unlimited, absent);
    for (int number = blocks[block].first_mode; number < blocks[block].end_mode; ++number) {
      if (const Blocks::Mode& mode = blocks.mode(number);
          std::ranges::count(sites, mode.sites[0]) > 0 &&
          std::ranges::count(sites, mode.sites[1]) > 0) {
        best = std::min(
            best, {blocks.option(mode.first_option).cost, mode.lengths[0], mode.first_option});
      }
    }
    if (std::get<2>(best) != absent) {
      walk_.take(block, std::get<2>(best));
    }
    return std::get<2>(best) != absent;
  }

  /// The block goes alone, or with the few that are joined to it on its site.
  void send_group(int block, const Pair& sites, std::size_t size) {
    const Pair from = walk_.mode(block).sites;
    std::vector<int> group(send(block, sites) ? 1 : 0, block);
    for (std::size_t next = 0; next < group.size(); ++next) {
      for (const int other : neighbours_of(group[next])) {
        if (group.size() < size && walk_.mode(other).sites == from &&
            !std::ranges::count(group, other) && send(other, sites)) {
          group.push_back(other);
        }
      }
    }
  }

  bool try_to_join(int block) {
    if (index_.blocks[block].activities[0] == absent) {
      return false;
    }
    std::vector<Pair> tried{walk_.mode(block).sites};
    for (const int other : neighbours_of(block)) {
      const Pair sites = walk_.mode(other).sites;
      if (std::ranges::count(tried, sites) > 0) {
        continue;
      }
      tried.push_back(sites);
      for (const std::size_t size : {1, 8}) {
        send_group(block, sites, size);
        if (walk_.has_changed() && walk_.evaluate(most_score_) <= most_score_ && take_if_better()) {
          walk_.keep();
          return true;
        }
        walk_.take_back();
      }
    }
    return false;
  }

  bool take_if_better() {
    if (walk_.excess() > 0) {
      return false;
    }
    Schedule schedule = walk_.schedule();
    const Assessment found = assess(model_, schedule);
    const double traffic = traffic_of(schedule);
    const double saved = figures_.energy - found.figures.energy;
    const bool is_tied = std::abs(saved) <= rounding * figures_.energy;
    if (!found.keeps_limits() || (is_tied ? traffic >= traffic_ : saved < 0) ||
        objective_(found.figures) > objective_(figures_) + rounding * objective_.size(figures_)) {
      return false;
    }
    best_ = std::move(schedule);
    figures_ = found.figures;
    traffic_ = traffic;
    return true;
  }

  const compile::Index& index_;
  const Model& model_;
  const Objective& objective_;
  Walk walk_;
  Schedule best_;
  Figures figures_;
  double traffic_;
  double most_score_ = 0;
};

} // namespace

Schedule gather_tasks(const compile::Index& index, Incumbent& incumbent, const Control& control) {
  return Gathering(index, incumbent).run(control);
}

} // namespace tercet::local
