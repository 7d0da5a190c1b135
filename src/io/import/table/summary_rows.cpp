#include "io/import/table/summaries.hpp"
#include "io/import/table/vocabulary.hpp"
#include "io/text/strings.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_set>

namespace tercet::io {
namespace {

bool is_sum(Statistic statistic) {
  return statistic == Statistic::total || statistic == Statistic::sum;
}

std::optional<double> statistic_of(Statistic statistic, std::vector<double> values) {
  if (values.empty()) {
    return std::nullopt;
  }
  std::ranges::sort(values);
  const double sum = std::accumulate(values.begin(), values.end(), 0.0);
  switch (statistic) {
  case Statistic::total:
  case Statistic::sum:
    return sum;
  case Statistic::mean:
    return sum / static_cast<double>(values.size());
  case Statistic::median:
    return std::midpoint(values[(values.size() - 1) / 2], values[values.size() / 2]);
  case Statistic::least:
    return values.front();
  case Statistic::most:
    return values.back();
  default:
    return std::nullopt;
  }
}

class SummaryFinder {
public:
  SummaryFinder(Sheet& sheet, const Amounts& amounts, const std::vector<TableArc>& arcs,
                Findings& findings)
      : sheet_(sheet), rows_(sheet.rows), amounts_(amounts), findings_(findings) {
    for (const TableArc& arc : arcs) {
      in_arcs_.insert(arc.parent);
      in_arcs_.insert(arc.child);
    }
    for (const TableRow& row : rows_) {
      labels_.push_back(label_of(row));
    }
  }

  /// Returns the labels of the rows that are no tasks.
  std::vector<std::string> mark() {
    const auto is_plain = [](const std::optional<SummaryLabel>& label) { return !label; };
    first_task_ = std::ranges::find_if(labels_, is_plain) - labels_.begin();
    const std::size_t end =
        labels_.rend() - std::find_if(labels_.rbegin(), labels_.rend(), is_plain);
    if (end == 0) {
      return {};
    }
    std::vector<std::string> dropped;
    for (std::size_t at = 0; at < rows_.size(); ++at) {
      if (const std::optional<SummaryLabel>& label = labels_[at];
          label && is_summary(at, *label, at < first_task_, at >= end)) {
        rows_[at].is_task = false;
        const std::string_view id = sheet_.id_of(rows_[at]);
        dropped.push_back(id.empty() ? fmt::format("line {}", rows_[at].line) : std::string(id));
      }
    }
    refuse_unlabelled_sum(end - 1);
    return dropped;
  }

private:
  /// The label may stand in any column if the id is empty. With none, the row may still be a sum.
  [[nodiscard]] std::optional<SummaryLabel> label_of(const TableRow& row) const {
    const std::string_view id = sheet_.id_of(row);
    if (!id.empty() && in_arcs_.contains(id)) {
      return std::nullopt;
    }
    for (std::size_t at = 0; at < sheet_.columns.size(); ++at) {
      if (id.empty() || sheet_.columns[at].names_task()) {
        if (const std::optional<SummaryLabel> label = summary_label(row[at])) {
          return label;
        }
      }
    }
    return id.empty() ? std::optional(SummaryLabel{Statistic::sum, false}) : std::nullopt;
  }

  /// Whether each of the row's times is that statistic of the plain rows from `first` to `end`.
  bool matches(std::size_t at, Statistic statistic, std::size_t first, std::size_t end,
               double tolerance) {
    constexpr std::size_t most_steps = 20'000'000;
    bool has_time = false;
    for (std::size_t column = 0; column < sheet_.columns.size(); ++column) {
      const auto own =
          sheet_.columns[column].key == "time" ? amounts_.value(rows_[at], column) : std::nullopt;
      if (!own) {
        continue;
      }
      steps_ += end - first;
      findings_.fail_if_above(steps_, most_steps, "rows that may be totals", rows_[at].line);
      std::vector<double> values;
      for (std::size_t other = first; other < end; ++other) {
        const bool is_plain = other != at && rows_[other].is_task &&
                              !labels_[other].value_or(SummaryLabel{}).is_whole;
        if (const auto value = is_plain ? amounts_.value(rows_[other], column) : std::nullopt) {
          values.push_back(*value);
        }
      }
      const std::optional<double> expected = statistic_of(statistic, values);
      const bool is_count =
          statistic == Statistic::count && parse_count(rows_[at][column]) == values.size();
      if (!is_count && !(expected && std::abs(*own - *expected) <= tolerance * *expected)) {
        return false;
      }
      has_time = true;
    }
    return has_time;
  }

  /// Of the whole table, or of the rows since the last gap or summary.
  bool matches_table_or_section(std::size_t at, Statistic statistic, bool is_inside,
                                double tolerance) {
    std::size_t first = at;
    while (first > 0 && rows_[first - 1].is_task) {
      if (rows_[--first].follows_gap) {
        break;
      }
    }
    return matches(at, statistic, first, at, tolerance) ||
           (!is_inside && matches(at, statistic, 0, rows_.size(), tolerance));
  }

  /// A task may well be called "max" or "sum counts", so most labels need their figures as proof.
  bool is_summary(std::size_t at, SummaryLabel label, bool is_on_top, bool is_at_foot) {
    const bool is_inside = !is_on_top && !is_at_foot;
    const bool is_total = label.statistic == Statistic::total;
    const bool is_unnamed = sheet_.id_of(rows_[at]).empty();
    const bool follows_summary = at > 0 && !rows_[at - 1].is_task;
    if (!label.is_whole && !is_total && !is_unnamed) {
      const bool may_be_sum = at + 1 == rows_.size() && is_sum(label.statistic);
      if (is_at_foot && (follows_summary ||
                         (may_be_sum && matches(at, label.statistic, 0, rows_.size(), exact)))) {
        refuse(at);
      }
      return false;
    }
    if (is_at_foot && label.is_whole && (is_total || is_unnamed || follows_summary)) {
      return true;
    }
    // Any of equal rows, or a lone one, has every statistic of the others.
    const bool is_marked = is_total || is_unnamed || follows_summary || stands_out(at);
    const bool is_telling = is_sum(label.statistic) ||
                            (label.statistic == Statistic::mean &&
                             !matches_table_or_section(at, Statistic::most, is_inside, rounded));
    if (matches_table_or_section(at, label.statistic, is_inside,
                                 label.is_whole ? rounded : exact)) {
      if (is_marked || is_telling) {
        return true;
      }
      if (is_at_foot) {
        refuse(at);
      }
    } else if (!is_unnamed &&
               (is_at_foot ? is_marked || is_capitalised(at) : is_total && label.is_whole)) {
      refuse(at);
    }
    return false;
  }

  [[nodiscard]] bool is_capitalised(std::size_t at) const {
    const std::string_view name = sheet_.id_of(rows_[at]);
    return !name.empty() && !is_digit(name.front()) && (name.front() < 'a' || name.front() > 'z');
  }

  /// By a gap before it, a colon, or a capital where the first task has none.
  [[nodiscard]] bool stands_out(std::size_t at) const {
    const bool is_set_off = at > 1 && rows_[at].follows_gap && !rows_[at - 1].follows_gap;
    return is_set_off || sheet_.id_of(rows_[at]).ends_with(':') ||
           (is_capitalised(at) && !is_capitalised(first_task_));
  }

  /// A total in a language that is not listed shows itself by its figures, and by standing out.
  void refuse_unlabelled_sum(std::size_t last) {
    if (last >= 2 && stands_out(last) && !in_arcs_.contains(sheet_.id_of(rows_[last])) &&
        matches(last, Statistic::sum, 0, last, exact)) {
      refuse(last);
    }
  }

  void refuse(std::size_t at) {
    findings_.add(rows_[at].line, "",
                  fmt::format("{} may be a task or a summary of other rows; delete the row, or "
                              "give the task another name",
                              in_quotes(sheet_.id_of(rows_[at]))));
  }

  static constexpr double exact = 1e-9;
  static constexpr double rounded = 0.02;

  const Sheet& sheet_;
  std::vector<TableRow>& rows_;
  const Amounts& amounts_;
  Findings& findings_;
  std::unordered_set<std::string_view> in_arcs_;
  std::vector<std::optional<SummaryLabel>> labels_;
  std::size_t first_task_ = 0;
  std::size_t steps_ = 0;
};

} // namespace

void mark_summary_rows(Sheet& sheet, const Amounts& amounts, const std::vector<TableArc>& arcs,
                       Draft& draft, Findings& findings) {
  const std::vector<std::string> labels = SummaryFinder(sheet, amounts, arcs, findings).mark();
  if (!labels.empty()) {
    draft.leave_out(fmt::format("the {} of totals or statistics, {}",
                                labels.size() == 1 ? "row" : "rows", some_of(labels)));
  }
}

} // namespace tercet::io
