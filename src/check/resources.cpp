#include "check/resources.hpp"

#include "model/names.hpp"
#include "model/tolerance.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace tercet::checking {
namespace {

constexpr std::size_t most_named = 12;

/// When a user holds a resource, less the overlap that is tolerated. Two stays clash if each begins
/// before the other lets go. So one that has shrunk to nothing still clashes inside another.
struct Stay {
  const User* user = nullptr;
  double from = 0;
  double until = 0;

  [[nodiscard]] double end() const { return from + user->length; }
};

struct Stays {
  std::vector<Stay> list;
  bool is_folded = false;

  void sort() {
    std::ranges::stable_sort(list, {}, [](const Stay& stay) {
      return std::pair(std::min(stay.from, stay.until), stay.from < stay.until);
    });
  }
  /// What lies before the start of a period is a repeat of what lies at its end.
  [[nodiscard]] bool is_repeat(const Stay& stay) const { return is_folded && stay.from < 0; }
};

Stays in_one_run(const std::vector<User>& users) {
  Stays stays;
  for (const User& user : users) {
    const double slack = std::min(rounding * std::abs(user.finish()), 1e-3 * user.length);
    stays.list.push_back({&user, user.start, user.finish() - slack});
  }
  stays.sort();
  return stays;
}

/// All runs folded into one period. A stay that passes its end comes in again at its start.
Stays in_one_period(const std::vector<User>& users, double period) {
  Stays stays{.is_folded = true};
  for (const User& user : users) {
    const double slack = limit_tolerance * period + rounding * (std::abs(user.finish()) + period);
    const double from = std::fmod(std::max(user.start, 0.0), period);
    const double until = from + std::min(user.length, with_tolerance(period)) - slack;
    stays.list.push_back({&user, from, until});
    if (until > period) {
      stays.list.push_back({&user, from - period, until - period});
    }
  }
  stays.sort();
  return stays;
}

/// Checks one run, and if that holds, all runs together.
template <class Check>
void check_all_runs(Listing& listing, const std::vector<User>& users, Check check) {
  const std::size_t known = listing.violations.size();
  check(in_one_run(users));
  if (listing.model.has_period() && listing.violations.size() == known) {
    check(in_one_period(users, listing.model.period()));
  }
}

std::string user_name(const Listing& listing, const User& user) {
  return user.copy != nullptr ? listing.name(*user.copy) : user.leg->name(listing);
}

std::string into_period(const Listing& listing, const Stays& stays) {
  return stays.is_folded ? " into each period of " + format_time(listing.model.period(), digits)
                         : "";
}

void check_one_at_a_time(Listing& listing, const Queue& queue, const Stays& stays,
                         std::string_view remark) {
  const Stay* holder = nullptr;
  for (const Stay& stay : stays.list) {
    if (holder != nullptr && stay.from < holder->until && !stays.is_repeat(stay)) {
      const double end = std::min(stay.end(), holder->end());
      listing.report(queue.rule,
                     fmt::format("{} and {}{} both use {} from {} to {}{}{}",
                                 user_name(listing, *holder->user), user_name(listing, *stay.user),
                                 stays.is_folded ? ", of different runs," : "", queue.name,
                                 time_beside(stay.from, end), time_beside(end, stay.from),
                                 into_period(listing, stays), remark));
    }
    if (holder == nullptr || stay.until > holder->until) {
      holder = &stay;
    }
  }
}

void check_fits_period(Listing& listing, const Queue& queue) {
  const double period = listing.model.period();
  for (const User& user : queue.users) {
    if (!fits(user.length, period)) {
      listing.report(queue.rule,
                     fmt::format("{} uses {} for {}, longer than the period of {}, so it overlaps "
                                 "its own next run",
                                 user_name(listing, user), queue.name,
                                 time_beside(user.length, period),
                                 time_beside(period, user.length)));
    }
  }
}

void check_space(Listing& listing, const Room& room, const Stays& stays) {
  std::multimap<double, const Listed*> running;
  long double used = 0;
  for (const Stay& stay : stays.list) {
    while (!running.empty() && running.begin()->first <= stay.from) {
      used -= room.need(listing.model, *running.begin()->second);
      running.erase(running.begin());
    }
    used = (running.empty() ? 0 : used) + room.need(listing.model, *stay.user->copy);
    running.emplace(stay.until, stay.user->copy);
    if (is_within(static_cast<double>(used), room.budget) || stays.is_repeat(stay)) {
      continue;
    }
    std::vector<const Listed*> some;
    for (auto at = running.begin(); at != running.end() && some.size() < most_named; ++at) {
      some.push_back(at->second);
    }
    listing.report(
        room.rule,
        fmt::format("at {}{}, {}", format_time(stay.from, digits), into_period(listing, stays),
                    room.shortage(listing, some, running.size(), static_cast<double>(used))));
  }
}

void check_room(Listing& listing, const Room& room) {
  std::vector<User> users;
  for (const Listed* copy : room.copies) {
    const User user{.copy = copy, .start = copy->start, .length = copy->length};
    if (copy->length > 0) {
      users.push_back(user);
    } else { // It occupies nothing, but its device must still be able to hold it.
      check_space(listing, room, {{{&user, user.start, user.start}}});
    }
  }
  check_all_runs(listing, users, [&](const Stays& stays) { check_space(listing, room, stays); });
}

} // namespace

std::vector<Queue> list_queues(const Listing& listing, const Traffic& traffic) {
  const Model& model = listing.model;
  std::map<int, std::vector<User>> by_core;
  std::map<std::pair<int, std::string_view>, std::vector<User>> by_capability;
  std::map<int, std::vector<User>> by_medium;
  for (const auto& copies : listing.copies) {
    for (const Listed& copy : copies) {
      const User user{.copy = &copy, .start = copy.start, .length = copy.length};
      const std::string& needs = model.task(copy.task).needs;
      if (copy.length > 0) {
        by_core[copy.core].push_back(user);
      }
      if (copy.length > 0 && !needs.empty()) {
        by_capability[{copy.device, needs}].push_back(user);
      }
    }
  }
  for (const Leg& leg : traffic.legs) {
    if (leg.link->medium != no_medium && leg.length() > 0) {
      by_medium[leg.link->medium].push_back({nullptr, &leg, leg.start, leg.length()});
    }
  }
  std::vector<Queue> queues;
  queues.reserve(by_core.size() + by_capability.size() + by_medium.size());
  for (auto& [core, users] : by_core) {
    queues.push_back(
        {Rule::core_overlap, "core " + in_quotes(model.core_name(core)), std::move(users)});
  }
  for (auto& [key, users] : by_capability) {
    queues.push_back(
        {Rule::capability_overlap,
         fmt::format("capability {} of {}", in_quotes(key.second), listing.device_name(key.first)),
         std::move(users)});
  }
  for (auto& [medium, users] : by_medium) {
    queues.push_back(
        {Rule::medium, "medium " + in_quotes(model.media()[medium]), std::move(users)});
  }
  return queues;
}

std::string Room::shortage(const Listing& listing, const std::vector<const Listed*>& some,
                           std::size_t count, double used) const {
  std::vector<std::string> names;
  for (std::size_t index = 0; index < std::min(some.size(), most_named); ++index) {
    names.push_back(listing.name(*some[index]));
  }
  if (count > names.size()) {
    names.push_back(fmt::format("{} more", count - names.size()));
  }
  return fmt::format("{} {} {} of {} on {}, which has {}", join_words(names),
                     count == 1 ? "needs" : "need", format_size_like(used, budget, digits),
                     name_of(rule), listing.device_name(device), format_size(budget, digits));
}

std::vector<Room> list_rooms(const Listing& listing) {
  const Model& model = listing.model;
  std::vector<Room> rooms;
  for (int device = 0; device < model.device_count(); ++device) {
    rooms.push_back({Rule::memory, device, model.device(device).memory, {}});
    rooms.push_back({Rule::storage, device, model.device(device).storage, {}});
  }
  for (const auto& copies : listing.copies) {
    for (const Listed& copy : copies) {
      for (const int number : {2 * copy.device, 2 * copy.device + 1}) {
        if (rooms[number].need(model, copy) > 0) {
          rooms[number].copies.push_back(&copy);
        }
      }
    }
  }
  std::erase_if(rooms, [](const Room& room) { return room.budget == unlimited; });
  return rooms;
}

void check_resources(Listing& listing, const Traffic& traffic) {
  for (const Queue& queue : list_queues(listing, traffic)) {
    const std::string_view remark =
        queue.rule == Rule::medium && !traffic.is_timed_by_result
            ? "; the result lists no hops, so each is taken to start as soon as its data is there"
            : "";
    check_fits_period(listing, queue);
    check_all_runs(listing, queue.users,
                   [&](const Stays& stays) { check_one_at_a_time(listing, queue, stays, remark); });
  }
  for (const Room& room : list_rooms(listing)) {
    check_room(listing, room);
  }
}

} // namespace tercet::checking
