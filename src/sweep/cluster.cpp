#include "sweep/run.hpp"

#include "io/text/option_text.hpp"
#include "sweep/batch.hpp"
#include "sweep/client_process.hpp"

#include <tercet/error.hpp>

#include <cstdlib>
#include <set>

// python/tercet/_cluster.py is the other end. It takes batches and gives answers, as batch.hpp
// describes them, or {"note": "..."} for the user, or {"error": "..."} to give up.

namespace tercet::sweep {
namespace {

/// The pending cases that can be sent. The others get their error at once.
std::vector<std::size_t> readable_cases(const Grid& grid, Ledger& ledger) {
  std::vector<std::size_t> readable;
  for (const std::size_t index : ledger.pending()) {
    if (const std::string error = grid.at(index).design->error; error.empty()) {
      readable.push_back(index);
    } else {
      ledger.record_error(index, error);
    }
  }
  return readable;
}

std::span<const std::size_t> first_batch(const Grid& grid, std::span<const std::size_t> cases) {
  constexpr std::size_t most_cases = 125;
  const Design* const design = grid.at(cases.front()).design;
  std::size_t size = 1;
  while (size < std::min(most_cases, cases.size()) && grid.at(cases[size]).design == design) {
    ++size;
  }
  return cases.first(size);
}

void record_reply(const std::string& line, std::set<std::size_t>& awaited, Ledger& ledger,
                  const Notes& on_note) {
  const io::Node reply = io::parse_document(line, "the cluster's reply");
  if (!reply["note"].is_null()) {
    on_note(std::string(reply["note"].text()));
    return;
  }
  const std::string error(reply["error"].text());
  if (reply["case"].is_null()) {
    throw InputError(error);
  }
  std::uint64_t index = 0;
  parse_option(std::string(reply["case"].text()), index);
  if (awaited.erase(index) == 0) {
    throw InternalError("the cluster answered a case that was not awaited");
  }
  if (reply["file"].is_null()) {
    ledger.record_error(index, error);
  } else {
    ledger.record(index, {reply["figures"], std::string(reply["file"].text())});
  }
}

} // namespace

void run_on_cluster(const Grid& grid, Ledger& ledger, const ClusterAccess& cluster,
                    const Poll& poll, const Notes& on_note) {
  const std::vector<std::size_t> cases = readable_cases(grid, ledger);
  const char* python = std::getenv("TERCET_PYTHON");
  ClientProcess client({python != nullptr ? python : "python3", "-P", "-m", "tercet._cluster",
                        io::write_json(to_document(cluster)), std::to_string(cases.size())});
  std::set<std::size_t> awaited;
  std::span<const std::size_t> unsent = cases;
  while ((!unsent.empty() || !awaited.empty()) && !poll()) {
    if (unsent.empty()) {
      client.end_input();
    } else if (!client.has_unsent()) {
      const std::span<const std::size_t> batch = first_batch(grid, unsent);
      client.send(batch_line(grid, batch));
      awaited.insert(batch.begin(), batch.end());
      unsent = unsent.subspan(batch.size());
    }
    const std::optional<std::vector<std::string>> lines = client.exchange();
    if (!lines) {
      throw InputError(
          "the Dask client ended early. --scheduler needs Tercet's Python package with "
          "its dask extra: in a checkout, run pip install '.[dask]'");
    }
    for (const std::string& line : *lines) {
      record_reply(line, awaited, ledger, on_note);
    }
  }
}

} // namespace tercet::sweep
