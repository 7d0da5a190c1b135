#include "sweep/run.hpp"

#include "io/result/result_document.hpp"
#include "io/text/option_text.hpp"
#include "sweep/client_process.hpp"

#include <tercet/check.hpp>
#include <tercet/error.hpp>
#include <tercet/io.hpp>

#include <algorithm>
#include <cstdlib>
#include <set>

// python/tercet/_cluster.py is the other end. Each way, a message is one line of JSON:
//   {"case": 7, "problem": "<a problem file>", "options": {"gap": "0.01"}}
//   {"case": 7, "result": {...}}, {"case": 7, "error": "..."}, or {"error": "..."} to give up.

namespace tercet::sweep {
namespace {

/// Throws InputError for a case that is wrong in itself.
std::string request_line(const Case& input, std::size_t index) {
  SolveOptions unused;
  const Problem problem = input.make_problem(unused);
  validate(problem);
  io::Node options = io::Node::table();
  for (const Setting& setting : input.settings) {
    if (!setting.changes_platform()) {
      options.set(setting.key, setting.value);
    }
  }
  std::string line = io::write_json(
      io::Node::table({{"case", index}, {"problem", to_json(problem)}, {"options", options}}));
  std::replace(line.begin(), line.end() - 1, '\n', ' ');
  return line;
}

void record_reply(const std::string& line, std::set<std::size_t>& awaited, Ledger& ledger) {
  const std::string source = "the cluster's reply";
  const io::Node reply = io::parse_document(line, source);
  const std::string error(reply["error"].text());
  if (reply["case"].is_null()) {
    throw InputError(error);
  }
  std::uint64_t index = 0;
  parse_option(std::string(reply["case"].text()), index);
  if (awaited.erase(index) == 0) {
    throw InternalError("the cluster answered a case that was not awaited");
  }
  if (reply["result"].is_null()) {
    ledger.record_error(index, error);
  } else {
    ledger.record(index, io::result_from_document(reply["result"], source));
  }
}

} // namespace

void run_on_cluster(const Grid& grid, Ledger& ledger, const std::string& address,
                    const Poll& poll) {
  const char* python = std::getenv("TERCET_PYTHON");
  ClientProcess client(
      {python != nullptr ? python : "python3", "-P", "-m", "tercet._cluster", address});
  std::set<std::size_t> awaited;
  auto next = ledger.pending().begin();
  while ((next != ledger.pending().end() || !awaited.empty()) && !poll()) {
    if (next == ledger.pending().end()) {
      client.end_input();
    } else if (!client.has_unsent()) {
      const std::size_t index = *next++;
      try {
        client.send(request_line(grid.at(index), index));
        awaited.insert(index);
      } catch (const InputError& error) {
        ledger.record_error(index, error.what());
        continue;
      }
    }
    const std::optional<std::vector<std::string>> lines = client.exchange();
    if (!lines) {
      throw InputError(
          "the Dask client ended early. --scheduler needs Tercet's Python package with "
          "its dask extra: in a checkout, run pip install '.[dask]'");
    }
    for (const std::string& line : *lines) {
      record_reply(line, awaited, ledger);
    }
  }
}

} // namespace tercet::sweep
