#pragma once

#include "report/page/gantt_layout.hpp"
#include "report/page/legend.hpp"
#include "report/page/markup.hpp"

namespace tercet::page {

/// What lies behind a chart's bars: other runs, releases, tasks' deadlines and worst ends. Returns
/// the legend of what it drew.
Legend draw_gantt_times(Markup& out, const CheckedSchedule& plan, const GanttLayout& layout,
                        const Axis& time);

} // namespace tercet::page
