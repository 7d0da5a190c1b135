#include <tercet/io.hpp>

#include "io/document/fields.hpp"
#include "io/problem/keys.hpp"
#include "io/result/result_document.hpp"
#include "io/text/files.hpp"
#include "io/text/strings.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace tercet {
namespace io {
namespace {

constexpr auto result_keys =
    keys::list("tercet", "method", "status", "objective", "bound", "gap", "latency", "energy",
               "reliability", "log_reliability", "weights", "ranges", "unproved_ranges",
               "duplication", "limits", "seconds", "schedule", "transfers", "devices", "reasons",
               "problem_digest", "worst_latency", "waits", "tercet_version");
constexpr auto copy_keys = keys::list("task", "copy", "device", "core", "start", "finish", "level");
constexpr auto transfer_keys = keys::list("from_task", "from_copy", "to_task", "to_copy", "route",
                                          "data", "start", "finish", "energy", "hops");
constexpr auto hop_keys = keys::list("from", "to", "start", "finish");
constexpr auto wait_keys = keys::list("task", "copy", "after_task", "after_copy");
constexpr auto use_keys =
    keys::list("id", "energy", "energy_budget", "peak_memory", "memory_budget", "peak_storage",
               "storage_budget", "idle_energy");

/// Also under another program's name for it, so that given times are never silently replaced.
bool is_time(const Node& item) {
  constexpr auto leads = keys::list("start", "finish", "begin", "end_", "endtime");
  constexpr auto words = keys::list("end", "est", "eft", "ast", "aft", "t0", "t_start");
  const std::string key = to_lower(item.key());
  return !item.is_null() &&
         (std::ranges::count(words, key) > 0 ||
          std::ranges::any_of(leads, [&](std::string_view lead) { return key.starts_with(lead); }));
}

class ResultReader {
public:
  explicit ResultReader(Findings& findings) : fields_(findings) {}

  Result read(const Node& root) {
    fields_.check_version(root);
    expect_keys(root, result_keys);
    Result result;
    read_figures(root, result);
    read_settings(root, result);
    for (const Node& reason : FieldReader::one_or_many(root["reasons"])) {
      result.reasons.emplace_back(reason.text());
    }
    result.is_timed = is_timed_ = gives_times(root["schedule"]);
    result.schedule = rows(root["schedule"], "schedule entry", copy_keys, &ResultReader::copy);
    result.transfers = rows(root["transfers"], "transfer", transfer_keys, &ResultReader::transfer);
    result.devices = rows(root["devices"], "device", use_keys, &ResultReader::use);
    result.waits = rows(root["waits"], "wait", wait_keys, &ResultReader::wait);
    const Status implied = result.schedule.empty() ? Status::unknown : Status::feasible;
    if (result.method == Method::external && !result.schedule.empty()) { // It cannot be verified.
      result.status = implied;
      result.bound = result.gap = std::nullopt;
    } else {
      result.status = fields_.choice(root["status"], implied);
    }
    return result;
  }

private:
  /// Other programs and later versions may add keys, so only likely misspellings are mistakes.
  void expect_keys(const Node& table, Words known) {
    for (const Node& item : table.items()) {
      if (std::ranges::find(known, item.key()) == known.end() && is_near(item.key(), known)) {
        fields_.report_unknown_key(table, item, known);
      }
    }
  }

  bool gives_times(const Node& list) {
    const auto has_times = [](const Node& row) {
      return std::ranges::any_of(row.items(), is_time);
    };
    const auto is_bare = [&](const Node& row) { return row.is_table() && !has_times(row); };
    const auto timed = std::ranges::find_if(list.items(), has_times);
    const auto bare = std::ranges::find_if(list.items(), is_bare);
    if (timed != list.items().end() && bare != list.items().end()) {
      fields_.report(*bare,
                     fmt::format("entry {} has times, but entry {} has none; give 'start' and "
                                 "'finish' to every entry, or to none",
                                 timed - list.items().begin() + 1, bare - list.items().begin() + 1),
                     "schedule");
    }
    return bare == list.items().end();
  }

  template <class Row>
  std::vector<Row> rows(const Node& list, std::string_view kind, Words known,
                        Row (ResultReader::*read_row)(const Node&)) {
    std::vector<Row> all;
    std::size_t number = 0;
    for (const Node& node : fields_.list(list)) {
      fields_.enter(kind, {}, ++number);
      if (node.is_table()) {
        expect_keys(node, known);
        all.push_back((this->*read_row)(node));
      } else {
        fields_.expect_table(node, known);
      }
    }
    fields_.enter({});
    return all;
  }

  double amount(const Node& node, Quantity kind, double otherwise = 0) {
    return fields_.quantity(node, kind).value_or(otherwise);
  }

  void read_figures(const Node& root, Result& result) {
    result.objective = fields_.quantity(root["objective"], Quantity::number);
    result.bound = fields_.quantity(root["bound"], Quantity::number);
    result.gap = fields_.quantity(root["gap"], Quantity::number);
    result.latency = fields_.quantity(root["latency"], Quantity::time);
    result.worst_latency = fields_.quantity(root["worst_latency"], Quantity::time);
    result.energy = fields_.quantity(root["energy"], Quantity::energy);
    result.reliability = fields_.quantity(root["reliability"], Quantity::probability);
    result.log_reliability = fields_.quantity(root["log_reliability"], Quantity::number);
    result.seconds = amount(root["seconds"], Quantity::time);
  }

  void read_settings(const Node& root, Result& result) {
    result.method =
        from_name<Method>(to_lower(trim(root["method"].text()))).value_or(Method::external);
    result.duplication = fields_.choice(root["duplication"], result.duplication);
    if (const Weights weights = fields_.weights(root["weights"]); weights != Weights{0, 0, 0}) {
      result.weights = weights;
    }
    result.ranges = fields_.ranges(root["ranges"]);
    result.unproved_ranges = fields_.names(root["unproved_ranges"]);
    fields_.expect_table(root["limits"], keys::limits);
    result.limits = fields_.limits(root["limits"]);
    result.problem_digest = fields_.name(root["problem_digest"]);
    result.made_by.version = fields_.name(root["tercet_version"]);
  }

  ScheduledCopy copy(const Node& node) {
    const auto time = [&](std::string_view key) {
      return is_timed_ ? amount(fields_.require(node, key), Quantity::time) : 0;
    };
    return {.task = fields_.name(fields_.require(node, "task")),
            .copy = fields_.choice(node["copy"], Copy::primary),
            .device = fields_.name(node["device"]),
            .core = fields_.name(fields_.require(node, "core")),
            .start = time("start"),
            .finish = time("finish"),
            .level = fields_.name(node["level"])};
  }

  Transfer transfer(const Node& node) {
    return {.from_task = fields_.name(node["from_task"]),
            .from_copy = fields_.choice(node["from_copy"], Copy::primary),
            .to_task = fields_.name(node["to_task"]),
            .to_copy = fields_.choice(node["to_copy"], Copy::primary),
            .route = fields_.names(node["route"]),
            .data = amount(node["data"], Quantity::size),
            .start = amount(node["start"], Quantity::time),
            .finish = amount(node["finish"], Quantity::time),
            .energy = amount(node["energy"], Quantity::energy),
            .hops = hops(node["hops"])};
  }

  std::vector<TransferHop> hops(const Node& list) {
    std::vector<TransferHop> all;
    for (const Node& node : fields_.list(list)) {
      if (!node.is_table()) {
        fields_.expect_table(node, hop_keys, "hops");
        continue;
      }
      expect_keys(node, hop_keys);
      all.push_back({.from = fields_.name(fields_.require(node, "from")),
                     .to = fields_.name(fields_.require(node, "to")),
                     .start = amount(fields_.require(node, "start"), Quantity::time),
                     .finish = amount(fields_.require(node, "finish"), Quantity::time)});
    }
    return all;
  }

  Wait wait(const Node& node) {
    return {.task = fields_.name(fields_.require(node, "task")),
            .copy = fields_.choice(node["copy"], Copy::primary),
            .after_task = fields_.name(fields_.require(node, "after_task")),
            .after_copy = fields_.choice(node["after_copy"], Copy::primary)};
  }

  DeviceUse use(const Node& node) {
    return {.id = fields_.name(node["id"]),
            .energy = amount(node["energy"], Quantity::energy),
            .peak_memory = amount(node["peak_memory"], Quantity::size),
            .peak_storage = amount(node["peak_storage"], Quantity::size),
            .energy_budget = amount(node["energy_budget"], Quantity::energy, unlimited),
            .memory_budget = amount(node["memory_budget"], Quantity::size, unlimited),
            .storage_budget = amount(node["storage_budget"], Quantity::size, unlimited),
            .idle_energy = amount(node["idle_energy"], Quantity::energy)};
  }

  FieldReader fields_;
  bool is_timed_ = true;
};

} // namespace

Result result_from_document(const Node& root, const std::string& name) {
  Findings findings(name);
  if (root.find("schedule") == nullptr && root.find("status") == nullptr) {
    findings.fail(0, root.find("tasks") == nullptr
                         ? "this is not a result: it has no 'schedule'"
                         : "this is a problem, where a result is expected");
  }
  Result result = ResultReader(findings).read(root);
  findings.throw_if_any();
  return result;
}

} // namespace io

Result parse_result(std::string_view text, const std::string& name) {
  return io::result_from_document(io::parse_document(text, name), name);
}

Result load_result(const std::string& path) {
  return parse_result(io::read_file(path), io::input_name(path));
}

} // namespace tercet
