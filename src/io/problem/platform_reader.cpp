#include "io/problem/platform_reader.hpp"

#include "io/problem/keys.hpp"
#include "io/text/decoding.hpp"
#include "io/text/limits.hpp"
#include "model/size_limits.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <cmath>
#include <set>
#include <utility>

namespace tercet::io {
namespace {

std::size_t read_core_count(const Node& node, FieldReader& fields) {
  const double count = fields.quantity(node, Quantity::number, "cores").value_or(1);
  if (count < 1 || count > size_limits::cores || count != std::floor(count)) {
    fields.report(node,
                  fmt::format("must be a whole number from 1 to the limit of {}, not {}",
                              size_limits::cores, count),
                  "cores");
    return 1;
  }
  return static_cast<std::size_t>(count);
}

std::vector<Core> read_groups(const Node& table, double failure_rate, FieldReader& fields) {
  std::vector<Core> cores;
  for (const Node& group : table.items()) {
    const std::string_view name = group.key();
    if (name.size() > limits::name_bytes || !is_utf8(name)) {
      fields.report(group, in_quotes(name) + " cannot be the name of a group", "cores");
    } else if (group.is_null() || !keys::may_name_group(name)) {
      fields.report(group,
                    "a table gives each group's count, as in {cpu: 6, gpu: 1}" + syntax_hint(group),
                    "cores");
    }
    cores.insert(cores.end(), read_core_count(group, fields), {failure_rate, std::string(name)});
    if (cores.size() > size_limits::cores) {
      break; // The caller refuses so many.
    }
  }
  return cores;
}

std::vector<Core> read_cores(const Node& device, FieldReader& fields) {
  const double usual_rate = fields.quantity(device["failure_rate"], Quantity::rate).value_or(0);
  const Node& node = device["cores"];
  if (node.is_table()) {
    return read_groups(node, usual_rate, fields);
  }
  std::vector<Core> cores(node.is_list() ? 0 : read_core_count(node, fields), {usual_rate});
  for (const Node& core : node.items()) {
    fields.expect_table(core, keys::core, "cores");
    cores.push_back({fields.quantity(core["failure_rate"], Quantity::rate).value_or(usual_rate),
                     fields.name(core["group"])});
  }
  return cores;
}

std::vector<Level> read_levels(const Node& list, FieldReader& fields) {
  std::vector<Level> levels;
  for (const Node& node : fields.list(list)) {
    if (node.is_null()) {
      fields.report(node, "an item has no value", "levels");
    } else if (fields.expect_table(node, keys::level, "levels")) {
      const auto factor = [&](std::string_view key) {
        return fields.quantity(node[key], Quantity::factor, fmt::format("{} of a level", key))
            .value_or(1);
      };
      levels.push_back({read_id(node, levels.size() + 1, fields), factor("speed"), factor("power"),
                        factor("failure_rate")});
    }
  }
  return levels;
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
          .speed = fields.quantity(node["speed"], Quantity::factor).value_or(1),
          .cores = read_cores(node, fields),
          .idle_power = fields.quantity(node["idle_power"], Quantity::power).value_or(0),
          .levels = read_levels(node["levels"], fields),
          .fixed_level = fields.is_true(node["fixed_level"])};
}

std::vector<std::string> read_among(const Node& among, FieldReader& fields) {
  std::vector<std::string> devices = fields.names(among);
  if (devices.size() < 2 || devices.size() > size_limits::devices) {
    fields.report(among,
                  fmt::format("expected from 2 to {} devices in brackets, as in [cam1, cam2, hub]",
                              size_limits::devices));
    return {};
  }
  if (devices.size() < among.items().size()) {
    fields.report(among, "an item has no value");
  }
  std::set<std::string_view> seen;
  for (const std::string& device : devices) {
    if (!seen.insert(device).second) {
      fields.report(among, in_quotes(device) + " is listed twice");
      return {};
    }
  }
  return devices;
}

/// The devices that the link joins, with any sender first; or nothing, after a mistake.
std::vector<std::string> read_ends(const Node& link, FieldReader& fields) {
  const Node& between = link["between"];
  const bool is_one_way = !link["from"].is_null() || !link["to"].is_null();
  if (const Node& among = link["among"]; !among.is_null()) {
    if (is_one_way || !between.is_null()) {
      fields.report(among, "give only one of 'among', 'between', or 'from' and 'to'");
      return {};
    }
    return read_among(among, fields);
  }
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
    fields.report(between, fmt::format("expected two devices in brackets, as in [cam, hub]{}",
                                       ends.size() > 2 ? "; 'among' takes more" : ""));
  }
  return {};
}

/// Adds one for each direction and each two devices, or none after a mistake.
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
            .receive_energy = energy("receive_energy"),
            .latency = fields.quantity(node["latency"], Quantity::time).value_or(0),
            .medium = fields.name(node["medium"]),
            .overrun = fields.quantity(node["overrun"], Quantity::share).value_or(0)};
  for (std::size_t second = 1; second < ends.size(); ++second) {
    for (std::size_t first = 0; first < second; ++first) {
      link.from = ends[first];
      link.to = ends[second];
      links.push_back(link);
      if (node["from"].is_null()) {
        std::swap(link.from, link.to);
        links.push_back(link);
      }
    }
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
  findings.fail_if_above(links.size(), size_limits::links, "links", root["links"].line());
  std::vector<const Node*> link_nodes;
  std::size_t number = 0;
  for (const Node& node : links) {
    read_link(node, ++number, fields, problem.links);
    findings.fail_if_above(problem.links.size(), size_limits::links, "links", node.line());
    link_nodes.resize(problem.links.size(), &node);
  }
  return link_nodes;
}

} // namespace tercet::io
