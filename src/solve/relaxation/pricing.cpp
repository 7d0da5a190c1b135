#include "solve/relaxation/pricing.hpp"

#include "model/random.hpp"
#include "solve/relaxation/relaxation.hpp"
#include "solve/relaxation/spans.hpp"

#include <algorithm>

namespace tercet {
namespace relaxation {
namespace {

class Pricing : public Engine {
public:
  Pricing(Root& root, double patience)
      : root_(root), index_(root.index), parameters_(root.incumbent.parameters()),
        patience_(patience) {}

  [[nodiscard]] std::string_view name() const override { return "relaxation"; }
  [[nodiscard]] bool has_retired() const override { return stage_ == Stage::retired; }
  [[nodiscard]] bool can_prove() const override { return stage_ != Stage::following; }
  [[nodiscard]] double promise() const override {
    return root_.incumbent.value() == unlimited ? parameters_.lost_boost : 1;
  }
  [[nodiscard]] bool is_waiting(double run_work) const override {
    const bool is_stale = root_.goal() < state_.cutoff - parameters_.repricing_gain *
                                                             (state_.cutoff - state_.node.bound);
    return (stage_ == Stage::following && !is_stale) ||
           ((stage_ == Stage::starting_simplex || stage_ == Stage::climbing) &&
            run_work <
                (root_.incumbent.value() == unlimited ? parameters_.lost_wait_share : 1) * wait_);
  }

  std::int64_t take_turn(std::int64_t length) override {
    const std::int64_t before = work();
    if (!relaxation_) {
      begin();
    }
    if (stage_ == Stage::climbing) {
      climb(relaxation_->work() + length);
    } else if (stage_ == Stage::following) {
      Climb climb{static_cast<int>(parameters_.round_steps), 4,
                  static_cast<int>(parameters_.steps_between_loads), simplex_ ? 0.1 : 1};
      conclude(relaxation_->tighten(state_.node, root_.top, climb));
    } else {
      solve(length);
    }
    return work() - before + 1;
  }

  void add_statistics(Statistics& statistics) const override {
    relaxation_->add_statistics(statistics, name());
    statistics.add(name(), "modes left", std::ssize(state_.node.candidates));
    if (simplex_) {
      statistics.add(name(), "simplex iterations", simplex_->iterations());
      statistics.add(name(), "simplex solutions", rounds_);
      statistics.add(name(), "rows of spans", std::ssize(spans_));
    }
  }

private:
  enum class Stage { climbing, starting_simplex, solving, following, retired };

  [[nodiscard]] std::int64_t work() const {
    return work_ + (relaxation_ ? relaxation_->work() : 0) +
           (simplex_ ? simplex_->work() + finder_->work() : 0);
  }

  void begin() {
    relaxation_.emplace(root_);
    state_.node = Node(index_.network, index_.blocks, root_.latest_end);
    climb_ = {static_cast<int>(parameters_.first_steps), 1,
              static_cast<int>(parameters_.steps_between_loads), 1, parameters_.first_boldness};
    work_ += 60 * std::int64_t{index_.quantities.first_use()};
  }

  void climb(std::int64_t until) {
    const Verdict verdict = relaxation_->tighten(state_.node, root_.top, climb_, until);
    if (verdict == Verdict::paused) {
      root_.raise_bound(state_.node.bound);
      return;
    }
    state_.crowding = relaxation_->crowding();
    // The first climb is hasty, since most problems need no more. A large one has many paths to
    // balance, so it then gets more steps.
    if (const int steps = static_cast<int>(std::min<double>(
            index_.blocks.size() + parameters_.first_steps, parameters_.most_root_steps));
        std::exchange(wait_, parameters_.second_climb_wait * static_cast<double>(work())) == 0 &&
        steps > 0) {
      climb_ = {steps, std::max(2, static_cast<int>(steps / parameters_.root_halvings)), 1};
      conclude(verdict);
      return;
    }
    const double size = Simplex::size_for(root_, state_.node);
    wait_ = patience_ * (parameters_.simplex_wait + parameters_.simplex_wait_per_variable * size);
    stage_ = size <= parameters_.most_simplex_size && wait_ != unlimited ? Stage::starting_simplex
                                                                         : Stage::following;
    conclude(verdict);
  }

  void conclude(Verdict verdict) {
    if (verdict != Verdict::open) {
      root_.raise_bound(verdict == Verdict::closed ? unlimited : state_.node.bound);
      stage_ = Stage::retired;
      for (const Prices::Entry& entry : state_.node.prices.entries()) {
        if (const auto row = std::ranges::find(root_.budget_rows, entry.row);
            row != root_.budget_rows.end() && entry.price > 0) {
          root_.blamed.push_back(static_cast<int>(row - root_.budget_rows.begin()));
        }
      }
      return;
    }
    state_.cutoff = relaxation_->cutoff();
    root_.raise_bound(state_.node.bound);
    if (rounds_ == 0) {
      state_.latency = relaxation_->best_latency();
      state_.proposals.assign(1, relaxation_->draft().selection().options());
      state_.proposals.insert(state_.proposals.end(), relaxation_->recent().begin(),
                              relaxation_->recent().end());
    }
    root_.publish(state_);
    work_ += state_.node.bytes();
  }

  void solve(std::int64_t length) {
    if (stage_ == Stage::starting_simplex) {
      stage_ = highs::is_there() ? Stage::solving : Stage::following;
      if (stage_ == Stage::following) {
        return;
      }
      simplex_.emplace(root_, state_.node);
      finder_.emplace(index_);
      for (const Prices::Entry& entry : state_.node.prices.entries()) {
        if (entry.row->is_of_time() &&
            (index_.network.overruns > 0 ||
             entry.row->terms.front().quantity >= index_.quantities.first_use())) {
          simplex_->add(entry.row);
        }
      }
    }
    const Simplex::Status status = simplex_->solve(length);
    if (status != Simplex::Status::solved) {
      stage_ = status == Simplex::Status::failed ? Stage::following : stage_;
      return;
    }
    ++rounds_;
    state_.latency = simplex_->latency();
    state_.shifts = simplex_->price(state_.node);
    propose();
    Climb once{1};
    once.boldness = 0;
    const Verdict verdict = relaxation_->tighten(state_.node, root_.top, once);
    if (verdict == Verdict::open) {
      const bool has_gained = state_.node.bound - last_bound_ >
                              parameters_.least_round_gain * (root_.goal() - state_.node.bound);
      last_bound_ = state_.node.bound;
      stalls_ = has_gained ? 0 : stalls_ + 1;
      stage_ = stalls_ < parameters_.round_patience && add_broken_rows() ? Stage::solving
                                                                         : Stage::following;
      simplex_->follow(state_.node);
    }
    conclude(verdict);
  }

  /// Returns false if the solution breaks none.
  bool add_broken_rows() {
    Loads& loads = relaxation_->loads();
    std::vector<double> times;
    for (int resource = 0; resource < std::ssize(index_.network.resources); ++resource) {
      for (int use = 0; use < std::ssize(index_.network.resources[resource].uses); ++use) {
        if (times.emplace_back(simplex_->value_of(index_.quantities.time(resource, use))) > 0) {
          loads.count(state_.node, {resource, use}, times.back());
        }
      }
    }
    work_ += 200 * std::ssize(times);
    const double least_excess = 1e-6 * simplex_->latency();
    std::vector<Row> rows;
    loads.find_rows(state_.node, simplex_->latency() + least_excess, rows);
    for (Row& row : rows) {
      simplex_->add(std::make_shared<Row>(std::move(row)));
    }
    const std::vector<Span> spans = finder_->find(*simplex_, loads, times, least_excess);
    for (const Span& span : spans) {
      simplex_->add(span);
      spans_.insert(std::ranges::upper_bound(spans_, span.to, {}, &Span::to), span);
    }
    state_.node.spans = std::make_shared<const std::vector<Span>>(spans_);
    return !rows.empty() || !spans.empty();
  }

  /// Rounds the solution. All blocks draw alike, so that neighbours with like shares stay together:
  /// each takes the site whose share is greatest beside a random wait (Kleinberg and Tardos).
  void propose() {
    state_.proposals.resize(static_cast<std::size_t>(parameters_.recent_drafts));
    std::vector<double> waits(index_.blocks.most_classes() + 1, 1);
    for (std::vector<int>& options : state_.proposals) {
      options.clear();
      for (int block = 0; block < index_.blocks.size(); ++block) {
        options.push_back(
            std::ranges::max(state_.node.of(block), {}, [&](const Candidate& candidate) {
              const Pair& sites = index_.blocks.mode(candidate.mode).sites;
              return simplex_->share_of(candidate.mode) /
                     (waits[sites[0] + 1] + waits[sites[1] + 1]);
            }).option);
      }
      if (parameters_.schedules_drafts) {
        relaxation_->propose(options);
      }
      std::ranges::generate(waits, [&] { return 1e-9 - std::log(1 - random_.unit()); });
    }
  }

  Root& root_;
  const compile::Index& index_;
  const Parameters& parameters_;
  double patience_;
  Random random_{0};
  Stage stage_ = Stage::climbing;
  Root::State state_;
  std::optional<Relaxation> relaxation_;
  Climb climb_;
  double wait_ = 0; ///< The run's work before the next stage.
  std::optional<Simplex> simplex_;
  std::optional<Spans> finder_;
  std::vector<Span> spans_;
  int rounds_ = 0;
  int stalls_ = 0;
  double last_bound_ = -unlimited;
  std::int64_t work_ = 0;
};

} // namespace
} // namespace relaxation

std::unique_ptr<Engine> make_pricing(relaxation::Root& root, double patience) {
  return std::make_unique<relaxation::Pricing>(root, patience);
}

} // namespace tercet
