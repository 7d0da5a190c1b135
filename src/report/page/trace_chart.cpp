#include "report/page/trace_page.hpp"

#include "model/wording.hpp"
#include "report/page/assets.hpp"
#include "report/page/axis.hpp"
#include "report/page/bar_labels.hpp"
#include "report/page/legend.hpp"
#include "report/page/markup.hpp"
#include "report/text/trace_text.hpp"

#include <algorithm>
#include <map>
#include <tuple>

namespace tercet::page {
namespace {

struct TraceBar {
  std::string name;
  double start = 0;
  double finish = 0;
  std::string style;
  std::vector<std::string> details;
};

/// A core or a link: its planned bars above, its measured ones below.
struct TraceLane {
  std::vector<TraceBar> planned;
  std::vector<TraceBar> measured;
};

/// Cores come before links, then in the devices' order; the length puts "hub.2" before "hub.10".
using LaneKey = std::tuple<bool, int, std::size_t, std::string>;

std::string span_text(std::string_view word, double start, double finish) {
  return fmt::format("{} {} to {}, for {}", word, format_time(start), format_time(finish),
                     format_time(finish - start));
}

class TraceChart {
public:
  TraceChart(const Problem& problem, const Trace& trace)
      : problem_(problem),
        is_crowded_(std::ssize(trace.planned.schedule) > GanttLayout::most_named_copies) {
    const int run = telling_run(trace);
    for (const ScheduledCopy& copy : trace.planned.schedule) {
      add_planned(core_lane(copy.core), traced_name(copy.task, copy.copy), copy.start, copy.finish);
    }
    for (const TracedCopy& copy : trace.schedule) {
      if (copy.run == run) {
        add_measured(core_lane(copy.core), traced_name(copy.task, copy.copy), copy.times,
                     copy.outcome,
                     copy.outcome == Completion::stopped ? "was stopped" : copy.cause);
      }
    }
    for (const TracedHop& hop : trace.hops) {
      if (hop.run == run) {
        TraceLane& lane = lanes_[{true, device_number(hop.from), 0, hop.from + " → " + hop.to}];
        const std::string name = traced_name(hop.task, hop.copy);
        add_planned(lane, name, hop.times.planned_start, hop.times.planned_finish);
        add_measured(lane, name, hop.times, Completion::completed, format_size(hop.data));
      }
    }
    for (const auto& [key, lane] : lanes_) {
      heads_width_ = std::max(heads_width_, 16 + text_width(lane_label(key)));
    }
    planned_latency_ = trace.planned.latency;
    latency_ = trace.runs.empty() ? std::nullopt : trace.runs[run - 1].latency;
  }

  /// On a narrow chart, a lane is named above its bars. One that stands alone, outside a page, has
  /// the common styles and the legend in it.
  [[nodiscard]] std::string draw(Breadth breadth, bool stands_alone) const {
    const bool is_narrow = breadth == Breadth::narrow;
    const double width = is_narrow ? 340 : 1000;
    const double left = is_narrow ? 6 : heads_width_;
    const Axis axis(Measure::time, {0, end_}, width - left - 24, is_narrow ? 60 : 90);
    Markup lanes;
    double bottom = 0;
    for (const auto& [key, lane] : lanes_) {
      bottom += draw_lane(lanes, key, lane, axis, bottom, is_narrow);
    }
    Markup svg;
    svg.line(R"(<svg xmlns="http://www.w3.org/2000/svg" class="tercet gantt" width="{0}" )"
             R"(height="{1}" viewBox="{2} {3} {0} {1}" role="img" )"
             R"(aria-label="The measured schedule beside the planned one">)",
             px(width), px(top + bottom + (stands_alone ? 56 : 22)), px(-left), px(-top));
    svg.line("<style>{}{}</style>", stands_alone ? assets::chart_css : "", styles);
    for (const Axis::Tick& tick : axis.ticks()) {
      const std::string x = px(axis.at(tick.value));
      svg.line(R"(<path class="grid" d="M{} 0V{}"/>)", x, px(bottom));
      svg.line(R"(<text class="middle faint" x="{}" y="{}">{} {}</text>)", x, px(bottom + 15),
               tick.label, tick.value == 0 ? "" : axis.unit());
    }
    draw_latency(svg, "planned", planned_latency_, axis, -18, bottom);
    draw_latency(svg, "measured", latency_, axis, -5, bottom);
    svg.add(lanes.text());
    if (stands_alone) {
      svg.add(svg_legend(legend(), 0, bottom + 32));
    }
    svg.add("</svg>");
    return svg.text();
  }

  [[nodiscard]] Legend legend() const {
    const auto sample = [](std::string_view style, int height) {
      return fmt::format(R"(<rect class="sample bar {}" x="1" y="{}" width="20" height="{}"/>)",
                         style, 7 - height / 2, height);
    };
    Legend legend{{sample("planned", 8), "planned"}, {sample("completed", 12), "measured"}};
    for (const char* style : {"failed", "stopped"}) {
      const auto has_style = [&](const TraceLane& lane) {
        return std::ranges::count(lane.measured, style, &TraceBar::style) > 0;
      };
      if (std::ranges::any_of(lanes_, has_style, &Lanes::value_type::second)) {
        legend.push_back({sample(style, 12), style});
      }
    }
    return legend;
  }

private:
  using Lanes = std::map<LaneKey, TraceLane>;

  static constexpr double top = 32;
  static constexpr double planned_height = 13;
  static constexpr std::string_view styles =
      ".tercet .bar.planned { fill-opacity: 0.15; stroke: currentColor; stroke-width: 0.8; }"
      ".tercet .bar.failed { fill: #fff; stroke: #a3231b; stroke-width: 2; }"
      ".tercet .bar.stopped { fill: #fff; stroke: #59616b; stroke-width: 1.2; "
      "stroke-dasharray: 3 2; }"
      ".tercet .latency.planned { stroke-dasharray: 4 3; }";

  static std::string lane_label(const LaneKey& key) { return short_name(std::get<3>(key)); }

  [[nodiscard]] int device_number(std::string_view id) const {
    return static_cast<int>(std::ranges::find(problem_.devices, id, &Device::id) -
                            problem_.devices.begin());
  }

  TraceLane& core_lane(const std::string& core) {
    return lanes_[{false, device_number(core.substr(0, core.rfind('.'))), core.size(), core}];
  }

  void add_planned(TraceLane& lane, const std::string& name, double start, double finish) {
    lane.planned.push_back(
        {name, start, finish, "planned", {name, span_text("planned", start, finish)}});
    end_ = std::max(end_, finish);
  }

  void add_measured(TraceLane& lane, const std::string& name, const TracedTimes& times,
                    Completion outcome, const std::string& remark) {
    lane.measured.push_back(
        {name,
         times.start,
         times.finish,
         std::string(name_of(outcome)),
         {name, span_text("measured", times.start, times.finish),
          span_text("planned", times.planned_start, times.planned_finish), remark}});
    end_ = std::max(end_, times.finish);
  }

  /// Returns the lane's height.
  double draw_lane(Markup& out, const LaneKey& key, const TraceLane& lane, const Axis& axis,
                   double y, bool is_narrow) const {
    const double planned_top = y + row_padding + (is_narrow ? 15 : 0);
    const double measured_top = planned_top + planned_height + 2;
    std::vector<GanttLayout::Bar> planned =
        shapes_of(lane.planned, axis, planned_top, planned_height);
    std::vector<GanttLayout::Bar> measured =
        shapes_of(lane.measured, axis, measured_top, GanttLayout::bar_height);
    name_shapes(planned, axis, true); // The measured bars leave no room for names outside.
    const int lines = name_shapes(measured, axis, is_crowded_);
    const double height =
        measured_top + GanttLayout::bar_height + row_padding + lines * label_line_height - y;

    const std::string colour = device_class(std::get<1>(key));
    out.line(R"(<g class="{}"><rect class="band" y="{}" width="{}" height="{}"/>)", colour,
             px(y + 1), px(axis.length()), px(height - 2));
    out.line(R"(<text class="{}" x="{}" y="{}">{}</text>)", is_narrow ? "strong haloed" : "end",
             is_narrow ? 3 : -8, px(is_narrow ? y + 14 : measured_top + 5),
             escaped(lane_label(key)));
    draw_bars(out, lane.planned, planned, "small");
    draw_bars(out, lane.measured, measured, "on-" + colour);
    out.add("</g>");
    return height;
  }

  static std::vector<GanttLayout::Bar> shapes_of(const std::vector<TraceBar>& bars,
                                                 const Axis& axis, double y, double height) {
    std::vector<GanttLayout::Bar> shapes(bars.size());
    std::ranges::transform(bars, shapes.begin(), [&](const TraceBar& bar) {
      return GanttLayout::Bar{.x = axis.at(bar.start),
                              .width = axis.at(bar.finish) - axis.at(bar.start),
                              .y = y,
                              .height = height,
                              .label = {short_name(bar.name)}};
    });
    return shapes;
  }

  /// Returns the number of lines that the names take below the bars.
  static int name_shapes(std::vector<GanttLayout::Bar>& shapes, const Axis& axis,
                         bool only_inside) {
    Bars row(shapes.size());
    std::ranges::transform(shapes, row.begin(), [](GanttLayout::Bar& shape) { return &shape; });
    std::ranges::stable_sort(row, {}, &GanttLayout::Bar::x);
    if (row.empty()) {
      return 0;
    }
    const int lines =
        label_row(row, row[0]->middle(), axis.length() + GanttLayout::right_margin, only_inside);
    double named_until = 0; // Hops overlap on a link with no medium, and their names must not.
    for (GanttLayout::Bar* shape : row) {
      if (shape->label.place == GanttLayout::Label::Place::inside) {
        const double spare = (shape->width - text_width(shape->label.text)) / 2;
        if (shape->x + spare < named_until) {
          shape->label.place = GanttLayout::Label::Place::no_room;
        } else {
          named_until = shape->x + shape->width - spare + 3;
        }
      }
    }
    return lines;
  }

  static void draw_bars(Markup& out, const std::vector<TraceBar>& bars,
                        const std::vector<GanttLayout::Bar>& shapes, std::string_view label_class) {
    for (std::size_t index = 0; index < bars.size(); ++index) {
      const GanttLayout::Bar& shape = shapes[index];
      out.line(R"(<rect class="bar {}" x="{}" y="{}" width="{}" height="{}">{}</rect>)",
               bars[index].style, px(shape.x), px(shape.y), px(shape.drawn_width()),
               px(shape.height), tooltip(bars[index].details));
    }
    for (std::size_t index = 0; index < bars.size(); ++index) {
      const bool is_hollow = bars[index].style == "failed" || bars[index].style == "stopped";
      if (shapes[index].label.place != GanttLayout::Label::Place::no_room) {
        draw_bar_label(out, shapes[index], is_hollow ? "" : label_class, false);
      }
    }
  }

  static void draw_latency(Markup& out, std::string_view word, std::optional<double> latency,
                           const Axis& axis, double y, double bottom) {
    if (latency) {
      const double x = axis.at(*latency);
      out.line(R"(<path class="latency {}" d="M{} 0V{}"/>)", word, px(x), px(bottom));
      out.line(R"(<text class="{} latency-label" x="{}" y="{}">{} {}</text>)",
               x > axis.length() / 2 ? "end" : "", px(x), px(y), word, format_time(*latency));
    }
  }

  const Problem& problem_;
  Lanes lanes_;
  std::optional<double> planned_latency_;
  std::optional<double> latency_;
  bool is_crowded_;
  double heads_width_ = 0;
  double end_ = 0;
};

} // namespace

std::string trace_chart(const Problem& problem, const Trace& trace) {
  return TraceChart(problem, trace).draw(Breadth::wide, true);
}

std::string trace_section(const Problem& problem, const Trace& trace) {
  const TraceChart chart(problem, trace);
  return fmt::format(
      R"(<div class="trace-wide scroll">{}</div><div class="trace-narrow scroll">{}</div>{})",
      chart.draw(Breadth::wide, false), chart.draw(Breadth::narrow, false),
      html_legend(chart.legend()));
}

} // namespace tercet::page
