#include "report/notes.hpp"

#include "report/objective_text.hpp"

namespace tercet {

std::vector<std::string> notes_on(const Problem& problem, const Result& result) {
  std::vector<std::string> notes{has_stated_rates(problem, result) ? "" : wide_range_note(result)};
  std::erase(notes, "");
  return notes;
}

} // namespace tercet
