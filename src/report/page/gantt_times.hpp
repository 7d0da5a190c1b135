#pragma once

#include "report/page/gantt_layout.hpp"
#include "report/page/legend.hpp"
#include "report/page/markup.hpp"

namespace tercet::page {

/// Other runs and worst ends go behind a chart's bars, and releases and tasks' deadlines in front
/// of them. Returns the legend of what it drew.
Legend draw_gantt_times(Markup& behind, Markup& in_front, const CheckedSchedule& plan,
                        const GanttLayout& layout, const Axis& time);

} // namespace tercet::page
