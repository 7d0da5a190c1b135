#pragma once

#include "report/page/gantt_layout.hpp"
#include "report/page/markup.hpp"

namespace tercet::page {

using Bars = std::vector<GanttLayout::Bar*>;

/// Above and below a row's bars.
inline constexpr double row_padding = 4;
inline constexpr double label_line_height = 13;

/// Places the labels of a row's bars, which are in order of start. In a crowded chart, only those
/// that fit inside get a place. Returns the number of lines that they take below the bars.
int label_row(const Bars& bars, double middle, double right_edge, bool is_crowded);

/// `inside_class` is the CSS class that colours a label inside its bar.
void draw_bar_label(Markup& out, const GanttLayout::Bar& bar, std::string_view inside_class,
                    bool is_instant);

} // namespace tercet::page
