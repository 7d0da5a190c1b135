#pragma once

#include <limits>

namespace tercet {

struct Schedule;

/// The one table of the exact method's settings. None changes what is proved, only how fast. Work
/// is in rough nanoseconds; it is counted, not timed, so that a run on one thread repeats.
struct Parameters {
  // An engine's share of the work is multiplied by its entry here, so 0 leaves it out.
  double relaxation_share = 1;
  double tree_share = 1;
  double learning_share = 1;
  double cores_apart_share = 0.15; ///< Of a learning search that does not pool cores.
  double identical_share = 1;
  double local_share = 1;

  // Turns.
  double turn_length = 1e5;
  double longest_turn = 5e6;
  double work_before_threads = 5e6;
  double most_work = std::numeric_limits<double>::infinity();
  double tie_share = 0.03;         ///< Of the time, kept for the ties of an unproved schedule.
  double most_unaided_runs = 1000; ///< Tasks times seats. With more, HEFT tries harder first.
  double easy_work = 1e8;          ///< An unproved repair must give a schedule within this.
  double brief_work = 5e6;         ///< For breaking ties.
  double unproving_patience = 5e7; ///< Fruitless work for each task, once no proof can come.

  // The line-up. A wait is work that each of the others does first.
  double most_network_size = 3e7;   ///< Table entries. Of the learning searches, all together.
  double seconds_per_entry = 4e-7;  ///< To set one up, which cannot be cut short.
  double identical_lead = 5e5;      ///< The general engines' wait, on identical processors.
  double tree_lead = 100;           ///< The same where there are replicas, for each table entry,
  double tree_lead_on_costs = 1000; ///< and where there are costs too.
  double share_beside_tree = 0.15;  ///< Their share in that case.
  double local_lead = 2e7;          ///< Local search's wait where there are replicas,
  double local_beside_tree = 0.3;   ///< and its share.
  double provable_tasks = 80;       ///< With more, that share grows by their square,
  double most_boost = 4;            ///< up to this factor.
  double relaxation_wait = 5e6;     ///< Where there are neither costs nor replicas,
  double reserve_wait = 5e7;        ///< with the branch and bound's,
  double reserve_share = 0.1;       ///< and the share of each.
  double simplex_patience = 30;     ///< Multiplies the programme's wait where steps do as well.
  double wait_per_entry = 10;       ///< Of the learning search.
  double wait_per_pair = 100;       ///< And for each pair of activities.
  double conflict_worth = 1e5;      ///< It keeps its share for so much work a conflict,
  double learning_grace = 3e7;      ///< beside this.
  double cores_apart_wait = 5e7;
  double most_size_on_trust = 3e5; ///< With no schedule to go by, for leaving batteries out.
  double most_size_apart = 3e5;    ///< Table entries. A larger network has no time for packing.

  // The relaxation's subgradient steps.
  double first_steps = 20;
  double first_boldness = 0.15; ///< The share of a full step at which they end.
  double second_climb_wait = 5; ///< Times their work.
  double most_root_steps = 600;
  double round_steps = 10;
  double node_steps = 4;
  double steps_between_loads = 6; ///< In a hasty climb.
  double root_halvings = 25;      ///< Of a step, that the second climb has room for.
  double step_overshoot = 0.2;    ///< This and the next are shares of the room under the cutoff.
  double least_step_gain = 0.02;
  double recent_drafts = 12;   ///< That are kept, to branch on and to propose.
  double repricing_gain = 0.1; ///< The share of the gap by which the cutoff falls first.

  // Its linear programme.
  double simplex_wait = 3e7;
  double simplex_wait_per_variable = 1e4;
  double lost_wait_share = 0.02; ///< Of that wait, while there is no schedule.
  double lost_boost = 4;         ///< Of its share, likewise.
  double most_simplex_size = 1e5;
  double least_round_gain = 0.005; ///< Of the gap. After so many rounds of rows with less, it ends:
  double round_patience = 5;

  // The branch and bound.
  double first_rise = 0.125; ///< Of the first round over the bound, as a share of the gap.
  double round_growth = 4;   ///< In nodes.
  double first_nodes = 500;
  double blame_decay = 0.95;
  double clash_reach = 0.2;      ///< Of the room: a draft within it is branched on by its clashes.
  double least_crowding = 0.1;   ///< The share of the latency from which loads count as setting it.
  double least_tree_gain = 0.02; ///< Of the gap, for a round to earn it
  double tree_credit = 2;        ///< so many times the work so far,
  double tree_grace = 2e6;       ///< beside this.
  double most_node_bytes = 2e8;

  // The local search. Its share shrinks with the work since its last gain.
  double local_search_patience = 70; ///< Work before it does, by the square of the tasks.
  double gain_credit = 1.3;          ///< More of it, for each unit of work up to the last gain.
  double least_promise = 0.1;        ///< What is left of the share at the least.
  double late_local_work = 5e7;      ///< Its share grows with its own work from here,
  double late_local_boost = 3;       ///< up to this factor.
  double challenger_share = 0.3;     ///< Of its work, the most for challengers that stay behind.
  double catching_up = 0.7;          ///< What a leg must cut a challenger's lag to.
  double runs_share = 0.1;           ///< Of the legs, those that try cuts into runs,
  double runs_drawn = 60;            ///< so many each,
  double runs_reach = 0.15;          ///< and go on from one that is within this share of the best.
  double fewest_to_cut = 20;         ///< Tasks.
  double proposal_share = 0.1;       ///< Of the legs, those that start from the relaxation's.

  // Its annealing.
  double first_leg = 8; ///< Moves for each task.
  double leg_growth = 1.15;
  double hottest = -0.2; ///< A leg starts at a task's share of the objective, over 10 to a power
  double coldest = 1.5;  ///< between these.
  double restless_heat = 0.5;   ///< Taken from that power, after
  double idle_legs = 6;         ///< so many legs in a row that gain less than
  double least_leg_gain = 1e-3; ///< this share.
  double cooling = 0.02;
  double haste = 0.2;           ///< What the mean end counts for at most, beside the latency.
  double target_share = 0.5;    ///< Of the legs, those that aim at another latency.
  double farthest_target = 2.5; ///< It is off by at most 2 to the minus this,
  double looser_share = 0.3;    ///< and this often it is later.
  double proposal_slack = 0.2;  ///< Over the relaxation's latency, in a proposal's target.
  double moves_between_sorts = 6;

  // Its tabu steps.
  double tabu_share = 0.7;     ///< Of its work, where they suit.
  double annealing_wait = 1e7; ///< Their work before any annealing.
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
  double pricing_growth = 3;       ///< Of its work, from one priced bound to the next.
  double least_priced_gain = 0.02; ///< The share of the open gap that a priced bound must close.
  double table_passes = 5;         ///< Of min-sum, for such a bound.
  double most_times = 1e5;         ///< Of activities, in all their layers.
  double most_literals = 8e6;      ///< In clauses.

  // On several threads. Every second search takes the last three.
  double shared_glue = 4; ///< A clause is shared if it is within this, or within the next.
  double shared_length = 8;
  double second_activity_decay = 0.9;
  double second_saving_share = 0.75;
  double second_probing_share = 0;

  // For tests.
  bool schedules_drafts = true; ///< Finding the optimum by luck hides a rule that would prune it.
  bool places_first = false;    ///< The branch and bound's first strategy.
  double audit = 0;             ///< Derives every explanation again, slowly.
  const Schedule* known_optimum = nullptr; ///< In an audit, no learned clause may exclude it.
};

} // namespace tercet
