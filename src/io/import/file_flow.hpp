#pragma once

#include "io/import/draft.hpp"
#include "io/text/findings.hpp"

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

namespace tercet::io {

/// For formats in which tasks read and write files: an arc carries the files that its parent writes
/// and its child reads. The names must outlive this object.
class FileFlow {
public:
  FileFlow(Draft& draft, Findings& findings) : draft_(draft), findings_(findings) {}

  void writes(std::string_view task, std::string_view file, std::optional<double> size);
  void reads(std::string_view task, std::string_view file, std::optional<double> size);

  /// Once all files are known.
  void add_arc(std::string_view parent, std::string_view child, int line);

  /// Once all arcs are known: notes what was assumed or left out.
  void finish();

private:
  struct Use {
    std::optional<double> size;
    bool is_carried = false;
  };
  using Uses = std::unordered_map<std::string_view, Use>;

  double carry(Use& written, Use& read);

  Draft& draft_;
  Findings& findings_;
  std::unordered_map<std::string_view, Uses> written_by_;
  std::unordered_map<std::string_view, Uses> read_by_;
  std::size_t comparisons_ = 0;
  bool has_two_sizes_ = false;
  bool has_no_size_ = false;
  bool has_empty_arc_ = false;
};

} // namespace tercet::io
