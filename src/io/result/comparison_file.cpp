#include "io/result/comparison_file.hpp"

#include "io/result/result_document.hpp"
#include "io/text/csv_writer.hpp"
#include "model/names.hpp"

#include <algorithm>

namespace tercet {
namespace {

using io::Node;

Node gains_node(const Gains& gains) {
  return Node::table(
      {{"latency", gains.latency}, {"energy", gains.energy}, {"failure", gains.failure}});
}

Node compared_range_node(const std::optional<Range>& range) {
  return range ? Node::list({range->low, range->high}) : Node();
}

/// The keys that JSON and CSV share.
void add_compared_figures(Node& row, const ComparedRun& run) {
  const Result& result = run.result;
  row.set("method", name_of(result.method));
  row.set("status", run.is_invalid() ? "invalid" : name_of(result.status));
  row.set("objective", result.objective);
  row.set("bound", result.bound);
  row.set("latency", result.latency);
  row.set("energy", result.energy);
  row.set("reliability", result.reliability);
  row.set("log_reliability", result.log_reliability);
  row.set("replicas", run.replicas);
  row.set("seconds", run.file.empty() ? Node(result.seconds) : Node());
}

Node compared_run_node(const Comparison& comparison, const ComparedRun& run) {
  Node row = Node::table({{"problem", comparison.problems[run.problem]},
                          {"weights", Node::table({{"latency", run.weights.latency},
                                                   {"energy", run.weights.energy},
                                                   {"reliability", run.weights.reliability}})}});
  add_compared_figures(row, run);
  if (run.result.worst_latency) {
    row.set("worst_latency", run.result.worst_latency);
  }
  if (!run.file.empty()) {
    row.set("file", run.file);
  }
  row.set("gains", gains_node(run.gains));
  Node& copies = row.set("copies", Node::list());
  for (const auto& [device, primaries, replicas] : run.copies) {
    copies.add(Node::table({{"device", device}, {"primaries", primaries}, {"replicas", replicas}}));
  }
  const Ranges& ranges = run.result.ranges;
  row.set("ranges",
          Node::table({{"latency", compared_range_node(ranges.latency)},
                       {"energy", compared_range_node(ranges.energy)},
                       {"log_reliability", compared_range_node(ranges.log_reliability)}}));
  row.set("unproved_ranges", run.result.unproved_ranges);
  row.set("reasons", run.result.reasons);
  return row;
}

std::vector<std::string> compared_devices(const Comparison& comparison) {
  std::vector<std::string> devices;
  for (const ComparedRun& run : comparison.runs) {
    for (const DeviceCopies& copies : run.copies) {
      if (std::ranges::count(devices, copies.device) == 0) {
        devices.push_back(copies.device);
      }
    }
  }
  return devices;
}

} // namespace

std::string to_json(const Comparison& comparison) {
  Node runs = Node::list();
  for (const ComparedRun& run : comparison.runs) {
    runs.add(compared_run_node(comparison, run));
  }
  Node summaries = Node::list();
  for (const MethodSummary& summary : comparison.summaries) {
    Node& row = summaries.add(Node::table({{"method", name_of(summary.method)},
                                           {"runs", summary.runs},
                                           {"schedules", summary.schedules},
                                           {"proofs", summary.proofs},
                                           {"comparisons", summary.comparisons},
                                           {"mean_gains", gains_node(summary.mean_gains)}}));
    if (!summary.file.empty()) {
      row.set("file", summary.file);
    }
  }
  return io::write_json(io::with_versions(
      Node::table({{"complete", comparison.is_complete}, {"runs", runs}, {"methods", summaries}})));
}

std::string to_csv(const Comparison& comparison) {
  const std::vector<std::string> devices = compared_devices(comparison);
  const bool has_overruns = std::ranges::any_of(
      comparison.runs, [](const ComparedRun& run) { return run.result.worst_latency.has_value(); });
  const bool has_files = std::ranges::any_of(
      comparison.runs, [](const ComparedRun& run) { return !run.file.empty(); });
  Node rows = Node::list();
  for (const ComparedRun& run : comparison.runs) {
    Node& row = rows.add(Node::table({{"problem", comparison.problems[run.problem]},
                                      {"weight_latency", run.weights.latency},
                                      {"weight_energy", run.weights.energy},
                                      {"weight_reliability", run.weights.reliability}}));
    add_compared_figures(row, run);
    if (has_overruns) {
      row.set("worst_latency", run.result.worst_latency);
    }
    if (has_files) {
      row.set("file", run.file);
    }
    row.set("gain_latency", run.gains.latency);
    row.set("gain_energy", run.gains.energy);
    row.set("gain_failure", run.gains.failure);
    for (const std::string& device : devices) {
      const auto copies = std::ranges::find(run.copies, device, &DeviceCopies::device);
      const bool is_known = copies != run.copies.end();
      row.set("primaries_on_" + device, is_known ? Node(copies->primaries) : Node());
      row.set("replicas_on_" + device, is_known ? Node(copies->replicas) : Node());
    }
  }
  return io::write_csv(rows);
}

} // namespace tercet
