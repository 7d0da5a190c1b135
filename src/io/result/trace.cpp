#include "io/result/trace.hpp"

#include "io/document/fields.hpp"
#include "io/result/result_document.hpp"

#include <cmath>

namespace tercet::io {
namespace {

Node with_times(Node row, const TracedTimes& times) {
  row.set("start", times.start);
  row.set("finish", times.finish);
  row.set("planned_start", times.planned_start);
  row.set("planned_finish", times.planned_finish);
  return row;
}

Node traced_copy_document(const TracedCopy& copy) {
  Node row = Node::table({{"run", copy.run},
                          {"task", copy.task},
                          {"copy", name_of(copy.copy)},
                          {"device", copy.device},
                          {"core", copy.core}});
  if (!copy.level.empty()) {
    row.set("level", copy.level);
  }
  row = with_times(std::move(row), copy.times);
  row.set("status", name_of(copy.outcome));
  if (copy.outcome == Completion::failed) {
    row.set("cause", copy.cause);
    row.set("error_output", copy.error_output);
  }
  return row;
}

class TraceReader {
public:
  explicit TraceReader(const std::string& name) : findings_(name), fields_(findings_) {}

  Trace read(const Node& root) {
    fields_.check_version(root);
    Trace trace{.outcome = fields_.choice(root["status"], Completion::completed),
                .reason = std::string(root["reason"].is_null() ? "" : root["reason"].text()),
                .is_rehearsal = root["rehearsal"].text() == "true",
                .latency = amount(root["latency"], Quantity::time)};
    for (const Node& row : fields_.list(root["runs"])) {
      trace.runs.push_back({time(row, "start"), amount(row["latency"], Quantity::time)});
    }
    runs_ = trace.runs.size();
    for (const Node& row : fields_.list(root["schedule"])) {
      trace.schedule.push_back({.run = run(row),
                                .task = text(row, "task"),
                                .copy = fields_.choice(row["copy"], Copy::primary),
                                .device = text(row, "device"),
                                .core = text(row, "core"),
                                .level = fields_.name(row["level"]),
                                .times = times(row),
                                .outcome = fields_.choice(row["status"], Completion::completed),
                                .cause = std::string(row["cause"].text()),
                                .error_output = std::string(row["error_output"].text())});
    }
    for (const Node& row : fields_.list(root["hops"])) {
      trace.hops.push_back({.run = run(row),
                            .task = text(row, "task"),
                            .copy = fields_.choice(row["copy"], Copy::primary),
                            .from = text(row, "from"),
                            .to = text(row, "to"),
                            .data = amount(row["data"], Quantity::size).value_or(0),
                            .times = times(row)});
    }
    findings_.throw_if_any();
    return trace;
  }

private:
  std::optional<double> amount(const Node& node, Quantity kind) {
    const std::optional<double> value = fields_.quantity(node, kind);
    if (value && !(std::abs(*value) <= 1e30)) {
      fields_.report(node, "must be finite");
    }
    return value;
  }

  std::string text(const Node& row, std::string_view key) {
    return fields_.name(fields_.require(row, key));
  }

  double time(const Node& row, std::string_view key) {
    return amount(fields_.require(row, key), Quantity::time).value_or(0);
  }

  TracedTimes times(const Node& row) {
    return {time(row, "start"), time(row, "finish"), time(row, "planned_start"),
            time(row, "planned_finish")};
  }

  int run(const Node& row) {
    const double number = fields_.quantity(row["run"], Quantity::number).value_or(1);
    if (number >= 1 && number <= static_cast<double>(runs_)) {
      return static_cast<int>(number);
    }
    fields_.report(row, "is not one of the trace's runs", "run");
    return 1;
  }

  Findings findings_;
  FieldReader fields_;
  std::size_t runs_ = 0;
};

} // namespace

Node to_document(const Trace& trace) {
  Node runs = Node::list();
  for (const TracedRun& run : trace.runs) {
    runs.add(Node::table(
        {{"run", runs.items().size() + 1}, {"start", run.start}, {"latency", run.latency}}));
  }
  Node schedule = Node::list();
  for (const TracedCopy& copy : trace.schedule) {
    schedule.add(traced_copy_document(copy));
  }
  Node hops = Node::list();
  for (const TracedHop& hop : trace.hops) {
    hops.add(with_times(Node::table({{"run", hop.run},
                                     {"task", hop.task},
                                     {"copy", name_of(hop.copy)},
                                     {"from", hop.from},
                                     {"to", hop.to},
                                     {"data", hop.data}}),
                        hop.times));
  }
  Node root = Node::table({{"status", name_of(trace.outcome)},
                           {"reason", trace.reason.empty() ? Node() : Node(trace.reason)},
                           {"rehearsal", trace.is_rehearsal},
                           {"latency", trace.latency},
                           {"planned_latency", trace.planned.latency},
                           {"runs", std::move(runs)},
                           {"schedule", std::move(schedule)},
                           {"hops", std::move(hops)},
                           {"planned", to_document(trace.planned)}});
  return with_versions(std::move(root));
}

bool is_trace_document(const Node& root) { return root["planned"].is_table(); }

Trace trace_from_document(const Node& root, const std::string& name) {
  Trace trace = TraceReader(name).read(root);
  trace.planned = result_from_document(root["planned"], name);
  return trace;
}

} // namespace tercet::io
