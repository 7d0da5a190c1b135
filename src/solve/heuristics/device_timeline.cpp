#include "solve/heuristics/device_timeline.hpp"

#include "model/tolerance.hpp"

#include <algorithm>

namespace tercet::heft {

double DeviceTimeline::earliest_start(int task, int core, double ready) const {
  const double length = model_->time(task, core);
  double start = ready;
  if (length == 0) {
    return start;
  }
  const auto first = std::ranges::upper_bound(placed_, ready, {}, &Placed::finish);
  bool others_fit = false; // Holds until the start moves.
  for (auto current = first; current != placed_.end(); ++current) {
    if (current->finish <= start) {
      continue;
    }
    if (others_fit && current->finish > start + length + 2 * longest_) {
      break;
    }
    const bool core_is_taken = current->core == core && current->start < start + length;
    others_fit = !core_is_taken && (others_fit || !others_block(current, task, core, start));
    if (!others_fit) {
      start = current->finish;
    }
  }
  return start;
}

bool DeviceTimeline::others_block(Iterator first, int task, int core, double start) const {
  const double finish = start + model_->time(task, core);
  const int capability = model_->capability(task);
  double memory = model_->task(task).memory;
  double storage = model_->task(task).storage;
  while (first != placed_.begin() && std::prev(first)->finish > start) {
    --first;
  }
  for (; first != placed_.end() && first->finish <= finish + 2 * longest_; ++first) {
    if (first->core != core && first->start < finish) {
      if (capability != no_capability && model_->capability(first->task) == capability) {
        return true;
      }
      memory += model_->task(first->task).memory;
      storage += model_->task(first->task).storage;
    }
  }
  const Device& device = model_->device(device_);
  return !fits(memory, device.memory) || !fits(storage, device.storage);
}

void DeviceTimeline::add(int task, int core, double start) {
  const double finish = start + model_->time(task, core);
  if (finish > start) {
    longest_ = std::max(longest_, finish - start);
    placed_.insert(std::ranges::upper_bound(placed_, finish, {}, &Placed::finish),
                   {start, finish, task, core});
  }
}

void DeviceTimeline::remove(int task, int core, double start) {
  const double finish = start + model_->time(task, core);
  if (finish > start) {
    // `add` put it after all others with the same finish.
    placed_.erase(std::prev(std::ranges::upper_bound(placed_, finish, {}, &Placed::finish)));
  }
}

} // namespace tercet::heft
