#pragma once

#include "io/import/draft.hpp"
#include "io/text/findings.hpp"

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

namespace tercet::io {

/// For formats in which tasks read and write files: an arc carries the files that its parent writes
/// and its child reads. The names must outlive this object.
class FileFlow {
public:
  FileFlow(Draft& draft, Findings& findings) : draft_(draft), findings_(findings) {}

  void writes(std::string_view task, std::string_view file, std::optional<double> size);
  void reads(std::string_view task, std::string_view file, std::optional<double> size);
  /// `link` is Pegasus's word for which of the two it is.
  void uses(std::string_view task, std::string_view file, std::string_view link,
            std::optional<double> size);

  /// A recorded time or size. Generated benchmarks have some below zero, which count as 0.
  Node recorded_time(Node time);
  std::optional<double> recorded_size(const Node& size);

  /// Once all files are known.
  void add_arc(std::string_view parent, std::string_view child, int line);

  /// Once all arcs are known: adds those that the files imply, and notes what was assumed.
  void finish();

private:
  struct Use {
    std::optional<double> size;
    bool is_carried = false;
  };
  using Uses = std::unordered_map<std::string_view, Use>;
  using Names = std::vector<std::string_view>;

  void count_steps(std::size_t steps, int line = 0);
  std::unordered_set<std::string_view> descendants(std::string_view task);
  Names missing_parents(std::string_view reader,
                        const std::unordered_map<std::string_view, Names>& writers);
  void count_early_read(std::string_view reader, std::string_view file, const Names& writers);
  void add_implied_arcs();
  void note_files_left_out();

  double carry(Use& written, Use& read);

  Draft& draft_;
  Findings& findings_;
  std::map<std::string_view, Uses> written_by_;
  std::map<std::string_view, Uses> read_by_;
  std::unordered_map<std::string_view, Names> children_;
  std::size_t steps_ = 0;
  std::size_t early_reads_ = 0;
  std::string first_early_read_;
  bool has_negatives_ = false;
  bool has_two_sizes_ = false;
  bool has_no_size_ = false;
  bool has_empty_arc_ = false;
};

} // namespace tercet::io
