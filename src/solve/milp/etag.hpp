#pragma once

#include "model/model.hpp"

#include <span>
#include <string>
#include <vector>

namespace tercet::milp {

/// The ETAG's nodes, numbered and labelled. A label is unique, legal in LP and MPS files, and the
/// same under every duplication rule.
class Etag {
public:
  struct Node {
    int number = 0;
    int task = 0;
    int copy = 0; ///< Its index in `copies()`.
    int seat = 0;
    bool is_replica = false;
    std::string label; ///< "detect,r,cam.2", or "detect,r,cam.2@3" at the third of several levels
  };
  /// A task's primary, or its replica if it has candidates for one.
  struct TaskCopy {
    int task = 0;
    int first_node = 0;
    int node_count = 0;
    std::string label; ///< "detect,r"
  };

  explicit Etag(const Model& model);

  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }
  [[nodiscard]] const std::vector<TaskCopy>& copies() const { return copies_; }
  /// A task's replica, if any, follows its primary.
  [[nodiscard]] int primary_of(int task) const { return first_copy_[task]; }
  [[nodiscard]] std::span<const Node> nodes_of(const TaskCopy& copy) const;
  [[nodiscard]] std::span<const Node> primaries(int task) const;
  [[nodiscard]] std::span<const Node> replicas(int task) const;
  /// Primaries, then replicas; each in order of core, and then of level.
  [[nodiscard]] std::span<const Node> candidates(int task) const;

  [[nodiscard]] const std::string& task_label(int task) const { return task_labels_[task]; }
  [[nodiscard]] const std::string& core_label(int core) const { return core_labels_[core]; }
  [[nodiscard]] const std::string& seat_label(int seat) const { return seat_labels_[seat]; }
  [[nodiscard]] const std::string& device_label(int device) const { return device_labels_[device]; }
  /// Of the capability that the task needs.
  [[nodiscard]] const std::string& needs_label(int task) const { return needs_labels_[task]; }

private:
  void add_labels(const Model& model);
  void add_copy(int task, bool is_replica, const std::vector<int>& seats);

  std::vector<Node> nodes_;
  std::vector<TaskCopy> copies_;
  std::vector<int> first_copy_;
  std::vector<std::string> task_labels_;
  std::vector<std::string> core_labels_;
  std::vector<std::string> seat_labels_;
  std::vector<std::string> device_labels_;
  std::vector<std::string> needs_labels_;
};

} // namespace tercet::milp
