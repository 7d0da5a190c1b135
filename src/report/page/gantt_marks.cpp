#include "report/page/gantt_marks.hpp"

#include "model/wording.hpp"
#include "report/page/bar_labels.hpp"
#include "report/page/critical_chain.hpp"

namespace tercet::page {
namespace {

class GanttMarks {
public:
  GanttMarks(const CheckedSchedule& plan, const GanttLayout& layout, const Axis& time)
      : plan_(plan), model_(plan.model()), layout_(layout), time_(time), chain_(plan) {}

  void draw(Markup& out) const {
    draw_transfers(out, false);
    draw_transfers(out, true);
    draw_copies(out);
    for (const GanttLayout::HopBar& hop : layout_.hop_bars) {
      draw_hop(out, hop);
    }
    for (int copy = 0; copy < plan_.copy_count(); ++copy) {
      const CheckedSchedule::Run& run = plan_.copies()[copy];
      draw_label(out, layout_.bars[copy], run, run.finish == run.start);
    }
    for (const GanttLayout::HopBar& hop : layout_.hop_bars) {
      draw_label(out, hop.bar, plan_.copies()[plan_.transfers()[hop.transfer].sender], false);
    }
  }

private:
  void draw_transfers(Markup& out, bool critical) const {
    for (int transfer = 0; transfer < std::ssize(plan_.transfers()); ++transfer) {
      if (chain_.has_transfer(transfer) == critical) {
        draw_transfer(out, plan_.transfers()[transfer], critical);
      }
    }
  }

  /// A shared transfer points at the first copy to use it.
  void draw_transfer(Markup& out, const CheckedSchedule::Shipment& transfer, bool critical) const {
    const int first_user = std::ranges::min(transfer.receivers);
    const GanttLayout::Bar& sender = layout_.bars[transfer.sender];
    const GanttLayout::Bar& receiver = layout_.bars[first_user];
    const double start = time_.at(transfer.hops.front().start);
    const double arrival = time_.at(transfer.hops.back().arrival);
    const auto wait = [](double from, double until, double y) {
      return until - from < GanttLayout::least_wait
                 ? ""
                 : fmt::format(R"(<line class="wait" x1="{0}" y1="{1}" x2="{2}" y2="{1}"/>)",
                               px(from), px(y), px(until));
    };
    out.line(R"(<g class="transfer{}" data-from="{}" data-to="{}">{})", critical ? " critical" : "",
             plan_.copies()[transfer.sender].task, plan_.copies()[first_user].task,
             details_of(transfer));
    out.line(R"(<line x1="{}" y1="{}" x2="{}" y2="{}"/>{}{}</g>)", px(start), px(sender.middle()),
             px(arrival), px(receiver.middle()),
             wait(sender.x + sender.width, start, sender.middle()),
             wait(arrival, receiver.x, receiver.middle()));
  }

  /// In the colour of the copy whose data it is.
  void draw_hop(Markup& out, const GanttLayout::HopBar& hop) const {
    const CheckedSchedule::Shipment& transfer = plan_.transfers()[hop.transfer];
    const CheckedSchedule::Run& sender = plan_.copies()[transfer.sender];
    out.line(R"(<g class="hop bar {}{}{}" data-task="{}">{})", device_class(sender.device),
             sender.copy == Copy::replica ? " replica" : "",
             chain_.has_transfer(hop.transfer) ? " critical" : "", sender.task,
             details_of(transfer));
    draw_bar(out, hop.bar);
  }

  /// Short copies go on top, since they are drawn wider than they are.
  void draw_copies(Markup& out) const {
    for (const bool is_short : {false, true}) {
      for (int copy = 0; copy < plan_.copy_count(); ++copy) {
        if ((layout_.bars[copy].width < GanttLayout::least_width) == is_short) {
          draw_copy(out, copy);
        }
      }
    }
  }

  void draw_copy(Markup& out, int copy) const {
    const CheckedSchedule::Run& run = plan_.copies()[copy];
    const GanttLayout::Bar& bar = layout_.bars[copy];
    out.line(R"(<g class="copy bar {}{}{}" data-task="{}">{})", device_class(run.device),
             run.copy == Copy::replica ? " replica" : "", chain_.has(copy) ? " critical" : "",
             run.task, details_of(copy));
    if (run.finish == run.start) {
      out.line(R"(<path class="instant" d="M{0} {1}l5 {2}l-5 {2}l-5 -{2}z"/></g>)", px(bar.x),
               px(bar.y), px(bar.height / 2));
      return;
    }
    draw_bar(out, bar);
  }

  static void draw_bar(Markup& out, const GanttLayout::Bar& bar) {
    // The page's script needs to know what the bar would be if it were wide enough.
    std::string whole =
        bar.width < bar.drawn_width() ? fmt::format(R"( data-width="{:.3g}")", bar.width) : "";
    if (bar.height < GanttLayout::bar_height) {
      whole += fmt::format(R"( data-top="{}")", px(bar.top));
    }
    out.line(R"(<rect x="{}" y="{}" width="{}" height="{}" rx="1.5"{}/></g>)", px(bar.x), px(bar.y),
             px(bar.drawn_width()), px(bar.height), whole);
  }

  [[nodiscard]] std::string name_of(const CheckedSchedule::Run& run) const {
    return model_.task(run.task).id + (run.copy == Copy::replica ? " (replica)" : "");
  }

  [[nodiscard]] std::string details_of(int copy) const {
    const CheckedSchedule::Run& run = plan_.copies()[copy];
    const Task& task = model_.task(run.task);
    const std::string level = model_.level_name(run.seat);
    return tooltip(
        {name_of(run),
         fmt::format("{} on {}{}{}", format_time(model_.time(run.task, run.seat)),
                     model_.core_name(run.core), level.empty() ? "" : " at level " + level,
                     task.needs.empty() ? "" : ", using " + task.needs),
         fmt::format("from {} to {}", format_time(run.start), format_time(run.finish)),
         join_with({task.release > 0 ? "release " + format_time(task.release) : "",
                    task.deadline ? "deadline " + format_time(*task.deadline) : ""},
                   ", "),
         fmt::format("{}, reliability {}", format_energy(model_.energy(run.task, run.seat)),
                     format_reliability(model_.failure(run.task, run.seat))),
         chain_.has(copy) ? "on the critical path" : ""});
  }

  [[nodiscard]] std::string details_of(const CheckedSchedule::Shipment& transfer) const {
    const CheckedSchedule::Run& sender = plan_.copies()[transfer.sender];
    const auto others = transfer.receivers.size() - 1;
    const double joules =
        transfer.data * model_.routes().joules_per_byte(sender.device, transfer.hops.back().hop.to);
    std::vector<std::string> lines{
        name_of(sender) + " → " + name_of(plan_.copies()[std::ranges::min(transfer.receivers)]) +
            (others > 0 ? " and " + count_of(others, "other") : ""),
        fmt::format("{} in {}, for {}", format_size(transfer.data),
                    format_time(transfer.hops.back().arrival - transfer.hops.front().start),
                    format_energy(joules))};
    for (const auto& [hop, start, sent, arrival] : transfer.hops) {
      lines.push_back(
          fmt::format("{} → {}{}: {} to {}", model_.device(hop.from).id, model_.device(hop.to).id,
                      hop.medium == no_medium ? "" : " on " + model_.media()[hop.medium],
                      format_time(start), format_time(arrival)));
    }
    return tooltip(lines);
  }

  /// `run` gives the bar its colour.
  static void draw_label(Markup& out, const GanttLayout::Bar& bar, const CheckedSchedule::Run& run,
                         bool is_instant) {
    draw_bar_label(out, bar,
                   run.copy == Copy::primary ? "on-" + device_class(run.device) : "on-replica",
                   is_instant);
  }

  const CheckedSchedule& plan_;
  const Model& model_;
  const GanttLayout& layout_;
  const Axis& time_;
  CriticalChain chain_;
};

} // namespace

void draw_gantt_marks(Markup& out, const CheckedSchedule& plan, const GanttLayout& layout,
                      const Axis& time) {
  GanttMarks(plan, layout, time).draw(out);
}

} // namespace tercet::page
