#pragma once

#include "solve/identical/task_graph.hpp"

#include <array>
#include <bit>
#include <cstdint>

namespace tercet::identical {

/// A set of up to 64 tasks or processors.
using Set = std::uint64_t;

inline Set only(int member) { return Set{1} << static_cast<unsigned>(member); }
inline bool contains(Set set, int member) { return (set & only(member)) != 0; }
inline int first_of(Set set) { return std::countr_zero(set); }

/// Lets a `for` loop visit the members of a set, lowest first.
struct Members {
  Set rest;

  [[nodiscard]] Members begin() const { return *this; }
  [[nodiscard]] static Members end() { return {0}; }
  int operator*() const { return first_of(rest); }
  void operator++() { rest &= rest - 1; }
  bool operator==(const Members&) const = default;
};

/// Whatever holds for heads on the graph holds for tails on its reverse.
enum Side : std::uint8_t { front, back };

/// A node of the search by allocation: where each task may still run, and after which others.
/// Processors are opened in order, and the first unopened one stands for them all.
class Allocation {
public:
  static constexpr int most_tasks = 64;

  explicit Allocation(const TaskGraph& graph);

  [[nodiscard]] Set choices(int task) const { return choices_[task]; }
  [[nodiscard]] Set unplaced() const { return unplaced_; }
  [[nodiscard]] Set tasks_on(int processor) const { return tasks_on_[processor]; }
  [[nodiscard]] int width() const { return opened_ < processors_ ? opened_ + 1 : processors_; }
  [[nodiscard]] int copies(int processor) const {
    return processor < opened_ ? 1 : processors_ - opened_;
  }
  /// The tasks that end before this one starts, or at the back that start after it ends.
  [[nodiscard]] Set beyond(Side side, int task) const { return beyond_[side][task]; }

  /// The task's head or tail if it runs on this processor.
  [[nodiscard]] Ticks margin(Side side, int task, int processor) const {
    return margins_[side][task * processors_ + processor];
  }
  void set_margin(Side side, int task, int processor, Ticks margin) {
    margins_[side][task * processors_ + processor] = margin;
  }
  /// On any processor that is left to it.
  [[nodiscard]] Ticks least_margin(Side side, int task) const;

  void place(int task, int processor);
  /// False if that leaves the task no processor.
  bool forbid(int task, int processor);
  void order(int first, int second);

private:
  void open_processor();
  void note_if_placed(int task);

  int processors_;
  int opened_ = 0;
  Set unplaced_ = 0;
  std::vector<Set> choices_;
  std::vector<Set> tasks_on_;
  std::array<std::vector<Set>, 2> beyond_;
  std::array<std::vector<Ticks>, 2> margins_;
};

} // namespace tercet::identical
