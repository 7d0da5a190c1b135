#include "model/validation/capabilities.hpp"

#include "model/wording.hpp"

#include <algorithm>

namespace tercet::validation {
namespace {

/// The names that were meant, if tasks need a part of this capability and none needs the whole.
std::vector<std::string> capabilities_meant(const std::string& name, const NameSet& offered,
                                            const NameSet& needed) {
  if (needed.find(name) >= 0) {
    return {};
  }
  const auto is_needed = [&](const std::string& part) { return needed.find(part) >= 0; };
  if (auto parts = names_run_together(name, ",;"); std::ranges::any_of(parts, is_needed)) {
    return parts;
  }
  // "thermal camera" may well stand beside "camera", so a space is a slip only if a need is unmet.
  const auto is_unmet = [&](const std::string& part) {
    return is_needed(part) && offered.find(part) < 0;
  };
  auto words = names_run_together(name, ",; ");
  words.resize(std::ranges::any_of(words, is_unmet) ? words.size() : 0);
  return words;
}

void check_need(const std::string& need, const NameSet& offered, FlawList& flaws) {
  if (need.empty() || offered.find(need) >= 0) {
    return;
  }
  const std::vector<std::string> parts = names_run_together(need, ",; ");
  const auto is_offered = [&](const std::string& part) { return offered.find(part) >= 0; };
  const bool has_commas = need.find_first_of(",;") != std::string::npos;
  if (std::ranges::count_if(parts, is_offered) >= (has_commas ? 1 : 2)) {
    flaws.add("needs", "a task can need only one special capability, not " + in_quotes(need));
  } else if (!offered.suggestion(need).empty()) {
    flaws.need_known("needs", need, offered, "capability");
  }
}

} // namespace

void check_capabilities(const Problem& problem, FlawList& flaws) {
  NameSet offered;
  NameSet needed;
  for (const Device& device : problem.devices) {
    for (const std::string& capability : device.capabilities) {
      offered.add(capability);
    }
  }
  for (std::size_t number = 0; number < problem.tasks.size() && !flaws.is_full(); ++number) {
    flaws.look_at(Part::task, number);
    check_need(problem.tasks[number].needs, offered, flaws);
    needed.add(problem.tasks[number].needs);
  }
  for (std::size_t number = 0; number < problem.devices.size(); ++number) {
    flaws.look_at(Part::device, number);
    for (const std::string& name : problem.devices[number].capabilities) {
      if (const auto meant = capabilities_meant(name, offered, needed); !meant.empty()) {
        flaws.add("capabilities", in_quotes(name) + " is one name" + brackets_advice(meant), name);
      }
    }
  }
}

} // namespace tercet::validation
