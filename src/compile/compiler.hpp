#pragma once

#include "compile/compile.hpp"

#include <cstdint>
#include <map>
#include <utility>

namespace tercet::compile {

/// Whether copies of the task on these two seats can never run side by side. The first slot then
/// holds the one that runs first; otherwise it holds the lower seat.
bool take_turns(const Model& model, const Network& network, int task, int first, int second);

/// The label of the shadow of a copy on this seat, among those of its task's second slot.
int shadow_of(const Model& model, const Network& network, int task, int seat);

/// The steps of `compile`, and what they share. Each file of this folder holds one kind of rule.
class Compiler {
public:
  Compiler(const Model& model, const Objective& objective, Cores cores, Batteries batteries);

  Network run();

private:
  using Kind = Resource::Kind;
  /// The last hop of a message, and the time from its end to the arrival.
  struct Arrival {
    int hop = absent;
    Table delay;
  };

  // copies.cpp
  void find_pools();
  [[nodiscard]] std::vector<Placement> list_placements(int task) const;
  void add_choices(int task);
  void add_pair_rules(int task, const std::vector<Placement>& placements);
  void add_copy(CopyId id);
  void use_cores(CopyId id);
  void use_device(CopyId id);
  void order_twins(int task);
  void fix_levels();

  // transfers.cpp
  void add_deliveries(CopyId receiver);
  void add_delivery(int arc, CopyId sender, CopyId receiver);
  void share_output(CopyId sender);
  int add_need(const std::vector<int>& receivers, int device);
  Arrival send(Message message);
  [[nodiscard]] bool needs_hops(int from, int to, double data) const;

  // budgets.cpp
  void choose_sums();
  void charge_copy(CopyId id);
  void charge_transfer(int from, int to, double data);
  void add_budgets();

  // compile.cpp
  void use(const Resource& resource, const Use& use);
  void count_large_uses(const Resource& resource);
  void settle_overruns();
  [[nodiscard]] int seat_choice(CopyId id) const { return network_.slots[id.number()].seat; }
  [[nodiscard]] int device_choice(CopyId id) const { return network_.slots[id.number()].device; }
  [[nodiscard]] int slot_count(int task) const {
    return seat_choice({task, 1}) == no_choice ? 1 : 2;
  }

  const Model& model_;
  Objective objective_;
  Cores cores_;
  Batteries batteries_;
  Network network_;
  std::map<Resource::Name, Resource> resources_;
  std::vector<Lag> lags_into_copy_; ///< Of the copy that is being added.
  /// By the sender's number, if its output is shared: its arrival on each device.
  std::vector<std::optional<std::map<int, Arrival>>> arrivals_;
  std::vector<int> meetings_;    ///< By task: the choice of how its two copies meet.
  std::vector<int> first_alike_; ///< By core, if it is kept apart from some of its device's.
  bool counts_energy_ = false;
  bool counts_reliability_ = false;
  Sum energy_;
  Sum unreliability_;
  std::map<int, Sum> device_energy_; ///< Of the devices whose budgets may bind.
};

} // namespace tercet::compile
