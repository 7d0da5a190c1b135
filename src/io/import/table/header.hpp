#pragma once

#include "io/document/document.hpp"
#include "io/import/table/records.hpp"
#include "io/text/findings.hpp"
#include "io/text/units.hpp"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tercet::io {

/// What a header such as `time:hub (ms)` says.
struct TableColumn {
  /// Statistics of an amount rank after its plain names, and some cannot stand for it at all.
  static constexpr int mean_rank = 4;
  static constexpr int useless_rank = 9;

  std::string title;    ///< As written.
  std::string name;     ///< Without its unit and device.
  std::string_view key; ///< As in HeadingMeaning; empty if the header is unknown.
  int rank = 0;
  std::string device;
  std::string unit;
  std::optional<Quantity> kind; ///< For a column of numbers.
  std::string_view unit_of;     ///< For a column of units: the key that it serves, if it says.

  [[nodiscard]] bool holds_arcs() const { return key == "after" || key == "children"; }
  [[nodiscard]] bool names_task() const { return key == "id" || key == "name" || key == "row"; }
  [[nodiscard]] bool is_statistic() const { return kind && rank >= mean_rank - 1; }
  [[nodiscard]] bool is_users_own() const { return title.starts_with("x-"); }
  /// Whether the times may be a project planner's, whose days are working days.
  [[nodiscard]] bool is_duration() const { return key == "time" && rank > 0; }
  [[nodiscard]] std::string place() const;
};

/// The rows, standing on the header: the first that names an id and another task key, with
/// whichever separator makes it so. Title rows before it are passed over.
std::optional<Records> find_header(std::string_view text);

/// One column has the key "id". Devices are spelt as in the platform's document.
std::vector<TableColumn> read_header(const Records& header, const Node& platform,
                                     Findings& findings);

/// The name of a device, a group or a core, whatever its letter case.
std::string spelt_as_in(const Node& platform, std::string_view name);

} // namespace tercet::io
