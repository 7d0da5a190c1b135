#include "model/wording.hpp"
#include "report/page/legend.hpp"
#include "report/page/markup.hpp"
#include "report/page/sections.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace tercet::page {
namespace {

/// One row for each task, on a scale of nines: 0.999 has three.
class ReliabilityChart {
public:
  explicit ReliabilityChart(const CheckedSchedule& plan) : plan_(plan), model_(plan.model()) {
    Range nines{unlimited, 0};
    for (int task = 0; task < model_.task_count(); ++task) {
      for (const double failure : {plan.failure(task), primary_failure(task), allowed(task)}) {
        if (failure > 0 && failure < 1) {
          nines = {std::min(nines.low, nines_of(failure)), std::max(nines.high, nines_of(failure))};
        }
      }
    }
    can_fail_ = nines.low != unlimited;
    fewest_ = can_fail_ ? static_cast<int>(nines.low) : 0;
    most_ = static_cast<int>(nines.high) + 1;
  }

  /// Whether there is anything to show: a task that may fail, or that has a threshold.
  [[nodiscard]] bool is_useful() const { return can_fail_; }

  void draw_rows(Markup& out, const std::vector<int>& tasks) const {
    out.line(R"(<div class="nines" style="--decades:{}" role="group" )"
             R"(aria-label="Reliability of each task" data-walk>)",
             most_ - fewest_);
    out.add(R"(<div class="head"><span>nines</span><svg class="tercet" aria-hidden="true">)");
    for (int nines = fewest_; nines <= most_; nines += 1 + (most_ - fewest_) / 9) {
      out.line(R"(<text class="middle faint" x="{}" y="12">{}</text>)", at(std::pow(10, -nines)),
               nines);
    }
    out.add("</svg><span>reliability</span></div>");
    for (const int task : tasks) {
      draw_row(out, task);
    }
    out.add("</div>");
  }

  /// How much of the failure probability that its threshold allows a task uses.
  [[nodiscard]] double strain(int task) const {
    return plan_.failure(task) > 0 ? plan_.failure(task) / allowed(task) : 0;
  }

private:
  static double nines_of(double failure) { return std::min(-std::log10(failure), 30.0); }

  [[nodiscard]] double allowed(int task) const { return 1 - model_.task(task).min_reliability; }
  [[nodiscard]] double primary_failure(int task) const {
    return model_.failure(task, plan_.schedule()[task].seats.primary);
  }
  [[nodiscard]] std::string at(double failure) const {
    return px(100 * std::clamp((nines_of(failure) - fewest_) / (most_ - fewest_), 0.0, 1.0)) + "%";
  }

  void draw_row(Markup& out, int task) const {
    const Placement cores = plan_.schedule()[task].seats;
    const bool has_replica = cores.replica != no_core;
    const bool has_threshold = allowed(task) < 1;
    const std::string reliability = format_reliability(plan_.failure(task));
    const std::string end = at(plan_.failure(task));
    std::string marks = tooltip(
        {model_.task(task).id, "reliability " + reliability,
         has_replica ? "primary alone " + format_reliability(primary_failure(task)) : "",
         has_threshold ? fmt::format("threshold {}", model_.task(task).min_reliability) : ""});
    if (has_threshold) {
      marks += fmt::format(R"(<rect class="too-low" width="{0}" y="3" height="14"/>)"
                           R"(<line class="threshold" x1="{0}" x2="{0}" y1="3" y2="17"/>)",
                           at(allowed(task)));
    }
    if (has_replica) {
      marks += fmt::format(R"(<line class="gain" x1="{0}" x2="{1}" y1="10" y2="10"/>)"
                           R"(<circle class="ring" cx="{0}" cy="10" r="3.3"/>)",
                           at(primary_failure(task)), end);
    }
    out.line(R"(<div data-task="{}"><span>{}</span><svg class="tercet {}">{})"
             R"(<circle class="stripe" cx="{}" cy="10" r="4"/></svg><span>{}</span></div>)",
             task, escaped(model_.task(task).id), device_class(model_.device_of(cores.primary)),
             marks, end, reliability);
  }

  const CheckedSchedule& plan_;
  const Model& model_;
  bool can_fail_ = false;
  int fewest_ = 0;
  int most_ = 1;
};

} // namespace

std::string reliability_section(const CheckedSchedule& plan) {
  constexpr int most_in_file_order = 50;
  constexpr int tightest_shown = 20;
  const ReliabilityChart chart(plan);
  if (!chart.is_useful()) {
    return fmt::format(R"(<p class="note">{}</p>)"
                       "\n",
                       plan.figures().log_reliability == 0 ? "No task can fail where it runs."
                                                           : "Some task is certain to fail.");
  }
  std::vector<int> tasks(plan.model().task_count());
  std::iota(tasks.begin(), tasks.end(), 0);
  Markup out;
  if (std::ssize(tasks) <= most_in_file_order) {
    chart.draw_rows(out, tasks);
  } else {
    std::ranges::stable_sort(tasks, std::greater<>(), [&](int task) { return chart.strain(task); });
    out.line(R"(<p class="note">The {} tasks nearest to their thresholds.</p>)", tightest_shown);
    chart.draw_rows(out, {tasks.begin(), tasks.begin() + tightest_shown});
    out.line("<details><summary>The other {}</summary>", tasks.size() - tightest_shown);
    chart.draw_rows(out, {tasks.begin() + tightest_shown, tasks.end()});
    out.add("</details>");
  }
  out.add(html_legend(
      {{R"(<circle class="stripe sample" cx="14" cy="7" r="4"/>)", "task"},
       {R"(<circle class="ring sample" cx="14" cy="7" r="3.3"/>)", "its primary alone"},
       {R"(<rect class="too-low" x="2" width="16" height="14"/><path class="threshold" d="M18 0v14"/>)",
        "threshold"}}));
  return out.text();
}

} // namespace tercet::page
