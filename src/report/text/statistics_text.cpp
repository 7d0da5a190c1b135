#include "report/text/statistics_text.hpp"

#include "report/terminal/table.hpp"

#include <utility>

namespace tercet {

std::string statistics_text(const Statistics& statistics, const Style& style) {
  const Statistics::Counts engines = statistics.counts();
  if (engines.empty()) {
    return "No engine of the exact method ran, so there are no statistics.\n";
  }
  Table table({{"Engine"}, {"Count of"}, {"Value", Align::right}});
  for (const auto& [engine, counts] : engines) {
    std::string heading = engine;
    for (const auto& [name, count] : counts) {
      table.add_row({std::exchange(heading, ""), name, std::to_string(count)});
    }
  }
  return table.render(style);
}

} // namespace tercet
