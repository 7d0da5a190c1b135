#pragma once

#include "compile/pools.hpp"
#include "model/model.hpp"
#include "model/objective.hpp"
#include "solve/control.hpp"

#include <array>
#include <optional>
#include <vector>

// The search gives every task two slots, and numbers copies as 2 * task + slot. Where a task runs
// once, slot 1 shadows slot 0: it has the same device and time, but uses nothing. Which copy is the
// primary is settled only when a schedule is written out.

namespace tercet::lagrangian {

inline int copy_of(int task, int slot) { return 2 * task + slot; }
inline int task_of(int copy) { return copy >> 1; }
inline int slot_of(int copy) { return copy & 1; }

inline constexpr int any_pool = -1;

/// A pool for each slot.
struct Choice {
  std::array<int, 2> pool{};
  double log_reliability = 0;
};

/// The legal placements of a task that agree in devices, times and energy. Transfers depend on
/// modes alone; a mode's choices differ only in reliability and in which copies they meet.
struct Mode {
  std::array<int, 2> device{};
  std::array<double, 2> time{};
  std::array<double, 2> energy{};
  int copies = 1;
  /// The two copies can never run together, and slot 0 goes first.
  bool in_turn = false;
  /// The two copies differ only in their pools, and slot 0 is the one that starts first.
  bool are_twins = false;
  int first_choice = 0; ///< Choices are in order of cost.
  int end_choice = 0;
  std::array<int, 2> sole_pool{}; ///< By slot: its pool if all choices agree, else `any_pool`.

  /// How long a slot waits for the other after its data is there.
  [[nodiscard]] double wait_before(int slot) const { return in_turn && slot == 1 ? time[0] : 0; }
  /// How long the other slot still runs after this one, at least.
  [[nodiscard]] double wait_after(int slot) const { return in_turn && slot == 0 ? time[1] : 0; }
  [[nodiscard]] bool uses(int place) const { return device[0] == place || device[1] == place; }
  [[nodiscard]] bool occupies(int slot) const { return slot < copies && time[slot] > 0; }
};

struct ModeTable {
  std::vector<Pool> pools;
  std::vector<Mode> modes;
  std::vector<Choice> choices;
  std::vector<int> first_mode; ///< By task, with one more entry for the end.
};

/// Gives nothing if time runs out or the table would take too much memory.
std::optional<ModeTable> find_modes(const Model& model, const Objective& objective,
                                    const Control& control);

} // namespace tercet::lagrangian
