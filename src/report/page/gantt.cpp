#include "model/wording.hpp"
#include "report/page/assets.hpp"
#include "report/page/gantt_marks.hpp"
#include "report/page/gantt_times.hpp"
#include "report/page/legend.hpp"
#include "report/page/markup.hpp"
#include "report/page/sections.hpp"

#include <algorithm>

namespace tercet::page {
namespace {

class GanttChart {
public:
  GanttChart(const CheckedSchedule& plan, Breadth breadth)
      : plan_(plan), model_(plan.model()), is_narrow_(breadth == Breadth::narrow),
        left_(is_narrow_ ? 28 : heads_width(plan.model())), ends_(ends_of(plan)),
        top_(6 + end_label_height * static_cast<double>(ends_.size())),
        time_(Measure::time, {0, shown_time(plan)}, width() - left_ - GanttLayout::right_margin,
              90),
        layout_(lay_out_gantt(plan, time_, is_narrow_ ? heading_height : 0)),
        times_legend_(draw_gantt_times(backdrop_, brackets_, plan, layout_, time_)) {}

  [[nodiscard]] double width() const { return is_narrow_ ? 330 : 1000; }
  [[nodiscard]] bool is_crowded() const { return layout_.is_crowded; }
  [[nodiscard]] double left() const { return left_; }
  [[nodiscard]] double height() const { return top_ + layout_.height + 38; }
  [[nodiscard]] const char* classes() const {
    return layout_.is_crowded ? "tercet gantt crowded" : "tercet gantt";
  }

  void draw(Markup& out) const {
    out.add(R"(<defs><marker id="tercet-arrow" viewBox="0 0 7 6" refX="6.5" refY="3" )"
            R"(markerWidth="7" markerHeight="6" markerUnits="userSpaceOnUse" orient="auto">)"
            R"(<path d="M0 0L7 3L0 6z" fill="#59616b"/></marker></defs>)");
    out.line(
        R"svg(<g class="plot" transform="translate({} {})" data-left="{}" data-length="{}">)svg",
        px(left_), px(top_), px(left_), px(time_.length()));
    draw_bands(out);
    draw_time_axis(out);
    draw_ends(out);
    out.add(backdrop_.text());
    draw_gantt_marks(out, plan_, layout_, time_);
    out.add(brackets_.text());
    out.add("</g>");
    draw_heads(out);
  }

  [[nodiscard]] Legend legend() const {
    const auto bar = [](std::string_view classes) {
      return fmt::format(R"(<rect class="bar {}" x="1" y="1" width="20" height="12" rx="2"/>)",
                         classes);
    };
    Legend legend{{bar("sample"), "primary"}};
    bool has_replica = false;
    bool has_instant = false;
    bool has_transfer = false;
    for (int copy = 0; copy < plan_.copy_count(); ++copy) {
      const CheckedSchedule::Run& run = plan_.copies()[copy];
      has_replica = has_replica || run.copy == Copy::replica;
      has_instant = has_instant || run.finish == run.start;
      has_transfer = has_transfer || layout_.bars[copy].receives;
    }
    if (has_replica) {
      legend.push_back({bar("sample replica"), "replica (′)"});
    }
    if (has_instant) {
      legend.push_back(
          {R"(<path class="bar sample instant" d="M11 1l5 6l-5 6l-5-6z"/>)", "takes no time"});
    }
    legend.push_back({bar("sample critical"), "critical path"});
    if (has_transfer) {
      legend.push_back({R"(<path class="key" d="M0 7h21m-5-3l5 3l-5 3"/>)", "transfer"});
      legend.push_back({R"(<path class="key wait" d="M0 7h22"/>)", "data waiting"});
    }
    legend.insert(legend.end(), times_legend_.begin(), times_legend_.end());
    return legend;
  }

private:
  static constexpr double heading_height = 17;

  static constexpr double end_label_height = 14;

  /// A line across the chart, whose CSS class is `kind`.
  struct End {
    std::string_view kind;
    std::string_view name;
    double time;
  };

  static std::vector<End> ends_of(const CheckedSchedule& plan) {
    const Model& model = plan.model();
    std::vector<End> ends{
        {"latency", "latency", plan.latency()},
        {"worst", "worst case", model.overruns() > 0 ? plan.figures().latency : unlimited},
        {"period", "period", model.period()},
        {"deadline", "deadline", model.deadline()}};
    std::erase_if(ends, [](const End& end) { return end.time == unlimited; });
    // A label lies left of its line, so the lines of those above it must be further right.
    std::ranges::stable_sort(ends, {}, &End::time);
    return ends;
  }

  static double heads_width(const Model& model) {
    double widest = 30;
    double widest_group = 0;
    for (const Device& device : model.problem().devices) {
      widest = std::max(widest, 1.1 * text_width(short_name(device.id)));
      for (const Core& core : device.cores) {
        if (!core.group.empty()) {
          widest_group = std::max(widest_group, text_width("(" + short_name(core.group) + ")"));
        }
      }
      for (const Level& level : device.levels) {
        widest = std::max(widest, text_width("(" + short_name(level.id) + ")"));
      }
    }
    for (const std::string& medium : model.media()) {
      widest = std::max(widest, 1.1 * text_width(short_name(medium)) + 8);
    }
    return widest + widest_group + 46;
  }

  /// A far deadline or period would squeeze the schedule into a corner.
  static double shown_time(const CheckedSchedule& plan) {
    const Model& model = plan.model();
    const double end = std::max(plan.latency(), plan.figures().latency);
    double shown = end;
    const auto include = [&](double time) {
      shown = time <= 1.5 * end ? std::max(shown, time) : shown;
    };
    include(model.deadline());
    include(model.period());
    for (const Task& task : model.problem().tasks) {
      include(task.deadline.value_or(0));
    }
    return shown;
  }

  void draw_bands(Markup& out) const {
    for (const GanttLayout::Band& band : layout_.bands) {
      out.line(R"(<rect class="band {}" y="{}" width="{}" height="{}"/>)", band.colour,
               px(band.top + 1), px(time_.length()), px(band.height - 2));
    }
  }

  void draw_band_head(Markup& out, const GanttLayout::Band& band) const {
    out.line(R"(<rect class="stripe {}" x="{}" y="{}" width="3" height="{}"/>)", band.colour,
             px(left_ - 9), px(band.top + 1), px(band.height - 2));
    if (is_narrow_) {
      out.line(R"(<text class="strong haloed" x="{}" y="{}">{}{}{}</text>)", px(left_ + 3),
               px(band.top + 14), escaped(band.name),
               band.level.empty() ? "" : escaped(" (" + band.level + ")"),
               band.load.empty() ? "" : escaped(", " + band.load + " busy"));
      return;
    }
    const double middle = band.top + band.height / 2;
    const std::string y = px(middle + (band.level.empty() ? 4 : -2));
    out.line(R"(<text class="strong" y="{}">{}</text>)", y, escaped(band.name));
    if (!band.level.empty()) {
      out.line(R"(<text class="faint" y="{}">({})</text>)", px(middle + 10), escaped(band.level));
    }
    if (!band.load.empty()) {
      out.line(R"(<text class="end" x="{}" y="{}">{}</text>)", px(left_ - 12), y,
               escaped(band.load));
    }
  }

  void draw_heads(Markup& out) const {
    out.line(R"svg(<g class="heads"><g transform="translate(0 {})">)svg", px(top_));
    out.line(R"(<rect y="{}" width="{}" height="{}" fill="#fff"/>)", px(-top_), px(left_ - 6),
             px(height()));
    out.line(R"(<text class="faint" y="-6">{}</text>)", is_narrow_ ? "core" : "device");
    if (!is_narrow_) {
      out.line(R"(<text class="faint end" x="{}" y="-6">core</text>)", px(left_ - 12));
    }
    for (const GanttLayout::Band& band : layout_.bands) {
      draw_band_head(out, band);
    }
    for (const GanttLayout::Row& row : layout_.rows) {
      out.line(
          R"(<text class="end{}" x="{}" y="{}">{}</text>)", row.is_idle ? " idle" : "",
          px(left_ - 14), px(row.middle + 4),
          escaped(is_narrow_ || row.group.empty() ? row.name : row.name + " (" + row.group + ")"));
    }
    out.add("</g></g>");
  }

  void draw_time_axis(Markup& out) const {
    out.line(R"svg(<g transform="translate(0 {0})"><g class="ticks" data-span="{1:.9g}" )svg"
             R"(data-height="{0}">)",
             px(layout_.height), time_.high() / time_.unit_size());
    for (const Axis::Tick& tick : time_.ticks()) {
      out.line(R"(<path class="grid" d="M{} 4V-{}"/>)", px(time_.at(tick.value)),
               px(layout_.height));
      out.line(R"(<text class="middle" x="{}" y="16">{}</text>)", px(time_.at(tick.value)),
               tick.label);
    }
    out.line(R"(</g><line class="axis" x2="{}"/>)"
             R"(<text class="middle faint" x="{}" y="32">Time ({})</text></g>)",
             px(time_.length()), px(time_.length() / 2), time_.unit());
  }

  void draw_ends(Markup& out) const {
    double y = -6;
    for (const auto& [kind, name, time] : ends_) {
      const bool is_beyond = !fits(time, time_.high());
      const double x = is_beyond ? time_.length() : time_.at(time);
      if (!is_beyond) {
        out.line(R"(<path class="{}" d="M{} {}V{}"/>)", kind, px(x), px(y - 9), px(layout_.height));
      }
      const std::string label =
          fmt::format("{} {}{}", name, format_time(time), is_beyond ? " →" : "");
      const bool is_left = x > text_width(label) + 4;
      out.line(R"(<text class="{}-label {}" x="{}" dx="{}" y="{}">{}</text>)", kind,
               is_left ? "end" : "start", px(x), is_left ? -4 : 4, px(y), label);
      y -= end_label_height;
    }
  }

  const CheckedSchedule& plan_;
  const Model& model_;

  bool is_narrow_;
  double left_;
  std::vector<End> ends_;
  double top_;
  Axis time_;
  GanttLayout layout_;
  Markup backdrop_;
  Markup brackets_;
  Legend times_legend_;
};

void draw_in_page(Markup& out, const GanttChart& chart) {
  out.line(
      R"(<svg class="{}" viewBox="0 0 {} {}" role="group" aria-label="Gantt chart" data-walk>)",
      chart.classes(), px(chart.width()), px(chart.height()));
  chart.draw(out);
  out.add("</svg>");
}

} // namespace

std::string gantt_section(const CheckedSchedule& plan) {
  const GanttChart chart(plan, Breadth::wide);
  Markup out;
  out.add(R"(<div class="scroll">)");
  draw_in_page(out, chart);
  out.add("</div>");
  if (!chart.is_crowded()) { // The page's script swaps the two, so that names survive on a phone.
    out.add("<template>");
    draw_in_page(out, GanttChart(plan, Breadth::narrow));
    out.add("</template>");
  }
  out.add(html_legend(chart.legend()));
  return out.text();
}

std::string gantt_document(const CheckedSchedule& plan) {
  constexpr double margin = 8;

  const GanttChart chart(plan, Breadth::wide);
  constexpr int entries_in_row = 6;
  const Legend legend = chart.legend();
  Markup legend_rows;
  double bottom = chart.height();
  for (auto first = legend.begin(); first != legend.end(); bottom += 20) {
    const auto last = std::ranges::next(first, entries_in_row, legend.end());
    legend_rows.add(svg_legend({first, last}, chart.left(), bottom + 4));
    first = last;
  }
  Markup out;
  out.line(
      R"(<svg xmlns="http://www.w3.org/2000/svg" class="{0}" width="{1}" height="{2}" )"
      R"(viewBox="-{3} -{3} {1} {2}" role="img" aria-label="Gantt chart of {4}">)",
      chart.classes(), px(chart.width() + 2 * margin), px(bottom + 2 * margin), px(margin),
      escaped(plan.model().problem().name.empty() ? "a schedule" : plan.model().problem().name));
  out.line("<style>\n{}</style>", assets::chart_css);
  out.line(R"(<rect x="-{0}" y="-{0}" width="100%" height="100%" fill="#fff"/>)", px(margin));
  chart.draw(out);
  out.add(legend_rows.text());
  out.add("</svg>");
  return out.text();
}

} // namespace tercet::page
