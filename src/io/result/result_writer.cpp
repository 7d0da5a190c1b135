#include <tercet/io.hpp>

#include "io/problem/keys.hpp"
#include "io/result/result_document.hpp"
#include "io/text/files.hpp"
#include "model/names.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>

namespace tercet {
namespace io {
namespace {

Node row_of(const ScheduledCopy& copy, bool is_timed) {
  Node row = Node::table({{"task", copy.task},
                          {"copy", name_of(copy.copy)},
                          {"device", copy.device},
                          {"core", copy.core}});
  if (is_timed) {
    row.set("start", copy.start);
    row.set("finish", copy.finish);
  }
  if (!copy.level.empty()) {
    row.set("level", copy.level);
  }
  return row;
}

Node row_of(const Wait& wait) {
  return Node::table({{"task", wait.task},
                      {"copy", name_of(wait.copy)},
                      {"after_task", wait.after_task},
                      {"after_copy", name_of(wait.after_copy)}});
}

Node row_of(const Transfer& transfer) {
  Node row = Node::table({{"from_task", transfer.from_task},
                          {"from_copy", name_of(transfer.from_copy)},
                          {"to_task", transfer.to_task},
                          {"to_copy", name_of(transfer.to_copy)},
                          {"route", transfer.route},
                          {"data", transfer.data},
                          {"start", transfer.start},
                          {"finish", transfer.finish},
                          {"energy", transfer.energy}});
  Node& hops = row.set("hops", Node::list());
  for (const TransferHop& hop : transfer.hops) {
    hops.add(Node::table(
        {{"from", hop.from}, {"to", hop.to}, {"start", hop.start}, {"finish", hop.finish}}));
  }
  return row;
}

Node row_of(const DeviceUse& use) {
  return Node::table({{"id", use.id},
                      {"energy", use.energy},
                      {"idle_energy", use.idle_energy},
                      {"energy_budget", use.energy_budget},
                      {"peak_memory", use.peak_memory},
                      {"memory_budget", use.memory_budget},
                      {"peak_storage", use.peak_storage},
                      {"storage_budget", use.storage_budget}});
}

template <class Item> Node rows_of(const std::vector<Item>& items, auto... settings) {
  Node list = Node::list();
  list.items().reserve(items.size());
  for (const Item& item : items) {
    list.add(row_of(item, settings...));
  }
  return list;
}

} // namespace

Node with_versions(Node table, const std::string& version) {
  Node root = Node::table({{"tercet", format_version}});
  if (!version.empty()) {
    root.set("tercet_version", version);
  }
  std::ranges::move(table.items(), std::back_inserter(root.items()));
  return root;
}

Node overruns_node(int overruns) { return overruns == all_overruns ? Node("all") : Node(overruns); }

Node to_document(const Limits& limits) {
  Node table = Node::table();
  const auto set = [&](std::string_view key, const std::optional<double>& limit) {
    if (limit) { // A limit that the options lifted differs from one that they left alone.
      table.set(key, std::isinf(*limit) ? Node("unlimited") : Node(*limit));
    }
  };
  set("deadline", limits.deadline);
  set("max_energy", limits.max_energy);
  set("min_reliability", limits.min_reliability);
  set("period", limits.period);
  if (limits.overruns) {
    table.set("overruns", overruns_node(*limits.overruns));
  }
  set("overrun", limits.overrun);
  return table;
}

Node to_document(const Weights& weights) {
  return Node::table({{"latency", weights.latency},
                      {"energy", weights.energy},
                      {"reliability", weights.reliability}});
}

Node to_document(const Ranges& ranges) {
  Node table = Node::table();
  const auto set = [&](std::string_view key, const std::optional<Range>& range) {
    if (range) {
      table.set(key, Node::list({range->low, range->high}));
    }
  };
  set("latency", ranges.latency);
  set("energy", ranges.energy);
  set("log_reliability", ranges.log_reliability);
  return table;
}

Node to_document(const Result& result) {
  Node root = Node::table({{"method", name_of(result.method)},
                           {"status", name_of(result.status)},
                           {"objective", result.objective},
                           {"bound", result.bound},
                           {"gap", result.gap},
                           {"latency", result.latency},
                           {"energy", result.energy},
                           {"reliability", result.reliability},
                           {"log_reliability", result.log_reliability},
                           {"weights", to_document(result.weights)},
                           {"ranges", to_document(result.ranges)},
                           {"unproved_ranges", result.unproved_ranges},
                           {"duplication", name_of(result.duplication)},
                           {"limits", to_document(result.limits)},
                           {"seconds", result.seconds}});
  if (!result.problem_digest.empty()) {
    root.set("problem_digest", result.problem_digest);
  }
  if (result.worst_latency) {
    root.set("worst_latency", result.worst_latency);
  }
  root.set("schedule", rows_of(result.schedule, result.is_timed));
  root.set("transfers", rows_of(result.transfers));
  if (result.worst_latency || !result.waits.empty()) {
    root.set("waits", rows_of(result.waits));
  }
  root.set("devices", rows_of(result.devices));
  root.set("reasons", result.reasons);
  return with_versions(std::move(root), result.made_by.version);
}

} // namespace io

std::string to_json(const Result& result) { return io::write_json(io::to_document(result)); }

void save_result(const Result& result, const std::string& path) {
  io::write_file(path, to_json(result));
}

} // namespace tercet
