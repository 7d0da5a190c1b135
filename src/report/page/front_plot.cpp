#include "model/wording.hpp"
#include "report/page/axis.hpp"
#include "report/page/legend.hpp"
#include "report/page/markup.hpp"
#include "report/page/sections.hpp"
#include "study/pareto/costs.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace tercet::page {
namespace {

constexpr std::array axis_measures{Measure::time, Measure::energy, Measure::probability};

double plotted_value(const Figures& figures, int axis) {
  return axis == front::reliability_axis ? -std::expm1(figures.log_reliability)
                                         : front::costs_of(figures)[axis];
}

std::string figures_tooltip(std::string name, const Figures& figures, std::string remark = {}) {
  return tooltip({std::move(name),
                  format_time(figures.latency) + ", " + format_energy(figures.energy),
                  "reliability " + format_reliability(-std::expm1(figures.log_reliability)),
                  std::move(remark)});
}

/// The front seen along one objective. With three objectives, the shade of a point gives the third.
class FrontPanel {
public:
  FrontPanel(const std::vector<PlottedPoint>& points, const std::optional<Figures>& heft,
             int across, int up, bool stands_alone)
      : points_(points), heft_(heft), across_(across), up_(up), stands_alone_(stands_alone),
        width_(stands_alone ? 520 : 340),
        x_(axis_measures[across], padded_extent(across), width_ - left - 12, 70),
        y_(axis_measures[up], padded_extent(up), 230, 50) {}

  void draw(Markup& out) const {
    out.line(R"(<svg class="tercet panel" viewBox="{} -8 {} {}" role="group" )"
             R"(aria-label="{} against {}" data-walk>)",
             px(-left), px(width_), px(y_.length() + 48), axis_name(up_), axis_name(across_));
    draw_axes(out);
    if (stands_alone_) {
      draw_staircase(out);
    }
    for (std::size_t index = 0; index < points_.size(); ++index) {
      draw_point(out, index);
    }
    for (const PlottedPoint& point : points_) {
      if (point.is_knee) {
        out.line(R"(<path class="knee" d="M{} {}m0-9l9 9l-9 9l-9-9z"/>)", x(point.figures),
                 y(point.figures));
      }
    }
    if (heft_) {
      out.line(R"(<path class="heft" d="M{} {}m-4-4l8 8m0-8l-8 8">{}</path>)", x(*heft_), y(*heft_),
               figures_tooltip("HEFT", *heft_));
    }
    out.add(R"(<circle class="chosen"/></svg>)");
  }

private:
  static constexpr double left = 52;

  [[nodiscard]] const char* axis_name(int axis) const {
    return std::array{points_.front().latency_name(), "Energy", "Failure probability"}.at(axis);
  }

  [[nodiscard]] Range padded_extent(int axis) const {
    Range range{unlimited, 0};
    for (const PlottedPoint& point : points_) {
      const double value = plotted_value(point.figures, axis);
      range = {std::min(range.low, value), std::max(range.high, value)};
    }

    if (heft_) {
      const double value = plotted_value(*heft_, axis);
      range = {std::min(range.low, value), std::max(range.high, value)};
    }
    const double margin = 0.03 * (range.high - range.low);
    return {std::max(0.0, range.low - margin), range.high + margin};
  }

  [[nodiscard]] std::string x(const Figures& figures) const {
    return px(x_.at(plotted_value(figures, across_)));
  }
  [[nodiscard]] std::string y(const Figures& figures) const {
    return px(y_.length() - y_.at(plotted_value(figures, up_)));
  }

  void draw_axes(Markup& out) const {
    for (const Axis::Tick& tick : x_.ticks()) {
      out.line(
          R"(<path class="grid" d="M{0} 0V{1}"/><text class="middle" x="{0}" y="{2}">{3}</text>)",
          px(x_.at(tick.value)), px(y_.length() + 4), px(y_.length() + 16), tick.label);
    }
    for (const Axis::Tick& tick : y_.ticks()) {
      const double level = y_.length() - y_.at(tick.value);
      out.line(R"(<path class="grid" d="M-4 {}H{}"/><text class="end" x="-7" y="{}">{}</text>)",
               px(level), px(x_.length()), px(level + 4), tick.label);
    }
    out.line(R"(<path class="axis" d="M0 0V{}H{}"/>)", px(y_.length()), px(x_.length()));
    out.line(R"(<text class="middle faint" x="{}" y="{}">{} ({})</text>)", px(x_.length() / 2),
             px(y_.length() + 33), axis_name(across_), x_.unit());
    out.line(
        R"svg(<text class="middle faint" transform="rotate(-90)" x="{}" y="{}">{} ({})</text>)svg",
        px(-y_.length() / 2), px(11 - left), axis_name(up_), y_.unit());
  }

  void draw_staircase(Markup& out) const {
    std::vector<PlottedPoint> sorted = points_;
    std::ranges::sort(sorted, {}, [&](const PlottedPoint& point) {
      return plotted_value(point.figures, across_);
    });
    std::string path = "M" + x(sorted.front().figures) + " " + y(sorted.front().figures);
    for (const PlottedPoint& point : sorted) {
      path += "H" + x(point.figures) + "V" + y(point.figures);
    }
    out.line(R"(<path class="arc" d="{}"/>)", path);
  }

  void draw_point(Markup& out, std::size_t index) const {
    constexpr int shades = 8; // As many as chart.css has.
    const PlottedPoint& point = points_[index];
    // By rank, since the reliabilities of a front crowd near the best.
    const auto more_reliable = std::ranges::count_if(points_, [&](const PlottedPoint& other) {
      return other.figures.log_reliability > point.figures.log_reliability;
    });
    out.line(R"(<circle class="point s{}" cx="{}" cy="{}" r="{}"{}>{}</circle>)",
             stands_alone_ ? 2 : shades * more_reliable / std::ssize(points_), x(point.figures),
             y(point.figures), point.has_schedule ? (points_.size() > 100 ? 3.2 : 4.2) : 1.6,
             point.has_schedule ? fmt::format(R"( data-point="{}")", index) : "",
             figures_tooltip(
                 fmt::format("Point {}{}", index + 1, point.is_knee ? ", the knee" : ""),
                 point.figures, point.has_schedule ? "" : "its schedule is not in this page"));
  }

  const std::vector<PlottedPoint>& points_;
  std::optional<Figures> heft_;
  int across_;
  int up_;
  bool stands_alone_;
  double width_;
  Axis x_;
  Axis y_;
};

} // namespace

std::string front_section(const std::vector<PlottedPoint>& points, const Objectives& objectives,
                          const std::optional<Figures>& heft) {
  const front::Axes axes = front::axes_of(objectives);
  Markup out;
  out.add(R"(<div class="panels">)");
  for (std::size_t first = 0; first < axes.size(); ++first) {
    for (std::size_t second = first + 1; second < axes.size(); ++second) {
      FrontPanel(points, heft, axes[first], axes[second], axes.size() == 2).draw(out);
    }
  }
  out.add("</div>");
  Legend legend{{R"(<circle class="chosen" cx="13" cy="7" r="5.5"/>)", "shown below"},
                {R"(<path class="knee" d="M13 1l6 6l-6 6l-6-6z"/>)", "knee"}};
  if (heft) {
    legend.push_back({R"(<path class="heft" d="M9 3l8 8m0-8l-8 8"/>)", "HEFT"});
  }
  if (axes.size() == 3) {
    legend.push_back({R"(<circle class="point s0" cx="14" cy="7" r="4"/>)", "most reliable"});
    legend.push_back({R"(<circle class="point s7" cx="14" cy="7" r="4"/>)", "least reliable"});
  }
  out.add(html_legend(legend));
  return out.text();
}

} // namespace tercet::page
