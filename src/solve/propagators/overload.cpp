#include "solve/propagators/overload.hpp"

#include <cmath>
#include <limits>
#include <utility>

namespace tercet::propagators {
namespace {

constexpr double no_time = -std::numeric_limits<double>::infinity();

Value whole(double ticks) { return static_cast<Value>(ticks); }

} // namespace

void Overload::add(Machine machine) {
  const int number = static_cast<int>(sites_.size());
  Site& site = sites_.emplace_back();
  for (const Job& job : machine.jobs) {
    for (const Var var : {job.start, -job.end, job.length, job.present.var()}) {
      watch(var, number, job.present);
    }
    site.by_start.push_back(static_cast<int>(site.mirrored.size()));
    site.mirrored.push_back(job.mirrored());
  }
  site.by_end = site.by_start;
  items_.resize(std::max(items_.size(), machine.jobs.size()));
  site.machine = std::move(machine);
}

void Overload::collect(Site& site) {
  const search::Trail& bounds = trail();
  capacity_ = site.machine.capacity;
  count_ = 0;
  optional_.clear();
  for (Item* item = items_.data(); const Job& job : site.machine.jobs) {
    const bool is_present = bounds.holds(job.present);
    item->job = nullptr;
    if (is_present || !bounds.fails(job.present)) {
      const Value length = std::max(job.least_length, bounds.low(job.length));
      (is_present ? *item : optional_.emplace_back()) = {
          static_cast<double>(bounds.low(job.start)), static_cast<double>(bounds.high(job.end)),
          job.amount * static_cast<double>(length), &job};
      count_ += is_present ? 1 : 0;
    }
    ++item;
  }
  // The orders change little from one call to the next.
  const auto sort_present_first = [&](std::vector<int>& order, auto key) {
    for (int sorted = 0, at = 0; sorted < count_; ++at) {
      const int number = order[at];
      if (items_[number].job != nullptr) {
        order[at] = order[sorted];
        int place = sorted++;
        for (; place > 0 && key(items_[order[place - 1]]) > key(items_[number]); --place) {
          order[place] = order[place - 1];
        }
        order[place] = number;
      }
    }
  };
  sort_present_first(site.by_start, [](const Item& item) { return -item.start; });
  sort_present_first(site.by_end, [](const Item& item) { return item.end; });
  spend(40 + 3 * std::ssize(site.machine.jobs) + 4 * std::ssize(optional_) + 8 * count_);
}

void Overload::mirror(const Site& site) {
  for (int at = 0; at < count_; ++at) {
    Item& item = items_[site.by_start[at]];
    item = {-item.end, -item.start, item.work, &site.mirrored[site.by_start[at]]};
  }
  optional_.clear();
}

void Overload::find_finishes(const std::vector<int>& by_start, const std::vector<int>& by_end) {
  ends_.clear();
  for (int at = 0; at < count_; ++at) {
    Item& item = items_[by_end[at]];
    if (ends_.empty() || ends_.back() != item.end) {
      ends_.push_back(item.end);
    }
    item.place = static_cast<int>(ends_.size()) - 1;
  }
  works_.assign(ends_.size(), 0);
  finishes_.assign(ends_.size(), no_time);
  present_.clear();
  for (int at = 0; at < count_; ++at) {
    Item& item = present_.emplace_back(items_[by_start[at]]);
    const double start = capacity_ * item.start;
    const double work = item.work;
    for (std::size_t window = std::exchange(item.place, at); window < ends_.size(); ++window) {
      works_[window] += work;
      finishes_[window] = std::max(finishes_[window], start + works_[window]);
    }
  }
  tabulated_ = no_time;
  spend(30 + count_ * (10 + std::ssize(ends_) / 3));
}

void Overload::tabulate(double end) {
  if (std::exchange(tabulated_, end) == end) {
    return;
  }
  spend(20 + 5 * count_);
  suffixes_.resize(present_.size() + 1);
  double work = 0;
  for (std::size_t place = 0; place < present_.size(); ++place) {
    suffixes_[place].work = work;
    work += present_[place].end <= end ? present_[place].work : 0;
  }
  suffixes_.back() = {work, no_time, 0};
  for (std::size_t place = present_.size(); place-- > 0;) {
    const Suffix& later = suffixes_[place + 1];
    const Item& item = present_[place];
    const double finish = item.end <= end ? capacity_ * item.start + later.work : no_time;
    suffixes_[place].finish = std::max(finish, later.finish);
    suffixes_[place].start = finish > later.finish ? item.start : later.start;
  }
}

inline std::optional<double> Overload::overfilled_from(const Item& item, double end) const {
  const Suffix& suffix = suffixes_[item.place];
  const double room = capacity_ * end - item.work;
  if (suffix.work > 0 && capacity_ * item.start + suffix.work > room) {
    return item.start;
  }
  return suffix.finish > room ? std::optional(suffix.start) : std::nullopt;
}

bool Overload::filter(int constraint) {
  Site& site = sites_[constraint];
  collect(site);
  find_finishes(site.by_start, site.by_end);
  double least_slack = -no_time;
  for (std::size_t window = 0; window < ends_.size(); ++window) {
    const double end = ends_[window];
    least_slack = std::min(least_slack, capacity_ * end - finishes_[window]);
    if (least_slack < 0) {
      tabulate(end);
      explain_window(suffixes_[0].start, end, end, nullptr, Claim::absence);
      return imply(search::never, why_);
    }
  }
  const auto is_short = [&](const Item& item) { return item.work <= least_slack; };
  std::erase_if(optional_, is_short);
  keep_out();
  limit_lengths(least_slack);
  if (!site.machine.is_exclusive || std::ranges::all_of(present_, is_short)) {
    return true;
  }
  const int size = trail().size();
  if (!find_edges()) {
    return false;
  }
  if (trail().size() != size) {
    return true; // Its own deductions wake it again.
  }
  mirror(site);
  find_finishes(site.by_end, site.by_start);
  return find_edges();
}

void Overload::keep_out() {
  for (std::size_t window = 0; window < ends_.size() && !optional_.empty(); ++window) {
    const double end = ends_[window];
    spend(2 * std::ssize(optional_));
    for (Item& item : optional_) {
      const double last = std::max(end, item.end);
      if (finishes_[window] + item.work <= capacity_ * last || trail().fails(item.job->present)) {
        continue;
      }
      if (item.place < 0) {
        const auto is_no_earlier = [&](const Item& other) { return other.start >= item.start; };
        item.place = static_cast<int>(std::ranges::partition_point(present_, is_no_earlier) -
                                      present_.begin());
      }
      tabulate(end);
      if (const auto from = overfilled_from(item, last)) {
        explain_window(*from, end, last, &item, Claim::absence);
        imply(~item.job->present, why_);
      }
    }
  }
}

void Overload::limit_lengths(double least_slack) {
  growing_.clear();
  double most_growth = 0;
  for (const Item& item : present_) {
    const double growth =
        item.job->amount * static_cast<double>(trail().high(item.job->length)) - item.work;
    if (growth > least_slack) {
      growing_.push_back(&item);
      most_growth = std::max(most_growth, growth);
    }
  }
  spend(2 * count_);
  for (std::size_t window = ends_.size(); window-- > 0 && !growing_.empty();) {
    const double end = ends_[window];
    if (capacity_ * end - finishes_[window] >= most_growth) {
      continue;
    }
    tabulate(end);
    spend(4 * std::ssize(growing_));
    for (const Item* item : growing_) {
      const Job& job = *item->job;
      const Suffix& suffix = suffixes_[item->place];
      const double room = capacity_ * end - suffix.finish + item->work;
      if (item->end <= end && job.amount * static_cast<double>(trail().high(job.length)) > room) {
        const Value most = whole(room / job.amount);
        Item grown = *item;
        grown.work = job.amount * static_cast<double>(most + 1);
        explain_window(suffix.start, end, end, &grown, Claim::length);
        imply(search::at_most(job.length, most), why_);
      }
    }
  }
}

bool Overload::find_edges() {
  // The latest window gives the longest push.
  for (std::size_t window = ends_.size() - 1; window-- > 0;) {
    const double end = ends_[window];
    const double finish = finishes_[window];
    spend(count_);
    for (const Item& item : present_) {
      const double reach =
          std::min({item.end - end, finish + item.work - end, finish - item.start});
      if (reach > 0 && finish > static_cast<double>(trail().low(item.job->start))) {
        tabulate(end);
        if (const auto from = overfilled_from(item, end); from && !push_after(item, *from, end)) {
          return false;
        }
      }
    }
  }
  return true;
}

/// The item ends after `end`, and so after every job that ends by then.
bool Overload::push_after(const Item& item, double from, double end) {
  explain_window(from, end, end, &item, Claim::order);
  const double first = suffixes_[0].start;
  for (const Item& other : present_) {
    if (other.end <= end && other.start >= first) {
      add_reason(other.job->present);
      add_length(*other.job);
      add_reason(search::at_least(other.job->start, whole(first)));
      add_reason(search::at_most(other.job->end, whole(end)));
    }
  }
  return imply(search::at_least(item.job->start, whole(suffixes_[0].finish)), why_);
}

inline void Overload::add_reason(Literal literal) {
  if (!trail().holds_at_root(literal)) {
    why_.push_back(literal);
  }
}

inline void Overload::add_length(const Job& job) {
  if (trail().low(job.length) > job.least_length) {
    add_reason(trail().bound(job.length));
  }
}

/// What the window is overfilled by pays first for bounds that then hold at the root, then for
/// leaving short jobs out, and the rest widens the window.
void Overload::explain_window(double from, double until, double end, const Item* extra,
                              Claim claim) {
  const bool extra_ends = claim != Claim::order;
  members_.clear();
  double work = 0;
  double root_from = from;
  double root_end = end;
  const auto include = [&](const Item& item, bool ends) {
    work += item.work;
    root_from = std::min(root_from, static_cast<double>(trail().root_low(item.job->start)));
    if (ends) {
      root_end = std::max(root_end, -static_cast<double>(trail().root_low(-item.job->end)));
    }
  };
  for (const Item& item : present_) {
    if (item.start >= from && item.end <= until && (extra == nullptr || item.job != extra->job)) {
      members_.push_back(&item);
      include(item, true);
    }
  }
  if (extra != nullptr) {
    include(*extra, extra_ends);
  }
  const auto spare = [&] { return std::max(0.0, std::ceil(work / capacity_) - 1 - (end - from)); };
  from = from - root_from <= spare() ? root_from : from;
  end = root_end - end <= spare() ? root_end : end;
  why_.clear();
  for (const Item*& member : members_) {
    if (member->work <= capacity_ * spare()) {
      work -= std::exchange(member, nullptr)->work;
    }
  }
  const double rest = spare();
  const double share = end == root_end ? rest : std::floor(rest / 2);
  const double earlier = from == root_from ? 0 : share;
  from -= earlier;
  end += rest - earlier;
  members_.push_back(extra);
  for (const Item* member : members_) {
    if (member == nullptr) {
      continue;
    }
    if (member != extra || claim != Claim::length) {
      add_length(*member->job);
    }
    add_reason(search::at_least(member->job->start, whole(from)));
    if (member != extra || extra_ends) {
      add_reason(search::at_most(member->job->end, whole(end)));
    }
    if (member != extra || claim != Claim::absence) {
      add_reason(member->job->present);
    }
  }
  spend(40 + 20 * std::ssize(members_));
}

} // namespace tercet::propagators
