#include "io/problem/revision.hpp"

#include "io/document/syntax.hpp"
#include "io/document/text_editor.hpp"
#include "io/text/decoding.hpp"
#include "io/text/files.hpp"

#include <tercet/error.hpp>
#include <tercet/io.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

namespace tercet::io {
namespace {

template <class Item, class Value = double> struct Figure {
  std::string_view key;
  Value Item::*member;
  Quantity kind;
};

constexpr std::array<Figure<Task, PerCore>, 2> task_tables{
    {{"time", &Task::time, Quantity::time}, {"power", &Task::power, Quantity::power}}};
constexpr std::array<Figure<Task>, 3> task_figures{{{"overrun", &Task::overrun, Quantity::share},
                                                    {"memory", &Task::memory, Quantity::size},
                                                    {"output", &Task::output, Quantity::size}}};
constexpr std::array<Figure<Link>, 2> link_figures{
    {{"bandwidth", &Link::bandwidth, Quantity::bandwidth},
     {"latency", &Link::latency, Quantity::time}}};

/// The device that a name in a table belongs to.
const Device& owner_of(const Problem& problem, const std::string& place) {
  auto device = std::ranges::find(problem.devices, place, &Device::id);
  if (device == problem.devices.end()) {
    device = std::ranges::find_if(
        problem.devices, [&](const Device& other) { return place.starts_with(other.id + '.'); });
  }
  return *device;
}

/// A table's entries, in the order of the devices.
std::vector<std::pair<std::string, double>> entries_of(const Problem& problem,
                                                       const PerCore& values) {
  const auto& table = std::get<1>(values);
  std::vector<std::pair<std::string, double>> entries(table.begin(), table.end());
  std::ranges::stable_sort(entries, {},
                           [&](const auto& entry) { return &owner_of(problem, entry.first); });
  return entries;
}

std::optional<double> stated_at(const Problem& problem, const PerCore& values, Quantity kind,
                                const std::string& place) {
  const Device& device = owner_of(problem, place);
  if (const auto* single = std::get_if<double>(&values)) {
    return *single / (kind == Quantity::time ? device.speed : 1);
  }
  for (const std::string& name : {place, device.id}) {
    if (const auto entry = std::get<1>(values).find(name); entry != std::get<1>(values).end()) {
      return entry->second;
    }
  }
  return std::nullopt;
}

void add_task_changes(const Problem& problem, const Task& before, const Task& after,
                      std::vector<Change>& changes) {
  for (const auto& [key, member, kind] : task_tables) {
    if (before.*member == after.*member) {
      continue;
    }
    for (const auto& [place, value] : entries_of(problem, after.*member)) {
      changes.push_back({after.id, "", "", std::string(key), place, kind,
                         stated_at(problem, before.*member, kind, place), value});
    }
  }
  for (const auto& [key, member, kind] : task_figures) {
    changes.push_back(
        {after.id, "", "", std::string(key), "", kind, before.*member, after.*member});
  }
}

class Reviser {
public:
  Reviser(const std::string& text, bool is_yaml, const Problem& before, const Problem& after)
      : editor_(text, is_yaml), is_yaml_(is_yaml), before_(before), after_(after) {}

  std::string revise(const Node& root) {
    const TextEditor::Place* tasks = editor_.root().find("tasks");
    if (tasks != nullptr && tasks->items.size() == after_.tasks.size()) {
      for (std::size_t at = 0; at < after_.tasks.size(); ++at) {
        revise_task(tasks->items[at], before_.tasks[at], after_.tasks[at]);
      }
    }
    const TextEditor::Place* links = editor_.root().find("links");
    if (links != nullptr && before_.links != after_.links) {
      for (std::size_t at = 0; at < links->items.size(); ++at) {
        revise_links(*links, at, root["links"].items().at(at));
      }
    }
    return editor_.text();
  }

private:
  [[nodiscard]] Node value(double amount, Quantity kind) const {
    if (is_yaml_ && kind == Quantity::size && std::fmod(amount, 1024) != 0) {
      return fmt::format("{} B", amount);
    }
    return is_yaml_ ? Node(exact_quantity(amount, kind)) : Node(amount);
  }

  void revise_task(const TextEditor::Place& place, const Task& before, const Task& after) {
    if (before == after) {
      return;
    }
    for (const auto& [key, member, kind] : task_tables) {
      if (before.*member != after.*member) {
        Node table = Node::table();
        for (const auto& [name, amount] : entries_of(after_, after.*member)) {
          table.set(name, value(amount, kind));
        }
        editor_.set(place, key, table);
      }
    }
    for (const auto& [key, member, kind] : task_figures) {
      if (before.*member != after.*member || place.find(key) == nullptr) {
        editor_.set(place, key, value(after.*member, kind));
      }
    }
  }

  [[nodiscard]] std::vector<Link> links_of(const Node& entry) const {
    const auto is_listed = [&](const std::string& device) {
      const Node& ends = entry["between"].is_null() ? entry["among"] : entry["between"];
      return std::ranges::find(ends.items(), device, &Node::text) != ends.items().end();
    };
    std::vector<Link> links;
    std::ranges::copy_if(after_.links, std::back_inserter(links), [&](const Link& link) {
      return (link.from == entry["from"].text() && link.to == entry["to"].text()) ||
             (is_listed(link.from) && is_listed(link.to));
    });
    return links;
  }

  [[nodiscard]] Node link_entry(const Node& old, const Link& link, bool is_both_ways) const {
    Node entry = is_both_ways ? Node::table({{"between", Node::list({link.from, link.to})}})
                              : Node::table({{"from", link.from}, {"to", link.to}});
    for (const auto& [key, member, kind] : link_figures) {
      entry.set(key, value(link.*member, kind));
    }
    for (const Node& item : old.items()) {
      if (entry.find(item.key()) == nullptr && item.key() != "between" && item.key() != "among") {
        entry.set(item.key(), item);
      }
    }
    return entry;
  }

  /// An entry whose links now differ becomes several.
  void revise_links(const TextEditor::Place& list, std::size_t index, const Node& entry) {
    const std::vector<Link> links = links_of(entry);
    const auto figures = [](const Link& link) { return std::pair(link.bandwidth, link.latency); };
    if (!links.empty() && std::ranges::count(links, figures(links[0]), figures) == ssize(links)) {
      for (const auto& [key, member, kind] : link_figures) {
        editor_.set(list.items[index], key, value(links[0].*member, kind));
      }
      return;
    }
    std::vector<Node> entries;
    for (auto link = links.begin(); link != links.end(); ++link) {
      Link reverse = *link;
      std::swap(reverse.from, reverse.to);
      if (const auto twin = std::ranges::find(links, reverse); twin > link) {
        entries.push_back(link_entry(entry, *link, twin != links.end()));
      }
    }
    editor_.replace_item(list, index, entries);
  }

  TextEditor editor_;
  bool is_yaml_;
  const Problem& before_;
  const Problem& after_;
};

Problem with_sorted_links(Problem problem) {
  std::ranges::sort(problem.links, {},
                    [](const Link& link) { return std::tie(link.from, link.to); });
  return problem;
}

} // namespace

std::vector<Change> changes_between(const Problem& before, const Problem& after) {
  std::vector<Change> changes;
  for (std::size_t at = 0; at < after.tasks.size(); ++at) {
    add_task_changes(after, before.tasks[at], after.tasks[at], changes);
  }
  for (std::size_t at = 0; at < after.links.size(); ++at) {
    const Link& link = after.links[at];
    for (const auto& [key, member, kind] : link_figures) {
      changes.push_back({"", link.from, link.to, std::string(key), "", kind,
                         before.links[at].*member, link.*member});
    }
  }
  std::erase_if(changes, [](const Change& change) { return change.before == change.after; });
  return changes;
}

Node to_document(const std::vector<Change>& changes) {
  Node list = Node::list();
  for (const Change& change : changes) {
    Node& row =
        list.add(change.task.empty() ? Node::table({{"from", change.from}, {"to", change.to}})
                                     : Node::table({{"task", change.task}}));
    row.set("key", change.key);
    if (!change.place.empty()) {
      row.set("on", change.place);
    }
    row.set("before", change.before);
    row.set("after", change.after);
  }
  return Node::table({{"tercet", 1}, {"changes", std::move(list)}});
}

std::optional<std::string> revised_text(std::string bytes, const Problem& before,
                                        const Problem& after, const std::string& path) {
  try {
    Findings findings("");
    const std::string text = decode_text(std::move(bytes), findings);
    const bool is_yaml = !std::holds_alternative<Node>(parse_json(text, findings));
    const std::string ending = file_ending(path);
    if (path != "-" && is_yaml != (ending == "yaml" || ending == "yml")) {
      return std::nullopt;
    }
    std::string revised = Reviser(text, is_yaml, before, after).revise(parse_tree(text, findings));
    if (with_sorted_links(parse_problem(revised)) == with_sorted_links(after)) {
      return revised;
    }
    return std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

} // namespace tercet::io
