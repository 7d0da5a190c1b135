#include "solve/relaxation/rows.hpp"

#include <algorithm>
#include <cmath>

namespace tercet::relaxation {
namespace {

/// One price, with its row's excess.
struct Coordinate {
  double* price;
  double excess;
  double scale;
  double moved = 0;
};

/// The rows of time share the latency's rate between them. They may hold less only while the
/// latency rests on its lower limit, and more only on its upper one.
class Ascent {
public:
  std::vector<Coordinate> times; ///< Their excess is over the least latency.
  std::vector<Coordinate> limits;
  double rate = 0;
  double latency_span = 0;

  /// Sets `moved` for a step of this size, and returns what it gains.
  double try_step(double size) {
    double gain = 0;
    for (Coordinate& limit : limits) {
      limit.moved = std::max(0.0, *limit.price + size * limit.excess / (limit.scale * limit.scale));
      gain += (limit.moved - *limit.price) * limit.excess;
    }
    if (times.empty()) {
      return gain;
    }
    const double stride = size / (times.front().scale * times.front().scale);
    for (Coordinate& time : times) {
      time.moved = *time.price + stride * time.excess;
    }
    const double shift = std::clamp(shift_to_rate(), 0.0, stride * latency_span);
    double old_sum = 0;
    double new_sum = 0;
    for (Coordinate& time : times) {
      time.moved = std::max(0.0, time.moved - shift);
      old_sum += *time.price;
      new_sum += time.moved;
      gain += (time.moved - *time.price) * time.excess;
    }
    return gain - latency_span * (std::max(0.0, new_sum - rate) - std::max(0.0, old_sum - rate));
  }

  [[nodiscard]] double squared_norm() const {
    double sum = 0;
    for (const auto* coordinates : {&times, &limits}) {
      for (const Coordinate& coordinate : *coordinates) {
        if (*coordinate.price > 0 || coordinate.excess > 0) {
          sum += std::pow(coordinate.excess / coordinate.scale, 2);
        }
      }
    }
    return sum;
  }

private:
  /// What to take from every row of time so that those still positive sum to the rate.
  [[nodiscard]] double shift_to_rate() const {
    double shift = -unlimited;
    for (std::size_t last_count = times.size() + 1;;) {
      double sum = 0;
      std::size_t count = 0;
      for (const Coordinate& time : times) {
        if (time.moved > shift) {
          sum += time.moved;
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

double Row::at(const compile::Selection& selection) const {
  double sum = constant;
  for (const auto& [quantity, factor] : terms) {
    sum += factor * selection.value(quantity);
  }
  return sum;
}

void Prices::add(const Row& row) {
  const auto known = std::ranges::find_if(entries_, [&](const Entry& entry) {
    return entry.row->per_second == row.per_second && entry.row->terms == row.terms;
  });
  if (known == entries_.end()) {
    entries_.push_back({std::make_shared<Row>(row)});
  } else if (known->row->constant < row.constant) {
    known->row = std::make_shared<Row>(row);
  }
}

void Prices::add(const std::shared_ptr<const Row>& row, double price) {
  if (std::ranges::find(entries_, row, &Entry::row) == entries_.end()) {
    entries_.push_back({row, price, price});
  }
}

bool Prices::ascend(const compile::Selection& selection, double latency, Range latencies,
                    double per_second, double gain) {
  thread_local Ascent ascent;
  ascent.rate = per_second;
  ascent.latency_span = latencies.high - latencies.low;
  ascent.times.clear();
  ascent.limits.clear();
  latency = std::max(latency, latencies.low);
  for (Entry& entry : entries_) {
    const Row& row = *entry.row;
    const double amount = row.at(selection);
    if (!row.is_of_time()) {
      ascent.rate += entry.price * row.per_second;
      ascent.limits.push_back({&entry.price, amount + row.per_second * latency,
                               row.scale > 0 ? row.scale : std::max(amount, 1e-100)});
    } else if (latency > 0) {
      ascent.times.push_back({&entry.price, amount - latencies.low, latency});
    }
  }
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
  if (!(gained > 1e-3 * gain && std::isfinite(gained))) {
    return false;
  }
  for (const auto* coordinates : {&ascent.times, &ascent.limits}) {
    for (const Coordinate& coordinate : *coordinates) {
      *coordinate.price = coordinate.moved;
    }
  }
  if (constexpr std::size_t tidy_from = 24; entries_.size() > tidy_from) {
    drop_idle_rows();
  }
  return true;
}

void Prices::keep() {
  for (Entry& entry : entries_) {
    entry.kept_price = entry.price;
  }
}

void Prices::restore() {
  for (Entry& entry : entries_) {
    entry.price = entry.kept_price;
  }
  drop_idle_rows();
}

void Prices::drop_idle_rows() {
  std::erase_if(entries_,
                [](const Entry& entry) { return entry.price == 0 && entry.kept_price == 0; });
}

} // namespace tercet::relaxation
