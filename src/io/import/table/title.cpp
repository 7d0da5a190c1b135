#include "io/import/table/title.hpp"

#include "io/import/table/vocabulary.hpp"
#include "io/text/limits.hpp"
#include "io/text/strings.hpp"
#include "io/text/unit_table.hpp"
#include "model/wording.hpp"

#include <algorithm>
#include <utility>

namespace tercet::io {
namespace {

constexpr std::size_t longest_title = 60;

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

/// Also of a heading with more after it: "Predecessor 2", "upstream_task_ids" and "time unit".
std::optional<HeadingMeaning> meaning_of(std::string_view name, TableColumn& column) {
  const std::string words = name == "#" ? "no" : join_with(folded_words(name), "");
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
          join_with(folded_words(without_in(trim(name.substr(0, at - (is_parted ? 1 : 0))))), ""));
      if (meaning && kind_of_column(meaning->key)) {
        return at;
      }
    }
  }
  return name.size();
}

TableColumn split_title(std::string name) {
  TableColumn column;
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
  if (const std::size_t at = name.size() > longest_title ? name.size() : start_of_unit(name);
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
  column.name = std::move(name);
  return column;
}

/// The runs of letters and digits, also parted as in "avgTime".
std::vector<std::string_view> words_of_title(std::string_view title) {
  std::vector<std::string_view> words;
  std::size_t start = 0;
  for (std::size_t at = 0; at <= title.size(); ++at) {
    const bool is_mark = at == title.size() || !(is_letter(title[at]) || is_digit(title[at]));
    if (is_mark ||
        (at > start && title[at] < 'a' && is_letter(title[at]) && title[at - 1] >= 'a')) {
      if (at > start) {
        words.push_back(title.substr(start, at - start));
      }
      start = at + (is_mark ? 1 : 0);
    }
  }
  return words;
}

/// Without the part from one word to another, and the marks that this leaves over.
std::string without_words(std::string_view title, std::string_view first, std::string_view last) {
  constexpr std::string_view marks = " _-.,/";
  std::string_view before = title.substr(0, first.data() - title.data());
  std::string_view after = title.substr(last.data() + last.size() - title.data());
  before = before.substr(0, before.find_last_not_of(marks) + 1);
  after.remove_prefix(std::min(after.find_first_not_of(marks), after.size()));
  if ((before.ends_with('(') && after.starts_with(')')) ||
      (before.ends_with('[') && after.starts_with(']'))) {
    before.remove_suffix(1);
    after.remove_prefix(1);
  }
  return std::string(before).append(" ").append(after);
}

/// "Time (ms)" for "Time per frame (ms)".
std::string without_each_run(const std::string& title) {
  const std::vector<std::string_view> words = words_of_title(title);
  for (std::size_t at = 1; at < words.size(); ++at) {
    const bool follows_per = to_lower(words[at - 1]) == "per";
    if (names_a_run(words[at]) &&
        (follows_per || trim({title.data(), words[at].data()}).ends_with('/'))) {
      return without_words(title, words[at - (follows_per ? 1 : 0)], words[at]);
    }
  }
  return title;
}

/// The lower, the better it stands for the amount. A budget must hold the peak.
int rank_of(Statistic statistic, std::string_view key) {
  switch (statistic) {
  case Statistic::mean:
    return TableColumn::mean_rank;
  case Statistic::median:
    return TableColumn::mean_rank + 1;
  case Statistic::most:
    return TableColumn::mean_rank + (key == "memory" || key == "storage" ? -1 : 2);
  default:
    return TableColumn::useless_rank;
  }
}

bool is_measured(const TableColumn& column) {
  return column.key == "time" || column.key == "power" || column.kind == Quantity::size;
}

/// Of a title such as "Avg time (ms)", "latency_p95" or "Mean (ms)".
std::optional<TableColumn> read_statistic(const std::string& title) {
  const std::vector<std::string_view> words = words_of_title(title);
  for (std::size_t at = 0; at < words.size(); ++at) {
    for (const std::size_t last : {std::min(at + 1, words.size() - 1), at}) { // As in "std dev".
      const auto statistic = statistic_of_heading(
          to_lower(std::string(words[at]).append(last > at ? words[last] : "")));
      if (!statistic) {
        continue;
      }
      TableColumn column = split_title(without_words(title, words[at], words[last]));
      if (column.name.empty() && read_quantity("1 " + column.unit, Quantity::time).fault.empty() &&
          !column.unit.empty()) {
        column.key = "time";
        column.kind = Quantity::time;
      }
      if (is_measured(column)) {
        column.rank = rank_of(*statistic, column.key);
        return column;
      }
    }
  }
  return std::nullopt;
}

} // namespace

TableColumn read_title(std::string_view title, bool may_be_unit) {
  title = title.substr(0, 2 * limits::name_bytes);
  TableColumn column = split_title(narrowed(title));
  const bool is_clear = may_be_unit && !column.key.empty() && fault_of_known(column).empty();
  if (!is_clear && title.size() <= longest_title) {
    const std::string name = column.name;
    const std::string shorter = without_each_run(narrowed(title));
    if (std::optional<TableColumn> statistic = read_statistic(shorter)) {
      column = std::move(*statistic);
    } else if (TableColumn each = split_title(shorter); column.key.empty() && is_measured(each)) {
      column = std::move(each);
      column.rank = 2;
    }
    column.name = name;
  }
  column.title = title;
  return column;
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

} // namespace tercet::io
