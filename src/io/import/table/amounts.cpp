#include "io/import/table/amounts.hpp"

#include "io/import/table/vocabulary.hpp"
#include "io/text/numbers.hpp"
#include "io/text/strings.hpp"
#include "io/text/unit_table.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace tercet::io {
namespace {

constexpr double seconds_per_day = 86'400;

bool is_date(std::string_view cell) {
  const std::vector<std::string_view> parts = split(cell, "/-", 4);
  return parts.size() >= 3 && is_digit(parts[0].back()) && is_digit(parts[2].front());
}

/// "0:01:30.5". With two parts, only a header such as "mm:ss" tells minutes from hours.
Amounts::Text clock_time(std::string_view cell, std::string_view unit) {
  const std::vector<std::string_view> parts = split(cell, ":", 4);
  double seconds = 0;
  for (const std::string_view part : parts) {
    std::string digits(part);
    std::ranges::replace(digits, ',', '.');
    const Reading reading = read_quantity(digits, Quantity::number);
    if (!reading.fault.empty() || reading.value < 0 || parts.size() > 3) {
      return {std::string(cell)};
    }
    seconds = 60 * seconds + reading.value;
  }
  const std::string form = to_lower(unit);
  if (parts.size() < 3 && (std::ranges::count(form, ':') != 1 || parts.size() < 2)) {
    return {.fault = in_quotes(cell) + " may be hours and minutes, or minutes and seconds; write "
                                       "h:mm:ss, or put (h:mm) or (mm:ss) in the header"};
  }
  return {fmt::format("{} s", parts.size() == 2 && form.starts_with('h') ? 60 * seconds : seconds)};
}

/// The terms of "1h 30m" or "PT1H30M", each with a usual unit; none if the cell is anything else.
std::vector<std::string> time_terms(std::string_view cell) {
  constexpr std::string_view digits = "0123456789.";
  constexpr std::size_t most_terms = 5;
  cell.remove_prefix(cell.starts_with("PT") ? 2 : 0);
  std::vector<std::string> terms;
  while (!cell.empty() && terms.size() < most_terms) {
    const std::size_t unit = std::min(cell.find_first_not_of(digits), cell.size());
    const std::size_t end = std::min(cell.find_first_of("0123456789", unit), cell.size());
    const std::string symbol = usual_time_unit(trim(cell.substr(unit, end - unit)));
    if (unit == 0 || !find_unit(symbol)) {
      return {};
    }
    terms.push_back(fmt::format("{} {}", cell.substr(0, unit), symbol));
    cell.remove_prefix(end);
  }
  return cell.empty() ? terms : std::vector<std::string>();
}

Amounts::Text sum_of(const std::vector<std::string>& terms) {
  double seconds = 0;
  for (const std::string& term : terms) {
    Reading reading = read_quantity(term, Quantity::time);
    if (!reading.fault.empty()) {
      return {.fault = std::move(reading.fault)};
    }
    seconds += reading.value;
  }
  return {fmt::format("{} s", seconds)};
}

/// Planners mark an estimate as "3 days?".
std::string_view without_doubt(std::string_view cell) {
  return cell.size() > 1 && cell.ends_with('?') ? trim(cell.substr(0, cell.size() - 1)) : cell;
}

} // namespace

Amounts::Amounts(const Sheet& sheet)
    : sheet_(sheet), marks_(sheet.columns.size()), unit_columns_(sheet.columns.size()) {
  for (std::size_t at = 0; at < sheet.columns.size(); ++at) {
    if (sheet.columns[at].key == "unit") {
      assign_units(at);
    }
    for (const TableRow& row : sheet.rows) {
      const auto number = sheet.columns[at].kind ? parse_decimal(row[at]) : std::nullopt;
      if (!number || number->may_be_thousands) {
        continue;
      }
      for (Marks* const marks : {&marks_[at], &all_marks_}) {
        marks->decimal_point |= number->decimal_mark == '.' || number->group_mark == ',';
        marks->decimal_comma |= number->decimal_mark == ',' || number->group_mark == '.';
        marks->thousands_point |= number->group_mark == '.';
        marks->thousands_comma |= number->group_mark == ',';
      }
    }
  }
}

/// A column of units that names no key serves the nearest numbers, on its left if there are any.
void Amounts::assign_units(std::size_t unit_column) {
  const std::vector<TableColumn>& columns = sheet_.columns;
  std::string_view key = columns[unit_column].unit_of;
  const bool holds_units = std::ranges::any_of(sheet_.rows, [&](const TableRow& row) {
    return find_unit(usual_time_unit(row[unit_column])).has_value();
  });
  if (key.empty() && !holds_units) {
    return;
  }
  for (std::size_t step = 1; key.empty() && step < columns.size(); ++step) {
    const TableColumn& near = columns[step <= unit_column ? unit_column - step : step];
    key = near.kind ? near.key : key;
  }
  for (std::size_t at = 0; at < columns.size(); ++at) {
    if (columns[at].key == key && (!unit_columns_[at] || *unit_columns_[at] < at)) {
      unit_columns_[at] = unit_column;
    }
  }
}

std::string Amounts::unit_for(const TableRow& row, std::size_t column) const {
  const std::optional<std::size_t> units = unit_columns_[column];
  return units && !stands_for_nothing(row[*units]) ? std::string(row[*units])
                                                   : sheet_.columns[column].unit;
}

/// A point is the usual decimal mark, so only numbers that group with points make it another.
std::optional<char> Amounts::decimal_mark(char unclear, std::size_t column) const {
  const Marks& own = marks_[column];
  const bool has_own = own.decimal_point || own.decimal_comma;
  const Marks& marks = has_own ? own : all_marks_;
  if (marks.decimal_point && marks.decimal_comma) {
    return std::nullopt;
  }
  if (unclear == ',') {
    if (marks.decimal_comma) {
      return ',';
    }
    return own.decimal_point || marks.thousands_comma ? std::optional('.') : std::nullopt;
  }
  if (marks.thousands_point) {
    return ',';
  }
  const bool may_use_commas =
      marks.decimal_comma || (sheet_.separator == ';' && !marks.decimal_point);
  return may_use_commas ? std::nullopt : std::optional('.');
}

Amounts::Text Amounts::text(const TableRow& row, std::size_t column) const {
  const bool is_time = sheet_.columns[column].kind == Quantity::time;
  const std::string typed = narrowed(row[column]);
  const std::string_view cell = is_time ? without_doubt(typed) : typed;
  const std::string usual_unit = unit_for(row, column);
  if (is_time && is_date(cell)) {
    return {.fault = in_quotes(cell) + " is a date; give a time from the start of the run, such as "
                                       "250 ms, or put x- before the column's name to ignore it"};
  }
  if (is_time && cell.find(':') != std::string_view::npos) {
    return clock_time(cell, usual_unit);
  }
  if (const auto terms = is_time ? time_terms(cell) : std::vector<std::string>();
      terms.size() > (cell.starts_with("PT") ? 0U : 1U)) {
    return sum_of(terms);
  }
  const std::optional<Decimal> number = parse_decimal(cell);
  if (!number) {
    return {std::string(cell)};
  }
  std::string digits(trim(cell.substr(0, cell.size() - number->unit.size())));
  if (number->may_be_thousands) {
    const std::optional<char> mark = decimal_mark(number->decimal_mark, column);
    if (!mark) {
      return {.fault = ambiguous_mark(cell, *number)};
    }
    digits = number->digits;
    if (mark != number->decimal_mark) {
      std::erase(digits, '.');
    }
  }
  const std::string unit = number->unit.empty() ? usual_unit : std::string(number->unit);
  if (unit.empty() && unit_columns_[column] && number->value() != 0.0) {
    return {.fault = in_quotes(cell) + " has no unit in the column of units"};
  }
  return {unit.empty() ? digits : digits + ' ' + (is_time ? usual_time_unit(unit) : unit)};
}

std::optional<double> Amounts::value(const TableRow& row, std::size_t column) const {
  const Reading reading =
      read_quantity(text(row, column).text, sheet_.columns[column].kind.value_or(Quantity::number));
  return reading.fault.empty() ? std::optional(reading.value) : std::nullopt;
}

void Amounts::check_durations(Findings& findings) const {
  const auto column = std::ranges::find_if(sheet_.columns, &TableColumn::is_duration);
  if (column == sheet_.columns.end()) {
    return;
  }
  const std::size_t at = column - sheet_.columns.begin();
  double shortest = unlimited;
  double longest = 0;
  bool has_bare = false;
  for (const TableRow& row : sheet_.rows) {
    if (!row.is_task || value(row, at).value_or(0) == 0) {
      continue;
    }
    std::vector<std::string> terms = time_terms(without_doubt(row[at]));
    if (terms.empty()) {
      terms.push_back(text(row, at).text);
    }
    for (const std::string& term : terms) {
      const std::string_view unit = parse_decimal(term).value_or(Decimal{}).unit;
      const double seconds = read_quantity(fmt::format("1 {}", unit), Quantity::time).value;
      has_bare = has_bare || unit.empty();
      shortest = std::min(shortest, seconds);
      longest = std::max(longest, seconds);
    }
    if (longest >= seconds_per_day && shortest < longest) {
      findings.add(row.line, column->place(),
                   "days or weeks are mixed with another unit, and a planner's day may have 8 "
                   "hours or 24; use one unit, or call the column 'time' for days of 24 hours");
      return;
    }
  }
  if (has_bare) {
    findings.note(fmt::format("in {}, a number with no unit is read as seconds", column->place()));
  } else if (longest >= seconds_per_day) {
    findings.note("there is no calendar: a day has 24 hours, and a week 7 days");
  }
}

} // namespace tercet::io
