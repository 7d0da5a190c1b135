#include "model/validation/flaw_list.hpp"

#include "model/size_limits.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace tercet::validation {

bool NameSet::add(const std::string& name) {
  names_.push_back(name);
  return numbers_.emplace(name, static_cast<int>(names_.size()) - 1).second;
}

int NameSet::find(const std::string& name) const {
  const auto found = numbers_.find(name);
  return found == numbers_.end() ? -1 : found->second;
}

std::string NameSet::suggestion(const std::string& name) const {
  return did_you_mean(name, names_);
}

std::vector<std::string> names_run_together(std::string_view name, std::string_view separators) {
  std::vector<std::string> names;
  while (!name.empty()) {
    std::string_view part = name.substr(0, name.find_first_of(separators));
    name.remove_prefix(std::min(part.size() + 1, name.size()));
    part.remove_prefix(std::min(part.find_first_not_of(' '), part.size()));
    if (!part.empty()) {
      names.emplace_back(part.substr(0, part.find_last_not_of(' ') + 1));
    }
  }
  names.resize(names.size() > 1 ? names.size() : 0);
  return names;
}

std::string brackets_advice(const std::vector<std::string>& names) {
  std::string list;
  for (const std::string& name : names) {
    list += (list.empty() ? "" : ", ") + printable(name);
  }
  return fmt::format("; a list needs brackets and commas, as in [{}]", list);
}

void FlawList::look_at(Part part, std::size_t item) {
  part_ = part;
  item_ = static_cast<int>(item);
}

void FlawList::add(std::string_view key, std::string cause, std::string_view entry) {
  if (!is_full()) {
    std::string place = item_in_words();
    place += fmt::format("{}{}", place.empty() || key.empty() ? "" : ", ", key);
    flaws_.push_back(
        {part_, item_, std::string(key), std::string(entry), std::move(place), std::move(cause)});
  }
}

void FlawList::need_amount(std::string_view key, double value, std::string_view entry) {
  if (!std::isfinite(value)) {
    add(key, fmt::format("must be a finite number, not {}", value), entry);
  } else if (value < 0) {
    add(key, fmt::format("cannot be negative, but is {}", value), entry);
  } else if (value > size_limits::quantity) {
    add(key, fmt::format("{} is above the limit of {}", value, size_limits::quantity), entry);
  }
}

void FlawList::need_budget(std::string_view key, double value) {
  if (value != unlimited) {
    need_amount(key, value);
  }
}

void FlawList::need_divisor(std::string_view key, double value, std::string_view entry) {
  if (value == 0) {
    add(key, "must be greater than zero", entry);
  } else if (value > 0 && 1 / value > size_limits::quantity) {
    add(key, fmt::format("{} is below the limit of {}", value, 1 / size_limits::quantity), entry);
  } else {
    need_amount(key, value, entry);
  }
}

void FlawList::need_probability(std::string_view key, double value) {
  if (!(value >= 0 && value <= 1)) {
    const std::string hint =
        value > 1 && value <= 100 ? fmt::format("; did you mean {}%?", value) : "";
    add(key, fmt::format("must be between 0 and 1, not {}{}", value, hint));
  }
}

void FlawList::need_at_most(std::string_view key, std::size_t count, std::size_t limit,
                            std::string_view what) {
  if (count > limit) {
    add(key, fmt::format("there are {} {}; the limit is {}", count, what, limit));
  }
}

void FlawList::need_new_id(const std::string& id, NameSet& ids, std::string_view kind) {
  if (!ids.add(id)) {
    add("id", fmt::format("duplicate id: another {} is named {}", kind, in_quotes(id)));
  } else if (id.empty()) {
    add("id", "cannot be empty");
  }
}

void FlawList::need_known(std::string_view key, const std::string& name, const NameSet& known,
                          std::string_view kind) {
  if (known.find(name) >= 0 || is_full()) {
    return;
  }
  const std::vector<std::string> names = names_run_together(name, ",; ");
  const bool is_list = !names.empty() && std::ranges::all_of(names, [&](const std::string& part) {
    return known.find(part) >= 0;
  });
  add(key,
      fmt::format("unknown {} {}{}", kind, in_quotes(name),
                  is_list ? brackets_advice(names) : known.suggestion(name)),
      name);
}

std::string FlawList::item_in_words() const {
  switch (part_) {
  case Part::device:
    return "device " + in_quotes(problem_->devices[item_].id);
  case Part::link:
    return fmt::format("link from {} to {}", in_quotes(problem_->links[item_].from),
                       in_quotes(problem_->links[item_].to));
  case Part::task:
    return "task " + in_quotes(problem_->tasks[item_].id);
  default:
    return {};
  }
}

} // namespace tercet::validation
