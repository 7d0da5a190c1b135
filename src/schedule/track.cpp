#include "schedule/track.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace tercet {
namespace {

constexpr std::size_t chunk_size = 128;

/// An interval too short to move the clock sorts before another that starts with it.
bool is_earlier(const Track::Interval& a, const Track::Interval& b) {
  return std::tie(a.start, a.finish) < std::tie(b.start, b.finish);
}

double gap_between(const Track::Interval& first, const Track::Interval& second) {
  constexpr double rounding = 1e-15;
  return second.start - first.finish + rounding * std::abs(second.start);
}

} // namespace

void Track::Chunk::measure() {
  widest_gap = 0;
  for (std::size_t at = 1; at < busy.size(); ++at) {
    widest_gap = std::max(widest_gap, gap_between(busy[at - 1], busy[at]));
  }
}

double Track::find_gap(double ready, double length) const {
  const auto last_finish = [](const Chunk& chunk) { return chunk.busy.back().finish; };
  double start = ready;
  for (auto chunk = std::ranges::upper_bound(chunks_, ready, {}, last_finish);
       chunk != chunks_.end(); ++chunk) {
    if (length > chunk->widest_gap && start + length > chunk->busy.front().start) {
      start = last_finish(*chunk);
      continue;
    }
    for (auto busy = std::ranges::upper_bound(chunk->busy, start, {}, &Interval::finish);
         busy != chunk->busy.end(); ++busy) {
      if (start + length <= busy->start) {
        return start;
      }
      start = std::max(start, busy->finish);
    }
  }
  return start;
}

std::vector<Track::Chunk>::iterator Track::chunk_for(Interval interval) {
  return std::partition_point(chunks_.begin(), chunks_.end() - 1, [&](const Chunk& chunk) {
    return is_earlier(chunk.busy.back(), interval);
  });
}

void Track::add(Interval interval) {
  if (chunks_.empty()) {
    chunks_.push_back({{interval}});
    return;
  }
  const auto chunk = chunk_for(interval);
  std::vector<Interval>& busy = chunk->busy;
  if (is_earlier(busy.back(), interval)) {
    chunk->widest_gap = std::max(chunk->widest_gap, gap_between(busy.back(), interval));
    busy.push_back(interval);
  } else {
    busy.insert(std::ranges::upper_bound(busy, interval, is_earlier), interval);
    chunk->measure();
  }
  if (busy.size() == 2 * chunk_size) {
    Chunk second{{busy.begin() + chunk_size, busy.end()}};
    busy.resize(chunk_size);
    chunk->measure();
    second.measure();
    chunks_.insert(chunk + 1, std::move(second));
  }
}

void Track::remove(Interval interval) {
  const auto chunk = chunk_for(interval);
  std::vector<Interval>& busy = chunk->busy;
  const auto next = busy.erase(std::ranges::lower_bound(busy, interval, is_earlier));
  if (busy.empty()) {
    chunks_.erase(chunk);
  } else if (next != busy.begin() && next != busy.end()) {
    chunk->widest_gap = std::max(chunk->widest_gap, gap_between(*(next - 1), *next));
  }
}

} // namespace tercet
