#include "io/import/table/header.hpp"

#include "io/document/fields.hpp"
#include "io/import/table/title.hpp"
#include "io/import/table/vocabulary.hpp"
#include "io/problem/keys.hpp"
#include "io/text/strings.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

namespace tercet::io {
namespace {

/// A header that resembles one of these is taken for a slip.
constexpr auto main_keys = keys::list("id", "after", "children", "needs", "time", "power", "memory",
                                      "storage", "output", "min_reliability");
constexpr auto misspelt_words =
    keys::list("deadline", "only_on", "overrun", "predecessors", "successors", "duration");

bool is_header(const std::vector<std::string>& cells) {
  bool has_id = false;
  bool has_other = false;
  for (const std::string& cell : cells) {
    const TableColumn column = read_title(cell);
    has_id = has_id || column.names_task();
    has_other = has_other || column.kind || column.holds_arcs() || column.key == "needs";
  }
  return has_id && has_other;
}

/// A column that looks meant for Tercet is a mistake. Any other is the user's own business.
std::string fault_of_unknown(std::string_view name) {
  const std::string key = join_with(folded_words(name), "_");
  if (is_near(key, main_keys)) {
    return "unknown column" + suggest_word(key, main_keys, "");
  }
  if (const std::string near = did_you_mean(key, {misspelt_words.begin(), misspelt_words.end()});
      !near.empty()) {
    return "unknown column" + near;
  }
  for (const std::string_view known : main_keys) {
    const bool is_cut_short = key.size() >= 3 && known.starts_with(key);
    if (known != "id" && (is_cut_short || key.find(known) != std::string_view::npos)) {
      const bool is_per_device = known == "time" || known == "power";
      return fmt::format("unknown column; did you mean '{}'{}?", known,
                         is_per_device ? fmt::format(" or '{}:DEVICE'", known) : "");
    }
  }
  return {};
}

/// The best of the columns that name a task gives its id.
void choose_id(std::vector<TableColumn>& columns) {
  const auto rank = [](const TableColumn& column) {
    return std::pair(!column.names_task(), column.rank);
  };
  const auto best = std::ranges::min_element(columns, {}, rank);
  for (TableColumn& column : columns) {
    column.key = column.key == "id" && column.rank > 0 ? "name" : column.key;
  }
  best->key = "id";
}

void report_duplicate(const TableColumn& column, const TableColumn& rival, int line,
                      Findings& findings) {
  findings.add(line, column.place(),
               "duplicate column: it repeats " + in_quotes(rival.title) +
                   ". A name that starts with x- is ignored.");
}

/// A statistic gives way to the amount itself.
void settle_statistics(std::vector<TableColumn>& columns, int line, Findings& findings) {
  // Beside "time_max", "time_min" is not in minutes.
  if (std::ranges::any_of(columns, [](const TableColumn& column) {
        return column.key == "time" && column.is_statistic() && column.unit.empty();
      })) {
    for (TableColumn& column : columns) {
      column = column.key == "time" ? read_title(column.title, false) : column;
    }
  }
  std::map<std::string_view, const TableColumn*> plain;
  for (const TableColumn& column : columns) {
    if (!column.is_statistic()) {
      plain.emplace(column.key, &column);
    }
  }
  for (TableColumn& column : columns) {
    if (const auto rival = plain.find(column.key); column.is_statistic() && rival != plain.end()) {
      // Beside its average, a profiler's "Time" is the sum of many runs.
      if (column.rank == TableColumn::mean_rank && column.key == "time" &&
          to_lower(column.name).find("time") != std::string::npos) {
        report_duplicate(column, *rival->second, line, findings);
      }
      column = {.title = column.title, .key = "other"};
    }
  }
}

void report_unknown(TableColumn& column, int line, Findings& findings) {
  const std::string fault = fault_of_unknown(column.name);
  if (!fault.empty()) {
    findings.add(line, column.place(), fault + " A name that starts with x- is ignored.");
  }
  column = {.title = column.title, .key = fault.empty() ? "" : "other"};
}

/// Arcs may fill several columns. Of others with one key, a lesser synonym gives way.
void settle_rivals(std::vector<TableColumn>& columns, int line, Findings& findings) {
  for (const std::string_view key : {"time", "power"}) { // Also to the columns of devices.
    const bool is_plain = std::ranges::any_of(
        columns, [&](const TableColumn& column) { return column.key == key && column.rank == 0; });
    for (TableColumn& column : columns) {
      if (is_plain && column.key == key && column.rank > 1) {
        column = {.title = column.title};
      }
    }
  }
  std::map<std::pair<std::string_view, std::string>, TableColumn*> best;
  for (TableColumn& column : columns) {
    TableColumn*& rival = best[{column.key, column.device}];
    rival = rival == nullptr || column.rank < rival->rank ? &column : rival;
  }
  for (TableColumn& column : columns) {
    const TableColumn& rival = *best.at({column.key, column.device});
    const bool is_single =
        column.kind || column.key == "id" || column.key == "needs" || column.key == "only_on";
    if (&rival == &column || !(is_single || (column.holds_arcs() && column.rank > rival.rank))) {
      continue;
    }
    if (rival.rank == TableColumn::useless_rank) {
      continue;
    }
    if (is_single && (column.rank == rival.rank || (column.key == "time" && column.rank == 1))) {
      report_duplicate(column, rival, line, findings);
    }
    column = {.title = column.title};
  }
}

} // namespace

std::string TableColumn::place() const { return "column " + in_quotes(title); }

std::string spelt_as_in(const Node& platform, std::string_view name) {
  const std::string lower = to_lower(name);
  std::vector<std::string> matches;
  for (const Node& device : platform["devices"].items()) {
    const std::string_view id = device["id"].text();
    const std::string_view part = name.substr(std::min(id.size(), name.size()));
    if ((part.empty() || part.starts_with('.')) && lower.starts_with(to_lower(id))) {
      matches.push_back(std::string(id).append(part));
    }
  }
  return matches.size() == 1 ? matches.front() : std::string(name);
}

std::optional<Records> find_header(std::string_view text) {
  constexpr int most_title_rows = 50;
  std::optional<Records> best;
  for (const char separator : {',', ';', '\t', '|'}) {
    Records records(text, separator);
    for (int row = 0; row <= most_title_rows && records.next(); ++row) {
      if (is_header(records.cells())) {
        // Primavera puts its field names first, and the headings with their units under them.
        if (Records next = records; next.next() && next.cells().size() == records.cells().size() &&
                                    is_header(next.cells()) &&
                                    std::ranges::none_of(next.cells(), [](const std::string& cell) {
                                      return cell.empty() || is_digit(cell.front());
                                    })) {
          records = next;
        }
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
    TableColumn& column = columns.emplace_back(read_title(cell));
    if (column.is_users_own()) {
      column = {.title = column.title};
    } else if (column.key.empty()) {
      report_unknown(column, header.line(), findings);
    }
  }
  settle_statistics(columns, header.line(), findings);
  for (TableColumn& column : columns) {
    column.device = column.device.empty() ? "" : spelt_as_in(platform, column.device);
  }
  choose_id(columns);
  settle_rivals(columns, header.line(), findings);
  for (TableColumn& column : columns) {
    const std::string fault = fault_of_known(column);
    // As in "Peak RAM (%)".
    const bool is_no_size =
        column.is_statistic() && column.kind == Quantity::size && !fault.empty();
    if (column.rank == TableColumn::useless_rank || is_no_size) {
      report_unknown(column, header.line(), findings);
    } else if (!fault.empty()) {
      findings.add(header.line(), column.place(), fault);
      column.unit.clear();
    }
  }
  return columns;
}

} // namespace tercet::io
