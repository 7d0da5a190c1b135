#include "solve/milp/etag.hpp"

#include "model/candidates.hpp"

#include <algorithm>
#include <string_view>
#include <unordered_map>

namespace tercet::milp {
namespace {

// CBC reads names of up to 100 characters, and the longest has two tasks and two cores.
constexpr std::size_t longest_task_label = 24;
constexpr std::size_t longest_device_label = 11;

bool is_letter_or_digit(char letter) {
  return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') ||
         (letter >= '0' && letter <= '9');
}

std::string legal_label(std::string_view name, std::size_t longest) {
  std::string label;
  for (const char letter : name) {
    if (is_letter_or_digit(letter)) {
      label += letter;
    } else if (!label.ends_with('_')) {
      label += '_';
    }
  }
  return label.substr(0, longest);
}

/// Names that would get the same label are told apart by their places in the list: "a_b~3".
std::vector<std::string> unique_labels(const std::vector<std::string_view>& names,
                                       std::size_t longest) {
  std::vector<std::string> labels;
  std::unordered_map<std::string, int> uses;
  for (const std::string_view name : names) {
    labels.push_back(legal_label(name, longest));
    ++uses[labels.back()];
  }
  for (std::size_t index = 0; index < labels.size(); ++index) {
    if (uses[labels[index]] > 1) {
      const std::string suffix = '~' + std::to_string(index + 1);
      labels[index] = labels[index].substr(0, longest - suffix.size()) + suffix;
    }
  }
  return labels;
}

template <class Item> std::vector<std::string_view> ids_of(const std::vector<Item>& items) {
  std::vector<std::string_view> ids;
  ids.reserve(items.size());
  for (const Item& item : items) {
    ids.emplace_back(item.id);
  }
  return ids;
}

} // namespace

Etag::Etag(const Model& model) {
  add_labels(model);
  for (int task = 0; task < model.task_count(); ++task) {
    Candidates candidates = candidates_of(model, task);
    for (std::vector<int>* seats : {&candidates.primaries, &candidates.replicas}) {
      std::ranges::stable_sort(*seats, {}, [&](int seat) { return model.core_of(seat); });
    }
    first_copy_.push_back(static_cast<int>(copies_.size()));
    add_copy(task, false, candidates.primaries);
    if (!candidates.replicas.empty()) {
      add_copy(task, true, candidates.replicas);
    }
  }
  first_copy_.push_back(static_cast<int>(copies_.size()));
}

void Etag::add_labels(const Model& model) {
  task_labels_ = unique_labels(ids_of(model.problem().tasks), longest_task_label);
  device_labels_ = unique_labels(ids_of(model.problem().devices), longest_device_label);
  for (int core = 0; core < model.core_count(); ++core) {
    const int device = model.device_of(core);
    core_labels_.push_back(device_labels_[device] + '.' +
                           std::to_string(core - model.first_core(device) + 1));
  }
  for (int seat = 0; seat < model.seat_count(); ++seat) {
    const bool has_choice = model.device(model.device_of(seat)).levels.size() > 1;
    seat_labels_.push_back(core_labels_[model.core_of(seat)] +
                           (has_choice ? '@' + std::to_string(model.level_of(seat) + 1) : ""));
  }
  std::vector<std::string_view> capabilities(model.capability_count());
  for (int task = 0; task < model.task_count(); ++task) {
    if (model.capability(task) != no_capability) {
      capabilities[model.capability(task)] = model.task(task).needs;
    }
  }
  const std::vector<std::string> labels = unique_labels(capabilities, longest_task_label);
  for (int task = 0; task < model.task_count(); ++task) {
    const int capability = model.capability(task);
    needs_labels_.push_back(capability == no_capability ? "" : labels[capability]);
  }
}

void Etag::add_copy(int task, bool is_replica, const std::vector<int>& seats) {
  const int copy = static_cast<int>(copies_.size());
  const std::string label = task_labels_[task] + (is_replica ? ",r" : ",p");
  copies_.push_back({task, static_cast<int>(nodes_.size()), static_cast<int>(seats.size()), label});
  for (const int seat : seats) {
    nodes_.push_back({static_cast<int>(nodes_.size()), task, copy, seat, is_replica,
                      label + ',' + seat_labels_[seat]});
  }
}

std::span<const Etag::Node> Etag::nodes_of(const TaskCopy& copy) const {
  return std::span(nodes_).subspan(copy.first_node, copy.node_count);
}

std::span<const Etag::Node> Etag::primaries(int task) const {
  return nodes_of(copies_[first_copy_[task]]);
}

std::span<const Etag::Node> Etag::replicas(int task) const {
  return candidates(task).subspan(primaries(task).size());
}

std::span<const Etag::Node> Etag::candidates(int task) const {
  const int first = copies_[first_copy_[task]].first_node;
  const TaskCopy& last = copies_[first_copy_[task + 1] - 1];
  return std::span(nodes_).subspan(first, last.first_node + last.node_count - first);
}

} // namespace tercet::milp
