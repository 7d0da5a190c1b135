#include "solve/milp/formulation.hpp"

#include "model/candidates.hpp"
#include "schedule/ledger.hpp"

#include <algorithm>
#include <array>
#include <map>

namespace tercet::milp {
namespace {

class AllocationBuilder {
public:
  AllocationBuilder(Formulation& milp, const Objective& objective)
      : milp_(milp), model_(milp.model), etag_(milp.etag), program_(milp.program),
        objective_(objective), device_energy_(milp.model.device_count()) {}

  void build() {
    for (int task = 0; task < model_.task_count(); ++task) {
      add_choice(task);
      for (const Node& node : etag_.candidates(task)) {
        add_energy(x(node), model_.device_of(node.seat), model_.energy(task, node.seat));
      }
      for (const Node& primary : etag_.primaries(task)) {
        add_reliability(primary);
      }
    }
    for (const Arc& arc : model_.arcs()) {
      for (const Node& parent : etag_.candidates(arc.parent)) {
        for (const Node& child : etag_.candidates(arc.child)) {
          add_arc(parent, child, arc);
        }
      }
    }
    add_shared_transfers();
    add_fixed_levels();
    add_idle_energy();
    add_limits();
  }

private:
  using Node = Etag::Node;

  static int x(const Node& node) { return Formulation::x(node); }
  [[nodiscard]] bool weak(const Node& node) const { return is_weak(model_, node.task, node.seat); }
  [[nodiscard]] bool is_optional() const { return model_.duplication() == Duplication::optional; }

  /// One primary, and a replica just where the duplication rule has one.
  void add_choice(int task) {
    std::vector<Term> primaries;
    std::vector<Term> replicas;
    std::vector<Term> weak_less_replicas;
    for (const Node& node : etag_.candidates(task)) {
      (node.is_replica ? replicas : primaries).push_back({x(node)});
      if (node.is_replica || weak(node)) {
        weak_less_replicas.push_back({x(node), node.is_replica ? -1.0 : 1.0});
      }
    }
    const std::string& label = etag_.task_label(task);
    program_.add_row({"one_primary", label}, primaries, Sense::equal, 1);
    if (!replicas.empty()) {
      program_.add_row({"replica_if_weak", label}, weak_less_replicas,
                       is_optional() ? Sense::at_most : Sense::equal, 0);
      if (is_optional()) {
        program_.add_row({"one_replica", label}, replicas, Sense::at_most, 1);
      }
    }
  }

  /// An exit task's replica is on its primary's device: a weak primary has one there, and a
  /// primary that is free to go without has none elsewhere.
  void add_exit_rule(const Node& primary) {
    std::vector<Term> sum{{x(primary)}};
    const bool needs_replica = weak(primary);
    for (const Node& replica : etag_.replicas(primary.task)) {
      if ((model_.device_of(replica.seat) == model_.device_of(primary.seat)) == needs_replica) {
        sum.push_back({x(replica), needs_replica ? -1.0 : 1.0});
      }
    }
    program_.add_row({"exit", primary.label}, sum, Sense::at_most, needs_replica ? 0 : 1);
  }

  /// p: the task runs on this primary and this replica. It replaces the primary's own reliability.
  void add_reliability(const Node& primary) {
    const double alone = weak(primary) ? 0 : model_.log_reliability(primary.task, primary.seat);
    add_log_reliability(x(primary), alone, 0);
    if (!weak(primary) && !is_optional()) {
      return;
    }
    if (model_.is_exit(primary.task)) {
      add_exit_rule(primary);
    }
    for (const Node& replica : etag_.replicas(primary.task)) {
      const std::string& core = etag_.seat_label(replica.seat);
      const int pair = program_.add_column({"p", primary.label, core}, {});
      add_and(pair, primary, replica, {"p_primary", "p_replica", "p_both"}, core);
      // As p is binary, this is the paper's threshold row, without reliabilities so near 1 that
      // the solver's tolerance would hide their difference.
      const bool reaches = pair_reaches_threshold(model_, primary.task, primary.seat, replica.seat);
      program_.add_row({"threshold", primary.label, core}, {{pair}}, reaches ? 1 : 0);
      add_log_reliability(pair, model_.log_reliability(primary.task, primary.seat, replica.seat),
                          alone);
    }
  }

  /// a: both ends of the ETAG arc are chosen. Where there is no route, they may not be.
  void add_arc(const Node& parent, const Node& child, const Arc& workflow_arc) {
    const double data = workflow_arc.data;
    const Routes& routes = model_.routes();
    const int from = model_.device_of(parent.seat);
    const int to = model_.device_of(child.seat);
    const int arc = program_.add_column({"a", parent.label, child.label},
                                        {.upper = routes.exists(from, to) ? 1.0 : 0.0});
    add_and(arc, parent, child, {"a_parent", "a_child", "a_both"}, child.label);
    program_.add_row({"precede", parent.label, child.label},
                     {{milp_.t(parent.copy)},
                      {x(parent), milp_.length(parent)},
                      {arc, milp_.scale.units(routes.transfer_time(from, to, data))},
                      {milp_.t(child.copy), -1}},
                     0);
    if (workflow_arc.is_sent_once) {
      sharers_[{parent.number, to}].push_back({arc, &child});
    } else {
      add_transfer_energy(arc, from, to, data);
    }
  }

  /// s: the node's output goes to the device, since some arc that shares it does.
  void add_shared_transfers() {
    for (const auto& [key, sharers] : sharers_) {
      const Node& parent = etag_.nodes()[key.first];
      const std::string& device = etag_.device_label(key.second);
      const int sent = program_.add_column({"s", parent.label, device}, {});
      std::vector<Term> sent_less_arcs{{sent}};
      for (const auto& [arc, child] : sharers) {
        program_.add_row({"s_if", parent.label, child->label}, {{arc}, {sent, -1}}, 0);
        sent_less_arcs.push_back({arc, -1});
      }
      program_.add_row({"s_only_if", parent.label, device}, sent_less_arcs, Sense::at_most, 0);
      add_transfer_energy(sent, model_.device_of(parent.seat), key.second,
                          model_.task(parent.task).output);
    }
  }

  /// l: the level at which all copies on the device run.
  void add_fixed_levels() {
    std::vector<std::vector<Term>> levels(model_.device_count());
    for (int device = 0; device < model_.device_count(); ++device) {
      if (!chooses_one_level(model_.device(device))) {
        continue;
      }
      const std::string& label = etag_.device_label(device);
      for (std::size_t level = 1; level <= model_.device(device).levels.size(); ++level) {
        levels[device].push_back({program_.add_column({"l", label, std::to_string(level)}, {})});
      }
      program_.add_row({"one_level", label}, levels[device], Sense::equal, 1);
    }
    for (const Node& node : etag_.nodes()) {
      if (const auto& chosen = levels[model_.device_of(node.seat)]; !chosen.empty()) {
        program_.add_row({"at_level", node.label},
                         {{x(node)}, {chosen[model_.level_of(node.seat)].column, -1}}, 0);
      }
    }
  }

  /// Idle power is drawn until T.
  void add_idle_energy() {
    if (model_.idle_power() == 0 || milp_.scale.latest == 0) {
      return;
    }
    const int latency = milp_.latency();
    const double unit = milp_.scale.seconds_per_unit;
    for (int device = 0; device < model_.device_count(); ++device) {
      if (const double joules = idle_energy(model_, device, unit); joules > 0) {
        program_.columns[latency].cost += std::max(0.0, objective_.per_joule) * joules;
        device_energy_[device].push_back({latency, joules / model_.device(device).energy});
        total_energy_.push_back({latency, joules / model_.max_energy()});
      }
    }
  }

  void add_transfer_energy(int column, int from, int to, double data) {
    charge_transfer(model_.routes(), from, to, data,
                    [&](int device, double joules) { add_energy(column, device, joules); });
  }

  void add_and(int both, const Node& first, const Node& second,
               const std::array<std::string_view, 3>& families, std::string_view label) {
    program_.add_row({families[0], first.label, label}, {{both}, {x(first), -1}}, 0);
    program_.add_row({families[1], first.label, label}, {{both}, {x(second), -1}}, 0);
    program_.add_row({families[2], first.label, label}, {{x(first)}, {x(second)}, {both, -1}}, 1);
  }

  void add_energy(int column, int device, double joules) {
    program_.columns[column].cost += objective_.per_joule * joules;
    device_energy_[device].push_back(
        {column, share_of_limit(joules, model_.device(device).energy)});
    total_energy_.push_back({column, share_of_limit(joules, model_.max_energy())});
  }

  void add_log_reliability(int column, double value, double replaced) {
    program_.columns[column].cost += objective_.per_log_reliability * (value - replaced);
    const double limit = -model_.min_log_reliability();
    risk_.push_back({column, share_of_limit(-value, limit) - share_of_limit(-replaced, limit)});
  }

  void add_limits() {
    for (int device = 0; device < model_.device_count(); ++device) {
      if (model_.device(device).energy != unlimited) {
        program_.add_row({"energy", etag_.device_label(device)}, device_energy_[device],
                         Sense::at_most, 1);
      }
    }
    if (model_.max_energy() != unlimited) {
      program_.add_row({"max_energy"}, total_energy_, Sense::at_most, 1);
    }
    if (model_.min_log_reliability() != -unlimited) {
      program_.add_row({"min_reliability"}, risk_, Sense::at_most, 1);
    }
  }

  Formulation& milp_;
  const Model& model_;
  const Etag& etag_;
  LinearProgram& program_;
  const Objective& objective_;
  /// By a parent's node and a device: the arcs that share one transfer, each with its child's node.
  std::map<std::pair<int, int>, std::vector<std::pair<int, const Node*>>> sharers_;
  // The sums of the limit rows, each as a share of its limit.
  std::vector<std::vector<Term>> device_energy_;
  std::vector<Term> total_energy_;
  std::vector<Term> risk_;
};

} // namespace

void add_allocation(Formulation& milp, const Objective& objective) {
  AllocationBuilder(milp, objective).build();
}

} // namespace tercet::milp
