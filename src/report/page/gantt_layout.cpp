#include "report/page/gantt_layout.hpp"

#include "model/wording.hpp"
#include "report/page/bar_labels.hpp"
#include "report/page/markup.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace tercet::page {
namespace {

constexpr double bar_height = GanttLayout::bar_height;

/// Bars so short that they would hide one another share the row's height.
void stack_short_bars(const Bars& bars) {
  constexpr std::size_t most_stacked = 4;
  Bars pile;
  const auto share_height = [&] {
    const std::size_t slots = std::min(pile.size(), most_stacked);
    for (std::size_t index = 0; index < pile.size(); ++index) {
      pile[index]->height = bar_height / static_cast<double>(slots);
      pile[index]->y += pile[index]->height * static_cast<double>(index % slots);
    }
    pile.clear();
  };
  for (GanttLayout::Bar* bar : bars) {
    if (bar->width < 2 * GanttLayout::least_width) {
      if (!pile.empty() && bar->x >= pile.back()->x + GanttLayout::least_width / 2) {
        share_height();
      }
      pile.push_back(bar);
    }
  }
  share_height();
}

class GanttLayouter {
public:
  GanttLayouter(const CheckedSchedule& plan, const Axis& time, double heading)
      : plan_(plan), model_(plan.model()), time_(time), heading_(heading) {}

  GanttLayout lay_out() && {
    layout_.is_crowded = plan_.copy_count() > GanttLayout::most_named_copies;
    add_devices();
    add_media();
    return std::move(layout_);
  }

private:
  [[nodiscard]] GanttLayout::Bar bar_of(int copy, double start, double end) const {
    const CheckedSchedule::Run& run = plan_.copies()[copy];
    return {
        .x = time_.at(start),
        .width = time_.at(end) - time_.at(start),
        .height = bar_height,
        .label = {short_name(model_.task(run.task).id) + (run.copy == Copy::replica ? "′" : "")}};
  }

  /// By device. Empty where its copies differ, and each names its own.
  [[nodiscard]] std::vector<std::string> common_levels() const {
    std::vector<std::set<std::string>> used(model_.device_count());
    for (const CheckedSchedule::Run& run : plan_.copies()) {
      used[run.device].insert(model_.level_name(run.seat));
    }
    std::vector<std::string> common(used.size());
    std::ranges::transform(used, common.begin(), [](const std::set<std::string>& levels) {
      return levels.size() == 1 ? *levels.begin() : "";
    });
    return common;
  }

  void note_marks() {
    const auto note_wait = [&](int copy, double from, double until) {
      if (time_.at(until) - time_.at(from) >= GanttLayout::least_wait) {
        layout_.bars[copy].marks.push_back({time_.at(from), time_.at(until)});
      }
    };
    for (const CheckedSchedule::Shipment& transfer : plan_.transfers()) {
      const int user = std::ranges::min(transfer.receivers);
      note_wait(transfer.sender, plan_.copies()[transfer.sender].finish,
                transfer.hops.front().start);
      note_wait(user, transfer.hops.back().arrival, plan_.copies()[user].start);
    }
    for (int copy = 0; copy < plan_.copy_count(); ++copy) {
      const Task& task = model_.task(plan_.copies()[copy].task);
      for (const double moment : {task.release, task.deadline.value_or(0)}) {
        if (moment > 0 && fits(moment, time_.high())) {
          layout_.bars[copy].marks.push_back({time_.at(moment), time_.at(moment)});
        }
      }
    }
  }

  void add_devices() {
    constexpr int most_cores_with_idle_rows = 24;
    layout_.bars.resize(plan_.copies().size());
    const std::vector<std::string> levels = common_levels();
    std::vector<Bars> by_core(model_.core_count());
    for (int copy = 0; copy < plan_.copy_count(); ++copy) {
      const CheckedSchedule::Run& run = plan_.copies()[copy];
      GanttLayout::Bar& bar = layout_.bars[copy] = bar_of(copy, run.start, run.finish);
      if (const std::string level = model_.level_name(run.seat); level != levels[run.device]) {
        bar.label.text += " (" + short_name(level) + ")";
      }
      bar.receives =
          std::ranges::any_of(plan_.inputs(copy), [](const CheckedSchedule::Input& input) {
            return input.transfer != CheckedSchedule::no_transfer;
          });
      by_core[run.core].push_back(&bar);
    }
    note_marks();
    int last_device = -1;
    for (int core = 0; core < model_.core_count(); ++core) {
      if (by_core[core].empty() && model_.core_count() > most_cores_with_idle_rows) {
        continue;
      }
      const int device = model_.device_of(core);
      if (std::exchange(last_device, device) != device) {
        add_band(model_.device(device).id, device_class(device));
        layout_.bands.back().level = short_name(levels[device]);
      }
      const int place = core - model_.first_core(device);
      add_row({.name = std::to_string(place + 1),
               .group = short_name(model_.device(device).cores[place].group)},
              by_core[core]);
    }
  }

  void add_media() {
    std::vector<double> busy(model_.media().size());
    for (int transfer = 0; transfer < std::ssize(plan_.transfers()); ++transfer) {
      const CheckedSchedule::Shipment& shipment = plan_.transfers()[transfer];
      for (int hop = 0; hop < std::ssize(shipment.hops); ++hop) {
        const CheckedSchedule::TimedHop& timed = shipment.hops[hop];
        if (timed.hop.medium != no_medium && timed.sent > timed.start) {
          layout_.hop_bars.push_back(
              {transfer, hop, bar_of(shipment.sender, timed.start, timed.sent)});
          busy[timed.hop.medium] += timed.sent - timed.start;
        }
      }
    }
    std::ranges::stable_sort(layout_.hop_bars, {}, [](const auto& one) { return one.bar.x; });
    std::vector<Bars> by_medium(busy.size());
    for (auto& [transfer, hop, bar] : layout_.hop_bars) {
      by_medium[plan_.transfers()[transfer].hops[hop].hop.medium].push_back(&bar);
    }
    const double span = model_.has_period() ? model_.period() : plan_.latency();
    for (std::size_t medium = 0; medium < busy.size(); ++medium) {
      add_band(model_.media()[medium], "medium");
      layout_.bands.back().load = format_percent(busy[medium] > 0 ? busy[medium] / span : 0);
      add_row({}, by_medium[medium]);
    }
  }

  void add_band(const std::string& name, std::string colour) {
    layout_.bands.push_back(
        {.name = short_name(name), .colour = std::move(colour), .top = layout_.height});
    layout_.height += heading_;
  }

  void add_row(GanttLayout::Row row, const Bars& bars) {
    row.top = layout_.height;
    row.is_idle = bars.empty();
    row.height = row.is_idle ? label_line_height + 1 : bar_height + 2 * row_padding;
    row.middle = row.top + row.height / 2;
    for (GanttLayout::Bar* bar : bars) {
      bar->top = row.top + row_padding;
      bar->y = bar->top;
    }
    stack_short_bars(bars);
    row.height +=
        label_line_height *
        label_row(bars, row.middle, time_.length() + GanttLayout::right_margin, layout_.is_crowded);
    layout_.height += row.height;
    layout_.bands.back().height = layout_.height - layout_.bands.back().top;
    layout_.rows.push_back(std::move(row));
  }

  const CheckedSchedule& plan_;
  const Model& model_;
  const Axis& time_;
  double heading_;
  GanttLayout layout_;
};

} // namespace

GanttLayout lay_out_gantt(const CheckedSchedule& plan, const Axis& time, double heading) {
  return GanttLayouter(plan, time, heading).lay_out();
}

} // namespace tercet::page
