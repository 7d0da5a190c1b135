#include "check/overruns.hpp"

#include "check/antichain.hpp"
#include "check/copy_rules.hpp"
#include "check/resources.hpp"
#include "model/tolerance.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <numeric>
#include <queue>
#include <tuple>

namespace tercet::checking {
namespace {

/// A copy, a hop's sending, or a hop's way to its receiver.
struct Step {
  double listed_start = 0;
  double release = 0;
  double length = 0;
  double excess = 0; ///< How much longer it may take.
};

/// The steps are numbered: the copies by their own numbers, then two for each leg.
class PlanCheck {
public:
  PlanCheck(Listing& listing, const Traffic& traffic)
      : listing_(listing), model_(listing.model), traffic_(traffic),
        steps_(2 * (model_.task_count() + traffic.legs.size())), before_(steps_.size()) {
    add_copies();
    add_traffic();
  }

  std::optional<double> run(const std::vector<Wait>& waits) {
    if (!add_waits(waits) || !sort_steps()) {
      return std::nullopt;
    }
    add_queues();
    if (!sort_steps()) {
      return std::nullopt;
    }
    for (const Wait& wait : waits) {
      check_is_kept(wait);
    }
    for (const Room& room : list_rooms(listing_)) {
      check_any_overlap_fits(room);
    }
    return check_worst_case();
  }

private:
  [[nodiscard]] int sending(std::ptrdiff_t leg) const {
    return 2 * (model_.task_count() + static_cast<int>(leg));
  }
  [[nodiscard]] int step_of(const User& user) const {
    return user.copy != nullptr ? user.copy->number() : sending(user.leg - traffic_.legs.data());
  }
  [[nodiscard]] const Listed* copy_at(int step) const {
    return step < sending(0) ? listing_.find(step / 2, static_cast<Copy>(step % 2)) : nullptr;
  }

  void add_copies() {
    for (const auto& copies : listing_.copies) {
      for (const Listed& copy : copies) {
        const Task& task = model_.task(copy.task);
        steps_[copy.number()] = {copy.start, task.release, copy.length,
                                 copy.length * model_.overrun(task)};
      }
    }
  }

  void add_traffic() {
    for (int number = 0; number < std::ssize(traffic_.legs); ++number) {
      const Leg& leg = traffic_.legs[number];
      const int step = sending(number);
      steps_[step] = {leg.start, 0, leg.length(), leg.length() * model_.overrun(*leg.link)};
      steps_[step + 1] = {leg.start + leg.length(), 0, leg.link->latency, 0};
      before_[step].push_back(leg.is_first ? leg.sender->number() : step - 1);
      before_[step + 1].push_back(step);
    }
    for (const Input& input : traffic_.inputs) {
      before_[input.receiver->number()].push_back(
          input.last_leg == no_leg ? input.sender->number() : sending(input.last_leg) + 1);
    }
  }

  bool add_waits(const std::vector<Wait>& waits) {
    const std::size_t known = listing_.violations.size();
    for (const Wait& wait : waits) {
      const Listed* later = listing_.find(wait.task, wait.copy);
      const Listed* earlier = listing_.find(wait.after_task, wait.after_copy);
      if (later != nullptr && earlier != nullptr) {
        before_[later->number()].push_back(earlier->number());
        continue;
      }
      const std::string waiter = copy_name(wait.task, wait.copy);
      const std::string awaited = copy_name(wait.after_task, wait.after_copy);
      listing_.report(Rule::precedence,
                      fmt::format("{} is to wait for {}, but {} is not in the schedule", waiter,
                                  awaited, later == nullptr ? waiter : awaited));
    }
    return listing_.violations.size() == known;
  }

  /// Users that are too short for their times to tell them apart go in the order found so far.
  void add_queues() {
    std::vector<int> rank(steps_.size());
    for (int place = 0; place < std::ssize(order_); ++place) {
      rank[order_[place]] = place;
    }
    for (Queue& queue : list_queues(listing_, traffic_)) {
      std::ranges::sort(queue.users, {}, [&](const User& user) {
        return std::tuple(user.start, user.finish(), rank[step_of(user)]);
      });
      for (std::size_t place = 1; place < queue.users.size(); ++place) {
        before_[step_of(queue.users[place])].push_back(step_of(queue.users[place - 1]));
      }
    }
  }

  /// Puts each step after those that it waits for, and otherwise by its listed start.
  bool sort_steps() {
    using Ready = std::pair<double, int>;
    std::priority_queue<Ready, std::vector<Ready>, std::greater<>> ready;
    std::vector<std::vector<int>> after(steps_.size());
    std::vector<std::size_t> awaited(steps_.size());
    for (int step = 0; step < std::ssize(steps_); ++step) {
      for (const int earlier : before_[step]) {
        after[earlier].push_back(step);
      }
      awaited[step] = before_[step].size();
      if (awaited[step] == 0) {
        ready.emplace(steps_[step].listed_start, step);
      }
    }
    order_.clear();
    while (!ready.empty()) {
      order_.push_back(ready.top().second);
      ready.pop();
      for (const int step : after[order_.back()]) {
        if (--awaited[step] == 0) {
          ready.emplace(steps_[step].listed_start, step);
        }
      }
    }
    if (order_.size() < steps_.size()) {
      report_circle(awaited);
    }
    return order_.size() == steps_.size();
  }

  void report_circle(const std::vector<std::size_t>& awaited) {
    constexpr std::size_t longest_shown = 12;
    const auto is_stuck = [&](int step) { return awaited[step] > 0; };
    int step = 0;
    while (!is_stuck(step)) {
      ++step;
    }
    std::vector<int> visits(steps_.size());
    std::vector<std::string> names;
    for (; ++visits[step] <= 2; step = *std::ranges::find_if(before_[step], is_stuck)) {
      if (const Listed* copy = copy_at(step); visits[step] == 2 && copy != nullptr) {
        names.push_back(listing_.name(*copy));
      }
    }
    if (const std::size_t count = names.size(); count > longest_shown) {
      names.resize(longest_shown);
      names.push_back(fmt::format("{} more", count - longest_shown));
    }
    listing_.report(Rule::precedence,
                    fmt::format("the plan's orders are circular: {} {}",
                                names.empty() ? "some hops" : join_words(names),
                                names.size() == 1 ? "waits for itself" : "wait for each other"));
  }

  void check_is_kept(const Wait& wait) {
    const Listed& later = *listing_.find(wait.task, wait.copy);
    const Listed& earlier = *listing_.find(wait.after_task, wait.after_copy);
    if (is_before(later.start, earlier.finish)) {
      listing_.report(Rule::precedence,
                      fmt::format("{} starts at {}, but is to wait for {}, which ends at {}",
                                  listing_.name(later), time_beside(later.start, earlier.finish),
                                  listing_.name(earlier),
                                  time_beside(earlier.finish, later.start)));
    }
  }

  /// A core runs one copy at a time, so the greatest need on each is all that can come together.
  [[nodiscard]] bool always_fits(const Room& room) const {
    std::map<int, double> greatest;
    for (const Listed* copy : room.copies) {
      greatest[copy->core] = std::max(greatest[copy->core], room.need(model_, *copy));
    }
    return fits(std::accumulate(greatest.begin(), greatest.end(), 0.0,
                                [](double sum, const auto& core) { return sum + core.second; }),
                room.budget);
  }

  void check_any_overlap_fits(const Room& room) {
    if (always_fits(room)) {
      return;
    }
    std::vector<double> needs(steps_.size());
    for (const Listed* copy : room.copies) {
      needs[copy->number()] = copy->length > 0 ? room.need(model_, *copy) : 0;
    }
    std::vector<const Listed*> together;
    double used = 0;
    for (const int step : find_heavy_antichain(before_, order_, needs, most_within(room.budget))) {
      together.push_back(copy_at(step));
      used += needs[step];
    }
    if (!together.empty()) {
      listing_.report(room.rule, room.shortage(listing_, together, together.size(), used) +
                                     ", and no order or wait keeps them apart when something "
                                     "runs late");
    }
  }

  /// The most steps that can be late on any one path. More overruns than that change nothing.
  [[nodiscard]] int most_overruns_in_a_row() const {
    std::vector<int> counts(steps_.size());
    for (const int step : order_) {
      for (const int earlier : before_[step]) {
        counts[step] = std::max(counts[step], counts[earlier]);
      }
      counts[step] += steps_[step].excess > 0 ? 1 : 0;
    }
    return std::ranges::max(counts);
  }

  [[nodiscard]] std::vector<double> ends_if_all_are_late() const {
    std::vector<double> ends(steps_.size());
    for (const int number : order_) {
      double start = steps_[number].release;
      for (const int earlier : before_[number]) {
        start = std::max(start, ends[earlier]);
      }
      ends[number] = start + steps_[number].length + steps_[number].excess;
    }
    return ends;
  }

  /// Each round allows one more overrun: a step is late itself, after the latest start of the round
  /// before, or it is on time after this round's. A pass does several rounds, for speed.
  [[nodiscard]] std::vector<double> worst_ends(int overruns) const {
    constexpr int rounds = 16;
    std::vector<double> last_starts(steps_.size(), -unlimited);
    std::vector<double> ends(rounds * steps_.size());
    for (int pass = 0; pass <= overruns / rounds; ++pass) {
      for (const std::size_t number : order_) {
        const Step step = steps_[number];
        std::array<double, 1 + rounds> starts{last_starts[number]};
        std::fill(starts.begin() + 1, starts.end(), step.release);
        for (const std::size_t earlier : before_[number]) {
          std::transform(starts.begin() + 1, starts.end(), &ends[rounds * earlier],
                         starts.begin() + 1, [](double a, double b) { return a < b ? b : a; });
        }
        std::transform(starts.begin(), starts.end() - 1, starts.begin() + 1, &ends[rounds * number],
                       [&](double before, double own) {
                         const double late = before + step.length + step.excess;
                         return own + step.length < late ? late : own + step.length;
                       });
        last_starts[number] = starts.back();
      }
    }
    std::vector<double> worst(steps_.size());
    for (std::size_t number = 0; number < worst.size(); ++number) {
      worst[number] = ends[rounds * number + overruns % rounds];
    }
    return worst;
  }

  double check_worst_case() {
    const int overruns = model_.overruns();
    const std::vector<double> ends =
        overruns >= most_overruns_in_a_row() ? ends_if_all_are_late() : worst_ends(overruns);
    const std::string circumstance =
        overruns == all_overruns
            ? "if everything runs late, "
            : fmt::format("in the worst case of {}, ", count_of(overruns, "overrun"));
    double latency = 0;
    for (const auto& copies : listing_.copies) {
      for (const Listed& copy : copies) {
        check_finish(listing_, copy, ends[copy.number()], circumstance);
        latency = std::max(latency, ends[copy.number()]);
      }
    }
    return latency;
  }

  Listing& listing_;
  const Model& model_;
  const Traffic& traffic_;
  std::vector<Step> steps_;
  std::vector<std::vector<int>> before_; ///< By step: those that must end before it starts.
  std::vector<int> order_;
};

} // namespace

std::optional<double> check_overruns(Listing& listing, const Traffic& traffic,
                                     const std::vector<Wait>& waits) {
  return PlanCheck(listing, traffic).run(waits);
}

} // namespace tercet::checking
