#include "report/notes.hpp"

#include "report/objective_text.hpp"
#include "report/traffic.hpp"

#include <algorithm>

namespace tercet {
namespace {

std::string idle_overruns_note(const Model& model) {
  const auto may_be_late = [&](const auto& step) { return model.overrun(step) > 0; };
  if (model.overruns() == 0 || std::ranges::any_of(model.problem().tasks, may_be_late) ||
      std::ranges::any_of(model.routes().hops(), may_be_late)) {
    return {};
  }
  return "no task or link has an 'overrun', so nothing can run late. Give them all one with, say, "
         "--overrun 30%";
}

} // namespace

std::vector<std::string> notes_on(const Model& model, const Result& result) {
  if (result.schedule.empty()) {
    return {};
  }
  std::vector<std::string> notes{
      has_stated_rates(model.problem(), result) ? "" : wide_range_note(result),
      crowded_link_note(model, result), idle_overruns_note(model)};
  std::erase(notes, "");
  return notes;
}

} // namespace tercet
