#include "solve/learning/encoding.hpp"

#include "solve/propagators/overload.hpp"
#include "solve/propagators/timetable.hpp"
#include "solve/relaxation/tables.hpp"

#include <cmath>

namespace tercet::learning {
namespace {

/// A row's limit is this many of its units. The rest of a variable's range is for what is above it.
constexpr double units_in_a_row = 0.25 * search::max_value;

bool is_constant(const compile::Table& table) { return table.rows == compile::no_choice; }

} // namespace

Encoding::Encoding(const compile::Network& network, const compile::Windows& windows, double cutoff,
                   const Parameters& parameters, search::Audit* audit)
    : network_(network), solver_(parameters, audit), clock_(network, cutoff),
      options_(network, solver_), times_(network, windows, clock_, options_, solver_),
      orders_(network, clock_, options_, times_, solver_),
      budgets_(solver_.add_propagator<propagators::Budgets>()), objective_(network.objective),
      floor_(objective_.least()), unit_(network.objective.per_second * clock_.tick()),
      cost_(times_.latency()) {
  add_resources(parameters);
  add_interchanges();
  for (const auto& [sum, limit, load_of] : network.budgets) {
    add_row(sum, limit, std::max(limit / units_in_a_row, 1e-300), {});
  }
  if (!std::ranges::all_of(network.objective.terms, is_constant)) {
    if (solver_.restart()) {
      drop_closed_costs();
    }
    unit_ = std::max(span_under(cutoff) / units_in_a_row, 1e-300);
    cost_ = solver_.add_integer(0, static_cast<Value>(1.001 * units_in_a_row));
    if (solver_.restart()) {
      add_priced_bound(compile::Quantities(network), nullptr);
    }
  }
  common_count_ = solver_.trail().index_count();
  work_ += 1500 * std::ssize(network.activities) + 800 * std::ssize(network.lags);
}

/// Under a negative rate, an option that cannot be taken might set a floor far below every
/// schedule, and so make the cost's units coarse.
void Encoding::drop_closed_costs() {
  const auto is_closed = [&](int choice, int option) {
    return solver_.trail().fails(options_.literal(choice, option));
  };
  for (compile::Table& term : objective_.terms) {
    compile::Table open = term;
    for (int at = 0; at < std::ssize(open.values); ++at) {
      if (is_closed(open.rows, at / open.width) || is_closed(open.columns, at % open.width)) {
        open.values[at] = unlimited;
      }
    }
    if (open.least() != unlimited) {
      term = std::move(open);
    }
  }
  floor_ = objective_.least();
}

double Encoding::span_under(double cutoff) const {
  const double most =
      objective_.greatest() + objective_.per_second * compile::latest_end(network_, cutoff);
  constexpr double least_share = 1e-3; // Finer units than this would be lost in rounding.
  return std::max(std::min(cutoff, most) - floor_, least_share * std::abs(floor_)) + slack_cost();
}

bool Encoding::is_coarse_for(double cutoff) const {
  constexpr double much = 100;
  const double end = clock_.tick() * static_cast<double>(clock_.horizon());
  return (!clock_.is_exact() && much * compile::latest_end(network_, cutoff) < end) ||
         (cost_ != times_.latency() && much * span_under(cutoff) < unit_ * units_in_a_row);
}

/// Of the lengths that were rounded up to a tick.
double Encoding::slack_cost() const {
  return network_.objective.per_second * clock_.tick() * static_cast<double>(clock_.slack());
}

/// A cost of its own is a sum with fractions, and is rounded up too.
double Encoding::cost_rounding() const {
  return slack_cost() + (cost_ == times_.latency() ? 0 : unit_);
}

double Encoding::bound_at(Value cost) const {
  return floor_ + std::max(0.0, unit_ * static_cast<double>(cost) - cost_rounding());
}

Value Encoding::cost_under(double value) const {
  const double room = value - floor_ + cost_rounding();
  if (value <= floor_ || room > unit_ * search::max_value) {
    return value <= floor_ ? -1 : search::max_value;
  }
  return static_cast<Value>(std::ceil(room / unit_)) - 1;
}

void Encoding::add_resources(const Parameters& parameters) {
  auto& timetable = solver_.add_propagator<propagators::Timetable>();
  auto& overload = solver_.add_propagator<propagators::Overload>("overload", 0);
  // An audit must be able to derive each deduction again.
  const int longest_rest = parameters.audit > 0 ? 0 : static_cast<int>(parameters.longest_rest);
  auto& total_load = solver_.add_propagator<propagators::Overload>("total load", longest_rest);
  for (const compile::Resource& resource : network_.resources) {
    for (int layer = 0; layer < times_.layers(); layer += std::max(1, times_.layers() - 1)) {
      propagators::Machine machine = times_.machine(resource, layer);
      if (!machine.is_exclusive && resource.scope != compile::Resource::Scope::implied) {
        timetable.add(machine);
      }
      (resource.scope == compile::Resource::Scope::implied ? total_load : overload)
          .add(std::move(machine));
    }
  }
}

void Encoding::add_interchanges() {
  for (const compile::Interchange& interchange : network_.interchanges) {
    for (std::size_t rank = 1; rank < interchange.labels.size(); ++rank) {
      std::vector<Literal> clause{search::never};
      for (const int choice : interchange.choices) {
        const auto takes = [&](int label) {
          const int option = network_.choices[choice].option_of(label);
          return option < 0 ? search::never : options_.literal(choice, option);
        };
        clause[0] = ~takes(interchange.labels[rank]);
        solver_.add_clause(clause);
        clause.push_back(takes(interchange.labels[rank - 1]));
      }
    }
  }
}

void Encoding::add_row(const compile::Sum& sum, double limit, double unit, Var extra) {
  const double per_tick = sum.per_second * clock_.tick() / unit;
  std::vector<propagators::Budgets::Term> terms{{-extra, 1}};
  if (per_tick != 0) {
    terms.push_back({per_tick > 0 ? times_.latency() : -times_.latency(), std::abs(per_tick)});
  }
  // Ticks fall short of a real latency, which a negative rate would turn into a gain.
  const Value lost = clock_.is_exact() ? 0 : 2 * std::ssize(network_.activities);
  double room = limit / unit + (per_tick < 0 ? -per_tick * static_cast<double>(lost) : 0);
  room += extra == Var{} ? std::max(per_tick, 0.0) * static_cast<double>(clock_.slack()) : 0;
  double size = std::abs(limit);
  for (const compile::Table& term : sum.terms) {
    const double least = term.least();
    if (least == unlimited) {
      solver_.add_clause({});
      return;
    }
    const Var var = options_.variable(term, [&](double value) {
      return static_cast<Value>(std::min((value - least) / unit, 1.0 * search::max_value));
    });
    room -= least / unit;
    size += std::abs(least);
    if (var != Var{}) {
      terms.push_back({var, 1});
    }
    work_ += 500 + 100 * std::ssize(term.values);
  }
  constexpr double rounding = 1e-14;
  budgets_.add(terms, room + rounding * size / unit);
}

void Encoding::add_priced_bound(const compile::Quantities& quantities,
                                const relaxation::Root::State* state) {
  const search::Trail& trail = solver_.trail();
  const Value lost = clock_.is_exact() ? 0 : 2 * std::ssize(network_.activities);
  const auto seconds = [&](Value ticks) { return clock_.tick() * static_cast<double>(ticks); };
  const Range latency{seconds(std::max<Value>(0, trail.low(times_.latency()) - clock_.slack())),
                      seconds(trail.high(times_.latency()) + lost)};
  relaxation::PricedSum priced = relaxation::priced_sum(
      quantities, state, static_cast<int>(solver_.parameters().table_passes), latency,
      [&](int choice, int option) { return !trail.fails(options_.literal(choice, option)); });
  work_ += priced.work;
  const double cutoff = floor_ + unit_ * static_cast<double>(trail.high(cost_) + 1 + lost);
  // What rounding may have taken from a solution's cost.
  const double margin =
      network_.objective.per_second * seconds(lost) +
      (cost_ == times_.latency()
           ? 0
           : unit_ * static_cast<double>(network_.choices.size() + network_.lags.size())) +
      1e-12 * std::abs(cutoff);
  for (int choice = 0; choice < std::ssize(priced.bounds); ++choice) {
    for (int option = 0; const double bound : priced.bounds[choice]) {
      const double cost =
          std::clamp((bound - margin - floor_) / unit_, 0.0, 1.0 * search::max_value);
      solver_.add_clause({~options_.literal(choice, option++),
                          search::at_least(cost_, static_cast<Value>(std::ceil(cost)))});
    }
  }
  if (cost_ == times_.latency()) {
    priced.sum.per_second -= network_.objective.per_second;
    add_row(priced.sum, floor_ + margin, (cutoff - floor_) / units_in_a_row, {});
  } else {
    add_row(priced.sum, floor_ + (state != nullptr ? margin : 0), unit_, cost_);
  }
}

void Encoding::follow(const compile::Index& index, const relaxation::Root::State& state) {
  const compile::Blocks& blocks = index.blocks;
  for (int block = 0; block < blocks.size(); ++block) {
    for (int side = 0; side < 2 && blocks[block].roots.at(side) != compile::no_choice; ++side) {
      const int root = blocks[block].roots.at(side);
      std::vector<char> is_left(network_.choices[root].size());
      for (const relaxation::Candidate& candidate : state.node.of(block)) {
        candidate.for_each_option(
            [&](int option) { is_left[blocks.option(option).picks.at(side)] = 1; });
      }
      for (int option = 0; option < std::ssize(is_left); ++option) {
        if (is_left[option] == 0) {
          solver_.add_clause({~options_.literal(root, option)});
        }
      }
    }
  }
  const double known = bound_at(solver_.trail().low(cost_));
  if (solver_.restart() && unit_ > 0 && !state.node.prices.entries().empty() &&
      state.node.bound >= known + solver_.parameters().least_priced_gain * (state.cutoff - known)) {
    add_priced_bound(index.quantities, &state);
  }
}

compile::Solution Encoding::solution() const {
  const search::Trail& trail = solver_.trail();
  compile::Solution solution{.picks = options_.picks(), .tick = clock_.tick()};
  for (int activity = 0; activity < std::ssize(network_.activities); ++activity) {
    solution.starts.push_back(static_cast<double>(trail.low(times_.start(activity))));
    solution.ends.push_back(static_cast<double>(trail.low(times_.end(activity))));
  }
  solution.next_run = [this](int first, int second) {
    return static_cast<double>(times_.last_run_before_end(first, second) + 1);
  };
  solution.precedes = [this](int first, int second) { return times_.is_in_order(first, second); };
  return solution;
}

} // namespace tercet::learning
