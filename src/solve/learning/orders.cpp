#include "solve/learning/orders.hpp"

#include <algorithm>
#include <array>

// The Booleans of pairs. clashes.cpp finds the pairs that need them.

namespace tercet::learning {

using Scope = compile::Resource::Scope;

Orders::Orders(const compile::Network& network, const Clock& clock, const Options& options,
               Times& times, search::Solver& solver)
    : network_(network), clock_(clock), options_(options), times_(times), solver_(solver),
      holdings_(network.activities.size()) {
  for (const compile::Resource& resource : network.resources) {
    for (const compile::Use& use : resource.uses) {
      if (resource.scope != Scope::implied) {
        holdings_[use.activity].push_back({&resource, &use});
      }
    }
  }
}

Orders::Pair Orders::find_places(int first, int second, bool& may_share) const {
  struct Place {
    const compile::Resource* resource;
    compile::Condition first;
    compile::Condition second;
  };
  std::vector<Place> places;
  auto other = holdings_[second].begin();
  for (const auto& [resource, use] : holdings_[first]) {
    other = std::find_if(other, holdings_[second].end(),
                         [own = resource](const Holding& held) { return held.resource >= own; });
    if (other == holdings_[second].end() || other->resource != resource) {
      continue;
    }
    if (use->amount + other->use->amount <= resource->capacity) {
      may_share = true;
      continue;
    }
    // A whole site covers its parts, which come before it.
    if (resource->scope == Scope::site) {
      std::erase_if(places, [site = resource->site](const Place& place) {
        return place.resource->site == site;
      });
    }
    places.push_back({resource, use->when, other->use->when});
  }
  Pair pair;
  for (const Place& place : places) {
    if (!solver_.trail().holds_at_root(~options_.literal(place.first)) &&
        !solver_.trail().holds_at_root(~options_.literal(place.second))) {
      pair.places.emplace_back(place.first, place.second);
    }
  }
  return pair;
}

Literal Orders::add_boolean(const Meaning& meaning, Literal gate) {
  const Literal literal = solver_.add_boolean(0, gate);
  meanings_.resize(literal.var().index / 2 + 1);
  meanings_.back() = meaning;
  return literal;
}

std::optional<Orders::Meaning> Orders::meaning_of(Var var) const {
  return var.index / 2 < std::ssize(meanings_) ? meanings_[var.index / 2] : std::nullopt;
}

Literal Orders::literal_for(const Meaning& meaning) {
  const auto [kind, first, second, run] = meaning;
  if (kind == Meaning::Kind::together) {
    if (!pairs_.contains({first, second})) {
      add_pair(first, second, 0);
    }
    return pairs_.at({first, second}).together;
  }
  if (kind == Meaning::Kind::together_and_before && !orders_.contains({first, second, run})) {
    add_pair(first, second, run);
  }
  return order(first, second, run, search::always, false);
}

bool Orders::is_true(const Meaning& meaning) const {
  const auto [kind, first, second, run] = meaning;
  const auto meets = [&](const auto& place) {
    return solver_.trail().holds(options_.literal(place.first)) &&
           solver_.trail().holds(options_.literal(place.second));
  };
  bool may_share = false;
  return (kind == Meaning::Kind::before ||
          std::ranges::any_of(find_places(first, second, may_share).places, meets)) &&
         (kind == Meaning::Kind::together || times_.is_in_order(first, second, -clock_.shift(run)));
}

/// Each activity is in one of the places at most.
void Orders::define_meeting(int first, int second, Pair& pair) {
  const search::Trail& trail = solver_.trail();
  std::array<std::vector<Literal>, 2> somewhere;
  for (const auto& place : pair.places) {
    somewhere[0].push_back(options_.literal(place.first));
    somewhere[1].push_back(options_.literal(place.second));
  }
  for (int side = 0; side < 2 && pair.places.size() == 1; ++side) {
    if (trail.holds_at_root(somewhere.at(side)[0])) {
      pair.together = somewhere.at(1 - side)[0];
      return;
    }
  }
  pair.together = add_boolean({Meaning::Kind::together, first, second}, search::always);
  guide_pair(pair);
  for (std::size_t place = 0; place < pair.places.size(); ++place) {
    const Literal one = somewhere[0][place];
    const Literal other = somewhere[1][place];
    solver_.add_clause({~one, ~other, pair.together});
    if (pair.places.size() > 1) {
      solver_.add_clause({~pair.together, ~one, other});
      solver_.add_clause({~pair.together, one, ~other});
    }
  }
  for (std::vector<Literal>& clause : somewhere) {
    clause.push_back(~pair.together);
    solver_.add_clause(clause);
  }
}

void Orders::add_pair(int first, int second, Value run) {
  if (first > second) {
    std::swap(first, second);
    run = -run;
  }
  bool may_share = false;
  const auto [entry, is_new] =
      pairs_.try_emplace({first, second}, find_places(first, second, may_share));
  if (is_new) {
    define_meeting(first, second, entry->second);
  }
  const Literal together = entry->second.together;
  const Literal gate = may_share ? search::always : together;
  solver_.add_clause({~together, order(first, second, run, gate, !may_share),
                      order(second, first, -run, gate, !may_share)});
  work_ += 1500 + 400 * std::ssize(entry->second.places);
}

Literal Orders::order(int first, int second, Value run, Literal gate, bool needs_meeting) {
  const Key key{first, second, run};
  const auto [entry, is_new] = orders_.try_emplace(key);
  if (!is_new) {
    return entry->second.literal;
  }
  const auto kind = needs_meeting ? Meaning::Kind::together_and_before : Meaning::Kind::before;
  const Literal literal = add_boolean({kind, first, second, run}, gate);
  entry->second = {literal, needs_meeting};
  times_.add_order(first, second, -clock_.shift(run), literal);
  guide_order(key, entry->second);
  solver_.add_clause({~literal, gate});
  if (const auto opposite = orders_.find({second, first, -run}); opposite != orders_.end()) {
    solver_.add_clause({~literal, ~opposite->second.literal});
  }
  // Before one run is before the next too.
  if (const auto next = orders_.find({first, second, run + 1}); next != orders_.end()) {
    solver_.add_clause({~literal, next->second.literal});
  }
  if (const auto last = orders_.find({first, second, run - 1}); last != orders_.end()) {
    solver_.add_clause({~last->second.literal, literal});
  }
  return literal;
}

void Orders::guide_pair(const Pair& pair) {
  const auto meets = [&](const auto& place) {
    return place.first.holds(guide_->picks) && place.second.holds(guide_->picks);
  };
  if (guide_) {
    solver_.branching().prefer(std::ranges::any_of(pair.places, meets) ? pair.together
                                                                       : ~pair.together);
  }
}

void Orders::guide_order(const Key& key, const Order& order) {
  const auto [first, second, run] = key;
  const Value shift = clock_.shift(run);
  bool holds = false;
  if (guide_) {
    const double length = network_.activities[first].length.at(guide_->picks);
    const double other = network_.activities[second].length.at(guide_->picks);
    const double lead =
        guide_->starts[second] + static_cast<double>(shift) * clock_.tick() - guide_->starts[first];
    // Two that must be in some order prefer that of their middles.
    holds = order.needs_meeting ? 2 * lead > length - other : lead + clock_.tick() / 2 >= length;
  } else {
    const search::Trail& trail = solver_.trail();
    holds = order.needs_meeting &&
            trail.low(times_.start(first)) < trail.low(times_.start(second)) + shift;
  }
  solver_.branching().prefer(holds ? order.literal : ~order.literal);
}

void Orders::prefer(const compile::Point& guide) {
  guide_ = guide;
  for (const auto& [activities, pair] : pairs_) {
    guide_pair(pair);
  }
  for (const auto& [key, order] : orders_) {
    guide_order(key, order);
  }
  work_ += 40 * std::ssize(orders_);
}

} // namespace tercet::learning
