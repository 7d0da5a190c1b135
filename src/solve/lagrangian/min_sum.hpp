#pragma once

#include "solve/control.hpp"
#include "solve/lagrangian/costs.hpp"
#include "solve/lagrangian/node.hpp"

#include <vector>

namespace tercet::lagrangian {

/// Bounds the least total of `Costs` over all ways to give each task an option, by sequential
/// tree-reweighted message passing (Kolmogorov's TRW-S). Exact where the open tasks form chains.
class MinSum {
public:
  MinSum(const Instance& instance, const Control& control)
      : instance_(instance), control_(control), picked_(instance.task_count) {}

  /// One pass forward and one back. Any `messages` give a valid bound, and those of a similar
  /// problem a good one. With `picks`, also finds a cheap option for each task. Gives minus
  /// infinity if time runs out, and stops halfway if the bound reaches `enough`.
  double run(const Node& node, Costs& costs, std::vector<double>& messages, double enough,
             std::vector<Pick>* picks);

  /// How much the bound rises if this option is taken.
  [[nodiscard]] double surcharge(int option) const { return surcharge_[option]; }

private:
  struct OpenTask {
    int task;
    int children; ///< That are open too.
    int parents;
  };

  double fold_fixed_tasks(const Node& node, const Costs& costs);
  double gather(const Node& node, int task, const std::vector<double>& messages);
  double send(const Node& node, Costs& costs, const OpenTask& open, Direction way,
              std::vector<double>& messages);
  int decode(const Node& node, const Costs& costs, int task, const std::vector<double>& messages);

  const Instance& instance_;
  const Control& control_;
  std::vector<OpenTask> open_; ///< Those with several options, parents first.
  std::vector<double> own_;    ///< By option, with the arcs to fixed tasks.
  std::vector<double> surcharge_;
  std::vector<double> offer_;
  std::vector<int> picked_; ///< By open task: its option.
  std::size_t work_since_clock_ = 0;
};

} // namespace tercet::lagrangian
