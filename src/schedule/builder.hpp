#pragma once

#include "model/schedule.hpp"
#include "schedule/timeline.hpp"

#include <utility>
#include <vector>

namespace tercet {

/// Builds a schedule copy by copy, parents first. Each copy, and each hop that brings its data,
/// gets the earliest start that those before it leave. It keeps to no deadline and no budget.
class Builder {
public:
  /// With overruns, leaving room for everything to be late gives a plan that is safer, and longer.
  enum class Times { stated, late };

  /// What it takes to bring a copy's data to one device.
  struct Inflow {
    double ready = 0; ///< Infinite if there is no route, or no room in the period.
    double energy = 0;
    std::vector<std::pair<int, double>> expenses; ///< Devices and joules, if any has a budget.
  };

  struct Mark {
    std::size_t bookings = 0;
    std::size_t hops = 0;
    std::size_t shared = 0;
    std::size_t payments = 0;
  };

  explicit Builder(const Model& model, SpaceRule rule = SpaceRule::peak,
                   Times times = Times::stated);

  /// Whether one copy's transfers can change what another's take.
  [[nodiscard]] bool transfers_interact() const { return transfers_interact_; }
  [[nodiscard]] double length(int task, int seat) const {
    return stretched(model_.time(task, seat), model_.overrun(model_.task(task)));
  }
  /// These two change nothing.
  void find_inflow(int task, int device, Inflow& inflow);
  [[nodiscard]] double earliest_start(int task, int seat, double ready) const {
    return timeline_.earliest_start(task, seat, ready, length(task, seat));
  }

  /// The primary comes first. Returns the copy's finish, which is infinite if it cannot be placed.
  double add(CopyId id, int seat);

  /// `undo` takes back all that was added since `mark`.
  [[nodiscard]] Mark mark() const;
  void undo(const Mark& mark);

  /// By device, without idle power.
  [[nodiscard]] const std::vector<double>& working_energy() const { return spent_; }
  /// Needs every task added. With overruns, it first turns the times into a plan.
  const Schedule& finish();

private:
  /// An output that is on a device already.
  struct SharedOutput {
    int device = 0;
    double arrival = 0;
    int first_hop = 0;
  };

  [[nodiscard]] double stretched(double time, double overrun) const {
    return times_ == Times::late ? time * (1 + overrun) : time;
  }
  template <class Pay> double bring_data(CopyId receiver, int device, Pay pay);
  template <class Pay> double send(int arc, CopyId sender, CopyId receiver, int to, Pay& pay);

  const Model& model_;
  Times times_;
  bool transfers_interact_;
  bool has_budgets_ = false;
  Timeline timeline_;
  Schedule schedule_;
  Schedule planned_;
  std::vector<double> finish_;                    ///< By copy.
  std::vector<std::vector<SharedOutput>> shared_; ///< By the copy that sent them.
  std::vector<int> sharers_;                      ///< Those copies, in order.
  std::vector<double> spent_;
  std::vector<std::pair<int, double>> payments_; ///< A device, and what it had spent before.
};

} // namespace tercet
