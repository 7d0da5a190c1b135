#include "solve/line_up.hpp"

#include "compile/compile.hpp"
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
      : incumbent_(incumbent), model_(incumbent.model()), parameters_(incumbent.control().parameters()) {}

  std::vector<Entrant> choose() && {
    if (parameters_.identical_share > 0 && has_identical_processors(model_, incumbent_.objective())) {
      entrants_ = make_identical_searches(incumbent_);
      wait_ = parameters_.identical_lead;
    } else {
      add_lagrangian_search();
    }
    if (!incumbent_.is_settled() && !incumbent_.control().should_stop()) {
      add_general_engines();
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
    for (std::unique_ptr<Engine>& worker : make_lagrangian_search(incumbent_, {})) {
      entrants_.push_back({std::move(worker), parameters_.lagrangian_share * share,
                           is_reserve ? parameters_.reserve_wait : 0, !entrants_.empty()});
    }
    if (!entrants_.empty() && parameters_.lagrangian_share > 0 && has_replicas) {
      wait_ = (has_costs ? 10 : 1) * parameters_.lagrangian_lead * compile::network_size(model_);
      share_ = has_costs ? parameters_.share_beside_lagrangian : 1;
      local_share_ = parameters_.second_local_search_share;
    }
  }

  void add_general_engines() {
    const double local_share = parameters_.local_search_share * share_ * local_share_;
    std::unique_ptr<Engine> tabu = make_tabu_search(incumbent_);
    const bool has_tabu = tabu != nullptr;
    entrants_.push_back({std::move(tabu), local_share, wait_});
    entrants_.push_back({make_annealing(incumbent_),
                         local_share * (has_tabu ? parameters_.second_local_search_share : 1),
                         wait_ + (has_tabu ? parameters_.annealing_wait : 0)});
    // Its set-up cannot be cut short, so the others first get as long.
    const double set_up = parameters_.wait_per_entry * compile::network_size(model_);
    entrants_.push_back({make_learning_search(incumbent_), parameters_.learning_share * share_, wait_ + set_up});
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
