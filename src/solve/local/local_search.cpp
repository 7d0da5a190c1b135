#include "solve/local/local_search.hpp"

#include "solve/local/critical_moves.hpp"
#include "solve/local/random_moves.hpp"
#include "solve/local/starts.hpp"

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
        random_moves_(index_, walk_, bottlenecks_, random_),
        starts_(root, walk_, random_moves_.hosts(), random_) {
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
    return work_ + walk_.work() + (critical_moves_ ? critical_moves_->work() : 0) + starts_.work();
  }

private:
  void analyse() {
    bottlenecks_.find(index_, walk_, random_);
    work_ += index_.activity_count() + 40 * std::ssize(walk_.list());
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
    if (const auto advice = root_.state()) {
      random_moves_.follow(advice);
    }
    starts_.go_to_next(work(), !is_tabu_);
    const bool keeps_order = choose_manner();
    starts_.begin_record();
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
    begin_annealing(scale, latency, keeps_order);
  }

  void begin_annealing(double scale, double latency, bool keeps_order) {
    leg_length_ = std::max(parameters_.leg_growth * leg_length_, parameters_.first_leg * tasks_);
    steps_left_ = static_cast<std::int64_t>(leg_length_);
    heat_ = scale / tasks_ *
            std::pow(10, -random_.uniform(parameters_.hottest, parameters_.coldest) +
                             parameters_.restless_heat * starts_.restlessness());
    const double per_second =
        rate_ > 0
            ? rate_
            : (walk_.excess() > 0 || index_.network.deadline < 2 * latency ? scale / latency : 0);
    scoring_ = {.penalty = scale * std::exp2(random_.uniform(0, 2)),
                .haste = parameters_.haste * random_.unit() * per_second / tasks_};
    scoring_.keeps_order = keeps_order;
    const bool has_costs = walk_.cost() > root_.floor;
    const bool has_aim = has_costs && starts_.aim() < latency;
    if (rate_ > 0 && (has_aim || random_.chance(parameters_.target_share))) {
      const double change = std::exp2(-random_.uniform(parameters_.farthest_target, 8)) *
                            (has_costs && random_.chance(parameters_.looser_share) ? 1 : -1);
      scoring_.target =
          std::min(index_.network.deadline, has_aim ? starts_.aim() : latency * (1 + change));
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
    if (starts_.note_record()) {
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
    starts_.note_record();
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
  Starts starts_;
  std::optional<CriticalMoves> critical_moves_;
  bool is_tabu_ = false;
  std::array<double, 2> work_by_style_{};
  std::int64_t steps_left_ = 0;
  double leg_length_ = 0;
  double patience_ = 0;
  Walk::Scoring scoring_;
  double heat_ = 0;
  double score_ = 0;
  double kept_ = 0; ///< Moves, since the list was sorted.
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
