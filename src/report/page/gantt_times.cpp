#include "report/page/gantt_times.hpp"

#include "model/wording.hpp"
#include "report/findings/repeats.hpp"
#include "schedule/plan.hpp"

namespace tercet::page {
namespace {

class GanttTimes {
public:
  GanttTimes(Markup& behind, Markup& in_front, const CheckedSchedule& plan,
             const GanttLayout& layout, const Axis& time)
      : behind_(behind), in_front_(in_front), plan_(plan), model_(plan.model()), layout_(layout),
        time_(time) {}

  Legend draw() {
    Legend legend;
    if (model_.period() < time_.high()) {
      draw_other_runs();
      legend.push_back(
          {R"(<line class="other-run" x1="1" x2="21" y1="7" y2="7" style="stroke-width:12"/>)",
           "other runs"});
    }
    if (draw_windows(false)) {
      legend.push_back({R"(<path class="release" d="M8 1h-4v12h4m-4-1h17"/>)", "release"});
    }
    if (draw_windows(true)) {
      legend.push_back({R"(<path class="due" d="M14 1h4v12h-4m4-1H1"/>)", "task’s deadline"});
    }
    if (model_.overruns() > 0 && draw_worst_ends()) {
      legend.push_back({R"(<path class="late" d="M1 7h19m0-5v10"/>)", "latest end"});
    }
    return legend;
  }

private:
  void draw_other_runs() {
    constexpr double most_marks = 4000;
    constexpr double most_runs = 60;
    const double runs = time_.high() / model_.period();
    const auto draw = [&](Range pixels, double y) {
      behind_.line(R"(<line class="other-run" x1="{0}" x2="{1}" y1="{2}" y2="{2}"/>)",
                   px(pixels.low), px(std::max(pixels.high - 0.6, pixels.low + 0.6)), px(y));
    };
    if (runs > most_runs ||
        runs * static_cast<double>(layout_.bars.size() + layout_.hop_bars.size()) > most_marks) {
      for (const GanttLayout::Row& row : layout_.rows) {
        if (!row.is_idle) { // Too many to tell apart.
          draw({0, time_.length()}, row.middle);
        }
      }
      return;
    }
    const double period = time_.at(model_.period());
    for (int run = 2; run < runs; ++run) {
      behind_.line(R"(<path class="period" d="M{} 0V{}"/>)", px(run * period), px(layout_.height));
    }
    const auto repeat = [&](const GanttLayout::Bar& bar) {
      for_each_repeat({bar.x, bar.x + bar.width}, period, time_.length(),
                      [&](Range pixels) { draw(pixels, bar.top + GanttLayout::bar_height / 2); });
    };
    std::ranges::for_each(layout_.bars, repeat);
    std::ranges::for_each(layout_.hop_bars, repeat, &GanttLayout::HopBar::bar);
  }

  /// A bracket, tied to its copy by a line under the row.
  bool draw_windows(bool deadlines) {
    bool has_drawn = false;
    for (int copy = 0; copy < plan_.copy_count(); ++copy) {
      const Task& task = model_.task(plan_.copies()[copy].task);
      const double moment = deadlines ? task.deadline.value_or(unlimited) : task.release;
      if (!(deadlines ? fits(moment, time_.high()) : moment > 0)) {
        continue;
      }
      const GanttLayout::Bar& bar = layout_.bars[copy];
      const double bottom = bar.top + GanttLayout::bar_height + 2;
      in_front_.line(
          R"(<g class="{0}">{1}<path d="M{2} {3}m{4} 0h{5}V{6}h{4}"/>)"
          R"(<line x1="{2}" x2="{7}" y1="{6}" y2="{6}"/></g>)",
          deadlines ? "due" : "release",
          tooltip({task.id, (deadlines ? "deadline " : "release ") + format_time(moment)}),
          px(time_.at(moment)), px(bar.top - 2), deadlines ? -4 : 4, deadlines ? 4 : -4, px(bottom),
          px(deadlines ? bar.x + bar.width : bar.x));
      has_drawn = true;
    }
    return has_drawn;
  }

  /// Of the copies whose ends are promised: those of exits, and of tasks with a deadline.
  bool draw_worst_ends() {
    const Plan steps(model_, plan_.schedule());
    const std::vector<double> ends = steps.worst_ends(model_.overruns());
    bool has_drawn = false;
    for (int copy = 0; copy < plan_.copy_count(); ++copy) {
      const CheckedSchedule::Run& run = plan_.copies()[copy];
      const Task& task = model_.task(run.task);
      const double end = ends[steps.step_of({run.task, static_cast<int>(run.copy)})];
      if ((model_.is_exit(run.task) || task.deadline) && !fits(end, run.finish)) {
        behind_.line(
            R"(<g class="late">{0}<line x1="{1}" x2="{2}" y1="{3}" y2="{3}"/><path d="M{2} {3}m0-3v9"/></g>)",
            tooltip({task.id, "ends by " + format_time(end) + " at worst"}),
            px(time_.at(run.finish)), px(time_.at(end)), px(layout_.bars[copy].top));
        has_drawn = true;
      }
    }
    return has_drawn;
  }

  Markup& behind_;
  Markup& in_front_;
  const CheckedSchedule& plan_;
  const Model& model_;
  const GanttLayout& layout_;
  const Axis& time_;
};

} // namespace

Legend draw_gantt_times(Markup& behind, Markup& in_front, const CheckedSchedule& plan,
                        const GanttLayout& layout, const Axis& time) {
  return GanttTimes(behind, in_front, plan, layout, time).draw();
}

} // namespace tercet::page
