#pragma once

#include <limits>

namespace tercet {

struct Schedule;

/// The one table of the exact method's settings. None changes what is proved, only how fast. Work
/// is in rough nanoseconds; it is counted, not timed, so that a run on one thread repeats.
struct Parameters {
  // An engine's share of the work is multiplied by its entry here, so 0 leaves it out.
  double learning_share = 1;
  double cores_apart_share = 0.15; ///< Of a learning search that does not pool cores.
  double lagrangian_share = 1;
  double identical_share = 1;
  double tabu_share = 0.6;
  double annealing_share = 1;

  // Turns.
  double turn_length = 1e5;
  double work_before_threads = 5e6;
  double most_work = std::numeric_limits<double>::infinity();
  double brief_work = 5e6;         ///< For breaking ties.
  double unproving_patience = 5e7; ///< Fruitless work for each task, once no proof can come.

  // The line-up. A wait is work that each of the others does first.
  double identical_lead = 5e5;  ///< The general engines' wait, on identical processors.
  double lagrangian_lead = 100; ///< The same where there are replicas, for each table entry.
  double share_beside_lagrangian = 0.15; ///< Theirs, where there are costs too.
  double reserve_share = 0.03;           ///< The Lagrangian search's, where there are neither.
  double reserve_wait = 5e7;
  double wait_per_entry = 10; ///< Of the learning search.
  double cores_apart_wait = 5e7;
  double most_size_apart = 3e5; ///< Table entries. A larger network has no time for packing.
  double second_local_search_share = 0.3; ///< Where a better one is at work.
  double annealing_wait = 2e7;            ///< Likewise.

  // A local search's share shrinks with the work since its last gain.
  double local_search_patience = 70; ///< Work before it does, by the square of the tasks.
  double gain_credit = 1.3;          ///< More of it, for each unit of work up to the last gain.
  double least_promise = 0.1;        ///< What is left of the share at the least.

  // Tabu search.
  double tabu_tenure = 1; ///< Steps that a move stays banned, for each task on the critical path.
  double tabu_patience = 20; ///< Steps without a record, for each task, before it begins again.
  double tabu_shake = 0.2;   ///< Random steps that it then takes at most, for each task.
  double tabu_noise = 0.01;  ///< The chance of a random step at any other time.
  double tabu_thrift = 0.5;  ///< What a second of a task counts for at most, beside one of latency.
  double tabu_swing = 1.03;  ///< Each step scales the penalty for a missed deadline by this.

  // The clause-learning search.
  double activity_decay = 0.95;
  double first_restart = 100; ///< Conflicts.
  double restart_growth = 1.05;
  double first_clause_limit = 3000; ///< Learned clauses, before half are dropped.
  double clause_limit_growth = 100;
  double kept_glue = 2; ///< A clause of at most this many levels is never dropped.
  double minimising_depth = 8;
  double saving_share = 0.5;  ///< Of the restarts, those that leave the best schedule's phases.
  double probing_share = 0.1; ///< Of the work after the wait, that on raising the bound.
  double probing_wait = 5e7;
  double longest_rest = 100; ///< Wakings that an idle implied constraint may sit out in a row.
  double neighbourhood_share = 0.2; ///< Of the work after the wait, that near the best schedule.
  double neighbourhood_wait = 1e8;
  double neighbourhood_conflicts = 50;
  double work_before_pricing = 1e7;
  double pricing_steps = 100;
  double least_priced_gain = 0.02; ///< The share of the open gap that a priced bound must close.
  double most_network_size = 3e7;  ///< Table entries, on all threads together.
  double most_literals = 8e6;      ///< In clauses.

  // On several threads. Every second search takes the last three.
  double shared_glue = 4; ///< A clause is shared if it is within this, or within the next.
  double shared_length = 8;
  double second_activity_decay = 0.9;
  double second_saving_share = 0.75;
  double second_probing_share = 0;

  // For tests, and slow.
  double audit = 0;                        ///< Derives every explanation again.
  const Schedule* known_optimum = nullptr; ///< In an audit, no learned clause may exclude it.
};

} // namespace tercet
