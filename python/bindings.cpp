// The module tercet._core. It is private and plain: options come as text, which is read as the
// command line reads it, and results travel as JSON. The package's Python files give them shape.

#include "deploy/measure.hpp"
#include "deploy/run.hpp"
#include "io/problem/keys.hpp"
#include "io/problem/load.hpp"
#include "io/result/any_result.hpp"
#include "io/result/front_document.hpp"
#include "io/result/simulation_document.hpp"
#include "io/text/files.hpp"
#include "io/text/option_text.hpp"
#include "io/text/units.hpp"
#include "model/digest.hpp"
#include "model/version.hpp"
#include "report/findings/stale.hpp"
#include "report/page/trace_page.hpp"
#include "report/text/result_text.hpp"
#include "report/text/trace_text.hpp"
#include "study/score/score.hpp"
#include "sweep/batch.hpp"

#include <tercet/tercet.hpp>

#include <nanobind/nanobind.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <chrono>

namespace nb = nanobind;

namespace tercet {
namespace {

using Keywords = std::map<std::string, std::string>;
/// JSON, and what a signal handler raised meanwhile, or None.
using Answer = std::pair<std::string, nb::object>;

/// How often to ask Python whether to stop. Taking the GIL can mean a wait.
constexpr auto look_interval = std::chrono::milliseconds(50);

template <class Setter> void for_each_keyword(const Keywords& keywords, const Setter& set) {
  for (const auto& keyword : keywords) {
    naming_option(keyword.first, [&] { set(keyword.first, keyword.second); });
  }
}

template <class Options> Options options_from(const Keywords& keywords) {
  Options options;
  for_each_keyword(keywords, [&](const std::string& key, const std::string& text) {
    if (!set_option(options, key, text)) {
      throw InputError("no such option");
    }
  });
  return options;
}

/// Runs `work` without the GIL, giving it a `should_stop` that lets Python handle signals.
template <class Work> Answer interruptibly(const Work& work) {
  using Clock = std::chrono::steady_clock;
  nb::object raised = nb::none();
  bool stopped = false;
  auto next_look = Clock::now() + look_interval;
  const auto should_stop = [&] {
    if (!stopped && Clock::now() >= next_look) {
      const nb::gil_scoped_acquire acquired;
      stopped = PyErr_CheckSignals() != 0;
      if (stopped) {
        raised = nb::borrow(nb::python_error().value());
      }
      next_look = Clock::now() + look_interval;
    }
    return stopped;
  };
  std::string json;
  {
    const nb::gil_scoped_release released;
    json = work(should_stop);
  }
  return {std::move(json), raised};
}

/// Reads `text` if it is given, else the file. The places that `made_up` names are text that the
/// user never saw, so their lines are left out of messages.
std::pair<Problem, std::vector<std::string>> read_problem(const std::string& path,
                                                          const std::optional<std::string>& text,
                                                          const Keywords& keywords,
                                                          const std::string& made_up) {
  auto options = options_from<LoadOptions>(keywords);
  std::vector<std::string> notes;
  options.on_note = [&notes](const std::string& note) { notes.push_back(note); };
  try {
    Problem problem =
        text ? io::parse_unmeasured(*text, "", options)
             : io::parse_unmeasured(io::read_file(path), io::input_name(path), options);
    return {std::move(problem), std::move(notes)};
  } catch (const InputError& error) {
    std::vector<Mistake> mistakes = error.mistakes();
    for (Mistake& mistake : mistakes) {
      if (mistake.file.empty() || mistake.file == made_up) {
        mistake = {.place = mistake.place, .cause = mistake.cause};
      }
    }
    throw InputError(std::move(mistakes));
  }
}

Answer solve_to_json(const Problem& problem, const Keywords& keywords,
                     const std::optional<std::string>& start) {
  auto options = options_from<SolveOptions>(keywords);
  return interruptibly([&](const auto& should_stop) {
    options.should_stop = should_stop;
    return to_json(start ? solve(problem, options, as_start(problem, parse_result(*start), options))
                         : solve(problem, options));
  });
}

Answer pareto_to_json(const Problem& problem, const Keywords& own, const Keywords& shared) {
  const auto common = options_from<SolveOptions>(shared);
  ParetoOptions options{.duplication = common.duplication,
                        .limits = common.limits,
                        .time_limit = common.time_limit,
                        .threads = common.threads};
  for_each_keyword(own, [&](const std::string& key, const std::string& text) {
    if (key == "objectives") {
      options.objectives = io::parse_objectives(text);
    } else {
      options.tolerance = io::parse_quantity(text, io::Quantity::probability);
    }
  });
  return interruptibly([&](const auto& should_stop) {
    options.should_stop = should_stop;
    return io::write_json(io::to_document(pareto(problem, options)));
  });
}

/// The result as it still stands, and a warning if that is less than it claims.
std::pair<std::string, std::string_view> review_result(const Problem& problem,
                                                       const std::string& json) {
  Result result = parse_result(json);
  if (!is_stale(problem, result)) {
    return {json, ""};
  }
  return {to_json(without_proof(std::move(result))), stale_warning};
}

Answer simulate_to_json(const Problem& problem, const std::string& json, const Keywords& keywords) {
  Result result = with_times(problem, parse_result(json));
  if (is_stale(problem, result)) {
    result = bare_schedule(problem, std::move(result));
  }
  auto options = options_from<SimulateOptions>(keywords);
  return interruptibly([&](const auto& should_stop) {
    options.should_stop = should_stop;
    return io::write_json(io::to_document(simulate(problem, result, options)));
  });
}

Examination examined(const Problem& problem, const std::string& json, const Keywords& keywords) {
  const auto options = options_from<SolveOptions>(keywords);
  Result result = parse_result(json);
  if (is_stale(problem, result)) {
    result = carried_over(problem, std::move(result));
  }
  override_rules(
      result, keywords.contains("duplication") ? std::optional(options.duplication) : std::nullopt,
      options.limits);
  return examine(problem, result, options);
}

std::vector<std::pair<std::string_view, std::string>>
list_violations(const Problem& problem, const std::string& json, const Keywords& keywords) {
  std::vector<std::pair<std::string_view, std::string>> violations;
  for (const Violation& violation : examined(problem, json, keywords).violations) {
    violations.emplace_back(name_of(violation.rule), violation.message);
  }
  return violations;
}

std::string solve_batch(const std::string& batch, const nb::callable& is_cancelled) {
  using Clock = std::chrono::steady_clock;
  auto next_look = Clock::now() + look_interval;
  const nb::gil_scoped_release released;
  return sweep::solve_batch(batch, [&] {
    if (Clock::now() < next_look) {
      return false;
    }
    const nb::gil_scoped_acquire acquired;
    next_look = Clock::now() + look_interval;
    return nb::cast<bool>(is_cancelled());
  });
}

/// `say` takes the kind of a line, and the line.
deploy::Options device_options(const Keywords& keywords, const nb::callable& say,
                               const std::function<bool()>& should_stop) {
  auto options = options_from<deploy::Options>(keywords);
  const auto saying = [&say](const char* kind) {
    return [&say, kind](std::string_view text) {
      const nb::gil_scoped_acquire acquired;
      say(kind, text);
    };
  };
  options.on_note = saying("note");
  options.on_warning = saying("warning");
  options.on_step = saying("step");
  options.poll = [should_stop](std::string_view) { return should_stop(); };
  return options;
}

Answer measure_to_json(const Problem& problem, const Keywords& keywords, const nb::callable& say) {
  return interruptibly([&](const auto& should_stop) {
    const auto [ending, measured] =
        deploy::measure(problem, device_options(keywords, say, should_stop));
    if (ending.outcome == Completion::failed) {
      throw std::runtime_error(ending.reason);
    }
    return ending.outcome == Completion::completed ? to_json(measured) : "";
  });
}

Answer run_to_json(const Problem& problem, const std::string& plan, const std::string& outputs,
                   const Keywords& keywords, const nb::callable& say) {
  return interruptibly([&](const auto& should_stop) {
    return io::write_json(
        io::to_document(deploy::run(problem, with_times(problem, parse_result(plan)), outputs,
                                    device_options(keywords, say, should_stop))));
  });
}

void bind_devices(nb::module_& module) {
  const auto read = [](const std::string& trace) {
    return io::trace_from_document(io::parse_document(trace, ""), "");
  };
  module.def("measure", &measure_to_json);
  module.def("run", &run_to_json);
  module.def("trace_text",
             [read](const std::string& trace) { return trace_text(read(trace), {}); });
  module.def("trace_svg", [read](const Problem& problem, const std::string& trace) {
    return page::trace_chart(problem, read(trace));
  });
  module.def("trace_html", [read](const Problem& problem, const std::string& trace) {
    return page::trace_page(problem, read(trace));
  });
}

void bind_problems(nb::module_& module) {
  using Released = nb::call_guard<nb::gil_scoped_release>;
  nb::class_<Problem>(module, "Problem")
      .def("to_json", [](const Problem& problem) { return to_json(problem); })
      .def("save", &save_problem);
  module.attr("task_keys") = std::vector(io::keys::task.begin(), io::keys::task.end());
  module.def("read_problem", &read_problem, nb::arg(), nb::arg().none(), nb::arg(), nb::arg(),
             Released());
  module.def(
      "generate",
      [](const Keywords& keywords) { return generate(options_from<GenerateOptions>(keywords)); },
      Released());
}

void bind_results(nb::module_& module) {
  module.def("solve", &solve_to_json, nb::arg(), nb::arg(), nb::arg().none());
  module.def("solve_batch", &solve_batch);
  module.def("pareto", &pareto_to_json);
  module.def("simulate", &simulate_to_json);
  module.def("check", &list_violations);
  module.def(
      "score",
      [](const Problem& problem, const std::string& json, const Keywords& keywords) {
        return to_json(examined(problem, json, keywords).result);
      },
      nb::call_guard<nb::gil_scoped_release>());
  module.def("with_times", [](const Problem& problem, const std::string& result) {
    return to_json(with_times(problem, parse_result(result)));
  });
  module.def(
      "load_result", [](const Problem& problem, const std::string& path, const Keywords& keywords) {
        return to_json(io::load_any_result(problem, path, options_from<SolveOptions>(keywords)));
      });
  module.def("review_result", &review_result);
  module.def("save_result", [](const std::string& result, const std::string& path) {
    save_result(parse_result(result), path);
  });
  module.def("write_file", &io::write_file);
  module.def("result_text", [](const Problem& problem, const std::string& result) {
    return result_text(problem, parse_result(result), {});
  });
  module.def("gantt_svg", [](const Problem& problem, const std::string& result) {
    return gantt_svg(problem, parse_result(result));
  });
  module.def("result_html", [](const Problem& problem, const std::string& result) {
    return html_report(problem, parse_result(result));
  });
  module.def("front_html", [](const Problem& problem, const std::string& front) {
    return html_report(problem, io::front_from_document(io::parse_document(front, ""), ""));
  });
}

} // namespace
} // namespace tercet

NB_MODULE(_core, module) {
  module.attr("version") = tercet::this_version();
  const nb::exception<tercet::InputError> input_error(module, "InputError", PyExc_ValueError);
  const nb::exception<tercet::InternalError> fault(module, "InternalError", PyExc_RuntimeError);
  tercet::bind_problems(module);
  tercet::bind_results(module);
  tercet::bind_devices(module);
}
