#include "solve/heuristics/tabu.hpp"

#include "model/features.hpp"
#include "model/random.hpp"
#include "solve/heuristics/local_search.hpp"
#include "solve/heuristics/ranking.hpp"
#include "solve/heuristics/sequences.hpp"

#include <cmath>

namespace tercet {
namespace tabu {
namespace {

class TabuSearch : public LocalSearch {
public:
  TabuSearch(Incumbent& incumbent, int seed)
      : LocalSearch(incumbent), model_(incumbent.model()), objective_(incumbent.objective()),
        parameters_(incumbent.control().parameters()), random_(seed),
        rate_(objective_.per_second + std::max(objective_.per_joule, 0.0) * model_.idle_power()),
        deadline_(model_.latest_end()) {}

  [[nodiscard]] std::string_view name() const override { return "tabu"; }

private:
  struct Option {
    int core = 0;
    int device = 0;
    double time = 0;
    double cost = 0;
    std::int64_t banned_until = 0;
  };
  struct Move {
    int task = no_task;
    int core = 0;
    int place = 0;
    double score = unlimited;
    int ties = 0;
  };
  /// What the neighbours in the workflow say of the places that a task may take.
  struct Fences {
    double last_parent_end = -1;
    int last_parent_rank = -1;
    double least_parent_rest = unlimited;
    double first_child_rest = -1;
    int first_child_rank = 0;
    double least_child_end = unlimited;

    [[nodiscard]] bool may_be_ancestor(const Sequences::Node& node) const {
      return node.end <= last_parent_end && node.rank <= last_parent_rank &&
             node.rest >= least_parent_rest;
    }
    [[nodiscard]] bool may_be_descendant(const Sequences::Node& node) const {
      return node.rest <= first_child_rest && node.rank >= first_child_rank &&
             node.end >= least_child_end;
    }
  };

  void move() override {
    if (!graph_) {
      set_up();
    }
    if (step_ >= give_up_at_) {
      begin_again();
    }
    ++step_;
    best_ = {};
    any_ = {};
    is_pressed_ = rate_ > 0 || graph_->latency() > deadline_;
    find_critical_path();
    for (int task = 0; task < model_.task_count() && has_costs_; ++task) {
      if (marked_[task] != step_) {
        weigh_moves(task, false);
      }
    }
    for (const int task : path_) {
      weigh_moves(task, true);
    }
    apply(best_.task == no_task || step_ < shake_until_ || random_.chance(parameters_.tabu_noise)
              ? any_
              : best_);
  }

  void set_up() {
    graph_.emplace(model_);
    marked_.resize(model_.task_count());
    for (int task = 0; task < model_.task_count(); ++task) {
      std::vector<Option>& options = options_.emplace_back();
      for (const int core : usable_seats(model_, task)) {
        options.push_back(
            {core, model_.device_of(core), model_.time(task, core), cost_on(task, core)});
        has_costs_ = has_costs_ || options.back().cost != options.front().cost;
      }
      spend(200 + 30 * model_.core_count());
    }
    for (const Hop& hop : model_.routes().hops()) {
      has_transfer_costs_ =
          has_transfer_costs_ ||
          objective_.per_joule * model_.routes().joules_per_byte(hop.from, hop.to) != 0;
    }
    has_costs_ = has_costs_ || has_transfer_costs_;
  }

  [[nodiscard]] double cost_on(int task, int core) const {
    return objective_.per_joule * model_.energy(task, core) +
           objective_.per_log_reliability * model_.log_reliability(task, core);
  }

  /// From the best schedule of any engine, or else from any.
  void begin_again() {
    std::optional<Schedule> start = incumbent().schedule();
    if (!start) {
      start.emplace(model_.task_count());
      for (int task = 0; task < model_.task_count(); ++task) {
        (*start)[task].seats.primary = random_.pick(options_[task]).core;
      }
    }
    graph_->load(*start);
    cost_ = 0;
    double size = 0;
    for (int task = 0; task < model_.task_count(); ++task) {
      const double own = cost_on(task, (*graph_)[task].core);
      cost_ += own + transfer_cost(task, (*graph_)[task].device) / 2;
      size += std::abs(own);
    }
    plain_penalty_ = (rate_ + (size > 0 ? size : 1) / std::max(deadline_, 1e-300));
    penalty_ = plain_penalty_;
    record_ = score(cost_, graph_->latency());
    patience_ = std::max(parameters_.tabu_patience * model_.task_count(), 1.1 * patience_);
    give_up_at_ = step_ + static_cast<std::int64_t>(patience_);
    tenure_ = parameters_.tabu_tenure * std::exp2(random_.uniform(-1, 1));
    thrift_ = parameters_.tabu_thrift * rate_ * random_.unit();
    shake_until_ = step_ == 0
                       ? 0
                       : step_ + static_cast<std::int64_t>(parameters_.tabu_shake * random_.unit() *
                                                           model_.task_count());
    spend(300 * model_.task_count());
  }

  [[nodiscard]] double score(double cost, double latency) const {
    return cost + rate_ * latency + (latency > deadline_ ? penalty_ * (latency - deadline_) : 0);
  }

  [[nodiscard]] double transfer_cost(int task, int device) const {
    double joules = 0;
    if (has_transfer_costs_) {
      for (const auto& [parent, data] : graph_->parents(task)) {
        joules += data * model_.routes().joules_per_byte((*graph_)[parent].device, device);
      }
      for (const auto& [child, data] : graph_->children(task)) {
        joules += data * model_.routes().joules_per_byte(device, (*graph_)[child].device);
      }
    }
    return objective_.per_joule * joules;
  }

  /// One of them, drawn at random.
  void find_critical_path() {
    const Sequences& graph = *graph_;
    path_.clear();
    int ties = 0;
    int next = no_task;
    const auto draw = [&](int task) {
      next = ++ties == 1 || random_.below(ties) == 0 ? task : next;
    };
    for (int core = 0; core < model_.core_count() && is_pressed_; ++core) {
      if (!graph.on(core).empty() && graph[graph.on(core).back()].end == graph.latency()) {
        draw(graph.on(core).back());
      }
    }
    while (next != no_task) {
      const int task = path_.emplace_back(std::exchange(next, no_task));
      const Sequences::Node& node = graph[task];
      marked_[task] = step_;
      ties = 0;
      const int before = graph.beside(task, -1);
      const double free = before == no_task ? -1 : graph[before].end;
      if (free >= node.ready) {
        draw(before);
      }
      for (const auto& [parent, data] : graph.parents(task)) {
        if (graph[parent].end + graph.delay(graph[parent].device, node.device, data) >=
            std::max(free, node.ready)) {
          draw(parent);
        }
      }
    }
  }

  [[nodiscard]] Fences fences_of(int task) const {
    Fences fences{.first_child_rank = model_.task_count()};
    for (const Sequences::Neighbour& parent : graph_->parents(task)) {
      const Sequences::Node& node = (*graph_)[parent.task];
      fences.last_parent_end = std::max(fences.last_parent_end, node.end);
      fences.last_parent_rank = std::max(fences.last_parent_rank, node.rank);
      fences.least_parent_rest = std::min(fences.least_parent_rest, node.rest);
    }
    for (const Sequences::Neighbour& child : graph_->children(task)) {
      const Sequences::Node& node = (*graph_)[child.task];
      fences.first_child_rest = std::max(fences.first_child_rest, node.rest);
      fences.first_child_rank = std::min(fences.first_child_rank, node.rank);
      fences.least_child_end = std::min(fences.least_child_end, node.end);
    }
    return fences;
  }

  /// A move's latency is estimated by the longest path that it changes. Off the critical path, only
  /// a move that costs less can help.
  void weigh_moves(int task, bool is_critical) {
    const Sequences& graph = *graph_;
    const Sequences::Node& node = graph[task];
    const Fences fences = fences_of(task);
    const int before = graph.beside(task, -1);
    const int after = graph.beside(task, 1);
    const double closed_gap =
        (before == no_task ? 0 : graph[before].end) + (after == no_task ? 0 : graph[after].rest);
    const double floor = is_critical ? closed_gap : graph.latency();
    const double others =
        has_costs_ ? cost_ - own_option(task).cost - transfer_cost(task, node.device) : cost_;
    const auto degree = std::ssize(graph.parents(task)) + std::ssize(graph.children(task));
    spend(30 + 4 * degree + 2 * std::ssize(options_[task]));
    for (const Option& option : options_[task]) {
      const double cost =
          has_costs_ ? others + option.cost + transfer_cost(task, option.device) : cost_;
      if (option.core == node.core) {
        if (is_critical) {
          weigh_shifts(task, option, fences);
        }
      } else if ((is_critical || !is_pressed_ || cost < cost_) &&
                 score(cost, floor) + thrift_ * (option.time - node.time) <= best_.score) {
        weigh_transfer(task, option, fences, cost, floor);
        spend(15 + 3 * degree);
      }
    }
  }

  void weigh_transfer(int task, const Option& option, const Fences& fences, double cost,
                      double floor) {
    const Sequences& graph = *graph_;
    const double ready = graph.ready_on(task, option.device);
    const double onward = graph.onward_from(task, option.device);
    if (score(cost, ready + option.time + onward) + thrift_ * (option.time - graph[task].time) >
        best_.score) {
      return;
    }
    const std::vector<int>& sequence = graph.on(option.core);
    auto next = std::ranges::partition_point(
        sequence, [&](int other) { return fences.may_be_ancestor(graph[other]); });
    double shortest = unlimited;
    int place = 0;
    for (double start = ready; start + option.time + onward < shortest; ++next) {
      if (next != sequence.begin()) {
        if (fences.may_be_descendant(graph[next[-1]])) {
          break;
        }
        start = std::max(ready, graph[next[-1]].end);
      }
      const double length =
          start + option.time + std::max(onward, next == sequence.end() ? 0 : graph[*next].rest);
      if (length < shortest || (length == shortest && random_.below(2) == 0)) {
        shortest = length;
        place = static_cast<int>(next - sequence.begin());
      }
      spend(6);
      if (next == sequence.end()) {
        break;
      }
    }
    if (shortest != unlimited) {
      consider({task, option.core, place, score(cost, std::max(shortest, floor))}, option);
    }
  }

  /// On its own core, past each of the tasks that follow it without a break, and likewise back.
  void weigh_shifts(int task, const Option& option, const Fences& fences) {
    const Sequences& graph = *graph_;
    const Sequences::Node& node = graph[task];
    const auto end_of = [&](int other) { return other == no_task ? 0 : graph[other].end; };
    const auto rest_of = [&](int other) { return other == no_task ? 0 : graph[other].rest; };
    const auto is_in_block = [&](int other) { return other != no_task && marked_[other] == step_; };
    const auto weigh = [&](int other, double length) {
      spend(12);
      if (std::abs(length - graph.latency()) > 1e-12 * length) {
        consider({task, node.core, graph[other].place, score(cost_, length)}, option);
      }
    };
    double free = end_of(graph.beside(task, -1));
    double passed = 0;
    for (int other = graph.beside(task, 1);
         is_in_block(other) && !fences.may_be_descendant(graph[other]);
         other = graph.beside(other, 1)) {
      free = std::max(free, graph[other].ready) + graph[other].time;
      passed = std::max(passed, free + graph[other].onward);
      weigh(other, std::max(passed, std::max(free, node.ready) + node.time +
                                        std::max(node.onward, rest_of(graph.beside(other, 1)))));
    }
    double rest = rest_of(graph.beside(task, 1));
    passed = 0;
    for (int other = graph.beside(task, -1);
         is_in_block(other) && !fences.may_be_ancestor(graph[other]);
         other = graph.beside(other, -1)) {
      rest = std::max(rest, graph[other].onward) + graph[other].time;
      passed = std::max(passed, rest + graph[other].ready);
      weigh(other, std::max(passed, std::max(rest, node.onward) + node.time +
                                        std::max(node.ready, end_of(graph.beside(other, -1)))));
    }
  }

  /// A banned move is taken if it promises a record, or if all are banned.
  void consider(Move move, const Option& option) {
    move.ties = ++any_.ties;
    any_ = random_.unit() * move.ties < 1 ? move : any_;
    if (option.banned_until > step_ && move.score >= record_) {
      return;
    }
    move.score += thrift_ * (option.time - (*graph_)[move.task].time);
    move.ties = move.score == best_.score ? ++best_.ties : 1;
    if (move.score <= best_.score && random_.unit() * move.ties < 1) {
      best_ = move;
    }
  }

  Option& own_option(int task) {
    return *std::ranges::lower_bound(options_[task], (*graph_)[task].core, {}, &Option::core);
  }

  void apply(const Move& move) {
    spend(100 + 14 * model_.task_count() + 7 * std::ssize(model_.arcs()));
    if (move.task == no_task) {
      return;
    }
    Option& left = own_option(move.task);
    const auto reach = static_cast<double>(path_.size() + options_[move.task].size());
    left.banned_until =
        step_ + 2 + static_cast<std::int64_t>(tenure_ * reach * random_.uniform(0.5, 1.5));
    cost_ -= left.cost + transfer_cost(move.task, left.device);
    graph_->move(move.task, move.core, move.place);
    const Option& taken = own_option(move.task);
    cost_ += taken.cost + transfer_cost(move.task, taken.device);

    // The penalty swings, so that the search keeps crossing the deadline.
    const bool is_late = graph_->latency() > deadline_;
    penalty_ =
        std::clamp(penalty_ * (is_late ? parameters_.tabu_swing : 1 / parameters_.tabu_swing),
                   1e-2 * plain_penalty_, 1e3 * plain_penalty_);
    if (const double value = score(cost_, graph_->latency());
        !is_late && value < record_ - 1e-12 * std::abs(record_)) {
      record_ = value;
      give_up_at_ = step_ + static_cast<std::int64_t>(patience_);
      if (value < incumbent().value()) {
        offer(graph_->schedule());
        spend(60 * model_.task_count());
      }
    }
  }

  const Model& model_;
  const Objective& objective_;
  const Parameters& parameters_;
  Random random_;
  double rate_; ///< Of the latency, with idle power.
  double deadline_;
  std::optional<Sequences> graph_;
  std::vector<std::vector<Option>> options_; ///< By task, in core order.
  bool has_costs_ = false;                   ///< Whether more than the latency can change.
  bool has_transfer_costs_ = false;

  std::int64_t step_ = 0;
  std::int64_t give_up_at_ = 0;
  std::int64_t shake_until_ = 0;
  double tenure_ = 0;
  double thrift_ = 0;
  double patience_ = 0;
  double cost_ = 0;   ///< The objective, but for the latency.
  double record_ = 0; ///< The best score since it last began again.
  double plain_penalty_ = 0;
  double penalty_ = 0;      ///< For each second past the deadline.
  bool is_pressed_ = false; ///< Whether a shorter latency would score better.
  std::vector<int> path_;
  std::vector<std::int64_t> marked_; ///< By task: the last step that had it on the path.
  Move best_;
  Move any_; ///< Drawn evenly from all that were weighed.
};

bool competes_for_cores_only(const Model& model, const Objective& objective) {
  const bool wants_replicas =
      model.duplication() == Duplication::optional && objective.per_log_reliability != 0;
  for (int task = 0; task < model.task_count(); ++task) {
    const std::vector<int> seats = usable_seats(model, task);
    const auto is_awkward = [&](int seat) {
      const int device = model.device_of(seat);
      return is_weak(model, task, seat) || model.is_short_of_space(device) ||
             (model.capability(task) != no_capability && model.device(device).cores.size() > 1);
    };
    if (seats.empty() || std::ranges::any_of(seats, is_awkward)) {
      return false;
    }
  }
  return !wants_replicas && model.routes().all_exist() &&
         features_beyond(model, {Feature::latency, Feature::release, Feature::idle_power}).empty();
}

} // namespace
} // namespace tabu

std::unique_ptr<Engine> make_tabu_search(Incumbent& incumbent, int seed) {
  return tabu::competes_for_cores_only(incumbent.model(), incumbent.objective())
             ? std::make_unique<tabu::TabuSearch>(incumbent, seed)
             : nullptr;
}

} // namespace tercet
