#include "solve/lagrangian/multipliers.hpp"

#include "solve/lagrangian/draft.hpp"
#include "solve/lagrangian/instance.hpp"

#include <algorithm>
#include <cmath>

namespace tercet::lagrangian {
namespace {

/// One multiplier, with the draft's excess over its limit and the size that makes excesses compare.
struct Coordinate {
  double* multiplier;
  double excess;
  double scale;
  double moved = 0;
};

/// A projected subgradient step. The rows share the latency's rate between them: they may hold less
/// only while the latency rests on its lower limit, and more only on its upper one.
class Ascent {
public:
  std::vector<Coordinate> rows; ///< Their excess is over the least latency.
  std::vector<Coordinate> limits;
  double rate = 0;
  double latency_span = 0;

  /// Sets `moved` for a step of this size, and returns what it gains.
  double try_step(double size) {
    double gain = 0;
    for (Coordinate& limit : limits) {
      limit.moved =
          std::max(0.0, *limit.multiplier + size * limit.excess / (limit.scale * limit.scale));
      gain += (limit.moved - *limit.multiplier) * limit.excess;
    }
    if (rows.empty()) {
      return gain;
    }
    const double stride = size / (rows.front().scale * rows.front().scale);
    for (Coordinate& row : rows) {
      row.moved = *row.multiplier + stride * row.excess;
    }
    const double shift = std::clamp(shift_to_rate(), 0.0, stride * latency_span);
    double old_sum = 0;
    double new_sum = 0;
    for (Coordinate& row : rows) {
      row.moved = std::max(0.0, row.moved - shift);
      old_sum += *row.multiplier;
      new_sum += row.moved;
      gain += (row.moved - *row.multiplier) * row.excess;
    }
    return gain - latency_span * (std::max(0.0, new_sum - rate) - std::max(0.0, old_sum - rate));
  }

  [[nodiscard]] double squared_norm() const {
    double sum = 0;
    for (const auto* coordinates : {&rows, &limits}) {
      for (const Coordinate& coordinate : *coordinates) {
        if (*coordinate.multiplier > 0 || coordinate.excess > 0) {
          sum += std::pow(coordinate.excess / coordinate.scale, 2);
        }
      }
    }
    return sum;
  }

private:
  /// What to take from every row so that those still positive sum to the rate.
  [[nodiscard]] double shift_to_rate() const {
    double shift = -unlimited;
    for (std::size_t last_count = rows.size() + 1;;) {
      double sum = 0;
      std::size_t count = 0;
      for (const Coordinate& row : rows) {
        if (row.moved > shift) {
          sum += row.moved;
          ++count;
        }
      }
      if (count == 0 || count >= last_count) {
        return shift;
      }
      shift = (sum - rate) / static_cast<double>(count);
      last_count = count;
    }
  }
};

} // namespace

Multipliers::Multipliers(int device_count)
    : prices_{std::vector<double>(device_count)}, kept_prices_(prices_) {}

void Multipliers::add(Row row, std::span<const Step> steps) {
  for (Row& old : rows_) {
    if (old.load_on == row.load_on && std::ranges::equal(this->steps(old), steps)) {
      old.constant = std::max(old.constant, row.constant);
      return;
    }
  }
  row.first_step = static_cast<int>(steps_.size());
  steps_.insert(steps_.end(), steps.begin(), steps.end());
  row.end_step = static_cast<int>(steps_.size());
  rows_.push_back(row);
}

double Multipliers::length(const Instance& instance, const Draft& draft, const Row& row) const {
  double length = row.constant;
  int last_device = 0;
  for (const Step& step : steps(row)) {
    const Mode& mode = instance.modes[draft.picks[task_of(step.copy)].mode];
    const int slot = slot_of(step.copy);
    length += own_length(row, step, mode);
    if (step.arc >= 0) {
      length += instance.model.arcs()[step.arc].data *
                instance.seconds_per_byte(last_device, mode.device[slot]);
    }
    last_device = mode.device[slot];
  }
  return length;
}

bool Multipliers::ascend(const Instance& instance, const Draft& draft, Range latency, double gain) {
  thread_local Ascent ascent;
  ascent.rate = instance.objective.per_second;
  ascent.latency_span = latency.high - latency.low;
  ascent.rows.clear();
  ascent.limits.clear();
  const double time_scale = std::max(latency.low, draft.figures.latency);
  for (Row& row : rows_) {
    if (time_scale > 0) {
      ascent.rows.push_back({&row.weight, length(instance, draft, row) - latency.low, time_scale});
    }
  }
  const auto add_limit = [&](double& price, double used, double limit) {
    if (limit != unlimited && (price > 0 || used > limit) && std::max(used, limit) > 0) {
      ascent.limits.push_back({&price, used - limit, limit > 0 ? limit : used});
    }
  };
  for (int device = 0; device < instance.device_count; ++device) {
    add_limit(prices_.device_energy[device], draft.device_energy[device],
              instance.energy_budget[device]);
  }
  add_limit(prices_.energy, draft.figures.energy, instance.max_energy);
  add_limit(prices_.log_reliability, -draft.figures.log_reliability, -instance.min_log_reliability);

  // The gain is concave in the size of the step, so this approaches it from below.
  constexpr double least_norm = 1e-14; // Below it, rounding would decide the direction.
  const double norm = ascent.squared_norm();
  if (norm < least_norm) {
    return false;
  }
  double size = gain / norm;
  double gained = ascent.try_step(size);
  for (int round = 0; round < 4 && gained > 0 && gained < 0.9 * gain; ++round) {
    size = std::min(size * gain / gained, gain / least_norm);
    gained = ascent.try_step(size);
  }
  if (!(gained > 1e-3 * gain)) {
    return false;
  }
  for (const auto* coordinates : {&ascent.rows, &ascent.limits}) {
    for (const Coordinate& coordinate : *coordinates) {
      *coordinate.multiplier = coordinate.moved;
    }
  }
  if (constexpr std::size_t tidy_from = 24; rows_.size() > tidy_from) {
    drop_idle_rows();
  }
  return true;
}

void Multipliers::keep() {
  for (Row& row : rows_) {
    row.kept_weight = row.weight;
  }
  kept_prices_ = prices_;
}

void Multipliers::restore() {
  for (Row& row : rows_) {
    row.weight = row.kept_weight;
  }
  prices_ = kept_prices_;
  drop_idle_rows();
}

void Multipliers::drop_idle_rows() {
  std::erase_if(rows_, [](const Row& row) { return row.weight == 0 && row.kept_weight == 0; });
  int end = 0;
  for (Row& row : rows_) {
    const int first = end;
    for (int step = row.first_step; step < row.end_step; ++step) {
      steps_[end++] = steps_[step];
    }
    row.first_step = first;
    row.end_step = end;
  }
  steps_.resize(end);
}

} // namespace tercet::lagrangian
