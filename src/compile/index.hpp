#pragma once

#include "compile/blocks.hpp"

namespace tercet::compile {

/// A network, with what the engines look up in it. It never changes, so threads may share it.
struct Index {
  /// A lag between two copies, as one of them sees it.
  struct Link {
    int lag = 0;
    int activity = 0; ///< At the far end, like the next two.
    int block = 0;
    int side = 0;
    View delay; ///< Its first end is the near one.
  };
  struct Holding {
    int resource = 0;
    int use = 0;
  };

  explicit Index(Network compiled);
  Index(const Index&) = delete;
  Index& operator=(const Index&) = delete;

  [[nodiscard]] int activity_count() const { return static_cast<int>(network.activities.size()); }
  [[nodiscard]] bool is_copy(int activity) const {
    return network.activities[activity].seat != no_choice;
  }
  /// Of a copy.
  [[nodiscard]] const Blocks::Axis& seat_of(int activity) const {
    return blocks.axis(network.activities[activity].seat);
  }
  /// To its children for `forward`, and to its parents for `backward`. Those to one task stand
  /// together.
  [[nodiscard]] std::span<const Link> links(int activity, Direction way) const {
    return links_[2 * activity + way];
  }
  /// The lags into an activity run from this to just before that of the next activity.
  [[nodiscard]] int first_lag(int activity) const { return first_lags_[activity]; }
  /// The lag's `from`, in an array that stays in the cache.
  [[nodiscard]] int source_of(int lag) const { return sources_[lag]; }
  [[nodiscard]] std::span<const int> lags_out_of(int activity) const { return lags_out_[activity]; }
  /// The choices that say which resources the activity uses, and the uses under each option.
  [[nodiscard]] std::span<const int> conditions_of(int activity) const {
    return conditions_[activity];
  }
  [[nodiscard]] std::span<const Holding> holdings(int choice, int option) const {
    return holdings_[first_options_[choice] + option];
  }
  template <class Visit>
  void for_each_holding(int activity, const Picks& picks, Visit visit) const {
    for (const int choice : conditions_of(activity)) {
      std::ranges::for_each(holdings(choice, picks[choice]), visit);
    }
  }

  const Network network;
  const Quantities quantities;
  const Blocks blocks;
  /// The budgets but the loads of cores that a mode leaves open. Those are settled with the orders.
  std::vector<int> budgets;
  bool has_fine_budget = false; ///< Whether one of them tells the options of a mode apart.
  /// By resource: a use's share of it is its amount times this, or 1 if this is 0.
  std::vector<double> share_per_amount;

private:
  void index_lags();
  void index_uses();

  Lists<Link> links_;
  std::vector<int> first_lags_;
  std::vector<int> sources_;
  Lists<int> lags_out_;
  Lists<int> conditions_;
  std::vector<int> first_options_;
  Lists<Holding> holdings_;
};

} // namespace tercet::compile
