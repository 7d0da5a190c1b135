#include "solve/propagators/lags.hpp"

#include <unordered_map>

namespace tercet::propagators {

using search::at_least;

void Lags::fit_variables() { nodes_.resize(trail().index_count()); }

void Lags::add(Var from, Var to, Value delay, Literal when) {
  if (trail().fails(when)) {
    return;
  }
  fit_variables();
  const bool is_sure = trail().holds(when);
  assert(!is_sure || trail().level() == 0);
  for (const Edge& edge : {Edge{delay, when, from, to}, Edge{delay, when, -to, -from}}) {
    const int number = static_cast<int>(edges_.size());
    edges_.push_back(edge);
    if (is_sure) {
      nodes_[edge.from.index].pushes.push_back({delay, edge.to, number});
    } else {
      nodes_[edge.from.index].tests.push_back({when, delay, edge.to, number});
      nodes_[when.var().index].switched.push_back(number);
    }
    if (unvisited_.empty() || unvisited_.back() != edge.from) {
      unvisited_.push_back(edge.from);
    }
  }
}

void Lags::add(Var from, Var to, Var delay) {
  if (trail().low(delay) == trail().high(delay)) {
    add(from, to, trail().low(delay));
    return;
  }
  fit_variables();
  // An even step and the next are the same sum, woken by either of its two terms.
  for (const Step& step :
       {Step{from, delay, to}, Step{-to, delay, -from}, Step{from, -to, -delay}}) {
    for (const Step& woken : {step, Step{step.other, step.from, step.to}}) {
      nodes_[woken.from.index].steps.push_back(static_cast<int>(steps_.size()));
      steps_.push_back(woken);
    }
  }
  unvisited_.insert(unvisited_.end(), {from, -to});
}

inline bool Lags::switch_on(int edge, int event) {
  const auto [delay, when, from, to] = edges_[edge];
  nodes_[from.index].pushes.push_back({delay, to, edge});
  active_.emplace_back(event, from);
  const Value low = trail().low(from) + delay;
  return low <= trail().low(to) || deduce(at_least(to, low), 4 * edge + by_edge);
}

inline bool Lags::push_from(Var var) {
  const Node& node = nodes_[var.index];
  const search::Trail& bounds = trail();
  const Value low = bounds.low(var);
  spend(25 + 2 * std::ssize(node.pushes) + 4 * std::ssize(node.steps) + 2 * std::ssize(node.tests));
  for (const auto& [delay, to, edge] : node.pushes) {
    if (const Literal pushed = at_least(to, low + delay);
        pushed > bounds.bound(to) && !deduce(pushed, 4 * edge + by_edge)) {
      return false;
    }
  }
  for (const int number : node.steps) {
    const Step& step = steps_[number];
    if (const Literal pushed = at_least(step.to, low + bounds.low(step.other));
        pushed > bounds.bound(step.to) && !deduce(pushed, 4 * number + by_step)) {
      return false;
    }
  }
  for (const auto& [when, delay, to, edge] : node.tests) {
    if (low + delay > bounds.high(to) && bounds.is_open(when)) {
      deduce(~when, 4 * edge + by_misfit);
    }
  }
  return true;
}

bool Lags::propagate() {
  fit_variables();
  // Variables are made in the order of the lags, so one sweep each way settles most bounds.
  std::ranges::sort(unvisited_, {},
                    [](Var var) { return var.index % 2 == 0 ? -var.index : var.index; });
  unvisited_.erase(std::unique(unvisited_.begin(), unvisited_.end()), unvisited_.end());
  for (; !unvisited_.empty(); unvisited_.pop_back()) {
    if (!push_from(unvisited_.back())) {
      return false;
    }
  }
  const int first_event = trail().size();
  constexpr int events_between_looks = 512;
  // The solver must get a chance to pause, but only after any cycle has had time to show.
  const int most_visits = 10 * events_between_looks + 4 * trail().index_count();
  for (int visits = 1; has_news() && (visits < most_visits || trail().size() == first_event);) {
    const int event = next_event();
    const Literal literal = trail()[event].literal;
    const Node& node = nodes_[literal.var().index];
    for (const int edge : node.switched) {
      if (!switch_on(edge, event)) {
        return false;
      }
    }
    // A later event on the variable will do this one's work.
    if (literal != trail().bound(literal.var()) ||
        (node.pushes.empty() && node.steps.empty() && node.tests.empty())) {
      continue;
    }
    if (!push_from(literal.var()) ||
        (++visits % events_between_looks == 0 && !has_no_cycle(event, first_event))) {
      return false;
    }
  }
  return true;
}

bool Lags::has_no_cycle(int event, int first_event) {
  std::vector<Literal> why;
  std::unordered_map<int, std::size_t> met; // By variable: how long `why` was then.
  while (event >= first_event) {
    const auto [place, is_new] = met.emplace(trail()[event].literal.var().index, why.size());
    if (!is_new) {
      const std::span<const Literal> cycle = std::span(why).subspan(place->second);
      return deduce(search::never, 4 * note(cycle) + by_cycle);
    }
    const int detail = trail()[event].reason.detail;
    Var from;
    if (detail % 4 == by_edge) {
      from = edges_[detail / 4].from;
      why.push_back(edges_[detail / 4].when);
    } else if (detail % 4 == by_step) {
      const Step& step = steps_[detail / 4];
      from = step.from;
      why.push_back(at_least(step.other, trail().low_before(step.other, event)));
    } else {
      break;
    }
    event = trail().last_before(from, event);
    spend(40);
  }
  return true;
}

void Lags::explain_sum(Var first, Var second, Value total, int event,
                       std::vector<Literal>& why) const {
  const Value first_low = trail().low_before(first, event);
  if (first_low + trail().root_low(second) >= total) {
    why.push_back(at_least(first, total - trail().root_low(second)));
    return;
  }
  const Value second_low = trail().low_before(second, event);
  if (trail().root_low(first) + second_low >= total) {
    why.push_back(at_least(second, total - trail().root_low(first)));
    return;
  }
  why.push_back(at_least(first, total - second_low));
  why.push_back(at_least(second, second_low));
}

void Lags::explain(Literal literal, int detail, int event, std::vector<Literal>& why) {
  const int number = detail / 4;
  if (detail % 4 == by_edge) {
    why.push_back(at_least(edges_[number].from, literal.value() - edges_[number].delay));
    why.push_back(edges_[number].when);
  } else if (detail % 4 == by_step) {
    const Step& step = steps_[number - number % 2];
    explain_sum(step.from, step.other, literal.value(), event, why);
  } else if (detail % 4 == by_misfit) {
    const Edge& edge = edges_[number];
    explain_sum(edge.from, -edge.to, 1 - edge.delay, event, why);
  } else {
    Propagator::explain(literal, number, event, why);
  }
}

void Lags::backtrack() {
  Propagator::backtrack();
  for (; !active_.empty() && active_.back().first >= trail().size(); active_.pop_back()) {
    nodes_[active_.back().second.index].pushes.pop_back();
  }
}

} // namespace tercet::propagators
