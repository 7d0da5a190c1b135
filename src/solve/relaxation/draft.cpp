#include "solve/relaxation/draft.hpp"

#include <algorithm>

namespace tercet::relaxation {

using compile::Quantities;

Draft::Draft(const compile::Index& index)
    : index_(index), network_(index.network),
      selection_(index, compile::Selection::Derived::stay_free), starts_(index.activity_count()),
      ends_(starts_.size()), tails_(starts_.size()), causes_(starts_.size()) {
  for (const compile::Lag& lag : network_.lags) {
    nudges_.push_back(index.is_copy(lag.from) || !index.is_copy(lag.to) ? 1 : 1 - 1e-14);
  }
}

void Draft::sweep(const Node& node, int first) {
  const std::span<const Span> spans = node.spans ? *node.spans : std::span<const Span>();
  auto span = std::ranges::lower_bound(spans, first, {}, &Span::to);
  for (int activity = first; activity < index_.activity_count(); ++activity) {
    double start = starts_[activity];
    for (int lag = index_.first_lag(activity); lag < index_.first_lag(activity + 1); ++lag) {
      if (const double ready = ends_[index_.source_of(lag)] + selection_.delay(lag);
          nudges_[lag] * ready > start) {
        start = ready;
        causes_[activity] = {Cause::lag, lag};
      }
    }
    for (; span != spans.end() && span->to == activity; ++span) {
      double ready = ends_[span->from];
      for (const auto& [quantity, factor] : span->terms) {
        ready += factor * selection_.value(quantity);
      }
      work_ += 6 * std::ssize(span->terms);
      if (ready * (1 - 1e-13) > start) {
        start = ready;
        causes_[activity] = {Cause::span, static_cast<int>(span - spans.begin())};
      }
    }
    starts_[activity] = start;
    ends_[activity] = start + selection_.length(activity);
  }
  work_ += 4 * (index_.activity_count() - first) +
           2 * (std::ssize(network_.lags) - index_.first_lag(first));
}

int Draft::follow_orders(const Node& node) {
  int first = index_.activity_count();
  for (int number = 0; const Order& order : node.orders) {
    if (const double ready = ends_[order.before] + order.delay(network_);
        ready > starts_[order.after]) {
      starts_[order.after] = ready;
      ends_[order.after] = ready + selection_.length(order.after);
      causes_[order.after] = {Cause::order, number};
      first = std::min(first, order.after);
    }
    ++number;
  }
  return first;
}

void Draft::evaluate(const Node& node, const std::vector<int>& options) {
  for (int block = 0; block < index_.blocks.size(); ++block) {
    work_ += options[block] == selection_.options()[block] ? 3 : 200;
    selection_.take(block, options[block]);
  }
  selection_.add_up();
  std::ranges::transform(network_.activities, starts_.begin(), &compile::Activity::release);
  std::ranges::fill(causes_, Cause{});
  cycle_ = absent;
  // A path without a cycle has each order once at most.
  for (int first = 0, round = 0; first < index_.activity_count() && cycle_ == absent; ++round) {
    sweep(node, first);
    first = follow_orders(node);
    cycle_ = round >= std::ssize(node.orders) && first < index_.activity_count() ? first : absent;
  }
  latency_ = -1;
  overdue_ = absent;
  double lateness = 0;
  for (int activity = 0; activity < index_.activity_count(); ++activity) {
    const compile::Activity& own = network_.activities[activity];
    if (own.seat != compile::no_choice && ends_[activity] > latency_) {
      latency_ = ends_[activity];
      last_ = activity;
    }
    if (const double late = (1 - 1e-14) * ends_[activity] - own.deadline; late > lateness) {
      lateness = late;
      overdue_ = activity;
    }
  }
  if (Row row; network_.overruns > 0 && find_path_row(node, row)) {
    latency_ = std::max(latency_, row.at(selection_));
  }
}

void Draft::find_tails(const Node& node) {
  std::ranges::fill(tails_, 0);
  bool has_moved = true;
  for (auto rounds = std::ssize(node.orders); has_moved && rounds >= 0; --rounds) {
    for (int activity = index_.activity_count(); activity-- > 0;) {
      const double rest = selection_.length(activity) + tails_[activity];
      for (int lag = index_.first_lag(activity); lag < index_.first_lag(activity + 1); ++lag) {
        tails_[index_.source_of(lag)] =
            std::max(tails_[index_.source_of(lag)], selection_.delay(lag) + rest);
      }
    }
    has_moved = false;
    std::for_each(node.orders.rbegin(), node.orders.rend(), [&](const Order& order) {
      const double rest =
          order.delay(network_) + selection_.length(order.after) + tails_[order.after];
      has_moved =
          std::exchange(tails_[order.before], std::max(tails_[order.before], rest)) < rest ||
          has_moved;
    });
    work_ += 4 * index_.activity_count() + 2 * std::ssize(network_.lags);
  }
}

double Draft::excess(int budget, double latency) const {
  const compile::Budget& own = network_.budgets[budget];
  return (1 - 1e-14) * (selection_.spent(budget) + own.sum.per_second * latency) - own.limit;
}

int Draft::source_of(const Node& node, int activity) const {
  const auto [kind, number] = causes_[activity];
  if (kind == Cause::lag) {
    return index_.source_of(number);
  }
  if (kind == Cause::release) {
    return absent;
  }
  return kind == Cause::order ? node.orders[number].before : (*node.spans)[number].from;
}

/// Goes back from the end of `last` to a release, or round a cycle. Two copies in turn count as the
/// first, its wait for the second, and its own lag onward: that holds whether they take turns or
/// not.
bool Draft::trace(const Node& node, int last, bool is_cycle, Row& row) const {
  const Quantities& quantities = index_.quantities;
  row.terms.clear();
  int onward = absent; // The lag by which the path leaves the activity in hand.
  for (int activity = last, steps = 0;
       activity != absent && !(is_cycle && steps > 0 && activity == last);
       activity = source_of(node, activity)) {
    const auto [kind, number] = causes_[activity];
    const bool leaves_by_lag = steps++ == 0 ? !is_cycle : onward != absent;
    if (steps > index_.activity_count()) {
      return false;
    }
    if (kind == Cause::lag && network_.lags[number].is_turn && leaves_by_lag) {
      if (onward != absent) {
        const auto links = index_.links(network_.lags[onward].to, backward);
        row.terms.back().quantity = quantities.delay(
            std::ranges::find(links, index_.source_of(number), &compile::Index::Link::activity)
                ->lag);
      }
      row.terms.push_back({quantities.turn_after(index_.source_of(number))});
      onward = absent;
      continue;
    }
    row.terms.push_back({Quantities::length(activity)});
    onward = absent;
    if (kind == Cause::lag) {
      if (!node.is_sure(index_, network_.lags[number].when)) {
        return false;
      }
      row.terms.push_back({quantities.delay(number)});
      onward =
          index_.is_copy(activity) && index_.is_copy(index_.source_of(number)) ? number : absent;
    } else if (kind == Cause::span) {
      const std::vector<Term>& terms = (*node.spans)[number].terms;
      row.terms.insert(row.terms.end(), terms.begin(), terms.end());
    } else {
      row.constant += kind == Cause::order ? node.orders[number].delay(network_)
                                           : network_.activities[activity].release;
    }
  }
  return true;
}

/// The activities of a path that overrun most are late.
void Draft::count_overruns(Row& row) const {
  if (network_.overruns == 0) {
    return;
  }
  const auto overrun = [&](const Term& term) {
    return term.quantity < index_.activity_count()
               ? selection_.value(index_.quantities.late_length(term.quantity)) -
                     selection_.length(term.quantity)
               : -1;
  };
  std::ranges::stable_sort(row.terms, std::greater<>(), overrun);
  for (int at = 0;
       at < network_.overruns && at < std::ssize(row.terms) && overrun(row.terms[at]) > 0; ++at) {
    row.terms[at].quantity = index_.quantities.late_length(row.terms[at].quantity);
  }
}

bool Draft::find_path_row(const Node& node, Row& row) const {
  row.constant = 0;
  row.per_second = -1;
  if (cycle_ != absent || !trace(node, last_, false, row)) {
    return false;
  }
  count_overruns(row);
  return true;
}

bool Draft::find_broken_row(const Node& node, Row& row) const {
  row.per_second = 0;
  if (cycle_ != absent) {
    int member = cycle_;
    for (int step = 0; step < index_.activity_count() && member != absent; ++step) {
      member = source_of(node, member);
    }
    row.constant = 0;
    row.scale = std::min(network_.period, node.latency.high);
    return member != absent && trace(node, member, true, row);
  }
  if (overdue_ == absent) {
    return false;
  }
  row.scale = network_.activities[overdue_].deadline;
  row.constant = -row.scale;
  return trace(node, overdue_, false, row);
}

} // namespace tercet::relaxation
