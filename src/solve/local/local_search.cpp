#include "solve/local/local_search.hpp"

#include "solve/local/critical_moves.hpp"
#include "solve/local/random_moves.hpp"
#include "solve/local/runs.hpp"

#include <algorithm>
#include <cmath>

namespace tercet {
namespace local {
namespace {

/// Goes in *legs*, each from the best schedule so far and longer than the last. A leg either
/// anneals with random moves, or takes the steps of a tabu search.
class Search {
public:
  Search(const relaxation::Root& root, int seed)
      : root_(root), index_(root.index), incumbent_(root.incumbent),
        parameters_(incumbent_.parameters()), tasks_(incumbent_.model().task_count()),
        rate_(index_.network.objective.per_second), random_(seed), walk_(index_, incumbent_),
        random_moves_(index_, walk_, bottlenecks_, random_) {
    if (parameters_.tabu_share > 0 && CriticalMoves::suits(index_)) {
      critical_moves_.emplace(index_, parameters_, walk_, bottlenecks_, random_);
    }
  }

  void step() {
    const std::int64_t before = work();
    if (steps_left_-- <= 0) {
      begin_leg();
    } else if (is_tabu_) {
      take_tabu_step();
    } else {
      anneal();
    }
    work_by_style_.at(is_tabu_ ? 1 : 0) += static_cast<double>(work() - before);
  }

  /// Returns whether that improved the incumbent.
  bool offer() { return walk_.offer_best(); }
  [[nodiscard]] std::int64_t work() const {
    return work_ + walk_.work() + (critical_moves_ ? critical_moves_->work() : 0) +
           (runs_ ? runs_->work() : 0);
  }

private:
  struct Record {
    double excess = unlimited;
    double value = unlimited;
    Walk::Position position = {};
  };

  /// From 0 to 1. The longer nothing has been gained, the further from the best a leg may roam.
  [[nodiscard]] double restlessness() const {
    return std::min(1.0, idle_legs_ / parameters_.idle_legs);
  }

  void analyse() {
    bottlenecks_.find(index_, walk_, random_);
    work_ += index_.activity_count() + 40 * std::ssize(walk_.list());
  }

  /// Goes to the best of a few cuts of one order into runs. Returns false if that is far behind.
  bool go_to_runs() {
    std::vector<int> options = walk_.scheduler().selection.options();
    if (!runs_) {
      walk_.go_to(options);
      runs_.emplace(index_, walk_.list(), random_moves_.hosts());
    }
    walk_.set_scoring({.keeps_order = index_.network.period != unlimited});
    Record best;
    const double reach =
        root_.floor + (1 + restlessness() * parameters_.runs_reach + parameters_.runs_reach) *
                          (incumbent_.value() - root_.floor);
    for (int draw = 0; draw < parameters_.runs_drawn; ++draw) {
      if (runs_->draw(random_, options)) {
        walk_.go_to(options, runs_->ranks());
        walk_.evaluate();
        if (const double value = walk_.cost() + rate_ * walk_.latency();
            std::pair(walk_.excess(), value) < std::pair(best.excess, best.value)) {
          best = {walk_.excess(), value, walk_.position()};
        }
      }
    }
    if (best.value == unlimited || best.value > reach) {
      return false;
    }
    walk_.go_to(best.position);
    return true;
  }

  /// A leg starts from the best schedule, or from a *challenger*: a proposal of the relaxation or
  /// a cut into runs, which gets further legs for as long as it catches up. Until there is a
  /// schedule, whatever comes nearest to one stands in for the best.
  void go_to_start() {
    const double before = std::exchange(last_value_, incumbent_.value());
    idle_legs_ = before - last_value_ > parameters_.least_leg_gain * (last_value_ - root_.floor)
                     ? 0
                     : idle_legs_ + 1;
    const auto advice = root_.state();
    if (advice) {
      random_moves_.follow(advice);
    }
    const bool is_lost = incumbent_.value() == unlimited;
    if (is_lost && leg_.excess < least_excess_) {
      least_excess_ = leg_.excess;
      nearest_ = leg_.position;
    }
    const double lead = leg_.excess > 0 ? leg_.excess : leg_.value - incumbent_.value();
    wasted_ += is_challenger_ && !is_lost && lead > 0 ? work() - leg_begun_ : 0;
    leg_begun_ = work();
    const bool may_challenge =
        static_cast<double>(wasted_) <=
        (1 + restlessness()) * parameters_.challenger_share * static_cast<double>(work());
    const double lag = leg_.excess > 0 ? start_.excess : start_.value - incumbent_.value();
    const bool catches_up =
        is_challenger_ && lead > 0 && (may_challenge || lead < lag * parameters_.catching_up / 2) &&
        ((leg_.excess == 0 && start_.excess > 0) || lead < parameters_.catching_up * lag);
    const bool has_proposals = may_challenge && advice && !advice->proposals.empty();
    const bool has_news = has_proposals && advice->proposals[0] != last_proposal_;
    const bool cuts =
        !catches_up && !is_tabu_ && may_cut_ &&
        (!runs_ || random_.chance((1 + 2 * restlessness()) * parameters_.runs_share)) &&
        go_to_runs();
    is_challenger_ =
        catches_up || cuts || has_news ||
        (has_proposals && random_.chance((1 + 2 * restlessness()) * parameters_.proposal_share));
    const double last_target = std::exchange(aim_, unlimited);
    if (catches_up) {
      aim_ = last_target;
      walk_.go_to(leg_.position);
    } else if (cuts) {
      return;
    } else if (is_challenger_) {
      aim_ = advice->latency * (1 + parameters_.proposal_slack * random_.unit());
      last_proposal_ = advice->proposals[0];
      walk_.go_to(has_news ? last_proposal_
                           : advice->proposals[random_.below(advice->proposals.size())]);
    } else if (is_lost && nearest_) {
      walk_.go_to(*nearest_);
    } else if (!walk_.go_to_best()) {
      walk_.go_to(std::vector(walk_.scheduler().selection.options()));
    }
  }

  /// Returns whether the walk, just evaluated, is the best of its leg.
  bool note_record() {
    const double value = walk_.cost() + rate_ * walk_.latency();
    const bool is_record = std::pair(walk_.excess(), value + 1e-12 * std::abs(value)) <
                           std::pair(leg_.excess, leg_.value);
    if (is_record) {
      leg_.excess = walk_.excess();
      leg_.value = value;
      if (is_challenger_ || incumbent_.value() == unlimited) {
        leg_.position = walk_.position();
      }
    }
    return is_record;
  }

  /// Returns whether the list is to keep its order, and leaves the walk evaluated that way.
  bool choose_manner() {
    const auto try_manner = [&](bool keeps_order) {
      walk_.set_scoring({.keeps_order = keeps_order});
      walk_.evaluate();
      return std::pair(walk_.excess(), walk_.cost() + rate_ * walk_.latency());
    };
    if (index_.network.period == unlimited) {
      try_manner(false);
      return false;
    }
    const auto in_order = try_manner(true);
    const auto early = try_manner(false);
    const bool keeps_order = in_order < early || (in_order == early && random_.chance(0.2));
    if (keeps_order) {
      try_manner(true);
    }
    return keeps_order;
  }

  void begin_leg() {
    offer();
    is_tabu_ = critical_moves_ &&
               (1 - parameters_.tabu_share) * work_by_style_[1] <=
                   parameters_.tabu_share * work_by_style_[0] + parameters_.annealing_wait;
    go_to_start();
    const bool keeps_order = choose_manner();
    leg_ = {};
    note_record();
    start_ = {leg_.excess, leg_.value};
    const double latency = std::max(walk_.latency(), 1e-300);
    // What the objective can change by. With none, only the limits count.
    double scale = walk_.cost() - root_.floor + rate_ * latency;
    scale = scale > 0 ? scale : 1;
    if (is_tabu_) {
      const double deadline = std::max(index_.network.deadline, 1e-300);
      critical_moves_->begin(
          patience_ == 0 ? 0 : static_cast<int>(parameters_.tabu_shake * random_.unit() * tasks_),
          rate_ + scale / deadline);
      patience_ = std::max(parameters_.tabu_patience * tasks_, 1.1 * patience_);
      steps_left_ = static_cast<std::int64_t>(patience_);
      walk_.keep();
      return;
    }
    leg_length_ = std::max(parameters_.leg_growth * leg_length_, parameters_.first_leg * tasks_);
    steps_left_ = static_cast<std::int64_t>(leg_length_);
    heat_ = scale / tasks_ *
            std::pow(10, -random_.uniform(parameters_.hottest, parameters_.coldest) +
                             parameters_.restless_heat * restlessness());
    const double per_second =
        rate_ > 0
            ? rate_
            : (walk_.excess() > 0 || index_.network.deadline < 2 * latency ? scale / latency : 0);
    scoring_ = {.penalty = scale * std::exp2(random_.uniform(0, 2)),
                .haste = parameters_.haste * random_.unit() * per_second / tasks_};
    scoring_.keeps_order = keeps_order;
    const bool has_costs = walk_.cost() > root_.floor;
    const bool has_aim = has_costs && aim_ < latency;
    if (rate_ > 0 && (has_aim || random_.chance(parameters_.target_share))) {
      const double change = std::exp2(-random_.uniform(parameters_.farthest_target, 8)) *
                            (has_costs && random_.chance(parameters_.looser_share) ? 1 : -1);
      scoring_.target = std::min(index_.network.deadline, has_aim ? aim_ : latency * (1 + change));
      scoring_.per_second_late = rate_ * std::exp2(random_.uniform(-1, 1));
      scoring_.haste /= 4;
    }
    walk_.set_scoring(scoring_);
    settle();
  }

  void settle() {
    score_ = walk_.evaluate();
    walk_.keep();
    walk_.sort();
    // In a period, what comes first in the list need not start first.
    if (const double sorted = walk_.evaluate(); sorted <= score_ + 1e-9 * std::abs(score_)) {
      score_ = sorted;
    } else {
      walk_.take_back();
      walk_.evaluate();
    }
    walk_.keep();
    analyse();
    random_moves_.find_cuts();
    kept_ = 0;
  }

  void take_tabu_step() {
    analyse();
    walk_.sort();
    critical_moves_->step();
    walk_.evaluate();
    walk_.keep();
    if (note_record()) {
      steps_left_ = static_cast<std::int64_t>(patience_);
    }
  }

  void anneal() {
    const std::int64_t before = work();
    work_ += 100;
    random_moves_.make_one();
    const double progress = 1 - static_cast<double>(steps_left_) / leg_length_;
    const double temperature = heat_ * std::pow(parameters_.cooling, progress);
    const double most = score_ - temperature * std::log(1 - random_.unit());
    const double score = walk_.has_changed() ? walk_.evaluate(most) : unlimited;
    const double achieved =
        score <= most ? std::min(1.0, std::abs(score - score_) / temperature) : 0;
    random_moves_.reward(achieved, static_cast<double>(work() - before));
    if (!(score <= most)) {
      walk_.take_back();
      return;
    }
    walk_.keep();
    note_record();
    kept_ += std::exchange(score_, score) != score ? 1 : 0.1;
    if (kept_ >= parameters_.moves_between_sorts) {
      settle();
    }
  }

  const relaxation::Root& root_;
  const compile::Index& index_;
  Incumbent& incumbent_;
  const Parameters& parameters_;
  const double tasks_;
  const double rate_; ///< Of the latency.
  Random random_;
  Walk walk_;
  Bottlenecks bottlenecks_;
  RandomMoves random_moves_;
  std::optional<CriticalMoves> critical_moves_;
  std::optional<Runs> runs_;
  std::optional<Walk::Position> nearest_;
  double least_excess_ = unlimited;
  Record start_; ///< Of the leg,
  Record leg_;   ///< and its best.
  std::vector<int> last_proposal_;
  const bool may_cut_ = tasks_ >= parameters_.fewest_to_cut && Runs::suits(index_);
  bool is_challenger_ = false;
  bool is_tabu_ = false;
  std::array<double, 2> work_by_style_{};
  std::int64_t steps_left_ = 0;
  double leg_length_ = 0;
  double patience_ = 0;
  Walk::Scoring scoring_;
  double aim_ = unlimited; ///< The latency that a challenger is meant to have.
  double heat_ = 0;
  double score_ = 0;
  double kept_ = 0;               ///< Moves, since the list was sorted.
  double last_value_ = unlimited; ///< The incumbent's, when the leg began.
  double idle_legs_ = 0;
  std::int64_t leg_begun_ = 0;
  std::int64_t wasted_ = 0; ///< On challengers that stayed behind.
  std::int64_t work_ = 0;
};

class LocalSearch : public Engine {
public:
  LocalSearch(const relaxation::Root& root, int seed) : root_(root), seed_(seed) {}

  [[nodiscard]] std::string_view name() const override { return "local search"; }
  [[nodiscard]] bool can_prove() const override { return false; }

  std::int64_t take_turn(std::int64_t length) override {
    const std::int64_t before = work();
    if (!search_) {
      search_.emplace(root_, seed_);
    }
    for (; work() < before + length && !root_.incumbent.is_settled(); ++moves_) {
      search_->step();
    }
    if (search_->offer()) {
      last_gain_ = work();
      ++gains_;
    }
    return work() - before + 1;
  }

  [[nodiscard]] double promise() const override {
    const Parameters& parameters = root_.incumbent.parameters();
    const double tasks = root_.incumbent.model().task_count();
    const double patience = parameters.local_search_patience * tasks * tasks;
    const double fruitful = (parameters.gain_credit * static_cast<double>(last_gain_) + patience) /
                            static_cast<double>(work() + 1);
    // The longer a run has lasted, the less likely it is to end in a proof.
    const double lateness = std::clamp(static_cast<double>(work()) / parameters.late_local_work,
                                       1.0, parameters.late_local_boost);
    return lateness * std::clamp(fruitful * fruitful, parameters.least_promise, 1.0);
  }

  void add_statistics(Statistics& statistics) const override {
    statistics.add(name(), "moves", moves_);
    statistics.add(name(), "solutions", gains_);
  }

private:
  [[nodiscard]] std::int64_t work() const { return search_ ? search_->work() : 0; }

  const relaxation::Root& root_;
  int seed_;
  std::optional<Search> search_;
  std::int64_t last_gain_ = 0;
  std::int64_t moves_ = 0;
  std::int64_t gains_ = 0;
};

} // namespace
} // namespace local

std::unique_ptr<Engine> make_local_search(const relaxation::Root& root, int seed) {
  return std::make_unique<local::LocalSearch>(root, seed);
}

} // namespace tercet
