#pragma once

#include "compile/compile.hpp"

#include <cstdint>
#include <map>
#include <utility>

namespace tercet::compile {

/// The steps of `compile`, and what they share. Each file of this folder holds one kind of rule.
class Compiler {
public:
  Compiler(const Model& model, const Objective& objective, Cores cores);

  Network run();

private:
  /// What tells one resource from another: its kind, and its number among those of the kind.
  enum class Kind { pool, capability, memory, storage, device, medium };
  using ResourceKey = std::pair<Kind, std::int64_t>;
  /// A message that carries a shared output, so that later receivers may lean on it.
  struct Shipment {
    int receiver_device = no_choice;
    int last_hop = absent;
    Table last_delay;
  };

  // copies.cpp
  [[nodiscard]] bool may_pair(int task, int first, int second) const;
  void find_pools();
  void add_choices(int task);
  void add_copy(CopyId id);
  void use_cores(CopyId id);
  void use_device(CopyId id);
  void order_twins(int task);
  void fix_levels();

  // transfers.cpp
  void add_deliveries(CopyId receiver);
  void add_delivery(int arc, CopyId sender, CopyId receiver);
  int lean_on_earlier_shipments(CopyId sender, CopyId receiver);
  Shipment add_hops(Message message, double data);
  [[nodiscard]] bool needs_hops(int from, int to, double data) const;

  // budgets.cpp
  void charge_copy(CopyId id);
  void charge_transfer(int from, int to, double data);
  void charge_reliability(int task);
  void add_budgets();

  // total_load.cpp
  void add_total_load();

  // compile.cpp
  void use(ResourceKey key, const Resource& kind, int activity, Condition when, Table time,
           double amount = 1);
  void settle_overruns();
  [[nodiscard]] int seat_choice(CopyId id) const { return network_.slots[id.number()].seat; }
  [[nodiscard]] int device_choice(CopyId id) const { return network_.slots[id.number()].device; }
  [[nodiscard]] int slot_count(int task) const {
    return seat_choice({task, 1}) == no_choice ? 1 : 2;
  }

  const Model& model_;
  Objective objective_;
  Cores cores_;
  Network network_;
  std::map<ResourceKey, Resource> resources_;
  std::vector<Lag> lags_into_copy_;              ///< Of the copy that is being added.
  std::vector<std::vector<Shipment>> shipments_; ///< By the sender's number.
  std::vector<std::vector<int>> alike_cores_;
  Sum energy_;
  Sum unreliability_;
  std::map<int, Sum> device_energy_; ///< Of the devices that have a budget.
};

} // namespace tercet::compile
