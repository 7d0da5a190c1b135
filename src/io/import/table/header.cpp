#include "io/import/table/header.hpp"

#include "io/document/fields.hpp"
#include "io/import/table/vocabulary.hpp"
#include "io/problem/keys.hpp"
#include "io/text/limits.hpp"
#include "io/text/strings.hpp"
#include "io/text/unit_table.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <span>
#include <utility>

namespace tercet::io {
namespace {

/// A header that resembles one of these is taken for a slip.
constexpr auto main_keys = keys::list("id", "after", "children", "needs", "time", "power", "memory",
                                      "storage", "output", "min_reliability");
constexpr auto misspelt_words =
    keys::list("deadline", "only_on", "overrun", "predecessors", "successors", "duration");

std::optional<Quantity> kind_of_column(std::string_view key) {
  if (key == "memory" || key == "storage" || key == "output") {
    return Quantity::size;
  }
  if (key == "time" || key == "release" || key == "deadline") {
    return Quantity::time;
  }
  if (key == "power" || key == "overrun") {
    return key == "power" ? Quantity::power : Quantity::share;
  }
  return key == "min_reliability" ? std::optional(Quantity::probability) : std::nullopt;
}

std::string joined(std::span<const std::string> words, std::string_view between) {
  std::string text;
  for (const std::string& word : words) {
    text.append(text.empty() ? "" : between).append(word);
  }
  return text;
}

/// Also of a heading with more after it: "Predecessor 2", "upstream_task_ids" and "time unit".
std::optional<HeadingMeaning> meaning_of(std::string_view name, TableColumn& column) {
  const std::string words = name == "#" ? "no" : joined(folded_words(name), "");
  if (const std::optional<HeadingMeaning> meaning = meaning_of_heading(words)) {
    return meaning;
  }
  std::string_view stem =
      std::string_view(words).substr(0, words.find_last_not_of("0123456789") + 1);
  for (const std::string_view ending : {"units", "unit"}) {
    const auto served = stem.ends_with(ending)
                            ? meaning_of_heading(stem.substr(0, stem.size() - ending.size()))
                            : std::nullopt;
    if (served && kind_of_column(served->key)) {
      column.unit_of = served->key;
      return HeadingMeaning{"unit"};
    }
  }
  for (const std::string_view ending :
       {"ids", "id", "names", "name", "list", "tasks", "task", "activities", "activity", "jobs"}) {
    stem.remove_suffix(stem.ends_with(ending) ? ending.size() : 0);
  }
  const std::optional<HeadingMeaning> meaning = meaning_of_heading(stem);
  return meaning && (meaning->key == "after" || meaning->key == "children") ? meaning
                                                                            : std::nullopt;
}

std::string_view without_in(std::string_view text) {
  const std::string lower = to_lower(text);
  if (lower.starts_with("in ") || lower.starts_with("en ")) {
    return trim(text.substr(3));
  }
  return lower.ends_with(" in") || lower.ends_with("_in") ? text.substr(0, text.size() - 3) : text;
}

bool is_unit(std::string_view word) { return find_unit(usual_time_unit(word)).has_value(); }

/// Where the unit starts in "time_ms", "time in ms", "time/ms" or "timeMs"; else the end.
std::size_t start_of_unit(std::string_view name) {
  for (std::size_t at = name.size(); at-- > 1;) {
    const bool is_parted =
        std::string_view(" _-./,\n").find(name[at - 1]) != std::string_view::npos;
    const bool is_capital = name[at] >= 'A' && name[at] <= 'Z' && name[at - 1] >= 'a';
    if ((is_parted || is_capital) && is_unit(name.substr(at))) {
      const auto meaning = meaning_of_heading(
          joined(folded_words(without_in(trim(name.substr(0, at - (is_parted ? 1 : 0))))), ""));
      if (meaning && kind_of_column(meaning->key)) {
        return at;
      }
    }
  }
  return name.size();
}

/// Takes the title apart, and returns it without its unit and device.
std::string split_title(std::string_view title, TableColumn& column) {
  constexpr std::size_t longest_name = 60;
  column.title = title.substr(0, 2 * limits::name_bytes);
  std::string name = narrowed(column.title);
  const std::size_t open = name.find_last_of("([");
  if (const std::size_t close = name.find_first_of(")]", open); close != std::string::npos) {
    column.unit = without_in(trim(std::string_view(name).substr(open + 1, close - open - 1)));
    name.erase(open, close - open + 1);
  }
  if (const std::size_t colon = name.find(':'); colon != std::string::npos) {
    column.device = trim(std::string_view(name).substr(colon + 1));
    name.erase(colon);
  }
  name = std::string(trim(name));
  if (const std::size_t at = name.size() > longest_name ? name.size() : start_of_unit(name);
      at < name.size()) {
    // Two units that differ make an unknown one, which is reported.
    const std::string unit = name.substr(at);
    column.unit = column.unit.empty() || column.unit == unit ? unit : unit + ", " + column.unit;
    name.erase(name.find_last_not_of(" _-./,\n", at - 1) + 1);
    name = std::string(without_in(name));
  }
  if (name.size() > 1 && column.unit.empty() && to_lower(name) != "min" &&
      is_letter(name.front()) && read_quantity("1 " + name, Quantity::time).fault.empty()) {
    column.unit = std::exchange(name, "elapsed"); // The header is just "ms" or "Hours".
  }
  if (const std::optional<HeadingMeaning> meaning = meaning_of(name, column)) {
    column.key = meaning->key;
    column.rank = meaning->rank;
    column.kind = kind_of_column(column.key);
  }
  if (column.kind == Quantity::time) {
    column.unit = name == "target_drtn_hr_cnt" ? "h" : usual_time_unit(column.unit);
  }
  return name;
}

bool is_header(const std::vector<std::string>& cells) {
  bool has_id = false;
  bool has_other = false;
  for (const std::string& cell : cells) {
    TableColumn column;
    split_title(cell, column);
    has_id = has_id || column.names_task();
    has_other = has_other || column.kind || column.holds_arcs() || column.key == "needs";
  }
  return has_id && has_other;
}

/// A column that looks meant for Tercet is a mistake. Any other is the user's own business.
std::string fault_of_unknown(std::string_view name) {
  const std::string key = joined(folded_words(name), "_");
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

std::string fault_of_known(const TableColumn& column) {
  if (!column.device.empty() && column.key != "time" && column.key != "power") {
    return "only time and power can be given for each device";
  }
  const bool is_clock = column.kind == Quantity::time && column.unit.find(':') != std::string::npos;
  return column.kind && !column.unit.empty() && !is_clock
             ? read_quantity("1 " + column.unit, *column.kind).fault
             : "";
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
    if (is_single && (column.rank == rival.rank || (column.key == "time" && column.rank == 1))) {
      findings.add(line, column.place(),
                   "duplicate column: it repeats " + in_quotes(rival.title) +
                       ". A name that starts with x- is ignored.");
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
    TableColumn& column = columns.emplace_back();
    const std::string name = split_title(cell, column);
    if (column.is_users_own()) {
      column = {.title = column.title};
    } else if (column.key.empty()) {
      if (const std::string fault = fault_of_unknown(name); !fault.empty()) {
        findings.add(header.line(), column.place(),
                     fault + " A name that starts with x- is ignored.");
        column.key = "other";
      }
    } else if (const std::string fault = fault_of_known(column); !fault.empty()) {
      findings.add(header.line(), column.place(), fault);
      column.unit.clear();
    }
    column.device = column.device.empty() ? "" : spelt_as_in(platform, column.device);
  }
  choose_id(columns);
  settle_rivals(columns, header.line(), findings);
  return columns;
}

} // namespace tercet::io
