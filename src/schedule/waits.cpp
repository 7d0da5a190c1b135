#include "schedule/waits.hpp"

#include <algorithm>

namespace tercet {
namespace {

/// The copies of one core in order, and the most that any of them needs.
struct Lane {
  std::vector<CopyId> copies;
  double memory = 0;
  double storage = 0;
};

class WaitFinder {
public:
  WaitFinder(const Model& model, const Schedule& schedule,
             const std::function<bool(CopyId, CopyId)>& precedes)
      : model_(model), precedes_(precedes), lanes_(model.core_count()) {
    // In the order that a `Plan` gives them.
    for (const int task : model.topological_order()) {
      for (CopyId id{task, 0}; id.copy < schedule[task].seats.copy_count(); ++id.copy) {
        if (model.time(task, schedule.seat(id)) > 0) {
          Lane& lane = lanes_[model.core_of(schedule.seat(id))];
          lane.copies.push_back(id);
          lane.memory = std::max(lane.memory, model.task(task).memory);
          lane.storage = std::max(lane.storage, model.task(task).storage);
        }
      }
    }
    for (Lane& lane : lanes_) {
      std::ranges::stable_sort(lane.copies, {}, [&](CopyId id) {
        return std::pair(schedule.start(id), schedule.finish(model, id));
      });
    }
  }

  void add_device(int device, std::vector<CopyOrder>& waits) const {
    for (int own = model_.first_core(device); own < model_.first_core(device + 1); ++own) {
      for (int other = model_.first_core(device); other < model_.first_core(device + 1); ++other) {
        if (own != other && !lanes_[own].copies.empty() && !lanes_[other].copies.empty()) {
          add_lanes(device, own, other, waits);
        }
      }
    }
  }

private:
  /// Each copy waits for the last one before it on the other core that it might not fit beside.
  void add_lanes(int device, int own, int other, std::vector<CopyOrder>& waits) const {
    constexpr std::size_t most_skipped = 32;
    Lane rest;
    for (int core = model_.first_core(device); core < model_.first_core(device + 1); ++core) {
      if (core != own && core != other) {
        rest.memory += lanes_[core].memory;
        rest.storage += lanes_[core].storage;
      }
    }
    const auto surely_fit = [&](const Task& a, const Task& b) {
      return fits(rest.memory + a.memory + b.memory, model_.device(device).memory) &&
             fits(rest.storage + a.storage + b.storage, model_.device(device).storage);
    };
    const std::vector<CopyId>& others = lanes_[other].copies;
    std::size_t before = 0;
    std::size_t awaited = 0; // By an earlier copy on the own core, and so by this one too.
    for (const CopyId copy : lanes_[own].copies) {
      while (before < others.size() && precedes_(others[before], copy)) {
        ++before;
      }
      std::size_t needed = before;
      while (needed > awaited && before - needed < most_skipped &&
             surely_fit(model_.task(copy.task), model_.task(others[needed - 1].task))) {
        --needed;
      }
      if (needed > awaited && !is_parent(others[needed - 1].task, copy.task)) {
        waits.push_back({others[needed - 1], copy});
      }
      awaited = needed;
    }
  }

  [[nodiscard]] bool is_parent(int parent, int child) const {
    return std::ranges::any_of(model_.arcs_into(child),
                               [&](int arc) { return model_.arcs()[arc].parent == parent; });
  }

  const Model& model_;
  const std::function<bool(CopyId, CopyId)>& precedes_;
  std::vector<Lane> lanes_;
};

} // namespace

std::vector<CopyOrder> waits_for_space(const Model& model, const Schedule& schedule,
                                       const std::function<bool(CopyId, CopyId)>& precedes) {
  std::vector<CopyOrder> waits;
  const WaitFinder finder(model, schedule, precedes);
  for (int device = 0; device < model.device_count(); ++device) {
    if (model.is_short_of_space(device)) {
      finder.add_device(device, waits);
    }
  }
  return waits;
}

} // namespace tercet
