#pragma once

#include "io/document/document.hpp"
#include "io/import/records.hpp"
#include "io/text/findings.hpp"
#include "io/text/units.hpp"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tercet::io {

/// What a header such as `time:hub (ms)` says.
struct TableColumn {
  std::string title; ///< As written.
  std::string key;   ///< A task's key or "children"; empty if the column is not read.
  std::string device;
  std::string unit;
  std::optional<Quantity> kind; ///< For a column of numbers.
};

/// The rows, standing on the header: the first that names an id and another task key, with
/// whichever separator makes it so. Title rows before it are passed over.
std::optional<Records> find_header(std::string_view text);

/// Devices are spelt as in the platform's document, whatever their letter case in the header.
std::vector<TableColumn> read_header(const Records& header, const Node& platform,
                                     Findings& findings);

} // namespace tercet::io
