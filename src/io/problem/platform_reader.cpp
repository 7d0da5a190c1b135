#include "io/problem/platform_reader.hpp"

#include "io/problem/keys.hpp"
#include "model/size_limits.hpp"

#include <fmt/core.h>

#include <cmath>
#include <utility>

namespace tercet::io {
namespace {

std::vector<Core> read_cores(const Node& device, FieldReader& fields) {
  const Core usual{fields.quantity(device["failure_rate"], Quantity::rate).value_or(0)};
  const Node& node = device["cores"];
  std::vector<Core> cores;
  if (node.is_list()) {
    for (const Node& core : node.items()) {
      fields.expect_table(core, keys::core, "cores");
      cores.push_back(
          {fields.quantity(core["failure_rate"], Quantity::rate).value_or(usual.failure_rate)});
    }
    return cores;
  }
  double count = fields.quantity(node, Quantity::number).value_or(1);
  if (count < 1 || count > size_limits::cores || count != std::floor(count)) {
    fields.report(node, fmt::format("must be a whole number from 1 to the limit of {}, not {}",
                                    size_limits::cores, count));
    count = 1;
  }
  cores.assign(static_cast<std::size_t>(count), usual);
  return cores;
}

Device read_device(const Node& node, std::size_t number, FieldReader& fields) {
  fields.enter("device", node["id"].text(), number);
  fields.expect_table(node, keys::device);
  return {.id = read_id(node, number, fields),
          .tier = fields.choice(node["tier"], Tier::edge),
          .capabilities = fields.names(node["capabilities"]),
          .memory = fields.quantity(node["memory"], Quantity::size).value_or(unlimited),
          .storage = fields.quantity(node["storage"], Quantity::size).value_or(unlimited),
          .energy = fields.quantity(node["energy"], Quantity::energy).value_or(unlimited),
          .speed = fields.quantity(node["speed"], Quantity::number).value_or(1),
          .cores = read_cores(node, fields)};
}

/// The sender and the receiver; or nothing, after a mistake.
std::vector<std::string> read_ends(const Node& link, FieldReader& fields) {
  const Node& between = link["between"];
  const bool is_one_way = link.find("from") != nullptr || link.find("to") != nullptr;
  if (is_one_way && between.is_null()) {
    std::vector ends{fields.name(fields.require(link, "from")),
                     fields.name(fields.require(link, "to"))};
    ends.resize(link["from"].is_null() || link["to"].is_null() ? 0 : 2);
    return ends;
  }
  std::vector<std::string> ends = fields.names(fields.require(link, "between"));
  if (is_one_way) {
    fields.report(between, "give either 'between', or 'from' and 'to'");
  } else if (ends.size() == 2) {
    return ends;
  } else if (!between.is_null()) {
    fields.report(between, "expected two devices, as in [cam, hub]");
  }
  return {};
}

/// Adds none, one or two.
void read_link(const Node& node, std::size_t number, FieldReader& fields,
               std::vector<Link>& links) {
  fields.enter("link", {}, number);
  if (!fields.expect_table(node, keys::link)) {
    return;
  }
  const std::vector<std::string> ends = read_ends(node, fields);
  const auto energy = [&](std::string_view key) {
    return fields.quantity(node[key], Quantity::energy_per_byte).value_or(0);
  };
  Link link{.bandwidth =
                fields.quantity(fields.require(node, "bandwidth"), Quantity::bandwidth).value_or(1),
            .send_energy = energy("send_energy"),
            .receive_energy = energy("receive_energy")};
  if (ends.empty()) {
    return;
  }
  link.from = ends[0];
  link.to = ends[1];
  links.push_back(link);
  if (!node["between"].is_null()) {
    std::swap(link.from, link.to);
    links.push_back(std::move(link));
  }
}

} // namespace

std::string read_id(const Node& item, std::size_t number, FieldReader& fields) {
  const Node& node = item["id"];
  if (node.is_null() && !node.text().empty()) {
    fields.report(node, "YAML and JSON take this for no value; put it in quotes");
  } else if (item.is_table() || item.is_null()) {
    std::string id = fields.name(fields.require(item, "id"));
    if (!node.is_null() && !fields.was_reported(node)) {
      return id;
    }
  }
  return fmt::format("#{}", number);
}

std::vector<const Node*> read_platform(const Node& root, FieldReader& fields, Findings& findings,
                                       Problem& problem) {
  fields.enter({});
  const std::span<const Node> devices = fields.list(root["devices"]);
  const std::span<const Node> links = fields.list(root["links"]);
  findings.fail_if_above(devices.size(), size_limits::devices, "devices", root["devices"].line());
  std::size_t cores = 0;
  for (const Node& node : devices) {
    problem.devices.push_back(read_device(node, problem.devices.size() + 1, fields));
    cores += problem.devices.back().cores.size();
    findings.fail_if_above(cores, size_limits::cores, "cores", node.line());
  }
  findings.fail_if_above(links.size(), size_limits::devices * size_limits::devices, "links",
                         root["links"].line());
  std::vector<const Node*> link_nodes;
  std::size_t number = 0;
  for (const Node& node : links) {
    read_link(node, ++number, fields, problem.links);
    link_nodes.resize(problem.links.size(), &node);
  }
  return link_nodes;
}

} // namespace tercet::io
