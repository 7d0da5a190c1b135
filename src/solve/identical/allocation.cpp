#include "solve/identical/allocation.hpp"

#include <algorithm>

namespace tercet::identical {

Allocation::Allocation(const TaskGraph& graph)
    : processors_(graph.processors), choices_(graph.size(), only(0)), tasks_on_(processors_) {
  beyond_.fill(std::vector<Set>(graph.size()));
  for (int task = 0; task < graph.size(); ++task) {
    unplaced_ |= only(task);
    margins_[front].insert(margins_[front].end(), processors_, graph.head[task]);
    margins_[back].insert(margins_[back].end(), processors_, graph.tail[task]);
    for (const Neighbour& parent : graph.parents[task]) {
      order(parent.task, task);
    }
  }
}

Ticks Allocation::least_margin(Side side, int task) const {
  Ticks least = never;
  for (const int processor : Members{choices_[task]}) {
    least = std::min(least, margin(side, task, processor));
  }
  return least;
}

void Allocation::place(int task, int processor) {
  if (processor == opened_) {
    open_processor();
  }
  choices_[task] = only(processor);
  for (const int other : Members{unplaced_}) {
    note_if_placed(other);
  }
}

bool Allocation::forbid(int task, int processor) {
  choices_[task] &= ~only(processor);
  note_if_placed(task);
  return choices_[task] != 0;
}

void Allocation::order(int first, int second) {
  const Set earlier = beyond_[front][first] | only(first);
  const Set later = beyond_[back][second] | only(second);
  for (const int task : Members{later}) {
    beyond_[front][task] |= earlier;
  }
  for (const int task : Members{earlier}) {
    beyond_[back][task] |= later;
  }
}

/// The next processor takes over all that is known of the unopened ones.
void Allocation::open_processor() {
  const int processor = opened_++;
  if (opened_ == processors_) {
    return;
  }
  for (const int task : Members{unplaced_}) {
    if (contains(choices_[task], processor)) {
      choices_[task] |= only(opened_);
      for (const Side side : {front, back}) {
        set_margin(side, task, opened_, margin(side, task, processor));
      }
    }
  }
  if (opened_ == processors_ - 1) {
    opened_ = processors_; // The last stands for itself alone.
  }
}

void Allocation::note_if_placed(int task) {
  const Set choices = choices_[task];
  if (std::has_single_bit(choices) && first_of(choices) < opened_) {
    unplaced_ &= ~only(task);
    tasks_on_[first_of(choices)] |= only(task);
  }
}

} // namespace tercet::identical
