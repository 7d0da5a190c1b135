#include "solve/tree/tree.hpp"

#include "solve/tree/search.hpp"

#include <algorithm>
#include <cmath>
#include <thread>

namespace tercet {
namespace tree {
namespace {

/// Sets each round's rise over the bound and its budget of nodes, so that the rounds grow steadily
/// and all before the last cost little.
struct Pace {
  double rise = 0;
  std::int64_t budget = 0;
  std::int64_t last_nodes = 0;

  void after_complete(std::int64_t nodes, double wanted_growth) {
    const double growth = static_cast<double>(nodes + 10) / static_cast<double>(last_nodes + 10);
    rise *= std::clamp(std::log(wanted_growth) / std::log(std::max(growth, 1.01)), 0.5, 4.0);
    budget = std::max(budget, 10 * nodes);
    last_nodes = nodes;
  }

  void after_cut(double open_gap) {
    constexpr std::int64_t most_nodes = std::int64_t{1} << 50U;
    rise = std::clamp(rise / 2, open_gap / 5, open_gap / 2);
    budget = std::min(3 * budget, most_nodes);
  }
};

/// What the threads share. Only the one that begins a round changes it.
class Tree {
public:
  explicit Tree(const relaxation::Root& root)
      : root_(root), parameters_(root.incumbent.parameters()),
        strategy_(parameters_.places_first ? Strategy::places_first : Strategy::clashes_first) {}

  [[nodiscard]] const relaxation::Root& root() const { return root_; }
  [[nodiscard]] bool is_finished() const { return is_finished_; }
  void count_work(std::int64_t work) { work_ += work; }

  /// It forgets why a node failed, which costs most where tasks compete for cores or media. So
  /// there its share shrinks with the work since it last narrowed the gap.
  [[nodiscard]] double promise() const {
    const compile::Network& network = root_.index.network;
    if (!is_crowded_ && network.messages.empty() && network.period == unlimited) {
      return 1;
    }
    const double fruitful =
        parameters_.tree_credit * static_cast<double>(last_gain_) + parameters_.tree_grace;
    return std::clamp(fruitful / static_cast<double>(work_ + 1), parameters_.least_promise, 1.0);
  }

  /// Begins the first if need be. The root must have its prices.
  std::shared_ptr<Round> round() {
    const std::scoped_lock lock(mutex_);
    if (!round_) {
      const auto state = root_.state();
      const Incumbent& incumbent = root_.incumbent;
      const double gap = incumbent.value() == unlimited ? incumbent.control().gap() + 1e-12
                                                        : incumbent.value() - incumbent.cutoff();
      bound_ = state->node.bound;
      is_crowded_ = state->crowding > parameters_.least_crowding;
      pace_.rise = std::max(std::min(open_gap(), 0.01) * parameters_.first_rise, gap);
      pace_.budget = static_cast<std::int64_t>(parameters_.first_nodes);
      begin_round();
    }
    return round_;
  }

  void end_round(const Round& round) {
    const std::scoped_lock lock(mutex_);
    if (round.is_complete()) {
      bound_ = std::max<double>(bound_, std::min(round.bound(), root_.goal()));
      if (bound_ - root_.incumbent.bound() > parameters_.least_tree_gain * open_gap()) {
        last_gain_ = work_.load();
      }
      root_.raise_bound(bound_);
      pace_.after_complete(round.nodes_spent(), parameters_.round_growth);
    } else {
      pace_.after_cut(std::max(open_gap(), 0.0));
      if (is_crowded_) {
        strategy_ =
            strategy_ == Strategy::places_first ? Strategy::clashes_first : Strategy::places_first;
      }
    }
    begin_round();
    // No later round could get past a node that was given up.
    is_finished_ = is_finished_ || round.bound() < std::min(round.ceiling, root_.goal());
  }

private:
  [[nodiscard]] double open_gap() const { return root_.goal() - bound_; }

  void begin_round() {
    const auto state = root_.state();
    bound_ = std::max<double>(bound_, state->node.bound);
    const double from = std::max<double>(bound_, root_.incumbent.bound());
    const double ceiling = 1.5 * pace_.rise >= root_.goal() - from ? root_.top : from + pace_.rise;
    is_finished_ = !(open_gap() > 0);
    round_ = std::make_shared<Round>(state->node, ceiling, strategy_, pace_.budget);
  }

  const relaxation::Root& root_;
  const Parameters& parameters_;
  std::atomic<double> bound_ = -unlimited;
  std::atomic<std::int64_t> work_ = 0;
  std::atomic<std::int64_t> last_gain_ = 0; ///< The work up to then.
  Pace pace_;
  Strategy strategy_;
  /// Whether the root's best draft has many clashes. If so, the strategies take turns until one
  /// ends a round.
  std::atomic<bool> is_crowded_ = false;
  std::atomic<bool> is_finished_ = false;
  std::mutex mutex_;
  std::shared_ptr<Round> round_;
};

class Worker : public Engine {
public:
  explicit Worker(std::shared_ptr<Tree> tree) : tree_(std::move(tree)) {}

  [[nodiscard]] std::string_view name() const override { return "branch and bound"; }
  [[nodiscard]] bool has_retired() const override { return tree_->is_finished(); }
  [[nodiscard]] bool is_waiting(double /*run_work*/) const override {
    return !tree_->root().state();
  }
  [[nodiscard]] double promise() const override { return tree_->promise(); }

  std::int64_t take_turn(std::int64_t length) override {
    if (!search_) {
      search_.emplace(tree_->root());
    }
    const std::int64_t before = search_->work();
    constexpr int most_tries = 200; // For a node that another thread has yet to give.
    for (int tries = 0; search_->work() < before + length && tries < most_tries && !has_retired() &&
                        !tree_->root().incumbent.control().should_stop();) {
      const std::shared_ptr<Round> round = tree_->round();
      if (search_->work_on(round, before + length)) {
        break;
      }
      if (round->claim_end()) {
        tree_->end_round(*round);
      } else {
        std::this_thread::yield();
        ++tries;
      }
    }
    tree_->count_work(search_->work() - before);
    return std::max(search_->work() - before, length);
  }

  void add_statistics(Statistics& statistics) const override {
    search_->add_statistics(statistics, name());
  }

private:
  std::shared_ptr<Tree> tree_;
  std::optional<Search> search_;
};

} // namespace
} // namespace tree

std::vector<std::unique_ptr<Engine>> make_tree_search(const relaxation::Root& root) {
  const auto shared = std::make_shared<tree::Tree>(root);
  std::vector<std::unique_ptr<Engine>> workers(root.incumbent.control().threads());
  std::ranges::generate(workers, [&] { return std::make_unique<tree::Worker>(shared); });
  return workers;
}

} // namespace tercet
