#pragma once

#include "model/random.hpp"
#include "solve/lagrangian/context.hpp"
#include "solve/lagrangian/list_scheduler.hpp"
#include "solve/lagrangian/node.hpp"

#include <cstdint>
#include <vector>

namespace tercet::lagrangian {

/// Improves the incumbent by simulated annealing over modes, cores and priorities, with the list
/// scheduler to turn them into schedules. It only finds schedules; no proof rests on it.
class Annealing {
public:
  Annealing(const Context& context, std::uint64_t seed);

  /// Tries this many moves among the root's options, cooling from `temperature` to nothing.
  void run(const Node& root, std::int64_t moves, double temperature);

private:
  struct State {
    Draft draft;
    std::vector<double> haste; ///< By task: seconds added to its priority.
    double value = unlimited;
  };

  void start_from_incumbent(const Node& root);
  [[nodiscard]] Pick pick_of(int task, const Assignment& assignment) const;
  bool change_modes(const Node& root, int task);
  bool change_cores(int task);
  void change_haste(int task);
  void try_move(const Node& root, double allowance);

  const Instance& instance_;
  Incumbent& incumbent_;
  const Control& control_;
  Random random_;
  ListScheduler scheduler_;
  State current_;
  State trial_;
  State best_;
  double last_incumbent_ = unlimited;
  std::vector<int> group_;
};

} // namespace tercet::lagrangian
