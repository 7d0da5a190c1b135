#pragma once

#include "io/document/document.hpp"
#include "sweep/grid.hpp"

#include <tercet/result.hpp>

#include <array>
#include <cstdio>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

namespace tercet::sweep {

/// Counts of cases.
struct Tally {
  std::size_t cases = 0;
  std::size_t finished = 0;
  std::size_t reused = 0; ///< Finished by an earlier run.
  std::array<std::size_t, 4> by_status{};
  std::map<std::string, std::size_t> by_error;
};

/// What is kept of a result.
struct Answer {
  io::Node figures; ///< Its cells of the CSV, under their headings.
  std::string file;
};

Answer answer_of(const Result& result);

/// A sweep's record on disk: a result file for each case, named by the case's id, and the CSV. The
/// result files alone say what is done, so a run that is killed at any moment loses only the cases
/// in progress. Errors have no file, so they are tried again. Safe to use from several threads.
class Ledger {
public:
  /// Takes up what earlier runs recorded. Here and below, a file that cannot be written throws
  /// InputError.
  Ledger(const Grid& grid, std::string csv_path);

  /// The cases to solve; only the first of several that have the same inputs.
  [[nodiscard]] const std::vector<std::size_t>& pending() const { return pending_; }
  [[nodiscard]] const std::string& folder() const { return folder_; }
  [[nodiscard]] Tally tally() const;

  void record(std::size_t index, const Answer& answer);
  void record_error(std::size_t index, std::string message);

  /// Rewrites the CSV, whose rows were added as they came, in the order of the grid.
  void sort_rows();

private:
  using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

  void lock_folder();
  bool take_up(std::size_t index, const std::string& id);
  void add_rows(std::size_t index, const io::Node& figures, const std::string& error);

  const Grid& grid_;
  std::string csv_path_;
  std::string folder_;
  File lock_{nullptr, std::fclose};
  std::vector<std::size_t> pending_;
  std::multimap<std::size_t, std::size_t> twins_; ///< From a case to its later equals.

  mutable std::mutex mutex_;
  File csv_{nullptr, std::fclose};
  std::vector<std::string> rows_;
  Tally tally_;
};

} // namespace tercet::sweep
