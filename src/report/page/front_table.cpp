#include "model/wording.hpp"
#include "report/page/markup.hpp"
#include "report/page/sections.hpp"
#include "report/text/front_text.hpp"

#include <cmath>

namespace tercet::page {

std::string front_table(const std::vector<PlottedPoint>& points) {
  std::vector<Figures> figures;
  figures.reserve(points.size());
  for (const PlottedPoint& point : points) {
    figures.push_back(point.figures);
  }
  const FrontColumns columns(figures);
  Markup out;
  out.line(R"(<div class="points"><table><thead><tr><th>Point<th>{}<th>Energy<th>Reliability)"
           R"(<th class="wide-only">Failure rate<th class="wide-only">Replicas<tbody>)",
           points.front().latency_name());
  for (std::size_t row = 0; row < points.size(); ++row) {
    const PlottedPoint& point = points[row];
    out.line(R"(<tr{}><td>{}{}<td>{}<td>{}<td>{}<td class="wide-only">{}<td class="wide-only">{})",
             point.has_schedule ? fmt::format(R"( data-row="{}")", row) : "",
             point.is_knee ? "<b>knee</b> " : "", row + 1, columns.latency[row],
             columns.energy[row], columns.reliability[row],
             format_failure_rate(-std::expm1(point.figures.log_reliability)), point.replicas);
  }
  out.add("</table></div>");
  return out.text();
}

} // namespace tercet::page
