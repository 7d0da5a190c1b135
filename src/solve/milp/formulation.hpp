#pragma once

#include "model/model.hpp"
#include "model/objective.hpp"
#include "solve/milp/etag.hpp"
#include "solve/milp/linear_program.hpp"
#include "solve/milp/time_scale.hpp"

namespace tercet::milp {

/// The paper's MILP. Its first columns are x for each node, t for each copy, and T.
struct Formulation {
  Model model;
  Etag etag;
  TimeScale scale;
  LinearProgram program;

  /// Whether the node is chosen.
  [[nodiscard]] static int x(const Etag::Node& node) { return node.number; }
  /// When the copy starts.
  [[nodiscard]] int t(int copy) const { return static_cast<int>(etag.nodes().size()) + copy; }
  /// When everything has ended: T.
  [[nodiscard]] int latency() const { return t(static_cast<int>(etag.copies().size())); }

  [[nodiscard]] double length(const Etag::Node& node) const {
    return scale.units(model.time(node.task, node.seat));
  }
};

struct FormulationOptions {
  double margin_share = 0; ///< See `time_scale`.
  bool keeps_names = false;
  /// Of deadlines. The rows of other limits hold shares, which a solver's own tolerance covers.
  double tolerance = 0;
};

Formulation formulate(const Model& model, const Objective& objective,
                      const FormulationOptions& options);

// The two halves of `formulate`.

/// The variables a, p, s and l, the rows on duplication, precedence, levels and energy, and the
/// costs of all.
void add_allocation(Formulation& milp, const Objective& objective);
/// The variables o and r, and the rows that share cores, capabilities, memory and storage in time.
void add_sharing(Formulation& milp);

inline bool chooses_one_level(const Device& device) {
  return device.fixed_level && device.levels.size() > 1;
}

/// A binary's amount as a share of a limit, so that the row has moderate coefficients whatever its
/// units. Any amount that passes the limit alone may as well be twice the limit.
double share_of_limit(double amount, double limit);

} // namespace tercet::milp
