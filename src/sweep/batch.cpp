#include "sweep/batch.hpp"

#include "io/document/document.hpp"
#include "sweep/run.hpp"

#include <tercet/io.hpp>

#include <algorithm>
#include <chrono>

namespace tercet::sweep {
namespace {

std::string one_line(const io::Node& message) {
  std::string line = io::write_json(message);
  std::replace(line.begin(), line.end() - 1, '\n', ' ');
  return line;
}

io::Node answer_case(const Design& design, const io::Node& request,
                     const std::function<bool()>& should_stop) {
  Case input{&design};
  for (const io::Node& setting : request["settings"].items()) {
    input.settings.push_back({std::string(setting.key()), std::string(setting.text())});
  }
  io::Node reply = io::Node::table({{"case", request["case"]}});
  try {
    Answer answer = answer_of(solve_case(input, should_stop));
    reply.set("figures", std::move(answer.figures));
    reply.set("file", answer.file);
  } catch (const std::exception& error) {
    reply.set("error", error.what());
  }
  return reply;
}

} // namespace

std::string batch_line(const Grid& grid, std::span<const std::size_t> indices) {
  io::Node cases = io::Node::list();
  for (const std::size_t index : indices) {
    io::Node settings = io::Node::table();
    for (const Setting& setting : grid.at(index).settings) {
      settings.set(setting.key, setting.value);
    }
    cases.add(io::Node::table({{"case", index}, {"settings", settings}}));
  }
  const Problem& problem = grid.at(indices.front()).design->problem;
  return one_line(io::Node::table({{"problem", to_json(problem)}, {"cases", cases}}));
}

std::string solve_batch(std::string_view line, const std::function<bool()>& should_stop) {
  const io::Node batch = io::parse_document(line, "the batch");
  const Design design{.problem = parse_problem(batch["problem"].text())};
  const auto last_start = std::chrono::steady_clock::now() + std::chrono::milliseconds(250);
  bool stopped = false;
  const auto stop_for_good = [&] { return stopped = stopped || should_stop(); };
  std::string lines;
  for (const io::Node& request : batch["cases"].items()) {
    const io::Node reply = answer_case(design, request, stop_for_good);
    if (stopped) {
      break;
    }
    lines += one_line(reply);
    if (std::chrono::steady_clock::now() > last_start) {
      break;
    }
  }
  return lines;
}

} // namespace tercet::sweep
