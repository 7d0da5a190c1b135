#include "solve/local/bottlenecks.hpp"

#include <algorithm>

namespace tercet::local {

void Bottlenecks::find(const compile::Index& index, Walk& walk, Random& random) {
  const ListScheduler& times = walk.scheduler();
  const compile::Selection& selection = times.selection;
  rests.assign(index.activity_count(), 0);
  ranks.resize(rests.size());
  for (int lane = 0; lane < times.lane_count(); ++lane) {
    for (int rank = 0; const Lane::Booking& booking : times.lane(lane).bookings()) {
      if (times.lane_of(booking.activity) == lane) {
        ranks[booking.activity] = rank;
      }
      ++rank;
    }
  }
  const auto before = [&](int activity) {
    const int lane = times.lane_of(activity);
    return lane == absent || ranks[activity] == 0
               ? absent
               : times.lane(lane).bookings()[ranks[activity] - 1].activity;
  };

  int next = absent;
  int ties = 0;
  const auto draw = [&](int activity) {
    next = ++ties == 1 || random.below(ties) == 0 ? activity : next;
  };
  waits.clear();
  const std::vector<int>& order = walk.by_start();
  for (auto at = order.rbegin(); at != order.rend(); ++at) {
    const int activity = *at;
    const double rest = rests[activity] += times.end(activity) - times.start(activity);
    double ready = 0;
    for (int lag = index.first_lag(activity); lag < index.first_lag(activity + 1); ++lag) {
      const int source = index.source_of(lag);
      rests[source] = std::max(rests[source], selection.delay(lag) + rest);
      ready = std::max(ready, times.end(source) + selection.delay(lag));
    }
    if (const int other = before(activity); other != absent) {
      rests[other] =
          times.end(other) <= times.start(activity) ? std::max(rests[other], rest) : rests[other];
      if (times.start(activity) > ready) {
        waits.push_back({activity, other});
      }
    }
    if (times.end(activity) == times.totals().latency) {
      draw(activity);
    }
  }

  critical_path.clear();
  while (next != absent && critical_path.size() < rests.size()) {
    const int activity = critical_path.emplace_back(std::exchange(next, absent));
    ties = 0;
    if (const int other = before(activity);
        other != absent && times.end(other) == times.start(activity)) {
      draw(other);
    }
    for (int lag = index.first_lag(activity); lag < index.first_lag(activity + 1); ++lag) {
      if (times.end(index.source_of(lag)) + selection.delay(lag) == times.start(activity)) {
        draw(index.source_of(lag));
      }
    }
  }
}

} // namespace tercet::local
