#include "report/text/text_gantt.hpp"

#include "model/wording.hpp"
#include "report/findings/repeats.hpp"
#include "report/findings/traffic.hpp"
#include "report/terminal/text_layout.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <tuple>

namespace tercet {
namespace {

constexpr int widest_text_gantt = 120;

/// Each `_beside` is the second shade of the mark before it, so that marks that touch can be told
/// apart.
enum class GanttMark { free, other_run, primary, primary_beside, replica, replica_beside };

struct GanttGlyph {
  std::string_view text;
  Tone tone;
};

constexpr std::array<GanttGlyph, 6> gantt_glyphs{{{"·", Tone::faint},
                                                  {"─", Tone::plain},
                                                  {"█", Tone::primary},
                                                  {"▓", Tone::primary},
                                                  {"░", Tone::replica},
                                                  {"▒", Tone::replica}}};

/// A core or a medium.
struct GanttLane {
  struct Stretch {
    Range time;
    bool is_replica = false;
  };

  std::string name;
  std::vector<Stretch> stretches; ///< By start.
};

/// Named instants, such as the tasks' deadlines.
struct GanttMoments {
  std::string name;
  std::string_view glyph;
  std::multimap<double, std::string> labels;
};

/// In the platform's order.
std::vector<GanttLane> core_lanes(const Result& result) {
  std::map<std::string_view, std::size_t> device_rank;
  for (const DeviceUse& device : result.devices) {
    device_rank.emplace(device.id, device_rank.size());
  }
  std::map<std::tuple<std::size_t, std::size_t, std::string_view>, GanttLane> by_core;
  for (const ScheduledCopy& copy : result.schedule) { // By length first: hub.2 before hub.10.
    by_core[{device_rank[copy.device], copy.core.size(), copy.core}].stretches.push_back(
        {{copy.start, copy.finish}, copy.copy == Copy::replica});
  }
  std::vector<GanttLane> lanes;
  for (auto& [key, lane] : by_core) {
    lane.name = printable(std::get<2>(key));
    std::ranges::stable_sort(lane.stretches, {}, [](const auto& one) { return one.time.low; });
    lanes.push_back(std::move(lane));
  }
  return lanes;
}

std::vector<GanttLane> medium_lanes(const Model& model, const Result& result) {
  std::vector<GanttLane> lanes;
  const std::vector<double> loads = medium_loads(model, result);
  for (const std::vector<Sending>& sendings : sendings_by_medium(model, result)) {
    const std::size_t medium = lanes.size();
    lanes.push_back({printable(model.media()[medium]) + " " + format_percent(loads[medium]), {}});
    for (const Sending& sending : sendings) {
      lanes.back().stretches.push_back({{sending.start, sending.end}});
    }
  }
  return lanes;
}

class TextChart {
public:
  TextChart(const Model& model, const Result& result, const Style& style)
      : style_(style), period_(model.period()), lanes_(core_lanes(result)) {
    std::ranges::move(medium_lanes(model, result), std::back_inserter(lanes_));
    for (const ScheduledCopy& copy : result.schedule) {
      latency_ = std::max(latency_, copy.finish);
      has_replica_ = has_replica_ || copy.copy == Copy::replica;
    }
    span_ = std::max(latency_, result.worst_latency.value_or(0));
    const double furthest = 1.5 * span_; // The table of copies has the later deadlines.
    for (const Task& task : model.problem().tasks) {
      span_ =
          task.deadline.value_or(unlimited) <= furthest ? std::max(span_, *task.deadline) : span_;
    }
    list_moments(model, result);
    const int width = std::min(style.width, widest_text_gantt);
    for (const GanttLane& lane : lanes_) {
      name_width_ = std::max(name_width_, display_width(lane.name));
    }
    for (const GanttMoments& moments : moments_) {
      name_width_ = std::max(name_width_, display_width(moments.name));
    }
    name_width_ = std::min(name_width_, width / 3);
    columns_ = width - name_width_ - 2;
  }

  [[nodiscard]] std::string text() const {
    std::string text;
    for (const GanttLane& lane : lanes_) {
      text += head(lane.name) + draw_lane(lane) + "\n";
    }
    for (const GanttMoments& moments : moments_) {
      text += head(moments.name) + draw_moments(moments) + "\n";
    }
    return text + head("") + style_.paint(draw_axis(), Tone::faint) + "\n";
  }

private:
  /// Beyond this many runs in the chart, those of a lane run together.
  static constexpr int most_runs_apart = 30;

  void list_moments(const Model& model, const Result& result) {
    GanttMoments releases{"release", "▶", {}};
    GanttMoments deadlines{"deadline", "▲", {}};
    for (const Task& task : model.problem().tasks) {
      if (task.release > 0) {
        releases.labels.emplace(task.release, printable(task.id));
      }
      if (task.deadline.value_or(unlimited) <= span_) {
        deadlines.labels.emplace(*task.deadline, printable(task.id));
      }
    }
    GanttMoments runs{"next runs", "▶", {}};
    for (int run = 1; runs_are_apart() && run * period_ < span_; ++run) {
      runs.labels.emplace(run * period_, "");
    }
    GanttMoments ends{"ends", "▲", {}};
    if (result.worst_latency.value_or(0) > latency_) {
      ends.labels = {{latency_, "on time"}, {*result.worst_latency, "at worst"}};
    }
    moments_ = {releases, deadlines, runs, ends};
    std::erase_if(moments_, [](const GanttMoments& moments) { return moments.labels.empty(); });
  }

  [[nodiscard]] bool runs_overlap() const { return period_ < span_; }
  [[nodiscard]] bool runs_are_apart() const { return span_ <= most_runs_apart * period_; }

  [[nodiscard]] std::string head(std::string_view name) const {
    return pad_right(shorten(name, name_width_), name_width_ + 2);
  }

  [[nodiscard]] int column_at(double time) const {
    return span_ > 0 ? static_cast<int>(std::lround(std::clamp(time / span_, 0.0, 1.0) * columns_))
                     : 0;
  }

  void mark_other_runs(const GanttLane& lane, std::vector<GanttMark>& marks) const {
    const auto mark = [&](Range time) {
      const int first = std::min(column_at(time.low), columns_ - 1);
      std::fill(marks.begin() + first, marks.begin() + std::max(first + 1, column_at(time.high)),
                GanttMark::other_run);
    };
    for (const GanttLane::Stretch& stretch : lane.stretches) {
      if (runs_are_apart()) {
        for_each_repeat(stretch.time, period_, span_, mark);
      } else {
        mark({0, span_});
      }
    }
  }

  [[nodiscard]] std::string draw_lane(const GanttLane& lane) const {
    std::vector<GanttMark> marks(columns_, GanttMark::free);
    if (runs_overlap()) {
      mark_other_runs(lane, marks);
    }
    int drawn = 0;
    for (const auto& [time, is_replica] : lane.stretches) {
      int first = std::min(column_at(time.low), columns_ - 1);
      if (first + 1 == drawn && drawn < columns_) {
        first = drawn; // Spare the short one before this.
      }
      drawn = std::max(first + 1, column_at(time.high));
      GanttMark mark = is_replica ? GanttMark::replica : GanttMark::primary;
      if (first > 0 && marks[first - 1] == mark) {
        mark = is_replica ? GanttMark::replica_beside : GanttMark::primary_beside;
      }
      std::fill(marks.begin() + first, marks.begin() + drawn, mark);
    }
    std::string line;
    for (auto run = marks.begin(); run != marks.end();) {
      const auto end = std::find_if(run, marks.end(), [&](GanttMark mark) { return mark != *run; });
      const GanttGlyph& glyph = gantt_glyphs.at(static_cast<std::size_t>(*run));
      line += style_.paint(repeat(glyph.text, static_cast<int>(end - run)), glyph.tone);
      run = end;
    }
    return line;
  }

  /// A label stands after its mark, or else before it, or is left out.
  [[nodiscard]] std::string draw_moments(const GanttMoments& moments) const {
    std::map<int, std::string> by_column;
    for (const auto& [time, label] : moments.labels) {
      std::string& labels = by_column[std::min(column_at(time), columns_ - 1)];
      labels = display_width(labels) > columns_ ? labels : join_with({labels, label}, ", ");
    }
    std::string line;
    for (auto mark = by_column.begin(); mark != by_column.end(); ++mark) {
      const auto& [column, label] = *mark;
      const int next = std::next(mark) == by_column.end() ? columns_ + 1 : std::next(mark)->first;
      const int room_before = column - display_width(line);
      const int width = display_width(label) + 1;
      const bool is_after = !label.empty() && column + 1 + width < next &&
                            !(next == columns_ - 1 && width < room_before);
      const bool is_before = !label.empty() && !is_after && width < room_before;
      line += pad_left(is_before ? label + " " : "", room_before);
      line.append(moments.glyph).append(is_after ? " " + label : "");
    }
    return line;
  }

  [[nodiscard]] std::string draw_axis() const {
    const std::string end = format_time(span_);
    const std::string key = has_replica_ || runs_overlap()
                                ? join_with({has_replica_ ? "█ primary  ░ replica" : "█ one run",
                                             runs_overlap() ? "─ other runs" : ""},
                                            "  ")
                                : "";
    const int room = columns_ - 1 - display_width(end);
    const std::string middle =
        room >= display_width(key) + 4 ? pad_left(key, (room + display_width(key)) / 2) : "";
    return "0" + pad_right(middle, room) + end;
  }

  const Style& style_;
  double period_;
  std::vector<GanttLane> lanes_;
  std::vector<GanttMoments> moments_;
  double latency_ = 0;
  double span_ = 0;
  bool has_replica_ = false;
  int name_width_ = 0;
  int columns_ = 0;
};

} // namespace

std::string text_gantt(const Model& model, const Result& result, const Style& style) {
  return TextChart(model, result, style).text();
}

} // namespace tercet
