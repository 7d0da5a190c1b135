#include "solve/lagrangian/lagrangian.hpp"

#include "model/features.hpp"
#include "solve/lagrangian/annealing.hpp"
#include "solve/lagrangian/search.hpp"

#include <algorithm>
#include <cmath>
#include <thread>

namespace tercet {
namespace lagrangian {
namespace {

/// Sets each round's rise over the bound and its budget of nodes, so that the rounds grow steadily
/// and all before the last cost little.
struct Pace {
  double rise = 0;
  std::int64_t budget = 200;
  std::int64_t last_nodes = 0;

  void after_complete(std::int64_t nodes) {
    constexpr double wanted_growth = 4;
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

/// Annealing between two rounds, in one slice for each thread.
struct Interlude {
  Interlude(Node from, std::int64_t length, double heat, int threads)
      : root(std::move(from)), moves(length), temperature(heat), slices(threads) {}

  Node root;
  std::int64_t moves;
  double temperature;
  std::atomic<int> slices;
};

/// What the threads share. Only the one that starts the search, or that ends a round, changes it.
class Tree {
public:
  Tree(Incumbent& incumbent, const Settings& settings)
      : incumbent_(incumbent), settings_(settings), strategy_(settings.first_strategy) {}

  [[nodiscard]] const Context& context() const { return *context_; }
  [[nodiscard]] bool is_finished() const { return is_finished_; }
  /// It forgets why a node failed, which costs most where tasks compete for cores.
  [[nodiscard]] double promise() const {
    return !is_crowded_ || (settings_.is_favourite && bound_ >= incumbent_.bound()) ? 1 : 0.1;
  }
  /// Null until the search has started, and between rounds.
  [[nodiscard]] std::pair<std::shared_ptr<Round>, std::shared_ptr<Interlude>> current() const {
    const std::scoped_lock lock(mutex_);
    return {round_, interlude_};
  }

  /// Returns false if there is nothing to search.
  bool list_modes() {
    auto table = find_modes(incumbent_.model(), incumbent_.objective(), incumbent_.control());
    if (table && std::ranges::adjacent_find(table->first_mode) != table->first_mode.end()) {
      incumbent_.raise_bound(unlimited); // Some task has no mode.
    } else if (table) {
      instance_.emplace(incumbent_.model(), incumbent_.objective(), std::move(*table));
      context_.emplace(Context{*instance_, incumbent_, incumbent_.control(), settings_});
      root_.emplace(*instance_);
      top_ = instance_->ceiling + 1 + 1e-6 * std::abs(instance_->ceiling);
      raise_bound(instance_->floor);
    }
    is_finished_ = !instance_;
    return !is_finished_;
  }

  void start(Relaxation& relaxation) {
    const Verdict verdict = relaxation.tighten(*root_, top_, first_effort(instance_->task_count));
    is_crowded_ = relaxation.drafts().best_crowding() > 0.1;
    raise_bound(verdict == Verdict::closed ? unlimited : root_->bound);
    const double gap = incumbent_.value() == unlimited ? incumbent_.control().gap() + 1e-12
                                                       : incumbent_.value() - incumbent_.cutoff();
    pace_.rise = std::max(std::min(open_gap(), 0.01) / 8, gap);
    begin_round();
  }

  /// `anneal` takes slices of the interlude until none is left.
  template <class Anneal> void end_round(const Round& round, Anneal anneal) {
    if (round.is_complete()) {
      raise_bound(round.ceiling == top_ ? unlimited : round.ceiling);
      pace_.after_complete(round.nodes_spent());
    } else {
      pace_.after_cut(std::max(open_gap(), 0.0));
      if (is_crowded_) {
        strategy_ =
            strategy_ == Strategy::places_first ? Strategy::clashes_first : Strategy::places_first;
      }
    }
    constexpr std::int64_t nodes_worth_annealing = 100;
    if (open_gap() > 0 && settings_.use_heuristics &&
        (!round.is_complete() || round.nodes_spent() > nodes_worth_annealing)) {
      const double before = incumbent_.value();
      anneal(*begin_interlude(round.nodes_spent()));
      const bool has_helped = before - incumbent_.value() > 0.02 * open_gap();
      moves_per_node_ = std::clamp(moves_per_node_ * (has_helped ? 1.5 : 0.5), 0.5, 16.0);
    }
    if (!root_->prune(*instance_, goal())) {
      raise_bound(unlimited);
    }
    begin_round();
  }

private:
  [[nodiscard]] double goal() const { return std::min(top_, incumbent_.cutoff()); }
  [[nodiscard]] double open_gap() const { return goal() - bound_; }

  /// The search looks only under the cutoff, and so says nothing beyond it.
  void raise_bound(double bound) {
    bound_ = std::max<double>(bound_, std::min(bound, incumbent_.cutoff()));
    incumbent_.raise_bound(bound_);
  }

  void begin_round() {
    const double ceiling = 1.5 * pace_.rise >= open_gap() ? top_ : bound_ + pace_.rise;
    const std::scoped_lock lock(mutex_);
    is_finished_ = !(open_gap() > 0);
    round_ = std::make_shared<Round>(*root_, ceiling, strategy_, pace_.budget);
  }

  /// Gets an effort in step with the search's, which shrinks while it finds nothing.
  std::shared_ptr<Interlude> begin_interlude(std::int64_t nodes) {
    // Far beyond 100 tasks no proof is near, and a better schedule is what narrows the gap.
    const int boost = std::clamp((instance_->task_count - 100) / 10, 1, 40);
    const int threads = incumbent_.control().threads();
    const double moves = boost * moves_per_node_ * static_cast<double>(nodes) / threads;
    const std::scoped_lock lock(mutex_);
    return interlude_ =
               std::make_shared<Interlude>(*root_, static_cast<std::int64_t>(moves),
                                           3 * open_gap() / instance_->task_count, threads);
  }

  Incumbent& incumbent_;
  Settings settings_;
  std::optional<Instance> instance_;
  std::optional<Context> context_;
  std::optional<Node> root_;
  double top_ = 0; ///< Above the objective of any schedule worth looking for.
  std::atomic<double> bound_ = -unlimited;
  Pace pace_;
  Strategy strategy_;
  /// Whether the root's best draft has many clashes. If so, the strategies take turns until one
  /// ends a round.
  std::atomic<bool> is_crowded_ = false;
  double moves_per_node_ = 5;
  std::atomic<bool> is_finished_ = false;
  mutable std::mutex mutex_;
  std::shared_ptr<Round> round_;
  std::shared_ptr<Interlude> interlude_;
};

class Worker : public Engine {
public:
  Worker(std::shared_ptr<Tree> tree, int number) : tree_(std::move(tree)), number_(number) {}

  [[nodiscard]] std::string_view name() const override { return "lagrangian"; }
  [[nodiscard]] bool has_retired() const override { return tree_->is_finished(); }
  [[nodiscard]] double promise() const override { return tree_->promise(); }

  std::int64_t take_turn(std::int64_t length) override {
    const std::int64_t before = work();
    if (!search_) {
      if (number_ == 0 ? !tree_->list_modes() : tree_->current().first == nullptr) {
        return length;
      }
      search_.emplace(tree_->context());
      annealing_.emplace(tree_->context(), number_ + 1);
      if (number_ == 0) {
        tree_->start(search_->relaxation());
      }
    }
    constexpr int most_tries = 200; // For a node that another thread has yet to give.
    for (int tries = 0; work() < before + length && tries < most_tries && !has_retired() &&
                        !tree_->context().control.should_stop();) {
      const auto [round, interlude] = tree_->current();
      if (search_->work_on(round, search_->relaxation().work() + before + length - work())) {
        break;
      }
      if (round->claim_end()) {
        nodes_ += round->nodes_spent();
        tree_->end_round(*round, [&](Interlude& next) { anneal(next); });
      } else {
        if (interlude) {
          anneal(*interlude);
        }
        std::this_thread::yield();
        ++tries;
      }
    }
    return std::max(work() - before, length);
  }

  void add_statistics(Statistics& statistics) const override {
    const std::shared_ptr<Round> last = number_ == 0 ? tree_->current().first : nullptr;
    statistics.add(name(), "nodes", nodes_ + (last ? last->nodes_spent() : 0));
  }

private:
  [[nodiscard]] std::int64_t work() {
    return annealing_work_ + (search_ ? search_->relaxation().work() : 0);
  }

  void anneal(Interlude& interlude) {
    while (interlude.slices > 0 && --interlude.slices >= 0) {
      annealing_->run(interlude.root, interlude.moves, interlude.temperature);
      annealing_work_ += 100 * interlude.moves * tree_->context().instance.task_count;
    }
  }

  std::shared_ptr<Tree> tree_;
  int number_;
  std::optional<Search> search_;
  std::optional<Annealing> annealing_;
  std::int64_t annealing_work_ = 0;
  std::int64_t nodes_ = 0;
};

} // namespace
} // namespace lagrangian

std::vector<std::unique_ptr<Engine>> make_lagrangian_search(Incumbent& incumbent,
                                                            const lagrangian::Settings& settings) {
  std::vector<std::unique_ptr<Engine>> workers;
  if (features_beyond(incumbent.model(), {}).empty()) {
    const auto tree = std::make_shared<lagrangian::Tree>(incumbent, settings);
    for (int number = 0; number < incumbent.control().threads(); ++number) {
      workers.push_back(std::make_unique<lagrangian::Worker>(tree, number));
    }
  }
  return workers;
}

} // namespace tercet
