#pragma once

#include "io/text/units.hpp"

#include <tercet/error.hpp>

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace tercet::io {

/// Gathers the mistakes and notes of one file, so that they are reported together.
class Findings {
public:
  explicit Findings(std::string file);

  /// Findings for another file that is read along with this one, and reported with it.
  [[nodiscard]] Findings for_file(std::string file) const;

  [[nodiscard]] const std::string& file() const { return file_; }
  [[nodiscard]] bool has_mistakes() const { return !shared_->mistakes.empty(); }
  [[nodiscard]] const std::vector<std::string>& notes() const { return shared_->notes; }
  [[nodiscard]] UnitsInUse& units() { return shared_->units; }

  /// Throws once there are `limits::mistakes`.
  void add(int line, std::string place, std::string cause);

  /// For a mistake after which reading cannot go on.
  [[noreturn]] void fail(int line, std::string cause);
  void fail_if_above(std::size_t count, std::size_t limit, std::string_view what, int line = 0);

  /// Throws InputError with the mistakes in the order of their lines.
  void throw_if_any() const;

  /// An assumption or a warning.
  void note(std::string_view sentence);

private:
  struct Shared {
    std::vector<Mistake> mistakes;
    std::vector<std::string> notes;
    UnitsInUse units;
  };

  [[nodiscard]] std::vector<Mistake> sorted_mistakes() const;

  std::string file_;
  std::string note_prefix_; ///< Notes name their file only if it is not the main one.
  std::shared_ptr<Shared> shared_;
};

} // namespace tercet::io
