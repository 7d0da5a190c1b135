#include "solve/relaxation/spans.hpp"

#include <algorithm>

namespace tercet::relaxation {

Spans::Spans(const compile::Index& index)
    : index_(index), words_(index.activity_count() / 64 + 1),
      ancestors_(words_ * index.activity_count()) {
  find_ancestors();
  for (int activity = 0; activity < index.activity_count(); ++activity) {
    for (const Direction way : {forward, backward}) {
      if (index.links(activity, way).size() > 1) {
        (way == forward ? forks_ : joins_).push_back(activity);
      }
    }
  }
}

/// A shared message is for some of its receivers, so it precedes what all of them are or precede.
void Spans::find_ancestors() {
  const compile::Network& network = index_.network;
  const auto note = [&](int first, int second) {
    ancestors_[second * words_ + first / 64] |= std::uint64_t{1} << (first % 64);
  };
  for (const compile::Lag& lag : network.lags) {
    if (lag.when.choice == compile::no_choice) {
      note(lag.from, lag.to);
      for (std::size_t word = 0; word < words_; ++word) {
        ancestors_[lag.to * words_ + word] |= ancestors_[lag.from * words_ + word];
      }
    }
  }
  for (const compile::Message& message : network.messages) {
    const std::span<const int> exits = index_.lags_out_of(message.end_hop - 1);
    for (int later = network.lags[exits.back()].to; later < index_.activity_count(); ++later) {
      const auto leads_there = [&](int lag) {
        return network.lags[lag].to == later || precedes(network.lags[lag].to, later);
      };
      for (int hop = message.first_hop;
           hop < message.end_hop && std::ranges::all_of(exits, leads_there); ++hop) {
        note(hop, later);
      }
    }
  }
  work_ += std::ssize(network.lags) * static_cast<std::int64_t>(words_) +
           3 * std::ssize(network.messages) * index_.activity_count();
}

Span Spans::span_of(int from, int to, int resource, const Loads& loads) const {
  Span span{from, to};
  for (int at = 0; const compile::Use& use : index_.network.resources[resource].uses) {
    if (precedes(from, use.activity) && precedes(use.activity, to)) {
      span.terms.push_back({index_.quantities.time(resource, at), loads.share(resource, use)});
    }
    ++at;
  }
  return span;
}

std::vector<Span> Spans::find(const Simplex& simplex, const Loads& loads,
                              const std::vector<double>& times, double least_excess) {
  constexpr int most_forks = 24; // Longer spans mostly follow from shorter ones.
  const compile::Network& network = index_.network;
  struct Load {
    int activity;
    int resource;
    double time;
  };
  std::vector<Load> busy;
  for (int resource = 0, at = 0; resource < std::ssize(network.resources); ++resource) {
    for (const compile::Use& use : network.resources[resource].uses) {
      if (const double time = times[at++]; time > 0) {
        busy.push_back({use.activity, resource, loads.share(resource, use) * time});
      }
    }
  }
  std::ranges::stable_sort(busy, {}, &Load::activity);

  std::vector<Span> found;
  std::vector<double> works(network.resources.size());
  for (const int join : joins_) {
    std::tuple worst(least_excess, absent, absent); // The excess, the fork and the resource.
    auto fork = std::ranges::lower_bound(forks_, join);
    for (int tried = 0; fork != forks_.begin() && tried < most_forks;) {
      if (!precedes(*--fork, join)) {
        continue;
      }
      ++tried;
      std::ranges::fill(works, simplex.start(*fork) +
                                   simplex.value_of(compile::Quantities::length(*fork)) -
                                   simplex.start(join));
      for (auto load = std::ranges::upper_bound(busy, *fork, {}, &Load::activity);
           load != busy.end() && load->activity < join; ++load, work_ += 4) {
        works[load->resource] +=
            precedes(load->activity, join) && precedes(*fork, load->activity) ? load->time : 0;
      }
      if (const auto most = std::ranges::max_element(works);
          most != works.end() && *most > std::get<0>(worst)) {
        worst = {*most, *fork, static_cast<int>(most - works.begin())};
      }
      work_ += 100 + 2 * std::ssize(works);
    }
    if (const auto [excess, from, resource] = worst; from != absent) {
      found.push_back(span_of(from, join, resource, loads));
    }
  }
  return found;
}

} // namespace tercet::relaxation
