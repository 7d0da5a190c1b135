// How the list scheduler keeps its list and its tails in step with its selection.

#include "solve/local/list_scheduler.hpp"

#include <algorithm>

namespace tercet::local {

/// Whether it can wait or run late. If not, the lag between its copies says all.
bool ListScheduler::is_in_use(int message) const {
  for (int hop = network_.messages[message].first_hop; hop < network_.messages[message].end_hop;
       ++hop) {
    if (const Entry& entry = entries_[hop]; length(hop) > 0) {
      const int at = entry.first_pick +
                     (entry.medium == compile::no_choice ? 0 : selection.picks()[entry.medium]);
      if (network_.overruns > 0 || first_claims_[at] < first_claims_[at + 1]) {
        return true;
      }
    }
  }
  return false;
}

/// It goes in about where its sender ends, so that the first to come is served first.
void ListScheduler::list_if_in_use(int message) {
  work_ += 8;
  if (message == absent || list.place(network_.messages[message].first_hop) != absent ||
      !is_in_use(message)) {
    return;
  }
  const compile::Message& own = network_.messages[message];
  const int sender = index_.source_of(entries_[own.first_hop].first_lag);
  int last = list.size();
  for (const int lag : index_.lags_out_of(own.end_hop - 1)) {
    last = std::min(last, list.place(network_.lags[lag].to));
  }
  int place = list.place(sender) + 1;
  const double sent = starts_[list.items()[place]] + length(sender);
  while (place < last && starts_[list.items()[place]] < sent) {
    ++place;
  }
  list.insert(own, place);
}

int ListScheduler::follow_change(int copy) {
  int first = list.size();
  for (const compile::Index::Link& parent : index_.links(copy, compile::backward)) {
    if (manner_.keeps_order && entries_[parent.activity].first_child == entries_[copy].block) {
      first = std::min(first, list.place(parent.activity));
    }
  }
  if (!network_.messages.empty()) {
    for (const int lag : index_.lags_out_of(copy)) {
      list_if_in_use(entries_[network_.lags[lag].to].message);
    }
    for (int lag = entries_[copy].first_lag; lag < entries_[copy].end_lag; ++lag) {
      if (const int message = entries_[index_.source_of(lag)].message; message != absent) {
        list_if_in_use(message);
        const int place = list.place(network_.messages[message].first_hop);
        first = place == absent ? first : std::min(first, place);
      }
    }
  }
  return std::min(first, list.place(copy));
}

int ListScheduler::follow_changes() {
  selection.update();
  int first = list.size();
  for (const int hop : list.dropped) {
    starts_[hop] = ends_[hop] = 0; // So its lags hold nothing up.
    lanes_of_[hop] = absent;
    list_if_in_use(entries_[hop].message);
    // One that has come back must be timed again, even in the place that it had.
    first = list.place(hop) == absent ? first : std::min(first, list.place(hop));
  }
  list.dropped.clear();
  for (int block = 0; block < index_.blocks.size(); ++block) {
    if (std::exchange(run_options_[block], selection.options()[block]) !=
        selection.options()[block]) {
      has_stale_tails_ = true;
      for (const int copy : index_.blocks[block].activities) {
        first = copy == absent ? first : std::min(first, follow_change(copy));
      }
    }
  }
  const auto same = std::ranges::mismatch(run_items_, list.items()).in1 - run_items_.begin();
  run_items_ = list.items();
  work_ += 30 + index_.blocks.size() + list.size();
  return std::min(first, static_cast<int>(same));
}

void ListScheduler::select(const std::vector<int>& options) {
  for (int block = 0; block < index_.blocks.size(); ++block) {
    if (!network_.choices[index_.blocks[block].roots[0]].is_derived()) {
      work_ += options[block] == selection.options()[block] ? 3 : 200;
      selection.take(block, options[block]);
    }
  }
  selection.add_up();
  std::vector<int> items;
  for (int activity = 0; activity < index_.activity_count(); ++activity) {
    const int message = entries_[activity].message;
    if (message == absent ? list.item_of(activity) == activity : is_in_use(message)) {
      items.push_back(activity);
    }
  }
  list.assign(items);
  find_tails();
  marks_.resize(1);
  work_ += 10 * index_.activity_count();
}

/// Finds how long the lags need after each copy, which is what makes a wait costly.
void ListScheduler::find_tails() {
  has_stale_tails_ = false;
  std::ranges::fill(tails_, 0);
  for (auto at = arcs_.size(); at-- > 0;) {
    const auto [from, to, lag] = arcs_[at];
    tails_[from] = std::max(tails_[from], selection.delay(lag) + length(to) + tails_[to]);
  }
  horizon_ = 0;
  for (int block = 0; block < index_.blocks.size(); ++block) {
    if (const int copy = index_.blocks[block].activities[0]; copy != absent) {
      horizon_ = std::max(horizon_, entries_[copy].release + length(copy) + tails_[copy]);
    }
  }
  work_ += 2 * index_.blocks.size() + 4 * std::ssize(arcs_);
}

void ListScheduler::sort_by(const std::vector<double>& keys) {
  if (!network_.messages.empty()) {
    list.erase_hops([&](int hop) { return !is_in_use(entries_[hop].message); });
  }
  list.sort_by(keys);
}

void ListScheduler::sort_by_tails() {
  std::vector<double> keys(tails_.size());
  for (int activity = 0; activity < std::ssize(keys); ++activity) {
    keys[activity] = -length(activity) - tails_[activity];
  }
  for (int lag = static_cast<int>(network_.lags.size());
       lag-- > 0;) { // A hop is as urgent as what it leads to.
    if (const int hop = index_.source_of(lag); !index_.is_copy(hop)) {
      keys[hop] =
          std::min(keys[hop], keys[network_.lags[lag].to] - selection.delay(lag) - length(hop));
    }
  }
  sort_by(keys);
}

} // namespace tercet::local
