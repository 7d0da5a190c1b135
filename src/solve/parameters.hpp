#pragma once

#include <limits>

namespace tercet {

/// The one table of the exact method's settings. None changes what is proved, only how fast. Work
/// is in rough nanoseconds; it is counted, not timed, so that a run on one thread repeats.
struct Parameters {
  // The portfolio. An engine's share of the work is multiplied by its entry here, so 0 leaves it
  // out.
  double learning_share = 1;
  double lagrangian_share = 1;
  double identical_share = 1;
  double local_search_share = 1;
  double turn_length = 1e5;
  double work_before_threads = 5e6;
  double most_work = std::numeric_limits<double>::infinity();
  double brief_work = 5e6; ///< For breaking ties.

  double gain_credit = 1.3;
  double local_search_patience = 300; ///< Work without a better schedule, before its share shrinks.
  double least_promise = 0.1;        ///< What is left of that share at the least.

  double second_local_search_share = 0.3;
  double annealing_wait = 2e6;
  double identical_lead = 5e5;
  double lagrangian_lead = 100;
  double share_beside_lagrangian = 0.25;
  double reserve_share = 0.03;
  double wait_per_entry = 10;
  double reserve_wait = 5e7;
  double tabu_noise = 0.01;
  double tabu_thrift = 0.5;
  double tabu_shake = 0.2;
  double tabu_tenure = 1;  ///< Steps that a move stays banned, for each task on the critical path.
  double tabu_patience = 20; ///< Steps without a record, for each task, before it begins again.
  double tabu_swing = 1.03;   ///< Each step scales the penalty for a missed deadline by this.

  // The clause-learning search.
  double activity_decay = 0.95;
  double first_restart = 100; ///< Conflicts.
  double restart_growth = 1.05;
  double first_clause_limit = 3000; ///< Learned clauses, before half are dropped.
  double clause_limit_growth = 100;
  double kept_glue = 2; ///< A clause of at most this many levels is never dropped.
  double minimising_depth = 8;
  double saving_share = 0.5;  ///< Of the restarts, those that leave the best schedule's phases.
  double probing_share = 0.1; ///< Of the work, that which goes into raising the bound.
  double longest_rest = 100;  ///< Wakings that an idle implied constraint may sit out in a row.
  double eager_pairs = 0;     ///< Up to this many pairs get their orders before they clash.
  double work_before_pricing = 1e7;
  double pricing_steps = 100;
  double least_priced_gain = 0.02; ///< The share of the open gap that a priced bound must close.
  double most_network_size = 3e7;  ///< Table entries.
  double most_literals = 8e6;      ///< In clauses.

  /// Checks every explanation and learned clause, slowly.
  double audit = 0;
};

} // namespace tercet
