#include <tercet/io.hpp>

#include "io/document/document.hpp"
#include "io/problem/keys.hpp"
#include "io/problem/problem_text.hpp"
#include "io/result/result_document.hpp"
#include "io/text/files.hpp"
#include "io/text/strings.hpp"
#include "io/text/units.hpp"
#include "model/names.hpp"
#include "model/wording.hpp"

#include <algorithm>
#include <cmath>

namespace tercet {
namespace io {
namespace {

/// Leaves out every key that has its default.
class ProblemWriter {
public:
  /// People read YAML, which gets units. Programs read JSON, which gets numbers in base units.
  explicit ProblemWriter(bool with_units) : with_units_(with_units) {}

  [[nodiscard]] Node write(const Problem& problem) const {
    Node root = Node::table({{"tercet", format_version}});
    if (!problem.name.empty()) {
      root.set("name", problem.name);
    }
    Node& devices = root.set("devices", Node::list());
    for (const Device& device : problem.devices) {
      devices.add(write(device));
    }
    if (!problem.links.empty()) {
      root.set("links", write(problem.links));
    }
    if (!problem.tasks.empty()) {
      Node& tasks = root.set("tasks", Node::list());
      for (const Task& task : problem.tasks) {
        tasks.add(write(task));
      }
    }
    write_goals(problem, root);
    return root;
  }

private:
  [[nodiscard]] Node amount(double value, Quantity kind) const {
    if (!with_units_ && std::isfinite(value)) {
      return value;
    }
    const std::string text = exact_quantity(value, kind);
    return is_digit(text.back()) ? Node(value) : Node(text);
  }

  void set_unless(double usual, Node& table, std::string_view key, double value,
                  Quantity kind) const {
    if (value != usual) {
      table.set(key, amount(value, kind));
    }
  }

  [[nodiscard]] Node write(const Device& device) const {
    Node node = Node::table({{"id", device.id}});
    if (device.tier != Tier::edge) {
      node.set("tier", name_of(device.tier));
    }
    if (!device.capabilities.empty()) {
      node.set("capabilities", device.capabilities);
    }
    set_unless(unlimited, node, "memory", device.memory, Quantity::size);
    set_unless(unlimited, node, "storage", device.storage, Quantity::size);
    set_unless(unlimited, node, "energy", device.energy, Quantity::energy);
    set_unless(1, node, "speed", device.speed, Quantity::number);
    const std::vector<Core>& cores = device.cores;
    if (!cores.empty() && std::ranges::count(cores, cores.front()) == std::ssize(cores)) {
      set_unless(1, node, "cores", static_cast<double>(cores.size()), Quantity::number);
      set_unless(0, node, "failure_rate", cores.front().failure_rate, Quantity::rate);
    } else {
      Node& list = node.set("cores", Node::list());
      for (const Core& core : cores) {
        list.add(Node::table({{"failure_rate", amount(core.failure_rate, Quantity::rate)}}));
      }
    }
    return node;
  }

  [[nodiscard]] Node write(const std::vector<Link>& links) const {
    Node list = Node::list();
    for (std::size_t at = 0; at < links.size(); ++at) {
      const Link& link = links[at];
      Link reverse = link;
      std::swap(reverse.from, reverse.to);
      const bool is_two_way = at + 1 < links.size() && links[at + 1] == reverse;
      Node& node =
          list.add(is_two_way ? Node::table({{"between", Node::list({link.from, link.to})}})
                              : Node::table({{"from", link.from}, {"to", link.to}}));
      node.set("bandwidth", amount(link.bandwidth, Quantity::bandwidth));
      set_unless(0, node, "send_energy", link.send_energy, Quantity::energy_per_byte);
      set_unless(0, node, "receive_energy", link.receive_energy, Quantity::energy_per_byte);
      at += is_two_way ? 1 : 0;
    }
    return list;
  }

  [[nodiscard]] Node write(const PerCore& given, Quantity kind) const {
    if (const auto* single = std::get_if<double>(&given)) {
      return amount(*single, kind);
    }
    Node table = Node::table();
    for (const auto& [name, value] : std::get<1>(given)) {
      table.set(name, amount(value, kind));
    }
    return table;
  }

  [[nodiscard]] Node write(const Task& task) const {
    Node node = Node::table({{"id", task.id}});
    if (!task.after.empty()) {
      Node& after = node.set("after", Node::list());
      for (const auto& [parent, data] : task.after) {
        after.add(data ? Node::table({{"task", parent}, {"data", amount(*data, Quantity::size)}})
                       : Node(parent));
      }
    }
    if (!task.needs.empty()) {
      node.set("needs", task.needs);
    }
    node.set("time", write(task.time, Quantity::time));
    if (task.power != PerCore(0.0)) {
      node.set("power", write(task.power, Quantity::power));
    }
    set_unless(0, node, "memory", task.memory, Quantity::size);
    set_unless(0, node, "storage", task.storage, Quantity::size);
    set_unless(0, node, "output", task.output, Quantity::size);
    set_unless(0, node, "min_reliability", task.min_reliability, Quantity::probability);
    return node;
  }

  void write_goals(const Problem& problem, Node& root) const {
    const Limits& limits = problem.limits;
    if (limits.deadline) {
      root.set("deadline", amount(*limits.deadline, Quantity::time));
    } else if (problem.critical_path_factor) {
      root.set("deadline", Node::table({{"critical_path_factor", problem.critical_path_factor}}));
    }
    if (limits.max_energy) {
      root.set("max_energy", amount(*limits.max_energy, Quantity::energy));
    }
    if (limits.min_reliability) {
      root.set("min_reliability", limits.min_reliability);
    }
    Node objective = Node::table();
    if (problem.weights != Weights{} || problem.ranges != Ranges{}) {
      objective.set("weights", to_document(problem.weights));
    }
    if (problem.ranges != Ranges{}) {
      objective.set("ranges", to_document(problem.ranges));
    }
    if (!objective.items().empty()) {
      root.set("objective", std::move(objective));
    }
  }

  bool with_units_;
};

} // namespace

std::string text_for_file(const Problem& problem, const std::string& path) {
  const std::string ending = file_ending(path);
  return ending == "yaml" || ending == "yml" ? to_yaml(problem) : to_json(problem);
}

std::string saved_sentence(const Problem& problem, const std::string& path) {
  std::size_t arcs = 0;
  for (const Task& task : problem.tasks) {
    arcs += task.after.size();
  }
  const std::string counts =
      join_words({count_of(problem.tasks.size(), "task"), count_of(arcs, "arc"),
                  count_of(problem.devices.size(), "device")});
  return "saved " + counts + " to " + printable(path);
}

} // namespace io

std::string to_json(const Problem& problem) {
  return io::write_json(io::ProblemWriter(false).write(problem));
}

std::string to_yaml(const Problem& problem) {
  return io::write_yaml(io::ProblemWriter(true).write(problem));
}

void save_problem(const Problem& problem, const std::string& path) {
  io::write_file(path, io::text_for_file(problem, path));
}

} // namespace tercet
