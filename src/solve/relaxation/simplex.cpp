#include "solve/relaxation/simplex.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace tercet::relaxation {

void Simplex::ask_to_stop(int /*event*/, const char* /*message*/,
                          const HighsCallbackDataOut* /*data*/, HighsCallbackDataIn* reply,
                          void* self) {
  reply->user_interrupt = static_cast<Simplex*>(self)->root_.incumbent.control().should_stop();
}

void Simplex::flush() {
  const highs::Api& api = highs::api();
  const auto rows = static_cast<HighsInt>(row_lows_.size());
  const auto entries = static_cast<HighsInt>(factors_.size());
  if (!std::exchange(is_passed_, true)) {
    std::ranges::for_each(costs_, [](double& cost) { cost = std::clamp(cost, -1e9, 1e9); });
    api.setIntOptionValue(highs_.get(), "threads", 1);
    api.setCallback(highs_.get(), &Simplex::ask_to_stop, this);
    api.startCallback(highs_.get(), kHighsCallbackSimplexInterrupt);
    api.passLp(highs_.get(), static_cast<HighsInt>(costs_.size()), rows, entries,
               kHighsMatrixFormatRowwise, kHighsObjSenseMinimize, 0, costs_.data(),
               column_lows_.data(), column_highs_.data(), row_lows_.data(), row_highs_.data(),
               row_starts_.data(), columns_.data(), factors_.data());
  } else if (rows > 0) {
    api.addRows(highs_.get(), rows, row_lows_.data(), row_highs_.data(), entries,
                row_starts_.data(), columns_.data(), factors_.data());
  }
  row_starts_.assign(1, 0);
  for (auto* list : {&row_lows_, &row_highs_, &factors_}) {
    list->clear();
  }
  columns_.clear();
}

void Simplex::follow(const Node& node) {
  flush();
  std::vector<char> is_left(modes_.size());
  for (const Candidate& candidate : node.candidates) {
    is_left[candidate.mode] = 1;
  }
  for (std::size_t mode = 0; mode < modes_.size(); ++mode) {
    if (modes_[mode] != absent && is_left[mode] == 0 &&
        std::exchange(column_highs_[modes_[mode]], 0) > 0) {
      highs::api().changeColBounds(highs_.get(), modes_[mode], 0, 0);
    }
  }
  highs::api().changeColBounds(highs_.get(), latency_column, node.latency.low / second_, unlimited);
}

/// Its prices then show that no schedule keeps the limits.
void Simplex::seek_least_overload() {
  seeks_overload_ = true;
  std::ranges::fill(costs_, 0);
  costs_[overload_column] = 1e3;
  highs::api().changeColsCostByRange(highs_.get(), 0, static_cast<HighsInt>(costs_.size()) - 1,
                                     costs_.data());
  highs::api().changeColBounds(highs_.get(), overload_column, 0, unlimited);
}

Simplex::Status Simplex::solve(std::int64_t work) {
  const highs::Api& api = highs::api();
  flush();
  // Each start factorises the basis, so a slice must be long enough to pay for that. The first
  // solution is found in one go, since a presolved programme cannot be taken up again.
  const std::int64_t size = row_count_ + std::ssize(costs_);
  const std::int64_t per_iteration = 10'000 + 4 * size;
  const std::int64_t most =
      values_.empty() ? 10 * size : std::max<std::int64_t>(300, work / per_iteration);
  api.setIntOptionValue(highs_.get(), "simplex_iteration_limit", static_cast<HighsInt>(most));
  // Its clock counts all its runs. Its presolve asks no callback.
  api.setDoubleOptionValue(highs_.get(), "time_limit",
                           api.getRunTime(highs_.get()) + root_.incumbent.control().seconds_left());
  api.run(highs_.get());
  HighsInt iterations = 0;
  api.getIntInfoValue(highs_.get(), "simplex_iteration_count", &iterations);
  iterations_ += std::max<HighsInt>(iterations, 0);
  work_ += 100'000 + 200 * size + per_iteration * std::max<HighsInt>(iterations, 0);
  const HighsInt status = api.getModelStatus(highs_.get());
  if ((status == kHighsModelStatusInfeasible || status == kHighsModelStatusUnboundedOrInfeasible) &&
      !seeks_overload_) {
    seek_least_overload();
    return Status::working;
  }
  if (status != kHighsModelStatusOptimal) {
    return status == kHighsModelStatusIterationLimit && !values_.empty() ? Status::working
                                                                         : Status::failed;
  }
  values_.resize(costs_.size());
  duals_.resize(row_count_);
  api.getSolution(highs_.get(), values_.data(), nullptr, nullptr, duals_.data());
  return Status::solved;
}

double Simplex::share_of(int mode) const {
  return modes_[mode] == absent ? 1 : values_[modes_[mode]];
}

/// The rows with starts become one. Their prices are a flow, so the starts cancel, and what is left
/// of one counts at whichever end of its range is safe.
Shifts Simplex::price(Node& node) const {
  const double unit =
      seeks_overload_ ? (root_.top - root_.floor) / std::max(overload(), 1e-9) / 100 : unit_;
  node.prices = {};
  std::map<int, double> factors; // By quantity.
  std::vector<double> flows(starts_.size());
  Row merged{{}, 0, 0, node.latency.high};
  for (const auto& [row, from, to, number, scale] : rows_) {
    const double price = -duals_[number] * unit / scale;
    if (price > 0 && from == absent) {
      node.prices.add(row, price);
    } else if (price > 0) {
      for (const auto& [quantity, factor] : row->terms) {
        factors[quantity] += price * factor;
      }
      merged.constant += price * row->constant;
      merged.per_second += price * row->per_second;
      flows[from] += price;
      flows[to == absent ? from : to] -= to == absent ? 0 : price;
    }
  }
  double size = std::abs(merged.constant);
  for (std::size_t copy = 0; copy < flows.size(); ++copy) {
    if (flows[copy] != 0) {
      merged.constant += flows[copy] * (flows[copy] > 0 ? column_lows_[starts_[copy]] * second_
                                                        : node.latency.high);
      size += std::abs(flows[copy]) * node.latency.high;
    }
  }
  if (!factors.empty()) {
    const double price =
        merged.is_of_time() ? -merged.per_second : std::ranges::max(flows) + 1e-300;
    constexpr double rounding = 1e-13;
    merged.constant = (merged.constant - rounding * size) / price;
    merged.per_second /= price;
    for (const auto& [quantity, factor] : factors) {
      merged.terms.push_back({quantity, (1 - rounding) * factor / price});
    }
    node.prices.add(std::make_shared<Row>(std::move(merged)), price);
  }
  Shifts shifts;
  for (const auto& [row, choices, option, factor] : shifts_) {
    shifts.try_emplace(choices, network_.choices[choices[0]].size()).first->second[option] +=
        factor * duals_[row] * unit;
  }
  apply_shifts(shifts, index_.blocks, node);
  return shifts;
}

} // namespace tercet::relaxation
