#include "solve/milp/formulation.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace tercet::milp {
namespace {

using EtagNode = Etag::Node;

bool are_parent_and_child(const Model& model, int task, int other) {
  return std::ranges::any_of(model.arcs_out_of(task),
                             [&](int arc) { return model.arcs()[arc].child == other; }) ||
         std::ranges::any_of(model.arcs_into(task),
                             [&](int arc) { return model.arcs()[arc].parent == other; });
}

/// A copy's nodes on one core: one for each level.
std::span<const EtagNode> nodes_on(const Formulation& milp, const Etag::TaskCopy& copy, int core) {
  const auto nodes = milp.etag.nodes_of(copy);
  const auto core_of = [&](const EtagNode& node) { return milp.model.core_of(node.seat); };
  return {std::ranges::lower_bound(nodes, core, {}, core_of),
          std::ranges::upper_bound(nodes, core, {}, core_of)};
}

/// If both copies are on these nodes and the order has this value, `early` ends before `late`
/// starts.
void add_precedes(Formulation& milp, const Name& name, std::span<const EtagNode> early,
                  std::span<const EtagNode> late, int order, bool value) {
  const double big = milp.scale.big;
  std::vector<Term> sum{{milp.t(early.front().copy)}, {milp.t(late.front().copy), -1}};
  for (const EtagNode& node : early) {
    sum.push_back({Formulation::x(node), milp.length(node) + big});
  }
  for (const EtagNode& node : late) {
    sum.push_back({Formulation::x(node), big});
  }
  sum.push_back({order, value ? big : -big});
  milp.program.add_row(name, sum, Sense::at_most, (value ? 3 : 2) * big);
}

/// o: on a core that they share, the first copy runs before the second.
void add_order(Formulation& milp, const Etag::TaskCopy& first, const Etag::TaskCopy& second) {
  const auto occupies = [&](std::span<const EtagNode> nodes) {
    return !nodes.empty() && milp.model.time(nodes.front().task, nodes.front().seat) > 0;
  };
  int order = -1;
  for (int core = 0; core < milp.model.core_count(); ++core) {
    const auto one = nodes_on(milp, first, core);
    const auto two = nodes_on(milp, second, core);
    if (!occupies(one) || !occupies(two)) {
      continue;
    }
    if (order < 0) {
      order = milp.program.add_column({"o", first.label, second.label}, {});
    }
    const std::string& label = milp.etag.core_label(core);
    add_precedes(milp, {"before", first.label, label, second.label}, one, two, order, true);
    add_precedes(milp, {"after", first.label, label, second.label}, two, one, order, false);
  }
}

/// r: the node is running at the instant when a copy starts. If it is chosen but not running,
/// w (the paper's r-hat) says that it is waiting to start, and otherwise it has ended. Returns r.
int add_running(Formulation& milp, const EtagNode& node, int instant) {
  LinearProgram& program = milp.program;
  const std::string& label = milp.etag.copies()[instant].label;
  const int r = program.add_column({"r", node.label, label}, {});
  const int w = program.add_column({"w", node.label, label}, {});
  const int x = Formulation::x(node);
  const int t = milp.t(node.copy);
  const int s = milp.t(instant);
  const double length = milp.length(node);
  const double big = milp.scale.big;
  const double margin = milp.scale.margin;
  program.add_row({"chosen", node.label, label}, {{r}, {x, -1}}, 0);
  program.add_row({"started", node.label, label}, {{t}, {s, -1}, {x, big}, {r, big}}, 2 * big);
  program.add_row({"unfinished", node.label, label}, {{s}, {t, -1}, {x, big - length}, {r, big}},
                  2 * big - margin);
  program.add_row({"waiting", node.label, label}, {{s}, {t, -1}, {x, big}, {r, -big}, {w, big}},
                  2 * big - margin);
  program.add_row({"ended", node.label, label},
                  {{t}, {s, -1}, {x, length + big}, {r, -big}, {w, -big}}, big);
  return r;
}

/// What is running when this copy starts must fit each device.
void add_instant(Formulation& milp, int instant) {
  struct Users {
    std::string_view capability;
    std::vector<Term> sum;
  };
  const Model& model = milp.model;
  std::map<std::pair<int, int>, Users> users;
  std::vector<std::vector<Term>> memory(model.device_count());
  std::vector<std::vector<Term>> storage(model.device_count());
  for (const EtagNode& node : milp.etag.nodes()) {
    const int running = add_running(milp, node, instant);
    const int device = model.device_of(node.seat);
    const Task& task = model.task(node.task);
    memory[device].push_back({running, share_of_limit(task.memory, model.device(device).memory)});
    storage[device].push_back(
        {running, share_of_limit(task.storage, model.device(device).storage)});
    if (const int capability = model.capability(node.task); capability != no_capability) {
      Users& entry = users[{device, capability}];
      entry.capability = milp.etag.needs_label(node.task);
      entry.sum.push_back({running});
    }
  }
  const std::string& label = milp.etag.copies()[instant].label;
  for (const auto& [key, entry] : users) {
    milp.program.add_row({"capability", milp.etag.device_label(key.first), entry.capability, label},
                         entry.sum, Sense::at_most, 1);
  }
  for (int device = 0; device < model.device_count(); ++device) {
    const std::string& name = milp.etag.device_label(device);
    if (model.device(device).memory != unlimited) {
      milp.program.add_row({"memory", name, label}, memory[device], Sense::at_most, 1);
    }
    if (model.device(device).storage != unlimited) {
      milp.program.add_row({"storage", name, label}, storage[device], Sense::at_most, 1);
    }
  }
}

} // namespace

void add_sharing(Formulation& milp) {
  const auto& copies = milp.etag.copies();
  for (auto first = copies.begin(); first != copies.end(); ++first) {
    for (auto second = first + 1; second != copies.end(); ++second) {
      if (!are_parent_and_child(milp.model, first->task, second->task)) {
        add_order(milp, *first, *second);
      }
    }
  }
  for (int instant = 0; instant < std::ssize(copies); ++instant) {
    add_instant(milp, instant);
  }
}

} // namespace tercet::milp
