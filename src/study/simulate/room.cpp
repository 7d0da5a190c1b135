#include "study/simulate/room.hpp"

#include "model/tolerance.hpp"

#include <algorithm>

namespace tercet {
namespace {

struct Need {
  double memory = 0;
  double storage = 0;

  void cover(const Task& task) {
    memory = std::max(memory, task.memory);
    storage = std::max(storage, task.storage);
  }
  void add(const Need& other) {
    memory += other.memory;
    storage += other.storage;
  }
  [[nodiscard]] bool fits_on(const Device& device) const {
    return fits(memory, device.memory) && fits(storage, device.storage);
  }
};

} // namespace

Room::Room(const Model& model, const Schedule& schedule)
    : model_(model), schedule_(schedule), may_overflow_(model.device_count()),
      kept_(model.core_count()) {
  std::vector<Need> greediest(model.core_count());
  for_each_copy(schedule, [&](CopyId id) {
    greediest[model.core_of(schedule.seat(id))].cover(model.task(id.task));
  });
  for (int device = 0; device < model.device_count() && model.overruns() == 0; ++device) {
    Need all;
    for (int core = model.first_core(device); core < model.first_core(device + 1); ++core) {
      all.add(greediest[core]);
    }
    may_overflow_[device] = !all.fits_on(model.device(device));
  }
  for (int core = 0; core < model.core_count(); ++core) {
    if (may_overflow_[model.device_of(core)]) {
      counted_cores_.push_back(core);
    }
  }
}

bool Room::is_counted(const Plan::Step& step) const {
  return step.hop == nullptr && step.length > 0 &&
         may_overflow_[model_.device_of(schedule_.seat(step.copy))];
}

double Room::earliest_start(const Plan::Step& step, Moment ready) const {
  if (!is_counted(step)) {
    return ready.time;
  }
  const int own_core = model_.core_of(schedule_.seat(step.copy));
  const int device = model_.device_of(own_core);
  for (double start = ready.time;;) {
    Need needed;
    needed.cover(model_.task(step.copy.task));
    double next_end = unlimited;
    for (int core = model_.first_core(device); core < model_.first_core(device + 1); ++core) {
      Need on_core;
      for (auto kept = kept_[core].rbegin(); core != own_core && kept != kept_[core].rend();
           ++kept) {
        const double end = kept->end.seen_from(ready.run, model_);
        if (end <= start) {
          break;
        }
        on_core.cover(model_.task(kept->copy.task));
        next_end = std::min(next_end, end);
      }
      needed.add(on_core);
    }
    if (needed.fits_on(model_.device(device)) || next_end == unlimited) {
      return start;
    }
    start = next_end;
  }
}

void Room::keep(const Plan::Step& step, Moment end) {
  if (!is_counted(step)) {
    return;
  }
  std::deque<Kept>& kept = kept_[model_.core_of(schedule_.seat(step.copy))];
  if (model_.has_period()) {
    if (const auto before = std::ranges::find(kept, step.copy, &Kept::copy); before != kept.end()) {
      kept.erase(before);
    }
  }
  kept.push_back({step.copy, end});
}

void Room::clear() {
  for (const int core : counted_cores_) {
    kept_[core].clear();
  }
}

} // namespace tercet
