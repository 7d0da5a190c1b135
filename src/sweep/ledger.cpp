#include "sweep/ledger.hpp"

#include "io/text/csv_writer.hpp"
#include "io/text/files.hpp"
#include "io/text/option_text.hpp"
#include "model/names.hpp"
#include "model/wording.hpp"

#include <tercet/error.hpp>
#include <tercet/io.hpp>

#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>
#include <unordered_map>

namespace tercet::sweep {
namespace {

[[noreturn]] void fail_to_record(const std::string& path) {
  throw InputError(
      fmt::format("cannot write {}: {}", in_quotes(path), std::generic_category().message(errno)));
}

/// A case's inputs, under their headings.
void add_inputs(io::Node& row, std::size_t index, const Case& input) {
  row.set("case", index + 1);
  row.set("problem", input.design->problem_file);
  row.set("platform", input.design->platform_file);
  for (const Setting& setting : input.settings) {
    // The limit on the gap would otherwise share a heading with the gap that was reached.
    row.set(setting.key == "gap" ? "max_gap" : setting.key, setting.value);
  }
}

io::Node figure_cells(const Result& result) {
  const auto replicas = std::ranges::count(result.schedule, Copy::replica, &ScheduledCopy::copy);
  return io::Node::table({{"status", name_of(result.status)},
                          {"objective", result.objective},
                          {"bound", result.bound},
                          {"gap", result.gap},
                          {"latency", result.latency},
                          {"worst_latency", result.worst_latency},
                          {"energy", result.energy},
                          {"reliability", result.reliability},
                          {"log_reliability", result.log_reliability},
                          {"replicas", result.schedule.empty() ? io::Node() : io::Node(replicas)},
                          {"seconds", result.seconds}});
}

/// A case that failed has no figures.
void add_outcome(io::Node& row, const Grid& grid, const io::Node& figures, const std::string& file,
                 const std::string& error) {
  static const io::Node headings = figure_cells({});
  static const io::Node failed = io::Node::table({{"status", "error"}});
  for (const io::Node& heading : headings.items()) {
    if (grid.has_overruns || heading.key() != "worst_latency") {
      row.set(heading.key(), (figures.is_null() ? failed : figures)[heading.key()]);
    }
  }
  row.set("result", figures.is_null() ? "" : file);
  row.set("error", error);
}

std::string csv_heading(const Grid& grid) {
  io::Node row = io::Node::table();
  add_inputs(row, 0, grid.at(0));
  add_outcome(row, grid, {}, "", "");
  const std::string text = io::write_csv(io::Node::list({row}));
  return text.substr(0, text.find('\n') + 1);
}

} // namespace

Answer answer_of(const Result& result) { return {figure_cells(result), to_json(result)}; }

Ledger::Ledger(const Grid& grid, std::string csv_path)
    : grid_(grid), csv_path_(std::move(csv_path)), rows_(grid.size()) {
  if (struct stat status{};
      csv_path_ == "-" || (stat(csv_path_.c_str(), &status) == 0 && !S_ISREG(status.st_mode))) {
    throw InputError("a sweep's table must be an ordinary file, since its schedules go beside it");
  }
  const std::size_t ending = io::file_ending(csv_path_) == "csv" ? 4 : 0;
  folder_ = csv_path_.substr(0, csv_path_.size() - ending) + "-schedules";
  lock_folder();
  tally_.cases = grid.size();

  std::unordered_map<std::string, std::size_t> first_with_id;
  for (std::size_t index = 0; index < grid.size(); ++index) {
    const auto [first, is_new] = first_with_id.emplace(grid.at(index).id(), index);
    if (!is_new && rows_[first->second].empty()) {
      twins_.emplace(first->second, index);
    } else if (!take_up(index, first->first)) {
      pending_.push_back(index);
    }
  }
  tally_.reused = tally_.finished;
  sort_rows();
}

void Ledger::lock_folder() {
  if (mkdir(folder_.c_str(), 0777) != 0 && errno != EEXIST) {
    fail_to_record(folder_);
  }
  lock_.reset(std::fopen((folder_ + "/.lock").c_str(), "we"));
  if (!lock_) {
    fail_to_record(folder_);
  }
  if (flock(fileno(lock_.get()), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    throw InputError(fmt::format("another sweep is writing {}", in_quotes(csv_path_)));
  }
}

bool Ledger::take_up(std::size_t index, const std::string& id) {
  const std::string path = fmt::format("{}/{}.json", folder_, id);
  if (access(path.c_str(), F_OK) != 0) {
    return false;
  }
  try {
    add_rows(index, figure_cells(load_result(path)), "");
    return true;
  } catch (const InputError&) {
    return false; // Damaged, as by a power cut.
  }
}

void Ledger::add_rows(std::size_t index, const io::Node& figures, const std::string& error) {
  std::vector<std::size_t> indices{index};
  for (auto [twin, end] = twins_.equal_range(index); twin != end; ++twin) {
    indices.push_back(twin->second);
  }
  for (const std::size_t one : indices) {
    const Case input = grid_.at(one);
    io::Node row = io::Node::table();
    add_inputs(row, one, input);
    add_outcome(row, grid_, figures,
                fmt::format("{}/{}.json", folder_.substr(folder_.rfind('/') + 1), input.id()),
                error);
    const std::string line = io::csv_row(row.items());

    const std::lock_guard guard(mutex_);
    rows_[one] = line;
    ++tally_.finished;
    ++(figures.is_null() ? tally_.by_error[error]
                         : tally_.by_status.at(parse_choice(std::string(figures["status"].text()),
                                                            names_of<Status>)));
    if (csv_ && (std::fputs(line.c_str(), csv_.get()) < 0 || std::fflush(csv_.get()) != 0)) {
      fail_to_record(csv_path_);
    }
  }
}

void Ledger::record(std::size_t index, const Answer& answer) {
  io::write_file(fmt::format("{}/{}.json", folder_, grid_.at(index).id()), answer.file);
  add_rows(index, answer.figures, "");
}

void Ledger::record_error(std::size_t index, std::string message) {
  std::ranges::replace(message, '\n', ' ');
  add_rows(index, {}, message);
}

Tally Ledger::tally() const {
  const std::lock_guard guard(mutex_);
  return tally_;
}

void Ledger::sort_rows() {
  const std::lock_guard guard(mutex_);
  std::string text = csv_heading(grid_);
  for (const std::string& row : rows_) {
    text += row;
  }
  io::write_file(csv_path_, text);
  csv_.reset(std::fopen(csv_path_.c_str(), "ae"));
  if (!csv_) {
    fail_to_record(csv_path_);
  }
}

} // namespace tercet::sweep
