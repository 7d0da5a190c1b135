#include "solve/identical/identical.hpp"

#include "schedule/left_shift.hpp"
#include "solve/identical/allocation_search.hpp"
#include "solve/identical/lower_bounds.hpp"
#include "solve/identical/start_order_search.hpp"
#include "solve/identical/ticks.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

namespace tercet {
namespace identical {
namespace {

/// The schedule's primaries in the same order, on processors numbered by first use.
Plan to_plan(const Model& model, const TaskGraph& graph, const Schedule& schedule) {
  const auto assignment = [&](int task) { return schedule[model.topological_order()[task]]; };
  std::vector<int> order = graph.order;
  std::ranges::stable_sort(order, {}, [&](int task) { return assignment(task).start[0]; });
  std::vector<int> processor_of(model.core_count(), none);
  int used = 0;
  Plan plan;
  for (const int task : graph.order) {
    int& processor = processor_of[model.core_of(assignment(task).seats.primary)];
    processor = processor == none ? std::min(used++, graph.processors - 1) : processor;
    plan.processor.push_back(processor);
  }
  std::vector<Ticks> free;
  left_shift(graph, order, plan, free);
  return plan;
}

Schedule to_schedule(const Model& model, const std::vector<int>& seats, const Plan& plan) {
  Schedule schedule(model.task_count());
  for (int task = 0; task < model.task_count(); ++task) {
    schedule[model.topological_order()[task]] = {{seats[plan.processor[task]], no_core},
                                                 {static_cast<double>(plan.start[task]), 0}};
  }
  return left_shifted(model, std::move(schedule));
}

/// The graph in ticks, and the exchange between its scoreboard and the incumbent.
class Arena {
public:
  Arena(const compile::Network& network, TickedNetwork ticked, Incumbent& incumbent)
      : incumbent_(incumbent), model_(incumbent.model()), ticked_(std::move(ticked)),
        deadline_(ticked_.ticks_in(network.deadline)), board_(ticked_.graph, deadline_),
        fixed_(network.objective.least()), rate_(network.objective.per_second) {}

  [[nodiscard]] const TaskGraph& graph() const { return ticked_.graph; }
  [[nodiscard]] const TaskGraph& backward() const { return backward_; }
  Scoreboard& board() { return board_; }

  void find_bounds() {
    const Control& control = incumbent_.control();
    RuleCounts counts;
    raise_heads(ticked_.graph, control, counts);
    backward_ = reversed(ticked_.graph);
    raise_heads(backward_, control, counts);
    ticked_.graph.tail = backward_.head;
    board_.raise_bound(least_makespan(ticked_.graph, control, counts));
  }

  void exchange() {
    const std::scoped_lock lock(mutex_);
    if (incumbent_.value() != seen_value_) {
      board_.offer(graph(), to_plan(model_, graph(), *incumbent_.schedule()));
    }
    if (board_.meets_deadline() && board_.makespan() < offered_) {
      offered_ = board_.makespan();
      if (cost_at(offered_) < incumbent_.value()) {
        incumbent_.offer(to_schedule(model_, ticked_.seats, board_.plan(graph())));
      }
    }
    seen_value_ = incumbent_.value();
    const double room = incumbent_.cutoff() - fixed_;
    if (seen_value_ != unlimited) {
      board_.lower_target(room > 0 && rate_ > 0 ? ticked_.ticks_in(room / rate_) : -1);
    }
    const bool is_impossible = board_.bound() > deadline_ && !board_.meets_deadline();
    incumbent_.raise_bound(is_impossible ? unlimited : cost_at(board_.bound()));
  }

private:
  [[nodiscard]] double cost_at(Ticks makespan) const {
    return fixed_ + rate_ * ticked_.tick * static_cast<double>(makespan);
  }

  Incumbent& incumbent_;
  const Model& model_;
  TickedNetwork ticked_;
  TaskGraph backward_;
  Ticks deadline_;
  Scoreboard board_;
  double fixed_; ///< The objective at a latency of 0.
  double rate_;
  std::mutex mutex_;
  double seen_value_ = unlimited;
  Ticks offered_ = never;
};

class Contestant : public Engine {
public:
  using Maker = std::function<std::unique_ptr<Search>()>;

  Contestant(std::shared_ptr<Arena> arena, std::string_view name, Maker make)
      : arena_(std::move(arena)), name_(name), make_(std::move(make)) {}

  [[nodiscard]] std::string_view name() const override { return name_; }
  [[nodiscard]] bool has_retired() const override { return arena_->board().is_settled(); }

  std::int64_t take_turn(std::int64_t length) override {
    if (!search_) {
      search_ = make_();
    }
    arena_->exchange();
    std::int64_t work = 1;
    while (work < length / 4 && !has_retired()) {
      work += search_->step(arena_->board());
    }
    arena_->exchange();
    return work;
  }

private:
  std::shared_ptr<Arena> arena_;
  std::string_view name_;
  Maker make_;
  std::unique_ptr<Search> search_;
};

} // namespace
} // namespace identical

std::vector<Entrant> make_identical_searches(const compile::Index& index, Incumbent& incumbent) {
  using namespace identical;
  std::optional<TickedNetwork> ticked = in_ticks(incumbent.model(), index);
  if (!ticked) {
    return {};
  }
  const auto arena = std::make_shared<Arena>(index.network, std::move(*ticked), incumbent);
  const TaskGraph& graph = arena->graph();
  const TaskGraph& backward = arena->backward();
  arena->exchange();
  arena->find_bounds();
  arena->exchange();

  std::vector<Entrant> entrants;
  const auto add = [&](std::string_view name, double share, Contestant::Maker make) {
    constexpr double all_shares = 5;
    entrants.push_back({std::make_unique<Contestant>(arena, name, std::move(make)),
                        incumbent.parameters().identical_share * share / all_shares});
  };
  for (const Branching branching : {Branching::by_failures, Branching::by_structure}) {
    if (AllocationSearch::suits(graph)) {
      add("identical: by allocation", branching == Branching::by_failures ? 2 : 1,
          [&graph, &backward, branching] {
            return std::make_unique<AllocationSearch>(graph, backward, branching);
          });
    }
  }
  for (const TaskGraph* way : {&graph, &backward}) {
    if (StartOrderSearch::suits(graph)) {
      add("identical: by start", 1, [way] { return std::make_unique<StartOrderSearch>(*way); });
    }
  }
  return entrants;
}

} // namespace tercet
