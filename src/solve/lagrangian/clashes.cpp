#include "solve/lagrangian/clashes.hpp"

#include "model/tolerance.hpp"

#include <algorithm>
#include <functional>
#include <tuple>

namespace tercet::lagrangian {

Clashes::Clashes(const Instance& instance)
    : instance_(instance), on_device_(instance.device_count) {}

/// Makes a clash of the newcomer and the members added since the last one.
void Clashes::close(Spot spot, const Running& newcomer) {
  members_.push_back(newcomer.copy);
  clashes_.push_back(
      {spot, clashes_.empty() ? 0 : clashes_.back().end_member, static_cast<int>(members_.size())});
}

void Clashes::find_crowd(const Running& newcomer, Spot spot, std::size_t capacity) {
  if (running_.size() < capacity) {
    return;
  }
  std::size_t first = members_.size();
  for (const Running& other : running_) {
    if (spot.pool == any_pool || other.pool == spot.pool) {
      members_.push_back(other.copy);
    }
    if (members_.size() - first == capacity) {
      close(spot, newcomer);
      first = members_.size();
    }
  }
  members_.resize(first);
}

void Clashes::find_overflow(const Running& newcomer, int device, double Task::*need,
                            double budget) {
  const auto need_of = [&](int copy) { return instance_.model.task(task_of(copy)).*need; };
  double total = need_of(newcomer.copy);
  const auto first = std::ssize(members_);
  for (const Running& other : running_) {
    total += need_of(other.copy);
    members_.push_back(other.copy);
  }
  if (fits(total, budget)) {
    members_.resize(first);
    return;
  }
  // The fewest members make the fewest branches.
  std::ranges::stable_sort(members_.begin() + first, members_.end(), std::greater<>(), need_of);
  total = need_of(newcomer.copy);
  auto end = members_.begin() + first;
  while (end != members_.end() && fits(total, budget)) {
    total += need_of(*end++);
  }
  members_.erase(end, members_.end());
  close({device}, newcomer);
}

void Clashes::find_with(const Running& newcomer, int device) {
  const Model& model = instance_.model;
  if (const int capability = model.capability(task_of(newcomer.copy));
      capability != no_capability) {
    for (const Running& other : running_) {
      if (model.capability(task_of(other.copy)) == capability) {
        members_.push_back(other.copy);
        close({device}, newcomer);
      }
    }
  }
  const std::size_t cores = model.device(device).cores.size();
  find_crowd(newcomer, {device}, cores);
  if (const std::size_t size = instance_.pools[newcomer.pool].cores.size(); size < cores) {
    find_crowd(newcomer, {device, newcomer.pool}, size);
  }
  if (instance_.space_may_bind[device]) {
    find_overflow(newcomer, device, &Task::memory, model.device(device).memory);
    find_overflow(newcomer, device, &Task::storage, model.device(device).storage);
  }
}

const std::vector<Clash>& Clashes::find(const Draft& draft) {
  constexpr std::size_t enough_members = 4000;
  for (std::vector<Running>& copies : on_device_) {
    copies.clear();
  }
  for (int copy = 0; copy < instance_.copy_count(); ++copy) {
    const Mode& mode = draft.mode(instance_, copy);
    const int slot = slot_of(copy);
    if (slot < mode.copies && mode.time[slot] > 0) {
      on_device_[mode.device[slot]].push_back(
          {draft.start[copy], draft.finish(instance_, copy), copy,
           instance_.choices[draft.picks[task_of(copy)].choice].pool[slot]});
    }
  }
  clashes_.clear();
  members_.clear();
  for (int device = 0; device < instance_.device_count; ++device) {
    // A copy too short to move the clock clashes only inside another.
    std::ranges::sort(on_device_[device], [](const Running& a, const Running& b) {
      return std::tuple(a.start, a.finish > a.start, a.copy) <
             std::tuple(b.start, b.finish > b.start, b.copy);
    });
    running_.clear();
    for (const Running& newcomer : on_device_[device]) {
      while (!running_.empty() && running_.back().finish <= newcomer.start) {
        running_.pop_back();
      }
      if (members_.size() > enough_members) {
        return clashes_;
      }
      if (!running_.empty()) {
        find_with(newcomer, device);
      }
      running_.insert(
          std::ranges::upper_bound(running_, newcomer.finish, std::greater<>(), &Running::finish),
          newcomer);
    }
  }
  return clashes_;
}

} // namespace tercet::lagrangian
