#pragma once

#include "report/page/gantt_layout.hpp"
#include "report/page/markup.hpp"

namespace tercet::page {

/// The transfers, the copies, the hops on media, and their labels.
void draw_gantt_marks(Markup& out, const CheckedSchedule& plan, const GanttLayout& layout,
                      const Axis& time);

} // namespace tercet::page
