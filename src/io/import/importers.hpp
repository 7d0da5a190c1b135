#pragma once

#include "io/document/document.hpp"
#include "io/text/findings.hpp"

#include <tercet/io.hpp>

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

// An importer translates another format into a document with the keys of a problem file and the
// lines of the original. Reading that document then judges every value and reference.

namespace tercet::io {

/// In bytes per second, for links that neither the file nor the options describe.
inline constexpr double default_bandwidth = 1e9 / 8;

struct ImportRequest {
  std::string_view text; ///< Decoded.
  const Node& tree;      ///< The text as parsed, for the formats that are JSON.
  const Node& platform;  ///< The devices that --platform or --processors gives, if any.
  const LoadOptions& options;
  Findings& findings;

  /// The index of the graph that --pick chooses among this many.
  [[nodiscard]] std::optional<std::size_t> picked(std::size_t graphs) const;
};

struct Imported {
  /// It may have no `devices`, or `devices` with no `links`.
  Node root;
  /// For a file that gives nothing of its platform but a number of processors.
  std::optional<int> processors;
  /// Whether an arc's `data` is really a transfer time, and so needs a bandwidth of 1.
  bool data_is_time = false;
  /// Keys for each device and each link that is assumed, such as `idle_power` and `medium`.
  Node device = Node::table();
  Node link = Node::table();
  /// If the file has no task times, where they belong in it. Each task's time is then 0.
  std::string where_times_belong;
};

Imported import_dax(const ImportRequest& request);
Imported import_dot(const ImportRequest& request);
Imported import_pegasus(const ImportRequest& request);
Imported import_saga(const ImportRequest& request);
Imported import_stg(const ImportRequest& request);
Imported import_table(const ImportRequest& request);
Imported import_tgff(const ImportRequest& request);
Imported import_wfformat(const ImportRequest& request);

} // namespace tercet::io
