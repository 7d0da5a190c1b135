#include "report/text/changes_text.hpp"

#include "model/wording.hpp"
#include "report/terminal/table.hpp"

#include <utility>

namespace tercet {
namespace {

/// A size whose kind of unit, MB or MiB, both figures of a change take.
double size_to_follow(const io::Change& change) {
  if (change.before.value_or(0) > 0) {
    return *change.before;
  }
  return change.key == "memory" ? 0x1p20 : 1e6;
}

std::string changed_amount(std::optional<double> amount, const io::Change& change) {
  if (!amount || *amount == 0) {
    return amount ? "0" : "none";
  }
  switch (change.kind) {
  case io::Quantity::time:
    return format_time(*amount, 3);
  case io::Quantity::size:
    return format_size_like(*amount, size_to_follow(change), 3);
  case io::Quantity::power:
    return format_power(*amount);
  case io::Quantity::bandwidth:
    return format_bandwidth(*amount);
  default:
    return format_percent(*amount);
  }
}

} // namespace

std::string changes_text(const std::vector<io::Change>& changes, const Style& style) {
  if (changes.empty()) {
    return "No figure changed.\n";
  }
  Table table({{""}, {"figure"}, {"stated", Align::right}, {"measured", Align::right}});
  std::string last;
  for (const io::Change& change : changes) {
    const std::string item = change.task.empty() ? change.from + " to " + change.to : change.task;
    table.add_row({std::exchange(last, item) == item ? "" : item,
                   change.key + (change.place.empty() ? "" : " on " + change.place),
                   {changed_amount(change.before, change), Tone::faint},
                   changed_amount(change.after, change)});
  }
  return table.render(style);
}

} // namespace tercet
