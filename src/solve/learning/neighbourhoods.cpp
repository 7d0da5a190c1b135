#include "solve/learning/neighbourhoods.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace tercet::learning {
namespace {

/// By activity: about how many lags it is from the centre.
std::vector<double> steps_from(const compile::Network& network, int centre, Random& random) {
  std::vector<double> steps(network.activities.size(), static_cast<double>(network.lags.size()));
  steps[centre] = 0;
  for (int pass = 0; pass < 3; ++pass) {
    for (std::size_t at = 0; at < 2 * network.lags.size(); ++at) {
      const compile::Lag& lag = network.lags[std::min(at, 2 * network.lags.size() - 1 - at)];
      steps[lag.to] = std::min(steps[lag.to], steps[lag.from] + 1);
      steps[lag.from] = std::min(steps[lag.from], steps[lag.to] + 1);
    }
  }
  for (double& count : steps) {
    count += 2 * random.unit();
  }
  return steps;
}

} // namespace

std::vector<Literal> Neighbourhoods::draw(const compile::Network& network, const Options& options,
                                          const compile::Point& best, Random& random) {
  const int count = static_cast<int>(network.slots.size() / 2);
  const auto slot = [&](int task) { return network.slots[CopyId{task, 0}.number()]; };
  const auto device = [&](int task) {
    return network.choices[slot(task).device].labels[best.picks[slot(task).device]];
  };
  kind_ = random.below(kind_count);
  const int centre = random.below(count);
  const int other = random.below(count);
  const std::vector<double> steps = steps_from(network, slot(centre).activity, random);
  std::vector<std::pair<double, int>> by_distance;
  for (int task = 0; task < count; ++task) {
    const int activity = slot(task).activity;
    const bool is_near = device(task) == device(centre) || device(task) == device(other);
    const std::array<double, kind_count> distances{
        std::abs(best.starts[activity] - best.starts[slot(centre).activity]), steps[activity],
        random.unit() + (is_near ? 0 : 0.7)};
    by_distance.emplace_back(distances.at(kind_), task);
  }
  std::ranges::sort(by_distance, std::greater<>());
  double& size = sizes_.at(kind_);
  size = std::clamp<double>(size, 1, count);
  by_distance.resize(count - static_cast<int>(size));
  std::vector<Literal> assumptions;
  for (const auto& [distance, task] : by_distance) {
    for (int copy = 0; copy < 2; ++copy) {
      if (const compile::Slot& own = network.slots[CopyId{task, copy}.number()];
          own.activity != compile::absent) {
        assumptions.push_back(options.literal(own.seat, best.picks[own.seat]));
      }
    }
  }
  return assumptions;
}

void Neighbourhoods::adapt(bool was_exhausted) { sizes_.at(kind_) *= was_exhausted ? 1.05 : 0.9; }

} // namespace tercet::learning
