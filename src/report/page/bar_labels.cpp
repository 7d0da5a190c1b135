#include "report/page/bar_labels.hpp"

#include <algorithm>
#include <array>

namespace tercet::page {
namespace {

using LabelPlace = GanttLayout::Label::Place;

/// Names the bars of one row: inside them, else beside them, else on lines below with a leader.
class RowLabeller {
public:
  RowLabeller(const Bars& bars, double middle, double right_edge)
      : middle_(middle), right_edge_(right_edge) {
    for (const GanttLayout::Bar* bar : bars) {
      taken_[0].push_back({bar->x, bar->x + bar->drawn_width()});
      taken_[0].insert(taken_[0].end(), bar->marks.begin(), bar->marks.end());
    }
  }

  void place_beside(GanttLayout::Bar& bar) {
    constexpr double clearance = 16; // So that the label plainly belongs to the nearer bar.
    const double width = text_width(bar.label.text) + clearance;
    const double end = bar.x + bar.drawn_width();
    if (bar.height < GanttLayout::bar_height) {
      return;
    }
    if (take(0, {end, end + width})) {
      bar.label.place = LabelPlace::right;
    } else if (!bar.receives && take(0, {bar.x - width, bar.x})) {
      bar.label.place = LabelPlace::left;
    }
  }

  void place_below(GanttLayout::Bar& bar, LabelPlace side) {
    const double width = text_width(bar.label.text) + 12;
    const double x = bar.x + bar.drawn_width() / 2;
    const Range span =
        side == LabelPlace::below_right ? Range{x - 1, x + width} : Range{x - width, x + 1};
    if (side == LabelPlace::below_right && span.high > barrier_) {
      barrier_ = x; // This bar's leader will come down here, for a label that points left.
      return;
    }
    for (int line = 1; line < std::ssize(taken_); ++line) {
      if (take(line, span)) {
        for (int above = 1; above < line; ++above) {
          taken_[above].push_back({x - 1, x + 1});
        }
        bar.label.place = side;
        bar.label.y = middle_ + row_padding + line * label_line_height;
        lines_below_ = std::max(lines_below_, line);
        return;
      }
    }
  }

  [[nodiscard]] int lines_below() const { return lines_below_; }

private:
  bool take(int line, Range span) {
    const auto overlaps = [&](Range other) {
      return other.low < span.high && span.low < other.high;
    };
    if (span.low < -1 || span.high > right_edge_ || std::ranges::any_of(taken_[line], overlaps)) {
      return false;
    }
    taken_[line].push_back(span);
    return true;
  }

  double middle_;
  double right_edge_;
  double barrier_ = right_edge_;
  std::array<std::vector<Range>, 13> taken_;
  int lines_below_ = 0;
};

} // namespace

int label_row(const Bars& bars, double middle, double right_edge, bool is_crowded) {
  Bars unnamed;
  for (GanttLayout::Bar* bar : bars) {
    bar->label.y = middle;
    if (text_width(bar->label.text) + 6 <= bar->width) {
      bar->label.place = LabelPlace::inside;
    } else {
      unnamed.push_back(bar);
    }
  }
  if (is_crowded) {
    return 0;
  }
  RowLabeller labeller(bars, middle, right_edge);
  const auto for_each_unnamed = [&](const auto& place) {
    for (GanttLayout::Bar* bar : unnamed) {
      if (bar->label.place == LabelPlace::no_room) {
        place(*bar);
      }
    }
  };
  for_each_unnamed([&](auto& bar) { labeller.place_beside(bar); });
  // Going against the way that the labels point keeps later leaders from crossing them.
  std::ranges::reverse(unnamed);
  for_each_unnamed([&](auto& bar) { labeller.place_below(bar, LabelPlace::below_right); });
  std::ranges::reverse(unnamed);
  for_each_unnamed([&](auto& bar) { labeller.place_below(bar, LabelPlace::below_left); });
  return labeller.lines_below();
}

void draw_bar_label(Markup& out, const GanttLayout::Bar& bar, std::string_view inside_class,
                    bool is_instant) {
  const auto& [text, place, y] = bar.label;
  if (place == LabelPlace::inside || place == LabelPlace::no_room) { // Zooming in may make room.
    out.line(R"(<text class="label inside {}" x="{}" y="{}" data-room="{:.3g}"{}>{}</text>)",
             inside_class, px(bar.x + bar.width / 2), px(y + 4), bar.width,
             place == LabelPlace::inside ? "" : R"( visibility="hidden")", escaped(text));
    return;
  }
  // Offsets stay the same when the page's script stretches the time axis.
  const bool points_right = place == LabelPlace::right || place == LabelPlace::below_right;
  const double spare = is_instant ? 0 : bar.drawn_width() - bar.width;
  double x = points_right ? bar.x + bar.width : bar.x;
  const double gap = is_instant ? 8 : 4;
  double offset = points_right ? spare + gap : -gap;
  out.add(R"(<g class="label beside">)");
  if (place == LabelPlace::below_right || place == LabelPlace::below_left) {
    x = bar.x + bar.width / 2;
    offset = spare / 2 + (points_right ? 6 : -6);
    out.line(R"(<path class="leader" d="M{} {}m{} 0V{}h{}"/>)", px(x), px(bar.y + bar.height),
             px(spare / 2), px(y), points_right ? 4 : -4);
  }
  out.line(R"(<text{} x="{}" dx="{}" y="{}">{}</text></g>)", points_right ? "" : R"( class="end")",
           px(x), px(offset), px(y + 4), escaped(text));
}

} // namespace tercet::page
