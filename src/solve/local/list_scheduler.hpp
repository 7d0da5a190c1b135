#pragma once

#include "compile/selection.hpp"
#include "compile/translate.hpp"
#include "solve/local/calendar.hpp"
#include "solve/local/priority_list.hpp"
#include "solve/portfolio/incumbent.hpp"

namespace tercet::local {

/// Turns a selection and a list into a schedule. Each item of the list gets the earliest start that
/// those before it leave. A task may take any option of its mode, from the selected one on, if the
/// time saved is worth the cost.
class ListScheduler {
public:
  /// Of the items so far.
  struct Totals {
    double latency = 0;
    double reach = 0;     ///< The least latency that they and the tails leave.
    double regret = 0;    ///< What the options taken cost more than those selected.
    double excess = 0;    ///< The shares by which deadlines are passed, or the period is too short.
    double ends = 0;      ///< The sum of the tasks' ends.
    double tardiness = 0; ///< That of the times by which the last tasks end after `target`.
    double last_start = 0;
    std::size_t bookings = 0;
  };

  explicit ListScheduler(const compile::Index& index);

  compile::Selection selection;
  PriorityList list; ///< Messages join it as they come into use.

  /// How the list is read.
  struct Manner {
    double target = unlimited;
    /// A task that works for a child on its own site starts no sooner than the task listed before
    /// it. In a period, a short task that starts long before it is needed may split the only gap
    /// that would hold a long one.
    bool keeps_order = false;

    bool operator==(const Manner&) const = default;
  };
  void set_manner(const Manner& manner);

  /// Schedules the list, from the first place that has changed. Gives up, and returns false, once
  /// the tails show that the latency will pass `latest`.
  bool run(double latest = unlimited);

  // These are of the last run, which must have been whole.
  [[nodiscard]] const Totals& totals() const { return marks_.back(); }
  [[nodiscard]] double start(int activity) const { return starts_[activity]; }
  [[nodiscard]] double end(int activity) const { return ends_[activity]; }
  /// The lane that is the activity's core or medium, or `absent`.
  [[nodiscard]] int lane_of(int activity) const { return lanes_of_[activity]; }
  [[nodiscard]] int option_taken(int block) const { return taken_[block]; }
  /// The activities, each after all that it waits for.
  const std::vector<int>& by_start();
  /// The latency if the network's overruns happen, but for waits for memory.
  double worst_latency();
  [[nodiscard]] const std::vector<double>& starts() const { return starts_; }
  void write(compile::Solution& solution);
  void offer(const compile::Solution& solution, Incumbent& incumbent);

  [[nodiscard]] int lane_count() const { return static_cast<int>(lanes_.size()); }
  [[nodiscard]] const Lane& lane(int number) const { return lanes_[number]; }
  /// The lanes that a copy with this pick of its seat may take: the first, and one past the last.
  [[nodiscard]] Pair lanes_for(int activity, int pick) const;
  /// Takes an option for each block but those that follow from others.
  void select(const std::vector<int>& options);
  /// Sorts the list by a key for each activity, and drops the messages that are out of use.
  void sort_by(const std::vector<double>& keys);
  void sort_by_tails();
  /// Takes these options, longest tail first, and offers the schedule if it is the best so far.
  void try_options(const std::vector<int>& options, Incumbent& incumbent);

  /// In rough nanoseconds.
  [[nodiscard]] std::int64_t work() const { return work_ + list.work; }

private:
  /// Some lanes of which an activity needs one, or an amount of a profile.
  struct Claim {
    int first = 0;
    int lanes = 0;
    double amount = 0;
    int chosen = 0; ///< Scratch.
  };
  /// A booking, for undoing it. Profiles have the complements of their numbers.
  struct Booked {
    int lane = 0;
    int activity = 0;
  };

  /// What scheduling an activity needs to know, in one place.
  struct Entry {
    int first_lag = 0;
    int end_lag = 0; ///< The lag from its twin is left out, since the two are placed together.
    int first_pick = 0;
    int block = absent;              ///< `absent` for a hop.
    int medium = compile::no_choice; ///< Of a hop: the choice that says which.
    int message = absent;            ///< Likewise.
    int first_child = absent;        ///< Of a copy: the block.
    double release = 0;
    double deadline = unlimited;
  };
  /// A lag between two copies.
  struct Arc {
    int from = 0;
    int to = 0;
    int lag = 0;
  };

  /// Returns how each resource is claimed.
  std::vector<Claim> add_calendars();
  void list_claims();
  [[nodiscard]] bool is_in_use(int message) const;
  void list_if_in_use(int message);
  /// Brings the list and the tails up to date. Returns the first place that has changed.
  int follow_changes();
  int follow_change(int copy); ///< The same, for one whose option has changed.
  void find_tails();
  [[nodiscard]] std::span<Claim> claims(int activity, int pick) {
    const int* first = &first_claims_[entries_[activity].first_pick + pick];
    return {claims_.data() + first[0], claims_.data() + first[1]};
  }
  [[nodiscard]] double length(int activity) const {
    return selection.values()[first_length_ + activity];
  }
  [[nodiscard]] double ready_time(int activity) const;
  double earliest_start(std::span<Claim> claims, double ready, double length);
  void book(int activity, std::span<Claim> claims, double ready, double start, Totals& totals);
  void undo(std::size_t bookings);
  double try_option(const Pair& activities, const Blocks::Mode& mode, const Pair& picks,
                    const std::array<double, 2>& ready, bool keeps, Totals& totals);
  int choose_option(int block, const std::array<double, 2>& ready, Totals& totals);
  void place_task(int block, Totals& totals);
  void place_hop(int hop, Totals& totals);

  const compile::Index& index_;
  const compile::Network& network_;
  int first_length_ = 0; ///< The quantity. Where many may be late, it is the first late length.
  std::vector<Lane> lanes_;
  std::vector<Profile> profiles_;
  std::vector<Claim> claims_;
  std::vector<int> first_claims_;
  std::vector<Arc> arcs_;      ///< In the order of the copies that they lead to.
  std::vector<Entry> entries_; ///< By activity, like the next four.
  std::vector<double> starts_;
  std::vector<double> ends_;
  std::vector<double> tails_;
  std::vector<int> lanes_of_;
  std::vector<int> taken_; ///< By block.
  double horizon_ = 0;     ///< The latency that the tails alone need.
  std::vector<Booked> booked_;
  std::vector<Totals> marks_; ///< Before each place of the list that is done, and after the last.
  Manner manner_;
  std::vector<int> run_items_; ///< As at the last run, like the next.
  std::vector<int> run_options_;
  bool has_stale_tails_ = true;
  bool has_alternatives_; ///< Whether any mode has several options.
  std::vector<int> by_start_;
  std::vector<double> scratch_;
  std::int64_t work_ = 0;
};

} // namespace tercet::local
