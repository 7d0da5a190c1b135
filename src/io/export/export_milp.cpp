#include "io/export/export.hpp"

#include "io/export/program_text.hpp"
#include "io/result/solution.hpp"
#include "model/rates.hpp"
#include "model/wording.hpp"
#include "solve/milp/formulation.hpp"
#include "solve/milp/scope.hpp"
#include "solve/milp/size.hpp"
#include "solve/ranges.hpp"

#include <fmt/core.h>

namespace tercet {
namespace {

/// Five times the loosest default tolerance for integers among the common solvers, Gurobi's.
constexpr double exported_margin_share = 5e-5;

std::vector<std::string> legend(const milp::Formulation& milp, const Weights& weights) {
  const milp::TimeScale& scale = milp.scale;
  return {
      "The MILP of Kouloumpris et al. (doi:10.1109/JIOT.2026.3665298), written by Tercet",
      fmt::format("Problem {}, duplication {}, weights {},{},{}",
                  in_quotes(milp.model.problem().name), name_of(milp.model.duplication()),
                  weights.latency, weights.energy, weights.reliability),
      "A copy is task,p (the primary) or task,r (the replica). A node is copy,core.",
      "  x(node)       the copy runs on the core",
      "  t(copy), T    the copy's start, and the last finish",
      "  a(node,node)  both ends of an arc are chosen",
      "  p(node,core)  this primary, with its replica on that core",
      "  o(copy,copy)  the first is earlier, if they share a core",
      "  r(node,copy)  the node is running when the copy starts",
      "  w(node,copy)  if not, it is still waiting to start",
      "With levels, core@k is the core at its device's level number k.",
      "  l(device,k)   with fixed_level, all copies on the device run at that level",
      "  s(node,device) with send_once, the node's output goes to the device",
      "Rows on memory, storage, energy and reliability are divided by their limits.",
      fmt::format("Times are in units of {:g} s. Big-M is {:g}; 'before' means by {:g} or more.",
                  scale.seconds_per_unit, scale.big, scale.margin),
      fmt::format("Keep the solver's tolerance for integers at {:.0e} or less.",
                  scale.margin / scale.big / 5),
  };
}

} // namespace

ExportedMilp export_milp(const Problem& problem, const SolveOptions& options, ExportFormat format) {
  constexpr double bytes_per_constraint = 1500;
  const Model model(problem, options.duplication, options.limits);
  const auto [weights, ranges] = weighing_of(model, options);
  milp::require_in_scope(model);
  milp::require_room(model, bytes_per_constraint, "export a smaller problem");
  const Scaling scaling =
      ranges ? Scaling{*ranges} : find_ranges(model, options.normalize, Control(options));
  const milp::Formulation milp =
      milp::formulate(model, make_objective(weights, scaling.ranges),
                      {.margin_share = exported_margin_share, .keeps_names = true});

  io::ProgramFile file{milp.program, {{"constant", 1, milp.program.offset}}, legend(milp, weights)};
  if (milp.scale.seconds_per_unit != 1) {
    file.fixed.push_back({io::time_unit_variable, milp.scale.seconds_per_unit});
  }
  return {format == ExportFormat::mps ? io::write_mps(file) : io::write_lp(file), scaling.unproved};
}

} // namespace tercet
