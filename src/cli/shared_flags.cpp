#include "cli/shared_flags.hpp"

#include "cli/output.hpp"
#include "io/problem/load.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace tercet::cli {

void ProblemInput::declare(Arguments& arguments, const std::string& format_flag) {
  declare_path(arguments);
  declare_options(arguments, format_flag);
}

void ProblemInput::declare_path(Arguments& arguments, const std::string& name) {
  arguments.positional(name, path, "A problem, or a graph in any format that import reads")
      .input_file();
}

void ProblemInput::declare_options(Arguments& arguments, const std::string& format_flag) {
  arguments
      .option("--platform", "FILE", options.platform,
              "Devices and links, in place of the problem's")
      .input_file();
  arguments.option("--processors", "N", options.processors,
                   "Identical one-core devices, all linked, in place of the problem's");
  arguments.option("--bandwidth", "RATE", option_setter(options, "--bandwidth"),
                   "Of links that the file does not describe, such as 100Mbit/s");
  arguments.option(
      format_flag, "NAME", options.format,
      "How to read the problem: yaml, json, csv, tsv, dot, stg, tgff, wfformat, dax, pegasus or "
      "saga (default: by its content)");
  arguments.option("--pick", "N", options.pick, "One graph of a file that holds several, from 1");
}

Problem ProblemInput::load(const SolveOptions& run) const { return load_from(path, run); }

Problem ProblemInput::load_from(const std::string& file, const SolveOptions& run) const {
  LoadOptions with_notes = options;
  with_notes.on_note = note;
  return io::load_for_run(file, with_notes, run);
}

void declare_solve_options(Arguments& arguments, SolveOptions& options,
                           std::initializer_list<std::string_view> only) {
  const auto offer = [&](std::string_view flag, std::string value_name, std::string help,
                         std::string_view group = {}) {
    if (only.size() == 0 || std::ranges::count(only, flag) + std::ranges::count(only, group) > 0) {
      arguments.option(std::string(flag), std::move(value_name), option_setter(options, flag),
                       std::move(help));
    }
  };
  offer("--method", choices_of<Method>(),
        fmt::format(
            "Tercet's own exact search, the paper's MILP, or its list heuristic (default: {})",
            name_of(options.method)));
  offer("--weights", "L,E,R", "Of latency, energy and reliability, in place of the problem's");
  offer("--rates", "A=B[=C]",
        "Amounts that are worth the same, such as 1ms=4.2mJ=1e-6 (of failure), in place of weights",
        "--weights");
  offer("--deadline", "TIME", "The latest finish, such as 12s; inf lifts the problem's", "limits");
  offer("--max-energy", "ENERGY", "The most for the whole workflow, such as 800J or 0.2Wh",
        "limits");
  offer("--min-reliability", "P", "The least for the whole workflow, such as 0.9995", "limits");
  offer("--period", "TIME",
        "Start a run this often, such as 200ms or 5fps; inf lifts the problem's", "limits");
  offer("--overruns", "K|all", "Plan for any K tasks and transfers of a run being late", "limits");
  offer("--overrun", "SHARE", "How late, such as 30%, for each task and link that does not say",
        "limits");
  offer("--duplication", choices_of<Duplication>(),
        "A replica just where the primary misses its threshold, wherever it helps, or nowhere "
        "(default: selective)");
  offer("--normalize", choices_of<Normalization>(),
        "How each objective's range is found (default: the problem's ranges, else bounds)");
  offer("--time-limit", "TIME",
        fmt::format("Stop then with the best so far (default: {:g} s)", options.time_limit));
  offer(
      "--gap", "G",
      fmt::format("Count a schedule this near the bound as optimal (default: {:g})", options.gap));
  offer("--threads", "N", "How many to use; 1 makes a run repeatable (default: all cores)");
}

void declare_json(Arguments& arguments, bool& json) {
  arguments.flag("--json", json, "Print JSON in place of text");
}

Argument& declare_output(Arguments& arguments, std::string& path, std::string help) {
  return arguments.option("-o,--output", "FILE", path, std::move(help)).output_file();
}

} // namespace tercet::cli
