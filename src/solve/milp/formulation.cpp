#include "solve/milp/formulation.hpp"

#include "model/candidates.hpp"

#include <algorithm>

namespace tercet::milp {
namespace {

void add_nodes_and_starts(Formulation& milp, const Objective& objective) {
  for (const Etag::Node& node : milp.etag.nodes()) {
    // A copy of zero length is never running, so the memory rows alone would let it be anywhere.
    const bool is_held = holds_one_copy(milp.model, node.task, milp.model.device_of(node.seat));
    milp.program.add_column({"x", node.label}, {.upper = is_held ? 1.0 : 0.0});
  }
  for (const Etag::TaskCopy& copy : milp.etag.copies()) {
    milp.program.add_column({"t", copy.label}, {.upper = milp.scale.latest, .is_integer = false});
  }
  milp.program.add_column({"T"}, {.upper = milp.scale.latest,
                                  .cost = objective.per_second * milp.scale.seconds_per_unit,
                                  .is_integer = false});
}

void add_completion(Formulation& milp) {
  for (const Etag::Node& node : milp.etag.nodes()) {
    milp.program.add_row(
        {"finish", node.label},
        {{milp.t(node.copy)}, {Formulation::x(node), milp.length(node)}, {milp.latency(), -1}}, 0);
  }
  if (milp.model.deadline() != unlimited) {
    milp.program.add_row({"deadline"}, {{milp.latency()}}, milp.scale.due(milp.model.deadline()));
  }
}

void add_windows(Formulation& milp) {
  for (int number = 0; number < std::ssize(milp.etag.copies()); ++number) {
    const Etag::TaskCopy& copy = milp.etag.copies()[number];
    const Task& task = milp.model.task(copy.task);
    if (task.release > 0) {
      milp.program.add_row({"release", copy.label}, {{milp.t(number), -1}},
                           -milp.scale.units(task.release));
    }
    if (const double deadline = task.deadline.value_or(unlimited); deadline != unlimited) {
      std::vector<Term> finish{{milp.t(number)}};
      for (const Etag::Node& node : milp.etag.nodes_of(copy)) {
        finish.push_back({Formulation::x(node), milp.length(node)});
      }
      milp.program.add_row({"due", copy.label}, finish, Sense::at_most, milp.scale.due(deadline));
    }
  }
}

} // namespace

double share_of_limit(double amount, double limit) {
  if (amount <= 0) {
    return 0;
  }
  return amount < 2 * limit ? amount / limit : 2;
}

Formulation formulate(const Model& model, const Objective& objective,
                      const FormulationOptions& options) {
  Formulation milp{model,
                   Etag(model),
                   time_scale(model, options.margin_share, options.tolerance),
                   {.keeps_names = options.keeps_names, .offset = objective.constant}};
  add_nodes_and_starts(milp, objective);
  add_allocation(milp, objective);
  add_completion(milp);
  add_windows(milp);
  add_sharing(milp);
  return milp;
}

} // namespace tercet::milp
