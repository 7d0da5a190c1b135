#include "solve/line_up.hpp"

#include "compile/pools.hpp"
#include "solve/heuristics/annealing.hpp"
#include "solve/heuristics/tabu.hpp"
#include "solve/identical/identical.hpp"
#include "solve/lagrangian/context.hpp"
#include "solve/lagrangian/lagrangian.hpp"
#include "solve/learning/learning.hpp"

#include <utility>

namespace tercet {
namespace {

bool may_have_replicas(const Model& model) {
  for (int task = 0; task < model.task_count(); ++task) {
    if (!candidates_of(model, task).replicas.empty()) {
      return true;
    }
  }
  return false;
}

class LineUp {
public:
  explicit LineUp(Incumbent& incumbent)
      : incumbent_(incumbent), model_(incumbent.model()),
        parameters_(incumbent.control().parameters()) {}

  std::vector<Entrant> choose() && {
    if (parameters_.identical_share > 0 &&
        has_identical_processors(model_, incumbent_.objective())) {
      entrants_ = make_identical_searches(incumbent_);
      wait_ = parameters_.identical_lead;
    } else {
      add_lagrangian_search();
    }
    if (!incumbent_.is_settled() && !incumbent_.control().should_stop()) {
      add_local_searches();
      add_learning_searches(compile::Cores::pooled, parameters_.learning_share, 0);
      if (compile::network_size(model_, compile::Cores::apart) <= parameters_.most_size_apart &&
          has_pools()) {
        add_learning_searches(compile::Cores::apart, parameters_.cores_apart_share,
                              parameters_.cores_apart_wait);
      }
    }
    return std::move(entrants_);
  }

private:
  /// Its bound is strong on costs, above all those of replicas. Where only the latency counts and
  /// each task has one copy, it is a reserve for problems that are too large to learn on.
  void add_lagrangian_search() {
    const Objective& objective = incumbent_.objective();
    const bool has_costs = objective.per_joule != 0 || objective.per_log_reliability != 0;
    const bool has_replicas = may_have_replicas(model_);
    const bool is_reserve = !has_costs && !has_replicas;
    const double share = is_reserve ? parameters_.reserve_share : 1;
    add_team(make_lagrangian_search(incumbent_, {.is_favourite = has_costs && has_replicas}),
             parameters_.lagrangian_share * share, is_reserve ? parameters_.reserve_wait : 0);
    if (!entrants_.empty() && parameters_.lagrangian_share > 0 && has_replicas) {
      wait_ = (has_costs ? 10 : 1) * parameters_.lagrangian_lead * compile::network_size(model_);
      share_ = has_costs ? parameters_.share_beside_lagrangian : 1;
      local_share_ = parameters_.second_local_search_share;
    }
  }

  void add_local_searches() {
    std::unique_ptr<Engine> tabu =
        parameters_.tabu_share > 0 ? make_tabu_search(incumbent_) : nullptr;
    const bool has_tabu = tabu != nullptr;
    const double share = share_ * local_share_;
    entrants_.push_back({std::move(tabu), share * parameters_.tabu_share, wait_});
    entrants_.push_back({make_annealing(incumbent_),
                         share * parameters_.annealing_share *
                             (has_tabu ? parameters_.second_local_search_share : 1),
                         wait_ + (has_tabu ? parameters_.annealing_wait : 0)});
  }

  /// Its set-up cannot be cut short, so the others first get as long.
  void add_learning_searches(compile::Cores cores, double share, double wait) {
    const double set_up = parameters_.wait_per_entry * compile::network_size(model_, cores);
    add_team(make_learning_searches(incumbent_, cores), share_ * share,
             wait_ + wait + set_up / std::min(share, 1.0));
  }

  void add_team(std::vector<std::unique_ptr<Engine>> team, double share, double wait) {
    for (std::unique_ptr<Engine>& member : team) {
      entrants_.push_back({std::move(member), share, wait, &member != team.data()});
    }
  }

  [[nodiscard]] bool has_pools() const {
    return compile::allows_pools(model_) &&
           std::ssize(find_pools(model_, incumbent_.objective())) < model_.core_count();
  }

  Incumbent& incumbent_;
  const Model& model_;
  const Parameters& parameters_;
  std::vector<Entrant> entrants_;
  double wait_ = 0;        ///< Of the general engines, for a special one.
  double share_ = 1;       ///< Theirs, beside it.
  double local_share_ = 1; ///< What local search gets of that.
};

} // namespace

std::vector<Entrant> line_up(Incumbent& incumbent) { return LineUp(incumbent).choose(); }

} // namespace tercet
