#include "solve/search/branching.hpp"

namespace tercet::search {

void Branching::add(Var var, double priority, Literal gate) {
  constexpr double below_any_conflict = 1e-3;
  const int number = var.index / 2;
  entries_.resize(std::max<std::size_t>(entries_.size(), number + 1));
  entries_[number] = {priority * below_any_conflict * step_, at_most(var, 0), gate, outside};
  push(number);
}

void Branching::bump(Var var) {
  if (!is_boolean(var)) {
    return;
  }
  const int number = var.index / 2;
  entries_[number].activity += step_;
  if (entries_[number].place != outside) {
    sift_up(number);
  }
  if (constexpr double too_large = 1e100; step_ > too_large) {
    for (Entry& entry : entries_) {
      entry.activity /= too_large;
    }
    step_ /= too_large;
  }
}

std::optional<Literal> Branching::next(const Trail& trail) {
  for (; !heap_.empty(); pop()) {
    if (const Entry& entry = entries_[heap_.front()]; trail.is_open(entry.preferred)) {
      return trail.is_open(entry.gate) ? entries_[entry.gate.var().index / 2].preferred
                                       : entry.preferred;
    }
  }
  return std::nullopt;
}

void Branching::push(int number) {
  entries_[number].place = static_cast<int>(heap_.size());
  heap_.push_back(number);
  sift_up(number);
}

void Branching::sift_up(int number) {
  Entry& entry = entries_[number];
  while (entry.place > 0) {
    const int above = (entry.place - 1) / 2;
    if (entries_[heap_[above]].activity >= entry.activity) {
      break;
    }
    heap_[entry.place] = heap_[above];
    entries_[heap_[above]].place = entry.place;
    entry.place = above;
  }
  heap_[entry.place] = number;
}

void Branching::pop() {
  const int top = heap_.front();
  const int last = heap_.back();
  heap_.pop_back();
  const int size = static_cast<int>(heap_.size());
  int place = 0;
  for (int below = 1; below < size; below = 2 * place + 1) {
    if (below + 1 < size && entries_[heap_[below + 1]].activity > entries_[heap_[below]].activity) {
      ++below;
    }
    if (entries_[heap_[below]].activity <= entries_[last].activity) {
      break;
    }
    heap_[place] = heap_[below];
    entries_[heap_[place]].place = place;
    place = below;
  }
  if (size > 0) {
    heap_[place] = last;
    entries_[last].place = place;
  }
  entries_[top].place = outside;
}

} // namespace tercet::search
