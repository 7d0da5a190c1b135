#include "model/wording.hpp"
#include "report/page/assets.hpp"
#include "report/page/gantt_marks.hpp"
#include "report/page/legend.hpp"
#include "report/page/markup.hpp"
#include "report/page/sections.hpp"

#include <algorithm>

namespace tercet::page {
namespace {

/// A narrow chart is for a phone. Its devices are named above their rows, which leaves the width to
/// the bars.
enum class Breadth { wide, narrow };

class GanttChart {
public:
  GanttChart(const CheckedSchedule& plan, Breadth breadth)
      : plan_(plan), model_(plan.model()), is_narrow_(breadth == Breadth::narrow),
        left_(is_narrow_ ? 28 : heads_width(plan.model())),
        top_(model_.deadline() == unlimited ? 20 : 34),
        time_(Measure::time, {0, shown_time(plan)}, width() - left_ - GanttLayout::right_margin,
              90),
        layout_(lay_out_gantt(plan, time_, is_narrow_ ? heading_height : 0)) {}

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
    draw_gantt_marks(out, plan_, layout_, time_);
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
    return legend;
  }

private:
  static constexpr double heading_height = 17;

  static double heads_width(const Model& model) {
    double widest = 0;
    for (const Device& device : model.problem().devices) {
      widest = std::max(widest, 1.1 * text_width(short_name(device.id)));
    }
    return std::max(widest, 30.0) + 46;
  }

  /// A far deadline would squeeze the schedule into a corner.
  static double shown_time(const CheckedSchedule& plan) {
    const double latency = plan.figures().latency;
    const double deadline = plan.model().deadline();
    return deadline <= 1.5 * latency ? std::max(deadline, latency) : latency;
  }

  /// Visits each device that has rows, with their top and their height.
  template <class Visit> void for_each_device(Visit visit) const {
    for (auto first = layout_.rows.begin(); first != layout_.rows.end();) {
      const int device = model_.device_of(first->core);
      const auto next = std::find_if(first, layout_.rows.end(), [&](const GanttLayout::Row& row) {
        return model_.device_of(row.core) != device;
      });
      const double heading = is_narrow_ ? heading_height : 0;
      const double top = first->top - heading;
      visit(device, top, (next == layout_.rows.end() ? layout_.height : next->top - heading) - top);
      first = next;
    }
  }

  void draw_bands(Markup& out) const {
    for_each_device([&](int device, double top, double height) {
      out.line(R"(<rect class="band {}" y="{}" width="{}" height="{}"/>)", device_class(device),
               px(top + 1), px(time_.length()), px(height - 2));
    });
  }

  void draw_heads(Markup& out) const {
    out.line(R"svg(<g class="heads"><g transform="translate(0 {})">)svg", px(top_));
    out.line(R"(<rect y="{}" width="{}" height="{}" fill="#fff"/>)", px(-top_), px(left_ - 6),
             px(height()));
    out.line(R"(<text class="faint" y="-6">{}</text>)", is_narrow_ ? "core" : "device");
    if (!is_narrow_) {
      out.line(R"(<text class="faint end" x="{}" y="-6">core</text>)", px(left_ - 12));
    }
    for_each_device([&](int device, double top, double height) {
      out.line(R"(<rect class="stripe {}" x="{}" y="{}" width="3" height="{}"/>)",
               device_class(device), px(left_ - 9), px(top + 1), px(height - 2));
      out.line(R"(<text class="strong" x="{}" y="{}">{}</text>)", is_narrow_ ? px(left_ + 3) : "0",
               px(top + (is_narrow_ ? 14 : height / 2 + 4)),
               escaped(short_name(model_.device(device).id)));
    });
    for (const GanttLayout::Row& row : layout_.rows) {
      out.line(R"(<text class="end{}" x="{}" y="{}">{}</text>)", row.is_idle ? " idle" : "",
               px(left_ - 14), px(row.middle + 4),
               row.core - model_.first_core(model_.device_of(row.core)) + 1);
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
    const auto draw_end = [&](std::string_view name, double time, double y) {
      const bool is_beyond = !fits(time, time_.high());
      const double x = is_beyond ? time_.length() : time_.at(time);
      if (!is_beyond) {
        out.line(R"(<path class="{}" d="M{} {}V{}"/>)", name, px(x), px(y - 9), px(layout_.height));
      }
      out.line(R"(<text class="{0}-label {1}" x="{2}" dx="{3}" y="{4}">{0} {5}{6}</text>)", name,
               x > 0 ? "end" : "start", px(x), x > 0 ? -4 : 4, px(y), format_time(time),
               is_beyond ? " →" : "");
    };
    draw_end("latency", plan_.figures().latency, -6);
    if (model_.deadline() != unlimited) {
      draw_end("deadline", model_.deadline(), -20);
    }
  }

  const CheckedSchedule& plan_;
  const Model& model_;

  bool is_narrow_;
  double left_;
  double top_;
  Axis time_;
  GanttLayout layout_;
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
  constexpr double legend_height = 20;
  const GanttChart chart(plan, Breadth::wide);
  Markup out;
  out.line(
      R"(<svg xmlns="http://www.w3.org/2000/svg" class="{0}" width="{1}" height="{2}" )"
      R"(viewBox="-{3} -{3} {1} {2}" role="img" aria-label="Gantt chart of {4}">)",
      chart.classes(), px(chart.width() + 2 * margin),
      px(chart.height() + legend_height + 2 * margin), px(margin),
      escaped(plan.model().problem().name.empty() ? "a schedule" : plan.model().problem().name));
  out.line("<style>\n{}</style>", assets::chart_css);
  out.line(R"(<rect x="-{0}" y="-{0}" width="100%" height="100%" fill="#fff"/>)", px(margin));
  chart.draw(out);
  out.add(svg_legend(chart.legend(), chart.left(), chart.height() + 4));
  out.add("</svg>");
  return out.text();
}

} // namespace tercet::page
