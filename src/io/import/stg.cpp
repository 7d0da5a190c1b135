// The Standard Task Graph Set: a count of tasks, then a row for each with its number, its time,
// its number of parents and their numbers. A dummy entry and a dummy exit come on top of the count.

#include "io/import/draft.hpp"
#include "io/import/importers.hpp"
#include "io/text/strings.hpp"
#include "io/text/units.hpp"
#include "model/size_limits.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

namespace tercet::io {
namespace {

class StgReader {
public:
  explicit StgReader(const ImportRequest& request)
      : findings_(request.findings), lines_(request.text), draft_(findings_) {}

  Imported read() {
    const std::vector<std::string_view> head = next_row();
    if (head.empty() || head.size() > 2) {
      findings_.fail(lines_.number(), "an STG file starts with its number of tasks");
    }
    const std::size_t tasks = count(head[0]);
    findings_.fail_if_above(tasks, size_limits::tasks, "tasks", lines_.number());
    exit_ = tasks + 1;
    for (std::size_t number = 0; number <= exit_; ++number) {
      read_task(number);
    }
    if (!next_row().empty()) {
      findings_.fail(lines_.number(), "there are more rows than the first line announces");
    }
    if (head.size() == 2) {
      draft_.leave_out("the second number of the first line");
    }
    findings_.note("the dummy entry and exit are dropped, and times are read as seconds");
    Imported file = draft_.finish("", "give each row a time");
    file.data_is_time = true;
    return file;
  }

private:
  std::vector<std::string_view> next_row() {
    while (lines_.next()) {
      if (!lines_.text().starts_with('#')) {
        return split_words(lines_.text().substr(0, lines_.text().find('#')),
                           size_limits::tasks + 5);
      }
    }
    return {};
  }

  std::size_t count(std::string_view word) {
    const std::optional<std::size_t> number = parse_count(word);
    if (!number) {
      findings_.fail(lines_.number(), "expected a whole number, not " + in_quotes(word));
    }
    return *number;
  }

  void read_task(std::size_t number) {
    const std::vector<std::string_view> row = next_row();
    const int line = lines_.number();
    if (row.size() < 3 || count(row[0]) != number) {
      findings_.fail(line, fmt::format("expected the row of task {} (they run from 0 to {}): its "
                                       "number, its time and its number of parents",
                                       number, exit_));
    }
    if (number != 0 && number != exit_) {
      draft_.add_task(std::to_string(number), line, value_at(row[1], line));
    } else if (const Reading time = read_quantity(row[1], Quantity::time);
               time.value != 0 || !time.fault.empty()) {
      findings_.add(line, "", fmt::format("task {} is a dummy, so its time must be 0", number));
    }
    const std::size_t parents = count(row[2]);
    if (row.size() == 3) {
      read_parents_with_costs(number, parents);
    } else if (row.size() - 3 != parents) {
      findings_.add(line, "",
                    fmt::format("task {} announces {} but lists {}", number,
                                count_of(parents, "parent"), row.size() - 3));
    }
    for (std::size_t at = 3; at < row.size(); ++at) {
      add_arc(count(row[at]), number, "");
    }
  }

  /// The form with communication costs gives each parent a line of its own.
  void read_parents_with_costs(std::size_t child, std::size_t parents) {
    for (std::size_t done = 0; done < parents; ++done) {
      const std::vector<std::string_view> row = next_row();
      if (row.size() != 2) {
        findings_.fail(lines_.number(),
                       fmt::format("expected a parent of task {} and its transfer time", child));
      }
      add_arc(count(row[0]), child, row[1]);
    }
  }

  void add_arc(std::size_t parent, std::size_t child, std::string_view cost) {
    const int line = lines_.number();
    if (child == 0) {
      findings_.add(line, "", "the dummy entry cannot have a parent");
    } else if (parent != 0 && child != exit_) {
      draft_.add_arc(std::to_string(parent), std::to_string(child), line, value_at(cost, line));
    } else if (!cost.empty() && cost != "0") {
      draft_.leave_out("transfer times on the arcs of the dummies");
    }
  }

  Findings& findings_;
  Lines lines_;
  Draft draft_;
  std::size_t exit_ = 0;
};

} // namespace

Imported import_stg(const ImportRequest& request) { return StgReader(request).read(); }

} // namespace tercet::io
