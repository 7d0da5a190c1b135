#include "report/page/critical_chain.hpp"
#include "report/page/device_dots.hpp"
#include "report/page/graph_layout.hpp"
#include "report/page/legend.hpp"
#include "report/page/markup.hpp"
#include "report/page/sections.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace tercet::page {
namespace {

/// A small workflow is drawn downwards as named boxes, and a large one rightwards as dots.
class WorkflowChart {
public:
  explicit WorkflowChart(const CheckedSchedule& plan)
      : plan_(plan), model_(plan.model()), critical_tasks_(model_.task_count()) {
    const CriticalChain chain(plan);
    for (int copy = 0; copy < plan.copy_count(); ++copy) {
      const int task = plan.copies()[copy].task;
      critical_tasks_[task] = critical_tasks_[task] || chain.has(copy);
      for (const CheckedSchedule::Input& input : plan.inputs(copy)) {
        if (chain.joins(input.sender, copy)) {
          critical_arcs_.emplace(plan.copies()[input.sender].task, task);
        }
      }
    }
  }

  /// Returns whether it drew dots.
  bool draw(Markup& out) const {
    constexpr int most_boxes = 60;
    constexpr double widest_drawing = 1400;
    constexpr double box_gap = 14;
    if (model_.task_count() <= most_boxes) {
      std::vector<double> sizes(model_.task_count());
      for (int task = 0; task < model_.task_count(); ++task) {
        sizes[task] = box_width(task) + box_gap;
      }
      if (const GraphLayout layout = lay_out_graph(model_, sizes, 12);
          layout.breadth <= widest_drawing) {
        draw_boxes(out, layout);
        return false;
      }
    }
    draw_dots(out, lay_out_graph(model_, std::vector<double>(model_.task_count(), 1), 0));
    return true;
  }

  [[nodiscard]] Legend legend(bool has_dots) const {
    std::set<int> devices;
    for (const CheckedSchedule::Run& run : plan_.copies()) {
      devices.insert(run.device);
    }
    Legend legend;
    for (const int device : devices) {
      const std::string mark =
          has_dots ? device_dot(device, "stripe", 14, 7, 5)
                   : fmt::format(
                         R"(<rect class="stripe {}" x="9" y="1" width="12" height="12" rx="2"/>)",
                         device_class(device));
      legend.push_back({fmt::format(R"(<g data-device="{}">{}</g>)", device, mark),
                        escaped(short_name(model_.device(device).id))});
    }
    if (plan_.copy_count() > model_.task_count()) {
      legend.push_back(
          {has_dots
               ? R"(<circle class="ring sample" cx="14" cy="7" r="5.5"/>)"
                 R"(<circle class="stripe sample" cx="14" cy="7" r="3.5"/>)"
               : R"(<rect class="box behind sample" x="6" y="4" width="15" height="9" rx="2"/>)"
                 R"(<rect class="ring sample" x="3" y="1" width="15" height="9" rx="2"/>)",
           "with a replica"});
    }
    legend.push_back({R"(<path class="arc critical" d="M2 7h20"/>)", "critical path"});
    return legend;
  }

private:
  static constexpr double box_height = 32;
  static constexpr double layer_pitch = 56;

  /// Leaves room for any placement, so that the drawing holds still from one point to the next.
  [[nodiscard]] double box_width(int task) const {
    double device = 0;
    for (const Device& candidate : model_.problem().devices) {
      device = std::max(device, text_width(short_name(candidate.id)));
    }
    return std::max(text_width(short_name(model_.task(task).id)), 1.8 * device + 14) + 14;
  }

  [[nodiscard]] int device_of(int task, int copy) const {
    return model_.device_of(plan_.schedule()[task].seats.seat(copy));
  }
  [[nodiscard]] bool has_replica(int task) const {
    return plan_.schedule()[task].seats.replica != no_core;
  }
  [[nodiscard]] const char* arc_class(const Arc& arc) const {
    return critical_arcs_.contains({arc.parent, arc.child}) ? "arc critical" : "arc";
  }

  void open_node(Markup& out, int task) const {
    const Placement cores = plan_.schedule()[task].seats;
    out.line(R"(<g class="node{}" data-task="{}" data-on="{} {}">{})",
             critical_tasks_[task] ? " critical" : "", task, device_of(task, 0),
             device_of(task, has_replica(task) ? 1 : 0),
             tooltip({model_.task(task).id, "on " + model_.core_name(cores.primary),
                      has_replica(task) ? "replica on " + model_.core_name(cores.replica) : ""}));
  }

  void draw_boxes(Markup& out, const GraphLayout& layout) const {
    out.line(R"(<div class="scroll"><svg class="tercet boxes" viewBox="0 -2 {0} {1}" )"
             R"(style="--width:{0}px" role="group" aria-label="Workflow" data-walk>)",
             px(layout.breadth), px((layout.layer_count - 1) * layer_pitch + box_height + 9));
    for (std::size_t number = 0; number < model_.arcs().size(); ++number) {
      const Arc& arc = model_.arcs()[number];
      out.line(R"(<path class="{}" d="{}"/>)", arc_class(arc),
               arc_path(layout.tasks[arc.parent], layout.bends[number], layout.tasks[arc.child]));
    }
    for (const int task : model_.topological_order()) {
      draw_box(out, task, layout.tasks[task]);
    }
    out.add("</svg></div>");
  }

  static std::string arc_path(GraphLayout::Spot from, std::vector<GraphLayout::Spot> spots,
                              GraphLayout::Spot to) {
    constexpr double half_gap = (layer_pitch - box_height) / 2;
    spots.push_back(to);
    std::string path = "M" + px(from.across) + " " + px(from.layer * layer_pitch);
    for (const GraphLayout::Spot& spot : spots) {
      path += fmt::format("v{0}c0 {1} {2} {1} {2} {3}", px(box_height), px(half_gap),
                          px(spot.across - from.across), px(2 * half_gap));
      from = spot;
    }
    return path;
  }

  /// A replica is a second box, behind the primary's.
  void draw_box(Markup& out, int task, GraphLayout::Spot spot) const {
    const double width = box_width(task);
    const double top = spot.layer * layer_pitch;
    std::string devices;
    open_node(out, task);
    for (int copy = has_replica(task) ? 1 : 0; copy >= 0; --copy) {
      const std::string box = fmt::format(R"(x="{}" y="{}" width="{}" height="{}" rx="4")",
                                          px(spot.across - width / 2 + 4 * copy),
                                          px(top + 4 * copy), px(width), box_height);
      out.line(R"(<rect fill="#fff" {0}/><rect class="{1} {2}" {0}/>)", box,
               copy == 0 ? "box" : "box behind", device_class(device_of(task, copy)));
      devices.insert(0, (copy == 0 ? "" : " + ") +
                            short_name(model_.device(device_of(task, copy)).id));
    }
    out.line(R"(<text class="middle" x="{0}" y="{1}">{2}</text>)"
             R"(<text class="middle small" x="{0}" y="{3}">{4}</text></g>)",
             px(spot.across), px(top + 14), escaped(short_name(model_.task(task).id)), px(top + 26),
             escaped(devices));
  }

  /// A replica is a ring around the primary's dot.
  void draw_dots(Markup& out, const GraphLayout& layout) const {
    // Shapes need more room than colours do.
    const bool has_shapes = std::ssize(model_.problem().devices) > devices_per_shape;
    const double width = has_shapes ? std::clamp(13.0 * layout.layer_count, 1000.0, 3000.0) : 1000;
    const double pitch = std::clamp((has_shapes ? 1800 : 640) / layout.breadth, 1.0, 16.0);
    const double radius = std::clamp(std::min(pitch, width / layout.layer_count) / 3.4, 1.6, 4.5);
    const auto x = [&](int task) {
      return width * (layout.tasks[task].layer + 0.5) / layout.layer_count;
    };
    const auto y = [&](int task) { return 4 + pitch * layout.tasks[task].across; };
    out.line(R"(<div class="scroll"><svg class="tercet dots" viewBox="0 0 {0} {1}" )"
             R"(style="--width:{0}px" role="group" aria-label="Workflow" data-walk>)",
             width, px(pitch * layout.breadth + 8));
    for (const Arc& arc : model_.arcs()) {
      out.line(R"(<path class="{}" d="M{} {}L{} {}"/>)", arc_class(arc), px(x(arc.parent)),
               px(y(arc.parent)), px(x(arc.child)), px(y(arc.child)));
    }
    for (const int task : model_.topological_order()) {
      open_node(out, task);
      if (has_replica(task)) {
        out.add(device_dot(device_of(task, 1), "ring", x(task), y(task), radius + 1.8));
      }
      out.add(device_dot(device_of(task, 0), "stripe", x(task), y(task), radius) + "</g>");
    }
    out.add("</svg></div>");
  }

  const CheckedSchedule& plan_;
  const Model& model_;
  std::vector<bool> critical_tasks_;
  std::set<std::pair<int, int>> critical_arcs_;
};

} // namespace

std::string workflow_section(const CheckedSchedule& plan) {
  const WorkflowChart chart(plan);
  Markup out;
  const bool has_dots = chart.draw(out);
  out.add(html_legend(chart.legend(has_dots)));
  return out.text();
}

} // namespace tercet::page
