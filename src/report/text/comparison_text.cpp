#include "report/text/comparison_text.hpp"

#include "model/names.hpp"
#include "model/wording.hpp"
#include "report/findings/verdict.hpp"
#include "report/terminal/table.hpp"
#include "report/terminal/text_layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <span>

namespace tercet {
namespace {

using ComparedRuns = std::span<const ComparedRun>;

std::string compared_name(Method method, const std::string& file) {
  return file.empty() ? std::string(name_of(method)) : printable(file);
}

std::vector<Table::Cell> run_heading(const ComparedRun& run) {
  const auto [latency, energy, reliability] = run.weights;
  return {fmt::format("{:g},{:g},{:g}", latency, energy, reliability),
          compared_name(run.result.method, run.file)};
}

void add_gain_cells(std::vector<Table::Cell>& cells, const Gains& gains) {
  for (const std::optional<double>& gain : {gains.latency, gains.energy, gains.failure}) {
    // Adding zero turns -0.0 into 0.0.
    cells.emplace_back(gain ? fmt::format("{:.1f}%", std::round(*gain * 1000) / 10 + 0.0) : "-");
  }
}

std::string compared_status(const ComparedRun& run) {
  if (run.result.status != Status::unknown) {
    return std::string(name_of(run.result.status));
  }
  if (run.is_invalid()) {
    return "invalid";
  }
  return run.is_declined ? "declined" : "found nothing";
}

std::string compared_figures(ComparedRuns runs, const Style& style) {
  const bool has_overruns = std::ranges::any_of(
      runs, [](const ComparedRun& run) { return run.result.worst_latency.has_value(); });
  Table table({{"Weights"},
               {"Method"},
               {"Status"},
               {"g", Align::right},
               {has_overruns ? "Worst latency" : "Latency", Align::right},
               {"Energy", Align::right},
               {"Reliability", Align::right},
               {"Run time", Align::right}});
  for (const ComparedRun& run : runs) {
    const Result& result = run.result;
    std::vector<Table::Cell> cells = run_heading(run);
    cells.emplace_back(compared_status(run), result.objective ? Tone::plain : Tone::bad);
    if (result.objective) {
      cells.insert(cells.end(), {fmt::format("{:.5f}", *result.objective),
                                 format_time(result.worst_latency.value_or(*result.latency)),
                                 format_energy(*result.energy),
                                 format_reliability(-std::expm1(*result.log_reliability))});
    } else {
      cells.insert(cells.end(), 4, "-");
    }
    cells.emplace_back(run.file.empty() ? format_time(result.seconds, 3) : "-");
    table.add_row(std::move(cells));
  }
  return table.render(style);
}

/// "cam 2, hub 3+1": primaries, and any replicas.
std::string device_copies_text(const ComparedRun& run) {
  std::string text;
  for (const auto& [device, primaries, replicas] : run.copies) {
    if (primaries + replicas > 0) {
      text += fmt::format("{}{} {}", text.empty() ? "" : ", ", device, primaries);
      text += replicas > 0 ? fmt::format("+{}", replicas) : "";
    }
  }
  return text.empty() ? "-" : text;
}

std::string compared_gains(ComparedRuns runs, const Style& style) {
  Table table({{"Weights"},
               {"Method"},
               {"Gain: latency", Align::right},
               {"energy", Align::right},
               {"failure", Align::right},
               {"Replicas", Align::right},
               {"Primaries+replicas by device"}});
  for (const ComparedRun& run : runs) {
    std::vector<Table::Cell> cells = run_heading(run);
    add_gain_cells(cells, run.gains);
    cells.emplace_back(run.replicas ? std::to_string(*run.replicas) : "-");
    cells.emplace_back(device_copies_text(run));
    table.add_row(std::move(cells));
  }
  return table.render(style);
}

std::string compared_remark(std::string_view text, const Style& style) {
  std::string lines;
  for (const std::string& line : wrap(printable(text), style.width)) {
    lines += style.paint(line, Tone::faint) + '\n';
  }
  return lines;
}

std::string compared_remarks(ComparedRuns runs, const Style& style) {
  std::set<std::string> seen{""};
  std::string text;
  const auto add = [&](const std::string& remark) {
    text += seen.insert(remark).second ? compared_remark(remark, style) : "";
  };
  for (const ComparedRun& run : runs) {
    add(unproved_ranges_warning(run.result));
    for (const std::string& reason : run.result.reasons) {
      add(fmt::format("{}: {}", compared_name(run.result.method, run.file), reason));
    }
  }
  return text;
}

std::string compared_means(const Comparison& comparison, const Style& style) {
  Table table({{"Method"},
               {"Runs", Align::right},
               {"Schedules", Align::right},
               {"Proofs", Align::right},
               {"Compared", Align::right},
               {"Mean gain: latency", Align::right},
               {"energy", Align::right},
               {"failure", Align::right}});
  for (const MethodSummary& summary : comparison.summaries) {
    std::vector<Table::Cell> cells{
        compared_name(summary.method, summary.file), std::to_string(summary.runs),
        std::to_string(summary.schedules), std::to_string(summary.proofs),
        summary.method == Method::heft ? "-" : std::to_string(summary.comparisons)};
    add_gain_cells(cells, summary.mean_gains);
    table.add_row(std::move(cells));
  }
  return table.render(style) + '\n' +
         compared_remark("A gain is (HEFT's value - the method's) / HEFT's value; failure is 1 - "
                         "reliability. Means leave out runs in which either found no schedule. A "
                         "lower g is better. " +
                             std::string(about_heft),
                         style);
}

} // namespace

std::string comparison_text(const Comparison& comparison, const Style& style) {
  std::string text;
  for (std::size_t problem = 0; problem < comparison.problems.size(); ++problem) {
    const ComparedRuns runs(
        std::ranges::lower_bound(comparison.runs, problem, {}, &ComparedRun::problem),
        std::ranges::upper_bound(comparison.runs, problem, {}, &ComparedRun::problem));
    if (!runs.empty()) {
      text += style.paint(printable(comparison.problems[problem]), Tone::strong) + "\n\n" +
              compared_figures(runs, style) + '\n' + compared_gains(runs, style) +
              compared_remarks(runs, style) + '\n';
    }
  }
  return text + compared_means(comparison, style);
}

} // namespace tercet
