#include "io/import/table_header.hpp"

#include "io/document/fields.hpp"
#include "io/problem/keys.hpp"
#include "io/text/limits.hpp"
#include "io/text/strings.hpp"
#include "io/text/unit_table.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

namespace tercet::io {
namespace {

constexpr auto column_keys = keys::list("id", "after", "children", "needs", "time", "power",
                                        "memory", "storage", "output", "min_reliability");

bool is_column_key(std::string_view key) {
  return std::ranges::find(column_keys, key) != column_keys.end();
}

std::optional<Quantity> kind_of_column(std::string_view key) {
  if (key == "memory" || key == "storage" || key == "output") {
    return Quantity::size;
  }
  if (key == "time" || key == "power") {
    return key == "time" ? Quantity::time : Quantity::power;
  }
  return key == "min_reliability" ? std::optional(Quantity::probability) : std::nullopt;
}

/// Takes the title apart; its key may be unknown.
TableColumn split_title(std::string_view title) {
  TableColumn column{.title = std::string(title.substr(0, 2 * limits::name_bytes))};
  std::string rest = column.title;
  const std::size_t open = rest.find_last_of("([");
  if (const std::size_t close = rest.find_first_of(")]", open); close != std::string::npos) {
    column.unit = trim(rest.substr(open + 1, close - open - 1));
    rest.erase(open, close - open + 1);
  }
  if (const std::size_t colon = rest.find(':'); colon != std::string::npos) {
    column.device = trim(rest.substr(colon + 1));
    rest.erase(colon);
  }
  const std::vector<std::string_view> words = split(rest, " _-.#\n", 8);
  for (const std::string_view word : words) {
    if (column.unit.empty() && kind_of_column(column.key) && find_unit(word)) { // As in `time_ms`.
      column.unit = word;
    } else {
      column.key += (column.key.empty() ? "" : "_") + to_lower(word);
    }
  }
  return column;
}

bool may_be_id(std::string_view key) {
  return key == "id" || key == "task_id" || key == "task" || key == "name" || key == "task_name";
}

bool is_header(const std::vector<std::string>& cells) {
  bool has_id = false;
  bool has_other = false;
  for (const std::string& cell : cells) {
    const std::string key = split_title(cell).key;
    has_id = has_id || may_be_id(key);
    has_other = has_other || (key != "id" && is_column_key(key));
  }
  return has_id && has_other;
}

std::string spelt_as_in(const Node& platform, const std::string& name) {
  const std::string lower = to_lower(name);
  std::vector<std::string> matches;
  for (const Node& device : platform["devices"].items()) {
    const std::string_view id = device["id"].text();
    const std::string_view core = std::string_view(name).substr(std::min(id.size(), name.size()));
    const bool is_core = core.starts_with('.') && parse_count(core.substr(1));
    if (id.size() <= name.size() && (core.empty() || is_core) && lower.starts_with(to_lower(id))) {
      matches.push_back(std::string(id).append(core));
    }
  }
  return matches.size() == 1 ? matches.front() : name;
}

/// A column that looks meant for Tercet is a mistake. Any other is the user's own business.
std::string fault_of_unknown(const TableColumn& column) {
  const std::string_view key = column.key;
  if (is_near(key, column_keys) && !may_be_id(key)) {
    return "unknown column" + suggest_word(key, column_keys, "");
  }
  for (const std::string_view known : column_keys) {
    const bool is_cut_short = key.size() >= 3 && known.starts_with(key);
    if (known != "id" && (is_cut_short || key.find(known) != std::string_view::npos)) {
      const bool is_per_device = known == "time" || known == "power";
      return fmt::format("unknown column; did you mean '{}'{}?", known,
                         is_per_device ? fmt::format(" or '{}:DEVICE'", known) : "");
    }
  }
  return {};
}

std::string fault_of_known(const TableColumn& column) {
  if (!column.device.empty() && column.key != "time" && column.key != "power") {
    return "only time and power can be given for each device";
  }
  return column.kind && !column.unit.empty() ? read_quantity("1 " + column.unit, *column.kind).fault
                                             : "";
}

} // namespace

std::optional<Records> find_header(std::string_view text) {
  constexpr int most_title_rows = 50;
  std::optional<Records> best;
  for (const char separator : {',', ';', '\t', '|'}) {
    Records records(text, separator);
    for (int row = 0; row <= most_title_rows && records.next(); ++row) {
      if (is_header(records.cells())) {
        if (!best || records.cells().size() > best->cells().size()) {
          best = records;
        }
        break;
      }
    }
  }
  return best;
}

std::vector<TableColumn> read_header(const Records& header, const Node& platform,
                                     Findings& findings) {
  std::vector<TableColumn> columns;
  for (const std::string& cell : header.cells()) {
    columns.push_back(split_title(cell));
  }
  if (std::ranges::find(columns, "id", &TableColumn::key) == columns.end()) {
    std::ranges::find_if(columns, may_be_id, &TableColumn::key)->key = "id";
  }
  std::map<std::pair<std::string, std::string>, std::string> titles;
  for (TableColumn& column : columns) {
    const std::string place = "column " + in_quotes(column.title);
    const bool is_users_own = column.title.starts_with("x-");
    if (!is_column_key(column.key)) {
      if (const std::string fault = fault_of_unknown(column); !fault.empty() && !is_users_own) {
        findings.add(header.line(), place, fault + " A name that starts with x- is ignored.");
      }
      column.key.clear();
      continue;
    }
    column.kind = kind_of_column(column.key);
    column.device = column.device.empty() ? "" : spelt_as_in(platform, column.device);
    if (const std::string fault = fault_of_known(column); !fault.empty()) {
      findings.add(header.line(), place, fault);
      column.unit.clear();
    }
    const auto [first, is_new] = titles.emplace(std::pair(column.key, column.device), column.title);
    if (!is_new) {
      findings.add(header.line(), place,
                   "duplicate column: it repeats " + in_quotes(first->second));
      column.key.clear();
    }
  }
  return columns;
}

} // namespace tercet::io
