#include "cli/outcome_file.hpp"

#include "cli/output.hpp"
#include "cli/progress.hpp"
#include "io/text/files.hpp"

#include <tercet/error.hpp>

namespace tercet::cli {
namespace {

/// The status that heads one of Tercet's files or pages, if it is that of a failure.
std::string_view failure_in(std::string_view text) {
  for (const std::string_view lead : {R"("status": ")", R"(class="verdict )"}) {
    if (const std::size_t at = text.find(lead); at != std::string_view::npos) {
      for (const std::string_view status : {"infeasible", "unknown", "failed", "stopped"}) {
        if (text.substr(at + lead.size()).starts_with(status)) {
          return status;
        }
      }
    }
  }
  return {};
}

/// Failures that repeat must not pile up backups.
bool is_worth_keeping(const std::string& path, std::string_view failure) {
  try {
    const std::string earlier = io::content_at_risk(path);
    const std::string_view was = failure_in(earlier);
    const bool has_schedule = was != "failed" && earlier.find(R"("core":)") != std::string::npos;
    return !earlier.empty() &&
           (was.empty() || has_schedule || (was != failure && was != "unknown"));
  } catch (const InputError&) {
    return true; // It cannot be read, so it may hold anything.
  }
}

} // namespace

void save_outcome(const std::string& path, std::string_view text) {
  const std::string_view failure = failure_in(text);
  save(path, text, (!failure.empty() || interrupted()) && is_worth_keeping(path, failure));
}

} // namespace tercet::cli
