#pragma once

#include "model/validate.hpp"

#include <cstddef>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

namespace tercet::validation {

using Part = Flaw::Part;

/// The names of one kind of thing, numbered in the order of their first appearance.
class NameSet {
public:
  /// False if the name is there already.
  bool add(const std::string& name);
  /// The name's number, or -1.
  [[nodiscard]] int find(const std::string& name) const;
  [[nodiscard]] std::string suggestion(const std::string& name) const;

private:
  std::vector<std::string> names_;
  std::unordered_map<std::string, int> numbers_;
};

/// The names in "camera, mic", which YAML takes for one; none unless there are several.
std::vector<std::string> names_run_together(std::string_view name, std::string_view separators);

/// "; a list needs brackets and commas, as in [camera, mic]".
std::string brackets_advice(const std::vector<std::string>& names);

/// Collects flaws for the item that is being looked at.
class FlawList {
public:
  explicit FlawList(const Problem* problem = nullptr) : problem_(problem) {}

  void look_at(Part part, std::size_t item = 0);

  [[nodiscard]] bool is_full() const { return flaws_.size() >= most_flaws; }
  [[nodiscard]] bool is_empty() const { return flaws_.empty(); }
  std::vector<Flaw> take() { return std::move(flaws_); }

  void add(std::string_view key, std::string cause, std::string_view entry = {});

  void need_amount(std::string_view key, double value, std::string_view entry = {});
  void need_budget(std::string_view key, double value);
  void need_divisor(std::string_view key, double value, std::string_view entry = {});
  void need_probability(std::string_view key, double value);
  void need_at_most(std::string_view key, std::size_t count, std::size_t limit,
                    std::string_view what);

  /// Adds the id to `ids`.
  void need_new_id(const std::string& id, NameSet& ids, std::string_view kind);
  void need_known(std::string_view key, const std::string& name, const NameSet& known,
                  std::string_view kind);

private:
  static constexpr std::size_t most_flaws = 100;

  [[nodiscard]] std::string item_in_words() const;

  const Problem* problem_;
  Part part_ = Part::problem;
  int item_ = 0;
  std::vector<Flaw> flaws_;
};

} // namespace tercet::validation
