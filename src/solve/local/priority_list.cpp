#include "solve/local/priority_list.hpp"

#include <algorithm>
#include <numeric>

namespace tercet::local {

PriorityList::PriorityList(const compile::Index& index)
    : index_(index), places_(index.activity_count(), absent), dragged_by_(places_.size()),
      keys_(places_.size()) {
  for (int activity = 0; activity < index.activity_count(); ++activity) {
    item_of_.push_back(std::ranges::max(activities_of(activity)));
    if (index.is_copy(activity) && item_of_.back() == activity) {
      items_.push_back(activity);
    }
  }
  note_places(0, size());
}

void PriorityList::before_change() {
  if (!std::exchange(has_changed_, true)) {
    kept_ = items_;
  }
}

void PriorityList::note_places(int from, int end) {
  for (int at = from; at < end; ++at) {
    places_[items_[at]] = at;
  }
  work += 20 + end - from;
}

void PriorityList::assign(const std::vector<int>& items) {
  before_change();
  const auto first = static_cast<int>(std::ranges::mismatch(items_, items).in1 - items_.begin());
  const std::vector<int> old(items_.begin() + first, items_.end());
  for (const int item : old) {
    places_[item] = absent;
  }
  items_ = items;
  note_places(first, size());
  std::ranges::copy_if(old, std::back_inserter(dropped),
                       [&](int item) { return places_[item] == absent; });
  work += 30 + 2 * std::ssize(old);
}

void PriorityList::take_back() {
  if (has_changed_) {
    assign(kept_);
    keep();
  }
}

void PriorityList::insert(const compile::Message& message, int place) {
  before_change();
  const int count = message.end_hop - message.first_hop;
  const auto first = items_.insert(items_.begin() + place, count, 0);
  std::iota(first, first + count, message.first_hop);
  note_places(place, size());
}

/// Those that are not listed are among them.
template <class Visit>
void PriorityList::for_each_neighbour(int item, compile::Direction way, Visit visit) const {
  const std::vector<compile::Lag>& lags = index_.network.lags;
  for (const int own : activities_of(item)) {
    if (own != absent && way == compile::forward) {
      std::ranges::for_each(index_.lags_out_of(own),
                            [&](int lag) { visit(item_of_[lags[lag].to]); });
    } else if (own != absent) {
      for (int lag = index_.first_lag(own); lag < index_.first_lag(own + 1); ++lag) {
        visit(item_of_[index_.source_of(lag)]);
      }
    }
  }
}

void PriorityList::move(int activity, int place) {
  const int from = this->place(activity);
  if (from == place) {
    return;
  }
  before_change();
  const int step = place > from ? 1 : -1;
  dragged_by_[items_[from]] = ++moves_;
  scratch_.clear();
  int free = from;
  for (int at = from; at != place + step; at += step) {
    if (const int item = items_[at]; dragged_by_[item] == moves_) {
      scratch_.push_back(item);
      for_each_neighbour(item, step > 0 ? compile::forward : compile::backward,
                         [&](int other) { dragged_by_[other] = moves_; });
    } else {
      items_[std::exchange(free, free + step)] = item;
    }
  }
  for (const int item : scratch_) {
    items_[std::exchange(free, free + step)] = item;
  }
  note_places(std::min(from, place), std::max(from, place) + 1);
  work += 30 + 4 * std::abs(place - from) + 40 * std::ssize(scratch_);
}

void PriorityList::sort_by(const std::vector<double>& keys) {
  before_change();
  for (const int item : items_) {
    double key = std::min(keys[item], keys[activities_of(item)[0]]);
    for_each_neighbour(item, compile::backward, [&](int other) {
      key = places_[other] == absent || other == item ? key : std::max(key, keys_[other]);
      work += 3;
    });
    keys_[item] = key;
  }
  sort_again(items_,
             [&](int a, int b) { return keys_[a] != keys_[b] ? keys_[a] < keys_[b] : a < b; });
  note_places(0, size());
  work += 30 * size();
}

} // namespace tercet::local
