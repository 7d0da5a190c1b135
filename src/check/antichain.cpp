#include "check/antichain.hpp"

#include <algorithm>
#include <map>

namespace tercet::checking {
namespace {

/// Each node has two gates, an entry and an exit. The budget starts at a gate of its own, which
/// leads to each node without predecessors. An arc carries any amount.
class BudgetFlow {
public:
  BudgetFlow(const std::vector<std::vector<int>>& predecessors, double budget)
      : predecessors_(predecessors), source_(2 * static_cast<int>(predecessors.size())),
        gates_(source_ + 1) {
    gates_[source_].spare = budget;
  }

  /// Moves `weight` from the node's entry to its exit for good, if that much can be brought there.
  bool pass_through(int node, double weight) {
    const int entry = 2 * node;
    while (gates_[entry].spare < weight) {
      const int giver = nearest_giver(entry);
      if (giver == nowhere) {
        return false;
      }
      bring(giver, entry);
    }
    gates_[entry].spare -= weight;
    gates_[entry + 1].spare += weight;
    return true;
  }

  /// After a failure: whether the node lies on the cut that all of the budget crosses.
  [[nodiscard]] bool is_on_cut(int node) const {
    const int entry = 2 * node;
    return gates_[entry].search == search_ && gates_[entry + 1].search != search_;
  }

private:
  static constexpr int nowhere = -1;

  struct Gate {
    double spare = 0;
    std::map<int, double> sent; ///< By the gate that got it. It can be taken back.
    int search = 0;             ///< The last search that came here.
    int next = nowhere;         ///< The way on to that search's goal.
    bool gives_back = false;    ///< Whether that step goes against an arc.
  };

  int nearest_giver(int goal) {
    gates_[goal].search = ++search_;
    queue_.assign(1, goal);
    int giver = nowhere;
    for (std::size_t index = 0; index < queue_.size() && giver == nowhere; ++index) {
      const int gate = queue_[index];
      const auto reach = [&](int other, bool gives_back) {
        if (Gate& found = gates_[other]; found.search != search_) {
          found.search = search_;
          found.next = gate;
          found.gives_back = gives_back;
          queue_.push_back(other);
          giver = giver == nowhere && found.spare > 0 ? other : giver;
        }
      };
      for (const auto& [receiver, amount] : gates_[gate].sent) {
        reach(receiver, true);
      }
      for_each_gate_before(gate, [&](int other) { reach(other, false); });
    }
    return giver;
  }

  template <class Visit> void for_each_gate_before(int gate, Visit visit) const {
    if (gate == source_) {
      return;
    }
    if (gate % 2 == 1) {
      visit(gate - 1);
    } else if (predecessors_[gate / 2].empty()) {
      visit(source_);
    } else {
      for (const int node : predecessors_[gate / 2]) {
        visit(2 * node + 1);
      }
    }
  }

  /// Brings all that the way allows, since what stays behind must be fetched from ever further.
  void bring(int giver, int goal) {
    double amount = gates_[giver].spare;
    for (int gate = giver; gate != goal; gate = gates_[gate].next) {
      if (gates_[gate].gives_back) {
        amount = std::min(amount, gates_[gates_[gate].next].sent[gate]);
      }
    }
    for (int gate = giver; gate != goal; gate = gates_[gate].next) {
      const int next = gates_[gate].next;
      if (!gates_[gate].gives_back) {
        gates_[gate].sent[next] += amount;
      } else if ((gates_[next].sent[gate] -= amount) <= 0) {
        gates_[next].sent.erase(gate);
      }
    }
    gates_[giver].spare -= amount;
    gates_[goal].spare += amount;
  }

  const std::vector<std::vector<int>>& predecessors_;
  int source_;
  std::vector<Gate> gates_;
  std::vector<int> queue_;
  int search_ = 0;
};

} // namespace

std::vector<int> find_heavy_antichain(const std::vector<std::vector<int>>& predecessors,
                                      const std::vector<int>& order,
                                      const std::vector<double>& weights, double budget) {
  BudgetFlow flow(predecessors, budget);
  std::vector<int> served;
  for (const int node : order) {
    if (weights[node] > 0) {
      served.push_back(node);
      if (!flow.pass_through(node, weights[node])) {
        std::erase_if(served, [&](int other) { return !flow.is_on_cut(other); });
        return served;
      }
    }
  }
  return {};
}

} // namespace tercet::checking
