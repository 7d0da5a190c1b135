#include "io/problem/import_file.hpp"

#include "io/problem/problem_text.hpp"

#include <algorithm>

namespace tercet::io {

std::string ImportedProblem::text(bool is_yaml) const {
  Node root = problem_document(problem, is_yaml, units);
  if (lacks_times) {
    for (Node& task : std::ranges::find(root.items(), "tasks", &Node::key)->items()) {
      std::erase_if(task.items(), [](const Node& item) { return item.key() == "time"; });
      task.set("time", Node());
    }
  }
  return is_yaml ? write_yaml(root) : write_json(root);
}

std::string ImportedProblem::text_for_file(const std::string& path) const {
  return text(is_yaml_path(path));
}

} // namespace tercet::io
