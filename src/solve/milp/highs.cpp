#include "solve/milp/highs.hpp"

#include "solve/highs_api.hpp"

#include <tercet/error.hpp>
#include <tercet/problem.hpp>

#include <algorithm>
#include <cmath>
#include <memory>
#include <string>

namespace tercet::milp {
namespace {

using highs::api;

/// HiGHS's tolerances on costs are absolute, so costs are scaled until the gap is far above them,
/// as far as the largest cost allows.
double cost_scale(const LinearProgram& program, double gap) {
  double largest = 0;
  for (const LinearProgram::Column& column : program.columns) {
    largest = std::max(largest, column.upper > 0 ? std::abs(column.cost) : 0);
  }
  if (largest == 0) {
    return 1;
  }
  return std::clamp(gap > 0 ? 0.01 / gap : unlimited, 1e2 / largest, 1e6 / largest);
}

class HighsSession {
public:
  HighsSession(const LinearProgram& program, const HighsRun& run)
      : program_(program), run_(run), scale_(cost_scale(program, run.gap)) {}

  void solve() {
    set_options();
    pass_program();
    api().setCallback(highs(), &HighsSession::on_event, this);
    api().startCallback(highs(), kHighsCallbackMipImprovingSolution);
    api().startCallback(highs(), kHighsCallbackMipInterrupt);
    api().run(highs());
    report_end();
  }

private:
  [[nodiscard]] void* highs() const { return highs_.get(); }

  void set_options() {
    api().resetGlobalScheduler(1); // The exact method may have left one with a single thread.
    api().setIntOptionValue(highs(), "threads", run_.threads);
    api().setDoubleOptionValue(highs(), "mip_rel_gap", 0);
    // The other half of the gap is left for what exact starts add to the latency.
    api().setDoubleOptionValue(highs(), "mip_abs_gap", run_.gap * scale_ / 2);
    api().setDoubleOptionValue(highs(), "mip_feasibility_tolerance", highs_tolerance);
  }

  void pass_program() {
    std::vector<double> costs;
    std::vector<double> upper;
    std::vector<HighsInt> kinds;
    for (const LinearProgram::Column& column : program_.columns) {
      costs.push_back(column.upper > 0 ? column.cost * scale_ : 0);
      upper.push_back(column.upper);
      kinds.push_back(column.is_integer ? kHighsVarTypeInteger : kHighsVarTypeContinuous);
    }
    std::vector<double> row_lower;
    std::vector<double> row_upper;
    std::vector<HighsInt> starts;
    for (const LinearProgram::Row& row : program_.rows) {
      row_lower.push_back(row.sense == Sense::equal ? row.limit : -unlimited);
      row_upper.push_back(row.limit);
      starts.push_back(static_cast<HighsInt>(row.first_term));
    }
    std::vector<HighsInt> indices;
    std::vector<double> values;
    for (const Term& term : program_.terms) {
      indices.push_back(term.column);
      values.push_back(term.coefficient);
    }
    const std::vector<double> lower(costs.size());
    if (api().passMip(highs(), static_cast<HighsInt>(costs.size()),
                      static_cast<HighsInt>(starts.size()), static_cast<HighsInt>(values.size()),
                      kHighsMatrixFormatRowwise, kHighsObjSenseMinimize, 0, costs.data(),
                      lower.data(), upper.data(), row_lower.data(), row_upper.data(), starts.data(),
                      indices.data(), values.data(), kinds.data()) == kHighsStatusError) {
      throw InternalError("HiGHS refused the model");
    }
  }

  /// Items are read by name, as the layout of `data` differs between versions of HiGHS.
  static void on_event(int event, const char* /*message*/, const HighsCallbackDataOut* data,
                       HighsCallbackDataIn* /*reply*/, void* self) {
    const auto item = [&](const char* name) {
      return static_cast<const double*>(api().getCallbackDataOutItem(data, name));
    };
    auto& session = *static_cast<HighsSession*>(self);
    if (event == kHighsCallbackMipImprovingSolution) {
      session.run_.on_solution(
          {item(kHighsCallbackDataOutMipSolutionName), session.program_.columns.size()});
    } else if (event == kHighsCallbackMipInterrupt) {
      session.report_bound(*item(kHighsCallbackDataOutMipDualBoundName));
    }
  }

  void report_bound(double scaled) {
    if (std::isfinite(scaled) && scaled > reported_bound_) {
      reported_bound_ = scaled;
      run_.on_bound(program_.offset + scaled / scale_);
    }
  }

  void report_end() {
    const HighsInt status = api().getModelStatus(highs());
    // Every column is bounded, so "unbounded or infeasible" is infeasible.
    if (status == kHighsModelStatusInfeasible || status == kHighsModelStatusUnboundedOrInfeasible) {
      run_.on_bound(unlimited);
      return;
    }
    if (status != kHighsModelStatusOptimal) {
      throw InternalError("HiGHS gave up, with model status " + std::to_string(status));
    }
    std::vector<double> values(program_.columns.size());
    api().getSolution(highs(), values.data(), nullptr, nullptr, nullptr);
    run_.on_solution(values);
    double bound = -unlimited;
    api().getDoubleInfoValue(highs(), "mip_dual_bound", &bound);
    report_bound(bound);
  }

  const LinearProgram& program_;
  const HighsRun& run_;
  double scale_;
  double reported_bound_ = -unlimited;
  tercet::highs::Instance highs_;
};

} // namespace

void run_highs(const LinearProgram& program, const HighsRun& run) {
  HighsSession(program, run).solve();
}

} // namespace tercet::milp
