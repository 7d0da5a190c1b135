#include "compile/windows.hpp"

#include <cmath>
#include <numeric>

namespace tercet::compile {
namespace {

class WindowFinder {
public:
  explicit WindowFinder(const Network& network) : network_(network), projections_(network) {}

  /// Raises the margins of `target` by those of `source`, its length, and the lag between them.
  void pass(const Lag& lag, int source, int target, std::vector<std::vector<double>>& margins) {
    const Activity& from = network_.activities[source];
    const Activity& to = network_.activities[target];
    const Table& delay = lag.delay;
    // The least for each row or column of the delay that the source decides.
    const Side near = side_of(delay, from.seat);
    const Side far = side_of(delay, to.seat);
    sent_.assign(near.size, unlimited);
    for (int option = 0; option < std::ssize(margins[source]); ++option) {
      const bool is_own = from.seat != no_choice && from.length.rows == from.seat;
      double& least = sent_[near.line(option)];
      least = std::min(least, margins[source][option] +
                                  (is_own ? from.length.values[option] : from.length.least()));
    }
    arrived_.assign(far.size, unlimited);
    for (int row = 0; row < delay.height(); ++row) {
      for (int column = 0; column < delay.width; ++column) {
        double& least = arrived_[far.pick(row, column)];
        least = std::min(least, sent_[near.pick(row, column)] + delay.at(row, column));
      }
    }
    for (int option = 0; option < std::ssize(margins[target]); ++option) {
      margins[target][option] = std::max(margins[target][option], arrived_[far.line(option)]);
    }
  }

private:
  /// The dimension of a table that a choice of seat decides, if any.
  struct Side {
    const std::vector<int>* lines = nullptr;
    int size = 1;
    bool is_rows = false;

    [[nodiscard]] int line(int option) const { return lines == nullptr ? 0 : (*lines)[option]; }
    [[nodiscard]] int pick(int row, int column) const {
      const int own = is_rows ? row : column;
      return lines == nullptr ? 0 : own;
    }
  };

  [[nodiscard]] Side side_of(const Table& table, int seat) const {
    for (const int choice : {table.rows, table.columns}) {
      if (choice != no_choice && projections_.root[choice] == seat) {
        return {&projections_.option[choice], network_.choices[choice].size(),
                choice == table.rows};
      }
    }
    return {};
  }

  const Network& network_;
  Projections projections_;
  std::vector<double> sent_;
  std::vector<double> arrived_;
};

/// Without a period, one activity after another. With one, each waits less than a period.
double end_of_slowest_schedule(const Network& network) {
  const auto longest = [&](const Activity& activity) {
    return (network.overruns > 0 ? activity.late_length : activity.length).greatest();
  };
  std::vector<double> ready(network.activities.size());
  std::vector<double> delay(network.activities.size());
  for (std::size_t number = 0; number < ready.size(); ++number) {
    ready[number] = network.activities[number].release;
  }
  double end = std::ranges::max(ready);
  const auto cyclic_end = [&](int number) {
    return ready[number] + network.period + longest(network.activities[number]);
  };
  for (const Lag& lag : network.lags) {
    delay[lag.to] = std::max(delay[lag.to], lag.delay.greatest());
    ready[lag.to] = std::max(ready[lag.to], cyclic_end(lag.from) + lag.delay.greatest());
  }
  for (int number = 0; number < std::ssize(ready); ++number) {
    end = network.period == unlimited ? end + delay[number] + longest(network.activities[number])
                                      : std::max(end, cyclic_end(number));
  }
  return end;
}

} // namespace

double latest_end(const Network& network, double cutoff) {
  double end = std::min(network.deadline, end_of_slowest_schedule(network));
  const auto keep_under = [&](const Sum& sum, double limit) {
    constexpr double rounding = 1e-12;
    if (sum.per_second > 0) {
      end = std::min(end, (limit + rounding * std::abs(limit) - sum.least()) / sum.per_second);
    }
  };
  keep_under(network.objective, cutoff);
  for (const Budget& budget : network.budgets) {
    keep_under(budget.sum, budget.limit);
  }
  return std::max(end, 0.0);
}

Projections::Projections(const Network& network) {
  root.reserve(network.choices.size());
  option.reserve(network.choices.size());
  for (const Choice& choice : network.choices) {
    const Table& source = choice.source;
    if (source.rows != no_choice && source.columns == no_choice) {
      std::vector<int> own = option[source.rows];
      for (int& picked : own) {
        picked = static_cast<int>(source.values[picked]);
      }
      root.push_back(root[source.rows]);
      option.push_back(std::move(own));
    } else {
      root.push_back(static_cast<int>(root.size()));
      std::vector<int>& own = option.emplace_back(choice.size());
      std::iota(own.begin(), own.end(), 0);
    }
  }
}

Windows::Windows(const Network& network) {
  for (const Activity& activity : network.activities) {
    const int options = activity.seat == no_choice ? 1 : network.choices[activity.seat].size();
    heads.emplace_back(options, activity.release);
    tails.emplace_back(options, 0);
  }
  WindowFinder finder(network);
  // Lags stand in the order of the activities that they lead to.
  for (const Lag& lag : network.lags) {
    if (lag.when.choice == no_choice) {
      finder.pass(lag, lag.from, lag.to, heads);
    }
  }
  std::for_each(network.lags.rbegin(), network.lags.rend(), [&](const Lag& lag) {
    if (lag.when.choice == no_choice) {
      finder.pass(lag, lag.to, lag.from, tails);
    }
  });
}

} // namespace tercet::compile
