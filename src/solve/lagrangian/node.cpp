#include "solve/lagrangian/node.hpp"

#include <algorithm>

namespace tercet::lagrangian {

Node::Node(const Instance& instance)
    : ordering(instance), latency{0, instance.latest_end}, bound(instance.floor),
      multipliers(instance.device_count), first_option_(instance.first_mode), first_message_{0},
      first_restriction_(instance.task_count, -1) {
  options.reserve(instance.modes.size());
  for (int mode = 0; mode < std::ssize(instance.modes); ++mode) {
    options.push_back({{mode, instance.modes[mode].first_choice}});
  }
  for (int task = 0; task < instance.task_count; ++task) {
    first_message_.push_back(first_message_.back() + instance.degree(task) * option_count(task));
  }
  for (std::vector<double>& set : messages) {
    set.resize(first_message_.back());
  }
}

std::ptrdiff_t Node::bytes() const {
  constexpr std::size_t bytes_per_task = 60;
  return static_cast<std::ptrdiff_t>(options.capacity() * sizeof(Option) +
                                     2 * messages[0].capacity() * sizeof(double) +
                                     first_option_.size() * bytes_per_task);
}

std::optional<Spot> Node::sure_spot(const Instance& instance, int copy) const {
  const int task = task_of(copy);
  const int slot = slot_of(copy);
  const Option& first = options[first_option(task)];
  Spot spot{instance.modes[first.mode].device[slot], instance.choices[first.choice].pool[slot]};
  for (const Option& option : options_of(task)) {
    const Mode& mode = instance.modes[option.mode];
    if (slot >= mode.copies || mode.device[slot] != spot.device) {
      return std::nullopt;
    }
    for (int choice = option.choice; choice < mode.end_choice && spot.pool != any_pool; ++choice) {
      if (instance.choices[choice].pool[slot] != spot.pool &&
          allows(instance, task, {option.mode, choice})) {
        spot.pool = any_pool;
      }
    }
  }
  return spot;
}

bool Node::apply(const Instance& instance, const Decision& decision) {
  switch (decision.kind) {
  case Decision::Kind::in_mode:
    for (Option& option : options_of(decision.subject)) {
      if ((option.mode == decision.object) != decision.is_true) {
        option.bound = unlimited;
      }
    }
    break;
  case Decision::Kind::on_device:
    for (Option& option : options_of(decision.subject)) {
      if (instance.modes[option.mode].uses(decision.object) != decision.is_true) {
        option.bound = unlimited;
      }
    }
    break;
  case Decision::Kind::on_spot:
    restrict(instance, decision.subject, decision.spot, decision.is_true);
    break;
  case Decision::Kind::in_order:
    if (decision.is_true) {
      return impose_order(instance, decision.subject, decision.object);
    }
    ordering.rule_out(decision.subject, decision.object);
    break;
  }
  return true;
}

void Node::restrict(const Instance& instance, int copy, Spot spot, bool is_on_spot) {
  const int task = task_of(copy);
  restrictions_.push_back({spot, slot_of(copy), is_on_spot, first_restriction_[task]});
  first_restriction_[task] = static_cast<int>(restrictions_.size()) - 1;
  for (Option& option : options_of(task)) {
    const int end = instance.modes[option.mode].end_choice;
    int choice = option.choice;
    while (choice < end && !allows(instance, task, {option.mode, choice})) {
      ++choice;
    }
    if (choice == end) {
      option.bound = unlimited;
    } else {
      option.bound += instance.regret(choice, option.choice);
      option.choice = choice;
    }
  }
}

bool Node::impose_order(const Instance& instance, int before, int after) {
  const auto surely = [&](int copy, bool Mode::*trait) {
    return std::ranges::all_of(options_of(task_of(copy)), [&](const Option& option) {
      return option.bound == unlimited || instance.modes[option.mode].*trait;
    });
  };
  // Waits cover a task's turns only from when its data arrives; an order can delay it further.
  for (const int copy : {before, after}) {
    if (surely(copy, &Mode::in_turn) &&
        !ordering.impose(instance, copy_of(task_of(copy), 0), copy_of(task_of(copy), 1))) {
      return false;
    }
  }
  // What follows the later twin follows the earlier; what precedes the earlier precedes the later.
  const bool are_apart = task_of(before) != task_of(after);
  const int first = are_apart && surely(before, &Mode::are_twins) ? before & ~1 : before;
  const int last = are_apart && surely(after, &Mode::are_twins) ? after | 1 : after;
  for (int from = first; from <= before; ++from) {
    for (int to = after; to <= last; ++to) {
      if (!ordering.impose(instance, from, to)) {
        return false;
      }
    }
  }
  return true;
}

bool Node::prune(const Instance& instance, double cutoff) {
  bool any_dropped = false;
  for (int task = 0; task < instance.task_count; ++task) {
    double least = unlimited;
    for (const Option& option : options_of(task)) {
      least = std::min(least, option.bound);
      any_dropped = any_dropped || option.bound >= cutoff;
    }
    bound = std::max(bound, least);
  }
  if (bound >= cutoff) {
    return false;
  }
  if (any_dropped) {
    compact(instance, cutoff);
  }
  return true;
}

void Node::compact(const Instance& instance, double cutoff) {
  int options_kept = 0;
  int messages_kept = 0;
  for (int task = 0; task < instance.task_count; ++task) {
    const std::span<const Option> old = options_of(task);
    int message = first_message_[task];
    first_option_[task] = options_kept;
    first_message_[task] = messages_kept;
    for (int port = instance.degree(task); port > 0; --port) {
      for (const Option& option : old) {
        messages[0][messages_kept] = messages[0][message];
        messages[1][messages_kept] = messages[1][message++];
        messages_kept += option.bound < cutoff ? 1 : 0;
      }
    }
    for (const Option option : old) {
      options[options_kept] = option;
      options_kept += option.bound < cutoff ? 1 : 0;
    }
  }
  first_option_.back() = options_kept;
  first_message_.back() = messages_kept;
  options.resize(options_kept);
  for (std::vector<double>& set : messages) {
    set.resize(messages_kept);
  }
}

} // namespace tercet::lagrangian
