#include "deploy/engine.hpp"

#include "io/text/option_text.hpp"
#include "model/wording.hpp"
#include "sweep/client_process.hpp"

#include <tercet/error.hpp>

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cstdlib>

// The job is one line of JSON, and closing the engine's input stops it. It answers in lines too:
//   {"ready": true}                              every worker is there, and has met its neighbours
//   ...                                          messages of the job's kind
//   {"end": "completed", "reason": "..."}        or "stopped", "failed" or "refused"

namespace tercet::deploy {
namespace {

/// The first of these paths from the program's own folder that exists, or nothing.
std::string beside_program(std::initializer_list<std::string_view> paths) {
  std::array<char, PATH_MAX> buffer{};
  const std::string_view program(
      buffer.data(), std::max<ssize_t>(0, readlink("/proc/self/exe", buffer.data(), PATH_MAX)));
  for (const std::string_view path : paths) {
    std::string whole = fmt::format("{}/{}", program.substr(0, program.rfind('/')), path);
    if (access(whole.c_str(), R_OK) == 0) {
      return whole;
    }
  }
  return {};
}

std::string find_python() {
  if (const char* named = std::getenv("TERCET_PYTHON"); named != nullptr && *named != '\0') {
    return named;
  }
  const std::string dask = beside_program({"venv/bin/dask"}); // Where ./tercet installs it.
  return dask.empty() ? "python3" : dask.substr(0, dask.rfind('/')) + "/python";
}

std::string find_engine() {
  // In a wheel, an installed prefix, and the build folders of a checkout.
  std::string folder = beside_program({"../_deploy", "../share/tercet/_deploy",
                                       "../python/tercet/_deploy", "../../python/tercet/_deploy"});
  if (folder.empty()) {
    throw InputError("the folder share/tercet/_deploy, which is installed with this program, is "
                     "missing");
  }
  return folder;
}

std::string job_line(Job& job, const Problem& problem, const Options& options) {
  io::Node devices = io::Node::list();
  for (const Device& device : problem.devices) {
    if (job.devices.contains(device.id)) {
      devices.add(device.id);
    }
  }
  io::Node links = io::Node::list();
  for (const Link& link : problem.links) {
    links.add(io::Node::list({link.from, link.to}));
  }
  job.content.set("devices", std::move(devices));
  job.content.set("links", std::move(links));
  job.content.set("cluster", to_document(options.cluster));
  std::string line = io::write_json(job.content);
  std::replace(line.begin(), line.end() - 1, '\n', ' ');
  return line;
}

Ending ending_of(const io::Node& message) {
  const std::string reason = printable(message["reason"].text());
  if (message["end"].text() == "refused") {
    throw InputError(reason);
  }
  return {from_name<Completion>(message["end"].text()).value_or(Completion::failed), reason};
}

/// Passes on the engine's messages until it ends. Nothing if it never got as far as the workers.
std::optional<Ending> follow(sweep::ClientProcess& engine, const Job& job, const Options& options) {
  bool is_ready = false;
  bool is_stopping = false;
  io::Node last;
  while (const auto lines = engine.exchange()) {
    for (const std::string& line : *lines) {
      last = io::parse_document(line, "the Dask client's reply");
      if (last["ready"].is_null()) {
        job.on_message(last);
        continue;
      }
      is_ready = true;
      if (options.cluster.scheduler.empty()) {
        options.on_note("this is a rehearsal: with no --scheduler, every device is a worker on "
                        "this machine, and every link is loopback");
      }
    }
    if (!is_stopping && options.poll(is_ready ? job.progress() : "reaching the workers")) {
      is_stopping = true;
      engine.end_input();
    }
  }
  if (!last["end"].is_null()) {
    return ending_of(last);
  }
  if (is_stopping) {
    return Ending{Completion::stopped};
  }
  return is_ready ? std::optional(Ending{Completion::failed, "lost the Dask client"})
                  : std::nullopt;
}

} // namespace

Ending perform(Job job, const Problem& problem, const Options& options) {
  validate(options.cluster);
  const std::string python = options.python.empty() ? find_python() : options.python;
  sweep::ClientProcess engine(
      {python, options.engine_folder.empty() ? find_engine() : options.engine_folder});
  engine.send(job_line(job, problem, options));
  try {
    if (std::optional<Ending> ending = follow(engine, job, options)) {
      return std::move(*ending);
    }
  } catch (...) {
    engine.end_input(); // So that it clears up before it is killed.
    while (engine.exchange()) {
    }
    throw;
  }
  throw InputError(fmt::format(
      "{0} could not start Dask, which needs Python 3.11 or later. Run: {0} -m pip install "
      "'dask[distributed]'; or name a Python that has it in TERCET_PYTHON",
      printable(python)));
}

double number_of(const io::Node& value) {
  double number = 0;
  if (!value.is_null()) {
    parse_option(std::string(value.text()), number);
  }
  return number;
}

} // namespace tercet::deploy
