#include "report/page/trace_page.hpp"

#include "model/wording.hpp"
#include "report/page/assets.hpp"
#include "report/page/axis.hpp"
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
  TraceChart(const Problem& problem, const Trace& trace) : problem_(problem) {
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
      left_ = std::max(left_, 16 + text_width(lane_label(key)));
    }
    planned_latency_ = trace.planned.latency;
    latency_ = trace.runs.empty() ? std::nullopt : trace.runs[run - 1].latency;
  }

  std::string draw() {
    const Axis axis(Measure::time, {0, end_}, width - left_ - 24, 90);
    const double bottom = top + lane_height * static_cast<double>(lanes_.size());
    svg_.line(R"(<svg xmlns="http://www.w3.org/2000/svg" class="tercet gantt" width="{0}" )"
              R"(height="{1}" viewBox="0 0 {0} {1}" role="img" )"
              R"(aria-label="The measured schedule beside the planned one">)",
              px(width), px(bottom + 56));
    svg_.line("<style>{}{}</style>", assets::chart_css, styles);
    for (const Axis::Tick& tick : axis.ticks()) {
      const std::string x = px(left_ + axis.at(tick.value));
      svg_.line(R"(<path class="grid" d="M{} {}V{}"/>)", x, px(top), px(bottom));
      svg_.line(R"(<text class="middle faint" x="{}" y="{}">{} {}</text>)", x, px(bottom + 15),
                tick.label, tick.value == 0 ? "" : axis.unit());
    }
    double y = top;
    for (const auto& [key, lane] : lanes_) {
      draw_lane(key, lane, axis, y);
      y += lane_height;
    }
    draw_latency("planned", planned_latency_, axis, top - 18, bottom);
    draw_latency("measured", latency_, axis, top - 5, bottom);
    const auto sample = [](std::string_view style, int height) {
      return fmt::format(R"(<rect class="sample bar {}" y="{}" width="20" height="{}"/>)", style,
                         7 - height / 2, height);
    };
    svg_.add(svg_legend({{sample("planned", 8), "planned"},
                         {sample("completed", 12), "measured"},
                         {sample("failed", 12), "failed"},
                         {sample("stopped", 12), "stopped"}},
                        left_, bottom + 32));
    svg_.add("</svg>");
    return svg_.text();
  }

private:
  static constexpr double width = 1000;
  static constexpr double top = 32;
  static constexpr double lane_height = 42;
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

  void draw_lane(const LaneKey& key, const TraceLane& lane, const Axis& axis, double y) {
    const std::string colour = device_class(std::get<1>(key));
    svg_.line(R"(<g class="{}"><rect class="band" x="{}" y="{}" width="{}" height="{}"/>)", colour,
              px(left_), px(y + 1), px(axis.length()), px(lane_height - 2));
    svg_.line(R"(<text class="end" x="{}" y="{}">{}</text>)", px(left_ - 8),
              px(y + lane_height / 2 + 4), escaped(lane_label(key)));
    for (const TraceBar& bar : lane.planned) {
      draw_bar(bar, axis, y + 4, 13, "small");
    }
    for (const TraceBar& bar : lane.measured) {
      draw_bar(bar, axis, y + 19, 19, bar.style == "completed" ? "on-" + colour : "");
    }
    svg_.add("</g>");
  }

  void draw_bar(const TraceBar& bar, const Axis& axis, double y, double height,
                const std::string& label_style) {
    const double x = left_ + axis.at(bar.start);
    const double length = std::max(2.0, axis.at(bar.finish) - axis.at(bar.start));
    svg_.line(R"(<rect class="bar {}" x="{}" y="{}" width="{}" height="{}">{}</rect>)", bar.style,
              px(x), px(y), px(length), px(height), tooltip(bar.details));
    if (const std::string name = short_name(bar.name); text_width(name) + 4 <= length) {
      svg_.line(R"(<text class="label inside {}" x="{}" y="{}">{}</text>)", label_style,
                px(x + length / 2), px(y + height / 2 + 3.5), escaped(name));
    }
  }

  void draw_latency(std::string_view word, std::optional<double> latency, const Axis& axis,
                    double y, double bottom) {
    if (latency) {
      const double x = left_ + axis.at(*latency);
      svg_.line(R"(<path class="latency {}" d="M{} {}V{}"/>)", word, px(x), px(top), px(bottom));
      svg_.line(R"(<text class="{} latency-label" x="{}" y="{}">{} {}</text>)",
                x > width / 2 ? "end" : "", px(x), px(y), word, format_time(*latency));
    }
  }

  const Problem& problem_;
  std::map<LaneKey, TraceLane> lanes_;
  std::optional<double> planned_latency_;
  std::optional<double> latency_;
  double left_ = 0;
  double end_ = 0;
  Markup svg_;
};

} // namespace

std::string trace_chart(const Problem& problem, const Trace& trace) {
  return TraceChart(problem, trace).draw();
}

} // namespace tercet::page
