#include "report/text/changes_text.hpp"

#include "model/wording.hpp"
#include "report/terminal/table.hpp"

#include <utility>

namespace tercet {
namespace {

std::string changed_amount(std::optional<double> amount, io::Quantity kind) {
  if (!amount || *amount == 0) {
    return amount ? "0" : "none";
  }
  switch (kind) {
  case io::Quantity::time:
    return format_time(*amount, 3);
  case io::Quantity::size:
    return format_size(*amount, 3);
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
                   {changed_amount(change.before, change.kind), Tone::faint},
                   changed_amount(change.after, change.kind)});
  }
  return table.render(style);
}

} // namespace tercet
