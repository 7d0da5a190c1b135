#include "solve/learning/learning.hpp"

#include "compile/symmetry.hpp"
#include "model/tolerance.hpp"
#include "schedule/figures.hpp"
#include "solve/learning/descents.hpp"
#include "solve/learning/exchange.hpp"
#include "solve/learning/witness.hpp"

namespace tercet {
namespace learning {
namespace {

using Status = search::Solver::Status;

class LearningSearch : public Engine {
public:
  LearningSearch(const relaxation::Root& root, compile::Cores cores, double size,
                 std::shared_ptr<Exchange> exchange, int number)
      : root_(root), incumbent_(root.incumbent), model_(incumbent_.model()),
        parameters_(incumbent_.parameters()), cores_(cores), size_(size),
        exchange_(std::move(exchange)), number_(number), descents_(parameters_, number) {
    if (number % 2 == 1) {
      parameters_.probing_share = parameters_.second_probing_share;
      parameters_.saving_share = parameters_.second_saving_share;
      parameters_.activity_decay = parameters_.second_activity_decay;
    }
  }

  [[nodiscard]] std::string_view name() const override {
    return cores_ == compile::Cores::pooled ? "learning" : "learning: cores apart";
  }
  [[nodiscard]] bool has_retired() const override { return has_retired_; }

  /// Where each conflict takes long, it will neither prove nor find much.
  [[nodiscard]] double promise() const override {
    const double conflicts =
        encoding_ ? static_cast<double>(encoding_->solver().counts().conflicts) : 0;
    const double fruitful = parameters_.conflict_worth * conflicts + parameters_.learning_grace;
    return std::clamp(fruitful / static_cast<double>(work() + 1), parameters_.least_promise, 1.0);
  }

  std::int64_t take_turn(std::int64_t length) override {
    const std::int64_t before = work();
    if (!network_ && !(has_time_to_encode() && compile())) {
      has_retired_ = true;
      return 1;
    }
    while (!has_retired_ && work() < before + length && !incumbent_.is_settled() &&
           !should_stop()) {
      advance(before + length);
    }
    return work() - before + 1;
  }

  void add_statistics(Statistics& statistics) const override {
    if (!encoding_) {
      return;
    }
    const search::Solver& solver = encoding_->solver();
    const auto add = [&](std::string_view what, std::int64_t count) {
      statistics.add(name(), what, count);
    };
    add("variables", solver.trail().index_count() / 2);
    add("decisions", solver.counts().decisions);
    add("conflicts", solver.counts().conflicts);
    add("restarts", solver.counts().restarts);
    add("learned literals", solver.counts().learned_literals);
    add("solutions", solutions_);
    add("neighbourhoods", descents_.neighbourhood_count());
    add("ordered pairs", static_cast<std::int64_t>(encoding_->orders().pair_count()));
    add("crowds", encoding_->orders().crowd_count());
    for (const auto& propagator : solver.propagators()) {
      add("deductions by " + std::string(propagator->name()), propagator->counts().deductions);
      add("work on " + std::string(propagator->name()), propagator->counts().work);
    }
    if (member_) {
      add("clauses from other threads", member_->collected());
    }
    if (parameters_.audit > 0) {
      add("reasons checked", audit_.reasons_checked);
      add("clauses checked", audit_.clauses_checked);
    }
  }

private:
  [[nodiscard]] std::int64_t work() const {
    return past_work_ + (encoding_ ? encoding_->work() : 0);
  }
  [[nodiscard]] bool should_stop() const { return incumbent_.control().should_stop(); }
  search::Solver& solver() { return encoding_->solver(); }

  /// That cannot be cut short.
  [[nodiscard]] bool has_time_to_encode() const {
    return incumbent_.control().seconds_left() > parameters_.seconds_per_entry * size_;
  }

  bool compile() {
    network_ = cores_ == compile::Cores::pooled
                   ? root_.index.network
                   : compile::compile(model_, incumbent_.objective(), cores_);
    if ((network_->overruns + 1.0) * static_cast<double>(network_->activities.size()) >
        parameters_.most_times) {
      return false;
    }
    compile::add_total_load(model_, *network_);
    compile::add_interchanges(model_, *network_);
    compile::add_leads(model_, *network_);
    windows_.emplace(*network_);
    past_work_ += static_cast<std::int64_t>(10 * size_);
    return true;
  }

  void encode() {
    past_work_ = work();
    audit_.claims.clear();
    audit_.holds_in_solution = nullptr;
    const auto outdated = encoding_ ? std::optional(encoded_value_) : std::nullopt;
    encoding_ = nullptr;
    encoded_value_ =
        exchange_ ? exchange_->agree_on_value(outdated, incumbent_.value()) : incumbent_.value();
    encoding_ = std::make_unique<Encoding>(*network_, *windows_, encoded_value_, parameters_,
                                           parameters_.audit > 0 ? &audit_ : nullptr);
    most_cost_ = search::max_value;
    doubted_cost_ = search::max_value;
    next_pricing_ = 0;
    followed_ = nullptr;
    is_impartial_ = true;
    if (exchange_) {
      member_.emplace(*exchange_, *encoding_, encoded_value_, number_);
      solver().on_lesson([this](const search::Analysis::Lesson& lesson) {
        if (is_impartial_) {
          member_->publish(lesson, most_cost_);
        }
      });
    }
    if (parameters_.known_optimum != nullptr) {
      witness_.emplace(*network_, *windows_, encoded_value_,
                       compile::point_of(model_, *network_, *parameters_.known_optimum));
    }
  }

  /// Looks only for better schedules from here on, and near the best one.
  void follow_incumbent() {
    cutoff_ = incumbent_.cutoff();
    if (!encoding_) {
      encode();
    }
    if (incumbent_.value() != encoded_value_ && encoding_->is_coarse_for(incumbent_.value()) &&
        has_time_to_encode()) {
      encode();
    }
    if (const std::optional<Schedule> best = incumbent_.schedule()) {
      descents_.follow(compile::point_of(model_, *network_, *best));
      past_work_ += 300 * std::ssize(network_->activities);
    }
    limit_cost(encoding_->cost_under(cutoff_));
  }

  void limit_cost(Value most) {
    most_cost_ = std::min(most_cost_, most);
    solver().restart();
    if (restart_with_news()) {
      plan_descent();
    }
  }

  /// At the root: takes in the others' clauses and the limit on the cost. False if nothing is left.
  bool restart_with_news() {
    if (member_) {
      most_cost_ = std::min(most_cost_, member_->collect());
    }
    if (witness_) {
      const auto holds = [this](Literal literal) {
        return witness_->satisfies(literal, encoding_->orders());
      };
      const bool is_sought =
          incumbent_.objective()(figures_of(model_, *parameters_.known_optimum)) <
          root_.known_under();
      audit_.holds_in_solution =
          is_sought && witness_->is_within(most_cost_) ? std::function(holds) : nullptr;
    }
    solver().add_clause({search::at_most(encoding_->cost(), most_cost_)});
    return solver().restart();
  }

  void advance(std::int64_t until) {
    if (!encoding_ || incumbent_.cutoff() != cutoff_) {
      follow_incumbent();
    }
    const std::int64_t before = work();
    const Status status =
        solver().search(solver().work() + until - before, descents_.assumptions());
    descents_.charge(work() - before);
    if (status == Status::infeasible) {
      raise_bound(std::min(most_cost_, search::max_value - 1) + 1);
      has_retired_ = true;
    } else if (status == Status::restarted) {
      descents_.review(solver().has_refuted());
      if (restart_with_news()) {
        plan_descent();
      }
    } else if (status == Status::assigned && !encoding_->orders().forbid_clashes()) {
      take_solution();
    }
    // Each clash adds Booleans and clauses that are never dropped.
    has_retired_ = has_retired_ ||
                   static_cast<double>(solver().literal_count()) > 3 * parameters_.most_literals ||
                   solver().trail().index_count() > search::max_variables;
  }

  /// No solution that is still sought costs less than this.
  void raise_bound(Value cost) {
    cost = std::min(cost, doubted_cost_);
    const bool is_impossible = cost == search::max_value;
    incumbent_.raise_bound(std::min({is_impossible ? unlimited : encoding_->bound_at(cost),
                                     encoded_value_, root_.known_under()}));
  }

  /// At the root.
  void plan_descent() {
    const auto state = cores_ == compile::Cores::pooled ? root_.state() : nullptr;
    // Each priced bound stays for good, so they come ever more seldom.
    if (state != followed_ && static_cast<double>(work()) >= next_pricing_) {
      audit_.holds_in_solution = nullptr;
      encoding_->follow(root_.index, *state);
      followed_ = state;
      next_pricing_ = parameters_.pricing_growth * static_cast<double>(work());
      if (!descents_.has_best() && !state->proposals.empty()) {
        compile::Selection proposed(root_.index, compile::Selection::Derived::stay_free);
        for (int block = 0; block < root_.index.blocks.size(); ++block) {
          proposed.take(block, state->proposals[0][block]);
        }
        proposed.update();
        encoding_->options().prefer(proposed.picks());
      }
      if (!restart_with_news()) {
        return;
      }
    }
    raise_bound(solver().trail().low(encoding_->cost()));
    descents_.plan(*network_, *encoding_, work());
  }

  bool offer(const compile::Solution& solution, double overlap) {
    past_work_ += 1000 * std::ssize(network_->activities);
    const auto schedule = compile::schedule_of(model_, *network_, solution, overlap);
    return schedule && incumbent_.offer(*schedule);
  }

  void take_solution() {
    ++solutions_;
    const compile::Solution solution = encoding_->solution();
    const Value cost = solver().trail().low(encoding_->cost());
    bool is_kept = offer(solution, 0);
    // Runs overlap by the period's tolerance only where nothing else reaches the solution's cost.
    if (model_.has_period() && (!is_kept || encoding_->bound_at(cost + 1) < incumbent_.cutoff())) {
      is_kept = offer(solution, limit_tolerance) || is_kept;
    }
    if (is_kept) {
      limit_cost(cost - 1);
      return;
    }
    // Rounding has hidden that it breaks a limit. Others with the same decisions might not, unless
    // its options alone are to blame, so nothing is proved from its cost on.
    const bool is_options_fault =
        std::ranges::any_of(network_->budgets, [&](const compile::Budget& budget) {
          return budget.sum.at(solution.picks) > budget.limit;
        });
    is_impartial_ = false;
    solver().forbid_decisions();
    if (is_options_fault) {
      encoding_->options().forbid(solution.picks);
    } else {
      doubted_cost_ = std::min(doubted_cost_, cost);
      constexpr int most_doubts = 1000;
      has_retired_ = ++doubts_ == most_doubts;
    }
  }

  const relaxation::Root& root_;
  Incumbent& incumbent_;
  const Model& model_;
  Parameters parameters_;
  compile::Cores cores_;
  double size_;                        ///< Of its network.
  std::shared_ptr<Exchange> exchange_; ///< Null for a lone search.
  int number_;
  Descents descents_;
  search::Audit audit_;
  std::optional<compile::Network> network_;
  std::optional<compile::Windows> windows_;
  std::unique_ptr<Encoding> encoding_;
  std::optional<Exchange::Member> member_;
  std::optional<Witness> witness_;

  double cutoff_ = unlimited;
  double encoded_value_ = unlimited; ///< The encoding says nothing of schedules above it.
  std::shared_ptr<const relaxation::Root::State> followed_;
  Value most_cost_ = search::max_value;
  Value doubted_cost_ = search::max_value;
  double next_pricing_ = 0;
  int doubts_ = 0;
  bool is_impartial_ = true; ///< No solution has been forbidden, so its clauses hold for others.
  bool has_retired_ = false;
  std::int64_t past_work_ = 0;
  std::int64_t solutions_ = 0;
};

} // namespace
} // namespace learning

std::vector<std::unique_ptr<Engine>> make_learning_searches(const relaxation::Root& root,
                                                            compile::Cores cores, double size) {
  const Incumbent& incumbent = root.incumbent;
  // Each has an encoding of its own, and more than a few would only repeat each other.
  constexpr int most_searches = 8;
  const double room = incumbent.control().parameters().most_network_size / size;
  const int count = static_cast<int>(
      std::min<double>(room, std::min(incumbent.control().threads(), most_searches)));
  const auto exchange = count > 1 ? std::make_shared<learning::Exchange>() : nullptr;
  std::vector<std::unique_ptr<Engine>> searches;
  searches.reserve(count);
  for (int number = 0; number < count; ++number) {
    searches.push_back(
        std::make_unique<learning::LearningSearch>(root, cores, size, exchange, number));
  }
  return searches;
}

} // namespace tercet
