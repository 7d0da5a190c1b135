#pragma once

#include "report/page/axis.hpp"
#include "study/checked_schedule.hpp"

#include <string>
#include <vector>

namespace tercet::page {

/// A narrow chart is for a phone. Its devices are named above their rows, which leaves the width to
/// the bars.
enum class Breadth { wide, narrow };

/// Where the parts of a Gantt chart go, in pixels from the plot's top left corner.
struct GanttLayout {
  /// A copy narrower than this is drawn this wide.
  static constexpr double least_width = 4;
  /// A shorter wait is not drawn.
  static constexpr double least_wait = 3;
  static constexpr double bar_height = 18;
  static constexpr int most_named_copies = 100;
  /// How far a label may reach beyond the time axis.
  static constexpr double right_margin = 14;

  struct Label {
    enum class Place { inside, right, left, below_right, below_left, no_room };

    std::string text;
    Place place = Place::no_room;
    double y = 0; ///< Of its middle.
  };

  struct Bar {
    double x = 0;
    double width = 0; ///< True to scale.
    double top = 0;   ///< Of all the bars in its row.
    double y = 0;
    double height = 0;
    Label label;
    bool receives = false;         ///< Whether transfers arrive at its left.
    std::vector<Range> marks = {}; ///< Its waiting data and its brackets, which labels keep off.

    [[nodiscard]] double middle() const { return y + height / 2; }
    [[nodiscard]] double drawn_width() const { return std::max(width, least_width); }
  };

  /// A hop on a medium.
  struct HopBar {
    int transfer = 0;
    int hop = 0;
    Bar bar;
  };

  /// The rows of a device's cores, or a medium's one row.
  struct Band {
    std::string name;
    std::string colour;     ///< A CSS class.
    std::string load = {};  ///< A medium's.
    std::string level = {}; ///< A device's, if all its copies have the same.
    double top = 0;
    double height = 0;
  };

  struct Row {
    std::string name; ///< A core's number.
    std::string group;
    double top = 0;
    double height = 0;
    double middle = 0; ///< Of its bars.
    bool is_idle = false;
  };

  /// Too many copies to name those whose bars have no room for it.
  bool is_crowded = false;
  std::vector<Band> bands;
  std::vector<Row> rows; ///< On a large platform, only the cores in use.
  std::vector<Bar> bars; ///< By copy.
  std::vector<HopBar> hop_bars;
  double height = 0;
};

/// Leaves `heading` pixels above the rows of each band.
GanttLayout lay_out_gantt(const CheckedSchedule& plan, const Axis& time, double heading);

} // namespace tercet::page
