#include "model/candidates.hpp"

namespace tercet {

Candidates candidates_of(const Model& model, int task) {
  Candidates candidates;
  bool has_weak_node = false;
  for (int seat = 0; seat < model.seat_count(); ++seat) {
    if (!model.can_run(task, seat)) {
      continue;
    }
    const bool weak = is_weak(model, task, seat);
    if (!weak || model.duplication() != Duplication::none) {
      candidates.primaries.push_back(seat);
      has_weak_node = has_weak_node || weak;
    }
  }
  if (has_weak_node || model.duplication() == Duplication::optional) {
    candidates.replicas = candidates.primaries;
  }
  return candidates;
}

std::vector<int> usable_seats(const Model& model, int task) {
  std::vector<int> seats;
  for (int seat = 0; seat < model.seat_count(); ++seat) {
    if (model.can_run(task, seat) && holds_one_copy(model, task, model.device_of(seat))) {
      seats.push_back(seat);
    }
  }
  return seats;
}

} // namespace tercet
