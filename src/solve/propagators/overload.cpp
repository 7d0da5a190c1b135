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
  const int number = static_cast<int>(machines_.size());
  Machine mirror = machine;
  for (Job& job : mirror.jobs) {
    for (const Var var : {job.start, -job.end, job.length, job.present.var()}) {
      watch(var, number, job.present);
    }
    job = job.mirrored();
  }
  machines_.push_back(std::move(machine));
  mirrors_.push_back(std::move(mirror));
}

void Overload::collect(const Machine& machine, bool with_optional) {
  const search::Trail& bounds = trail();
  capacity_ = machine.capacity;
  most_work_ = 0;
  present_.clear();
  optional_.clear();
  for (const Job& job : machine.jobs) {
    const bool is_present = bounds.holds(job.present);
    if (is_present || (with_optional && !bounds.fails(job.present))) {
      const Value length = std::max(job.least_length, bounds.low(job.length));
      const Item item{static_cast<double>(bounds.low(job.start)),
                      static_cast<double>(bounds.high(job.end)),
                      job.amount * static_cast<double>(length), &job, 0};
      most_work_ = std::max(most_work_, item.work);
      (is_present ? present_ : optional_).push_back(item);
    }
  }
  std::ranges::sort(present_, [](const Item& a, const Item& b) {
    return a.start > b.start || (a.start == b.start && a.job < b.job);
  });
  ends_.clear();
  for (int place = 0; place < std::ssize(present_); ++place) {
    present_[place].place = place;
    ends_.push_back(present_[place].end);
  }
  std::ranges::sort(ends_);
  ends_.erase(std::ranges::unique(ends_).begin(), ends_.end());
  for (Item& item : optional_) {
    item.place = -1; // Found when it is first needed.
  }
  suffixes_.resize(present_.size() + 1);
  spend(60 + 3 * std::ssize(machine.jobs) + 25 * std::ssize(present_));
}

void Overload::tabulate(double end) {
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
  has_pushed_ = false;
  if (!sweep(machines_[constraint], false)) {
    return false;
  }
  // A mirror's sweep can find only edges, and only in the same tight windows. A push wakes the
  // machine again, so it can wait until then.
  return !finds_edges_ || !machines_[constraint].is_exclusive || !has_tight_window_ ||
         has_pushed_ || sweep(mirrors_[constraint], true);
}

bool Overload::sweep(const Machine& machine, bool is_mirror) {
  collect(machine, !is_mirror);
  has_tight_window_ = false;
  for (const double end : ends_) {
    double work = 0;
    double finish = no_time;
    for (const Item& item : present_) {
      work += item.end <= end ? item.work : 0;
      finish = item.end <= end ? std::max(finish, capacity_ * item.start + work) : finish;
    }
    spend(2 * std::ssize(present_));
    if (finish + most_work_ <= capacity_ * end) {
      continue;
    }
    has_tight_window_ = true;
    tabulate(end);
    spend(6 * std::ssize(present_) + 3 * std::ssize(optional_));
    if (finish > capacity_ * end) {
      explain_window(suffixes_[0].start, end, end, nullptr, false);
      return imply(search::never, why_);
    }
    for (Item& item : optional_) {
      const double last = std::max(end, item.end);
      if (finish + item.work <= capacity_ * last || trail().fails(item.job->present)) {
        continue;
      }
      if (item.place < 0) {
        item.place = static_cast<int>(std::ranges::count_if(
            present_, [&](const Item& other) { return other.start >= item.start; }));
      }
      if (const auto from = overfilled_from(item, last)) {
        explain_window(*from, end, last, &item, true);
        imply(~item.job->present, why_);
      }
    }
    if (!finds_edges_ || !machine.is_exclusive) {
      continue;
    }
    for (const Item& item : present_) {
      if (item.end > end && finish > static_cast<double>(trail().low(item.job->start))) {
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
  has_pushed_ = true;
  explain_window(from, end, end, &item, false);
  const double first = suffixes_[0].start;
  for (const Item& other : present_) {
    if (other.end <= end && other.start >= first) {
      add_reason(other.job->present);
      add_length(*other.job);
      add_reason(search::at_least(other.job->start, whole(first)));
      add_reason(search::at_most(other.job->end, whole(end)));
    }
  }
  add_reason(item.job->present);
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
                              bool extra_ends) {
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
    if (item.start >= from && item.end <= until) {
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
    add_length(*member->job);
    add_reason(search::at_least(member->job->start, whole(from)));
    if (member != extra || extra_ends) {
      add_reason(search::at_most(member->job->end, whole(end)));
    }
    if (member != extra) {
      add_reason(member->job->present);
    }
  }
  spend(40 + 20 * std::ssize(members_));
}

} // namespace tercet::propagators
