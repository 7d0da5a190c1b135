#include "solve/local/bottlenecks.hpp"

#include <algorithm>

namespace tercet::local {

void Bottlenecks::rank_bookings(const ListScheduler& times) {
  for (int lane = 0; lane < times.lane_count(); ++lane) {
    for (int rank = 0; const Lane::Booking& booking : times.lane(lane).bookings()) {
      if (times.lane_of(booking.activity) == lane) {
        ranks[booking.activity] = rank;
      }
      ++rank;
    }
  }
}

int Bottlenecks::before(const ListScheduler& times, int activity) const {
  const int lane = times.lane_of(activity);
  return lane == absent || ranks[activity] == 0
             ? absent
             : times.lane(lane).bookings()[ranks[activity] - 1].activity;
}

void Bottlenecks::find(const compile::Index& index, Walk& walk, Random& random) {
  const ListScheduler& times = walk.scheduler();
  rests.assign(index.activity_count(), 0);
  ranks.resize(rests.size());
  rank_bookings(times);
  waits.clear();
  int last = absent;
  int ties = 0;
  const std::vector<int>& order = walk.by_start();
  for (auto at = order.size(); at-- > 0;) {
    const int activity = order[at];
    const double rest = rests[activity] += times.end(activity) - times.start(activity);
    double ready = 0;
    for (int lag = index.first_lag(activity); lag < index.first_lag(activity + 1); ++lag) {
      const int source = index.source_of(lag);
      rests[source] = std::max(rests[source], times.selection.delay(lag) + rest);
      ready = std::max(ready, times.end(source) + times.selection.delay(lag));
    }
    if (const int other = before(times, activity); other != absent) {
      rests[other] =
          times.end(other) <= times.start(activity) ? std::max(rests[other], rest) : rests[other];
      if (times.start(activity) > ready) {
        waits.push_back({activity, other});
      }
    }
    if (times.end(activity) == times.totals().latency && (++ties == 1 || random.below(ties) == 0)) {
      last = activity;
    }
  }
  trace_back(index, times, last, random);
}

void Bottlenecks::trace_back(const compile::Index& index, const ListScheduler& times, int next,
                             Random& random) {
  critical_path.clear();
  while (next != absent && critical_path.size() < rests.size()) {
    const int activity = critical_path.emplace_back(std::exchange(next, absent));
    int ties = 0;
    const auto draw = [&](int other, double delay) {
      if (other != absent && times.end(other) + delay == times.start(activity) &&
          (++ties == 1 || random.below(ties) == 0)) {
        next = other;
      }
    };
    draw(before(times, activity), 0);
    for (int lag = index.first_lag(activity); lag < index.first_lag(activity + 1); ++lag) {
      draw(index.source_of(lag), times.selection.delay(lag));
    }
  }
}

} // namespace tercet::local
