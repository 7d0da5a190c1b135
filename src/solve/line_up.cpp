#include "solve/line_up.hpp"

#include "compile/compile.hpp"
#include "solve/identical/identical.hpp"
#include "solve/learning/learning.hpp"
#include "solve/local/local_search.hpp"
#include "solve/relaxation/pricing.hpp"
#include "solve/tree/tree.hpp"

#include <algorithm>
#include <cmath>

namespace tercet {
namespace {

class LineUp {
public:
  LineUp(relaxation::Root& root, double size)
      : root_(root), network_(root.index.network), incumbent_(root.incumbent),
        parameters_(incumbent_.parameters()), size_(size) {}

  std::vector<Entrant> choose() && {
    if (parameters_.identical_share > 0) {
      entrants_ = make_identical_searches(root_.index, incumbent_);
      wait_ = entrants_.empty() ? 0 : parameters_.identical_lead;
    }
    if (incumbent_.is_settled() || incumbent_.control().should_stop()) {
      return {};
    }
    add_relaxation();
    add_local_searches();
    add_learning_searches(compile::Cores::pooled, parameters_.learning_share, 0, size_);
    const auto is_pool = [](const std::vector<int>& cores) { return cores.size() > 1; };
    if (std::ranges::any_of(network_.pool_of, is_pool)) {
      if (const double size = compile::network_size(incumbent_.model(), compile::Cores::apart);
          size <= parameters_.most_size_apart) {
        add_learning_searches(compile::Cores::apart, parameters_.cores_apart_share,
                              parameters_.cores_apart_wait, size);
      }
    }
    return std::move(entrants_);
  }

private:
  /// Its bound is strong on costs, above all those of replicas. Where only the latency counts and
  /// each task has one copy, it waits until the learning search has not been quick.
  void add_relaxation() {
    const bool has_costs = network_.objective.least() != network_.objective.greatest();
    const bool has_replicas =
        2 * std::ranges::count(network_.slots, compile::absent, &compile::Slot::activity) <
        std::ssize(network_.slots);
    const bool is_reserve = !has_costs && !has_replicas;
    const bool is_plain = network_.messages.empty() && network_.period == unlimited;
    entrants_.push_back(
        {make_pricing(root_,
                      is_plain && (is_reserve || has_replicas) ? parameters_.simplex_patience : 1),
         parameters_.relaxation_share *
             (is_plain && is_reserve ? 2 * parameters_.reserve_share : 1),
         wait_ + (is_reserve ? parameters_.relaxation_wait : 0)});
    // A draft knows nothing of what runs late, so no node would ever close.
    if (network_.overruns > 0 || parameters_.relaxation_share == 0) {
      return;
    }
    add_team(make_tree_search(root_),
             parameters_.tree_share * (is_reserve ? parameters_.reserve_share : 1),
             is_reserve ? parameters_.reserve_wait : 0);
    if (parameters_.tree_share > 0 && has_replicas && is_plain) {
      wait_ = (has_costs ? parameters_.tree_lead_on_costs : parameters_.tree_lead) * size_;
      share_ = has_costs ? parameters_.share_beside_tree : 1;
      is_tree_first_ = true;
    }
  }

  void add_local_searches() {
    std::vector<std::unique_ptr<Engine>> team;
    for (int seed = 0; seed < std::max(1, incumbent_.control().threads() / 2); ++seed) {
      team.push_back(make_local_search(root_, seed));
    }
    // The more tasks, the further off a proof, and a better schedule is then what narrows the gap.
    const double boost =
        std::clamp(std::pow(incumbent_.model().task_count() / parameters_.provable_tasks, 2), 1.0,
                   parameters_.most_boost);
    add_team(std::move(team),
             parameters_.local_share * (is_tree_first_ ? boost * parameters_.local_beside_tree : 1),
             is_tree_first_ ? parameters_.local_lead : 0);
  }

  /// Its set-up cannot be cut short, so the others first get as long.
  void add_learning_searches(compile::Cores cores, double share, double wait, double size) {
    const double pairs = std::pow(root_.index.activity_count(), 2);
    add_team(make_learning_searches(root_, cores, size), share_ * share,
             wait_ + wait +
                 (parameters_.wait_per_entry * size + parameters_.wait_per_pair * pairs) /
                     std::min(share, 1.0));
  }

  void add_team(std::vector<std::unique_ptr<Engine>> team, double share, double wait) {
    for (std::unique_ptr<Engine>& member : team) {
      entrants_.push_back({std::move(member), share, wait, &member != team.data()});
    }
  }

  relaxation::Root& root_;
  const compile::Network& network_;
  Incumbent& incumbent_;
  const Parameters& parameters_;
  double size_;
  std::vector<Entrant> entrants_;
  double wait_ = 0;  ///< Of the learning search, for one that is faster on this kind of problem.
  double share_ = 1; ///< Its share beside that one.
  bool is_tree_first_ = false;
};

} // namespace

std::vector<Entrant> line_up(relaxation::Root& root, double size) {
  return LineUp(root, size).choose();
}

} // namespace tercet
