#include "io/import/file_flow.hpp"

#include "io/text/units.hpp"
#include "model/size_limits.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace tercet::io {

void FileFlow::writes(std::string_view task, std::string_view file, std::optional<double> size) {
  std::optional<double>& known = written_by_[task][file].size;
  known = known ? known : size;
}

void FileFlow::reads(std::string_view task, std::string_view file, std::optional<double> size) {
  std::optional<double>& known = read_by_[task][file].size;
  known = known ? known : size;
}

void FileFlow::uses(std::string_view task, std::string_view file, std::string_view link,
                    std::optional<double> size) {
  if (link == "input" || link == "inout") {
    reads(task, file, size);
  }
  if (link == "output" || link == "inout") {
    writes(task, file, size);
  } else if (link != "input") {
    draft_.leave_out("files whose link is " + in_quotes(link));
  }
}

Node FileFlow::recorded_time(Node time) {
  if (read_quantity(time.text(), Quantity::time).value >= 0) {
    return time;
  }
  has_negatives_ = true;
  return value_at("0", time.line());
}

std::optional<double> FileFlow::recorded_size(const Node& size) {
  if (size.is_null()) {
    return std::nullopt;
  }
  const Reading bytes = read_quantity(size.text(), Quantity::size);
  if (!bytes.fault.empty() || bytes.value > size_limits::quantity) {
    findings_.add(size.line(), "size", bytes.fault.empty() ? "must be finite" : bytes.fault);
    return std::nullopt;
  }
  has_negatives_ = has_negatives_ || bytes.value < 0;
  return std::max(bytes.value, 0.0);
}

void FileFlow::count_steps(std::size_t steps, int line) {
  constexpr std::size_t most_steps = 50'000'000;
  steps_ += steps;
  findings_.fail_if_above(steps_, most_steps, "pairs of an arc and a file", line);
}

double FileFlow::carry(Use& written, Use& read) {
  read.is_carried = true;
  written.is_carried = true;
  has_two_sizes_ = has_two_sizes_ || (written.size && read.size && written.size != read.size);
  has_no_size_ = has_no_size_ || (!written.size && !read.size);
  return written.size.value_or(read.size.value_or(0));
}

void FileFlow::add_arc(std::string_view parent, std::string_view child, int line) {
  children_[parent].push_back(child);
  Uses& written = written_by_[parent];
  Uses& read = read_by_[child];
  const bool writes_fewer = written.size() < read.size();
  Uses& fewer = writes_fewer ? written : read;
  Uses& more = writes_fewer ? read : written;
  count_steps(fewer.size(), line);
  double bytes = 0;
  bool shares_a_file = false;
  for (auto& [file, use] : fewer) {
    if (const auto other = more.find(file); other != more.end()) {
      shares_a_file = true;
      bytes += writes_fewer ? carry(use, other->second) : carry(other->second, use);
    }
  }
  has_empty_arc_ = has_empty_arc_ || !shares_a_file;
  draft_.add_arc(parent, child, line, bytes == 0 ? Node() : Node(bytes));
}

std::unordered_set<std::string_view> FileFlow::descendants(std::string_view task) {
  std::unordered_set<std::string_view> found{task};
  for (Names open{task}; !open.empty();) {
    const Names& children = children_[open.back()];
    open.pop_back();
    count_steps(children.size());
    for (const std::string_view child : children) {
      if (found.insert(child).second) {
        open.push_back(child);
      }
    }
  }
  return found;
}

/// The writers of the files that no parent gives to this reader, but for those that run after it.
FileFlow::Names
FileFlow::missing_parents(std::string_view reader,
                          const std::unordered_map<std::string_view, Names>& writers) {
  Names parents;
  for (const auto& [file, use] : read_by_[reader]) {
    if (const auto found = writers.find(file); found != writers.end() && !use.is_carried) {
      count_steps(found->second.size());
      parents.insert(parents.end(), found->second.begin(), found->second.end());
    }
  }
  std::ranges::sort(parents);
  parents.erase(std::unique(parents.begin(), parents.end()), parents.end());
  if (!parents.empty()) {
    const std::unordered_set<std::string_view> later = descendants(reader);
    const auto is_later = [&](std::string_view writer) { return later.contains(writer); };
    std::erase_if(parents, is_later);
    for (const auto& [file, use] : read_by_[reader]) {
      const auto found = writers.find(file);
      if (found != writers.end() && !use.is_carried &&
          std::ranges::all_of(found->second, is_later)) {
        count_early_read(reader, file, found->second);
      }
    }
  }
  return parents;
}

void FileFlow::count_early_read(std::string_view reader, std::string_view file,
                                const Names& writers) {
  // A task that updates a file in place is no surprise.
  const auto writer = std::ranges::find_if(writers, [&](auto other) { return other != reader; });
  if (writer != writers.end() && early_reads_++ == 0) {
    first_early_read_ = fmt::format("{} reads {} before {} writes it", in_quotes(reader),
                                    in_quotes(file), in_quotes(*writer));
  }
}

void FileFlow::add_implied_arcs() {
  std::unordered_map<std::string_view, Names> writers;
  for (const auto& [task, files] : written_by_) {
    for (const auto& [file, use] : files) {
      writers[file].push_back(task);
    }
  }
  std::vector<std::pair<std::string_view, std::string_view>> arcs;
  for (const auto& [reader, files] : read_by_) {
    for (const std::string_view writer : missing_parents(reader, writers)) {
      arcs.emplace_back(writer, reader);
    }
    findings_.fail_if_above(arcs.size(), size_limits::arcs, "arcs");
  }
  for (const auto& [writer, reader] : arcs) {
    const Node* const task = draft_.find_task(reader);
    add_arc(writer, reader, task == nullptr ? 0 : task->line());
  }
  if (!arcs.empty()) {
    findings_.note(fmt::format(
        "added {} that the file only implies, from a file's writer to its reader, as from {} to {}",
        count_of(arcs.size(), "arc"), in_quotes(arcs.front().first),
        in_quotes(arcs.front().second)));
  }
}

void FileFlow::note_files_left_out() {
  for (const auto* const users : {&written_by_, &read_by_}) {
    for (const auto& [task, files] : *users) {
      if (std::ranges::any_of(files, [](const auto& use) { return !use.second.is_carried; })) {
        draft_.leave_out("the workflow's own input and output files");
      }
    }
  }
}

void FileFlow::finish() {
  add_implied_arcs();
  if (early_reads_ > 0) {
    findings_.note(
        fmt::format("by the stated dependencies, {}, so it is taken for an input of the workflow{}",
                    first_early_read_,
                    early_reads_ > 1 ? fmt::format(" ({} more like it)", early_reads_ - 1) : ""));
  }
  note_files_left_out();
  if (has_negatives_) {
    findings_.note("negative times and sizes are read as 0");
  }
  if (has_two_sizes_) {
    findings_.note("where a file has two sizes, its writer's is used");
  }
  if (has_no_size_) {
    findings_.note("a file with no size counts as empty");
  }
  if (has_empty_arc_) {
    findings_.note("an arc whose tasks share no file carries nothing");
  }
}

} // namespace tercet::io
