#include "io/import/tgff_tables.hpp"

#include "io/text/strings.hpp"
#include "io/text/units.hpp"
#include "model/size_limits.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace tercet::io {
namespace {

bool mentions(std::string_view name, std::initializer_list<std::string_view> parts) {
  return std::ranges::any_of(
      parts, [&](std::string_view part) { return name.find(part) != std::string_view::npos; });
}

TgffColumn find_column(const TgffBlock& block, std::initializer_list<std::string_view> parts) {
  for (const std::string_view part : parts) {
    for (std::size_t at = 1; at < block.columns.size(); ++at) {
      const std::string& name = block.columns[at];
      if (mentions(name, {part}) && !mentions(name, {"preempt", "idle", "static", "leak"})) {
        return at;
      }
    }
  }
  return std::nullopt;
}

TypeTable index_types(const TgffBlock& block, std::size_t amount, TgffColumn power, Draft& draft,
                      Findings& findings) {
  TypeTable table{&block, amount, power, {}};
  const TgffColumn valid = find_column(block, {"valid"});
  const std::size_t width = std::max<std::size_t>(block.columns.size(), 2);
  for (const TgffRow& row : block.rows) {
    if (row.words.size() != width) {
      findings.add(row.line, "",
                   fmt::format("expected {} columns, not {}", width, row.words.size()));
    } else if ((!valid || row.words[*valid] != "0") &&
               !table.rows.emplace(row.words[0], &row).second) {
      draft.leave_out("all versions of a type but the first");
    }
  }
  std::vector<std::string> unused;
  for (const TgffAttribute& attribute : block.attributes) {
    if (attribute.name != "idle_power") {
      unused.push_back(attribute.name);
    }
  }
  for (std::size_t at = 1; at < block.columns.size(); ++at) {
    if (at != amount && at != power && at != valid && block.columns[at] != "version") {
      unused.push_back(block.columns[at]);
    }
  }
  if (!unused.empty()) {
    draft.leave_out(fmt::format("{} of @{}", some_of(unused), block.label));
  }
  return table;
}

/// A link as E3S describes it. One with two contacts joins a pair, and any other is a bus.
Node read_tgff_link(const TgffBlock& block, Findings& findings) {
  constexpr double bits_per_byte = 8;
  const Node bit_time = block.attribute("bit_time");
  const Reading time = read_quantity(bit_time.text(), Quantity::time);
  if (!time.fault.empty() || time.value <= 0) {
    findings.fail(bit_time.line(),
                  "bit_time must be a time above zero, not " + in_quotes(bit_time.text()));
  }
  Node link = table_at(block.line);
  link.set("bandwidth", 1 / (bits_per_byte * time.value)).set_line(bit_time.line());
  if (const Node power = block.attribute("power"); !power.is_null()) {
    const Reading watts = read_quantity(power.text(), Quantity::power);
    if (!watts.fault.empty()) {
      findings.add(power.line(), "power", watts.fault);
    }
    link.set("send_energy", watts.value * bits_per_byte * time.value).set_line(power.line());
  }
  if (block.attribute("contacts").text() != "2") {
    link.set("medium", block.name());
  }
  return link;
}

} // namespace

TgffTables::TgffTables(const std::vector<TgffBlock>& blocks, Draft& draft, Findings& findings) {
  for (const TgffBlock& block : blocks) {
    const std::string label = to_lower(block.label);
    if (block.is_graph() || label == "hyperperiod") {
      continue;
    }
    const TgffColumn time = find_column(block, {"exec", "task_time", "wcet", "time", "delay"});
    const bool is_for_arcs =
        mentions(label, {"commun", "link", "wir", "bus", "trans", "arc"}) || label == "comm";
    const TgffColumn size =
        mentions(label, {"quant"}) && block.columns.empty()
            ? 1
            : find_column(block, {"quant", "size", "volume", "data", "byte", "bit"});
    if (is_for_arcs && !transfers && (size || time)) {
      const std::size_t amount = size.value_or(time.value_or(0));
      const std::string name = block.columns.empty() ? label : label + ' ' + block.columns[amount];
      data_is_time = !size;
      counts_bits = size && mentions(name, {"quant", "bit"}) && !mentions(name, {"byte"});
      transfers = index_types(block, amount, {}, draft, findings);
    } else if (is_for_arcs && link.items().empty() && !block.attribute("bit_time").is_null()) {
      link = read_tgff_link(block, findings);
    } else if (!is_for_arcs && time) {
      findings.fail_if_above(processors.size() + 1, size_limits::devices, "devices", block.line);
      processors.push_back(
          index_types(block, *time, find_column(block, {"power"}), draft, findings));
    } else {
      draft.leave_out(in_quotes('@' + block.name()));
    }
  }
  if (data_is_time) { // The times already hold the speed of the link.
    std::erase_if(link.items(), [](const Node& item) { return item.key() != "medium"; });
  }
  if (transfers && link.items().empty() && mentions(to_lower(transfers->block->label), {"bus"})) {
    link.set("medium", transfers->block->name());
  }
}

} // namespace tercet::io
