#include "io/problem/load.hpp"

#include "io/document/syntax.hpp"
#include "io/problem/assumptions.hpp"
#include "io/problem/formats.hpp"
#include "io/problem/import_file.hpp"
#include "io/problem/platform_file.hpp"
#include "io/problem/problem_reader.hpp"
#include "io/text/decoding.hpp"
#include "io/text/files.hpp"
#include "model/rates.hpp"
#include "model/size_limits.hpp"
#include "model/validate.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <cstdint>
#include <new>
#include <tuple>
#include <utility>

namespace tercet {
namespace io {
namespace {

void check_load_options(const LoadOptions& options) {
  if (options.platform && (options.processors || options.bandwidth)) {
    throw InputError("--platform cannot be combined with --processors or --bandwidth");
  }
  const int processors = options.processors.value_or(1);
  if (processors < 1 || std::cmp_greater(processors, size_limits::devices)) {
    throw InputError(
        fmt::format("--processors must be from 1 to {}, not {}", size_limits::devices, processors));
  }
  const double bandwidth = options.bandwidth.value_or(1);
  if (!(bandwidth >= 1 / size_limits::quantity && bandwidth <= size_limits::quantity)) {
    throw InputError(fmt::format("--bandwidth must be finite and above zero, not {}", bandwidth));
  }
  throw_if_any(find_flaws(options.weights.value_or(Weights{})));
}

Node read_tree(const std::string& path, Findings& findings) {
  return parse_tree(decode_text(read_file(path), findings), findings);
}

void note_unused_platform_keys(const Node& platform, Findings& findings) {
  for (const std::string_view key : {"deadline", "max_energy", "min_reliability", "period",
                                     "overruns", "overrun", "send_once", "objective"}) {
    if (platform.find(key) != nullptr) {
      findings.note(
          fmt::format("a platform gives only devices and links; its '{}' is not used", key));
    }
  }
}

/// The file as a problem document, and whether it is another tool's. Text and tree end here, so
/// that they take no memory while the document is read.
std::pair<Imported, bool> translate(std::string bytes, const Node& platform,
                                    const LoadOptions& options, Findings& findings) {
  const std::string text = decode_text(std::move(bytes), findings);
  const Format* format =
      options.format ? &format_named(*options.format) : &recognise_text(text, findings.file());
  Node tree = format->is_tree ? parse_tree(text, findings) : Node();
  if (format->is_tree && !options.format) {
    if (!tree.is_null() && tree.is_scalar()) {
      const std::vector<std::string_view> names = format_names();
      findings.fail(0, "this is in no format that Tercet reads: " +
                           join_words({names.begin(), names.end()}, "or") +
                           ". A table needs a header that names the columns 'id' and 'time'.");
    }
    format = &recognise_tree(tree);
  }
  const ImportRequest request{text, tree, platform, options, findings};
  if (!format->may_hold_several_graphs) {
    std::ignore = request.picked(1);
  }
  if (format->import == nullptr) {
    return {Imported{std::move(tree)}, false};
  }
  return {format->import(request), true};
}

Weights weights_in_force(const Problem& problem, const SolveOptions& run) {
  if (run.weights) {
    return *run.weights;
  }
  const std::optional<Rates>& rates = run.rates ? run.rates : problem.rates;
  return rates ? counted_by(*rates) : problem.weights;
}

enum class Times : std::uint8_t { required, may_be_missing, may_be_unmeasured };

void accept_missing_times(Imported& file, Times times, const LoadOptions& options,
                          Findings& findings) {
  if (times != Times::may_be_missing) {
    findings.fail(
        0,
        fmt::format(
            "the file lacks task times; {}, or let 'tercet import' make a problem file to fill in",
            file.where_times_belong));
  }
  findings.note(
      fmt::format("the file lacks task times, so each 'time' is null: fill them in, or {}",
                  file.where_times_belong));
  if (!options.platform && !options.processors && !file.processors &&
      file.root["devices"].items().empty()) {
    findings.note("the file has no devices, so 'p1' stands in for yours");
    file.processors = 1;
    if (file.data_is_time && !options.bandwidth) {
      findings.note("each arc's data is its transfer time, which holds on links of 1 B/s");
    }
  }
}

ImportedProblem read_bytes(std::string bytes, const LoadOptions& options, const SolveOptions& run,
                           Times times, Findings& findings) {
  Findings platform_findings =
      options.platform ? findings.for_file(input_name(*options.platform)) : findings;
  const Node platform =
      options.platform
          ? read_tree(*options.platform, platform_findings)
          : Node::table({{"devices", identical_devices(options.processors.value_or(0))}});
  note_unused_platform_keys(platform, platform_findings);

  auto [file, is_imported] = translate(std::move(bytes), platform, options, findings);
  const bool lacks_times = !file.where_times_belong.empty();
  if (lacks_times) {
    accept_missing_times(file, times, options, findings);
  }
  complete_platform(file, is_imported, options, findings);
  Problem problem = read_problem({file.root, findings, times == Times::may_be_unmeasured},
                                 {options.platform ? platform : file.root, platform_findings});
  if (options.weights) {
    problem.weights = *options.weights;
    problem.rates.reset();
  } else if (is_imported) {
    Findings unheard(findings.file());
    problem.weights = assume_weights(problem, run.weights || run.rates ? unheard : findings);
  }
  if (weights_in_force(problem, run).energy > 0) {
    warn_of_missing_power(problem, file.root["tasks"], findings);
  }
  return {std::move(problem), lacks_times, findings.units()};
}

ImportedProblem read_with_notes(std::string bytes, const std::string& name,
                                const LoadOptions& options, const SolveOptions& run, Times times) {
  check_load_options(options);
  Findings findings(name);
  ImportedProblem problem;
  try {
    problem = read_bytes(std::move(bytes), options, run, times, findings);
  } catch (const std::bad_alloc&) {
    findings.fail(0, "there is not enough memory to read the file");
  }
  if (options.on_note) {
    for (const std::string& note : findings.notes()) {
      options.on_note(note);
    }
  }
  return problem;
}

ImportedProblem read_path(const std::string& path, const LoadOptions& options,
                          const SolveOptions& run, Times times) {
  if (path == "-" && options.platform == "-") {
    throw InputError("the problem and the platform cannot both come from standard input");
  }
  return read_with_notes(read_file(path), input_name(path), options, run, times);
}

} // namespace

ImportedProblem import_file(const std::string& path, const LoadOptions& options,
                            const SolveOptions& run) {
  return read_path(path, options, run, Times::may_be_missing);
}

ImportedProblem load_with_units(const std::string& path, const LoadOptions& options) {
  return read_path(path, options, {}, Times::required);
}

Problem load_platform(const std::string& path) {
  Findings findings(input_name(path));
  return read_platform_only({read_tree(path, findings), findings});
}

Problem parse_unmeasured(std::string bytes, const std::string& name, const LoadOptions& options) {
  return read_with_notes(std::move(bytes), name, options, {}, Times::may_be_unmeasured).problem;
}

Problem load_for_run(const std::string& path, const LoadOptions& options, const SolveOptions& run) {
  return read_path(path, options, run, Times::required).problem;
}

} // namespace io

Problem parse_problem(std::string_view text, const std::string& name, const LoadOptions& options) {
  return io::read_with_notes(std::string(text), name, options, {}, io::Times::required).problem;
}

Problem load_problem(const std::string& path, const LoadOptions& options) {
  return io::load_for_run(path, options, {});
}

} // namespace tercet
