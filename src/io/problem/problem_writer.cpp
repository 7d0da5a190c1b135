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
#include <span>

namespace tercet {
namespace io {
namespace {

/// A count, or a table of counts by group; null if only a list can describe the cores.
Node core_counts(const std::vector<Core>& cores) {
  if (cores.empty() || std::ranges::count(cores, cores.front().failure_rate, &Core::failure_rate) !=
                           std::ssize(cores)) {
    return {};
  }
  Node groups = Node::table();
  for (auto first = cores.begin(); first != cores.end();) {
    const std::string& name = first->group;
    const auto last =
        std::find_if(first, cores.end(), [&](const Core& core) { return core.group != name; });
    if (name.empty() && last - first == std::ssize(cores)) {
      return cores.size();
    }
    if (!keys::may_name_group(name) || groups.find(name) != nullptr) {
      return {};
    }
    groups.set(name, last - first);
    first = last;
  }
  return groups;
}

/// The devices for which `between` or `among` would give the first of these links, in their order.
/// Only links with a medium become `among`, so that a file with no newer key suits older readers.
std::vector<std::string> fully_linked(std::span<const Link> links) {
  Link expected = links.front();
  std::size_t at = 0;
  const auto is_next = [&](const std::string& from, const std::string& to) {
    expected.from = from;
    expected.to = to;
    return at < links.size() && links[at++] == expected;
  };
  std::vector<std::string> devices{expected.from};
  while (at < links.size() && (devices.size() < 2 || !expected.medium.empty())) {
    const std::string& added = links[at].to;
    if (!std::ranges::all_of(devices, [&](const std::string& device) {
          return is_next(device, added) && is_next(added, device);
        })) {
      break;
    }
    devices.push_back(added);
  }
  devices.resize(devices.size() < 2 ? 0 : devices.size());
  return devices;
}

/// Leaves out every key that has its default.
class ProblemWriter {
public:
  /// People read YAML, which gets units. Programs read JSON, which gets numbers in base units.
  explicit ProblemWriter(bool with_units, UnitsInUse in_use = {})
      : with_units_(with_units), in_use_(std::move(in_use)) {}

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
    if (problem.send_once) {
      root.set("send_once", true);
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
    const std::string text = exact_quantity(value, kind, in_use_);
    return is_digit(text.back()) ? Node(value) : Node(text);
  }

  void set_unless(double usual, Node& table, std::string_view key, double value,
                  Quantity kind) const {
    if (value != usual) {
      table.set(key, amount(value, kind));
    }
  }

  void set_if_given(Node& table, std::string_view key, const std::optional<double>& value,
                    Quantity kind) const {
    if (value) {
      table.set(key, amount(*value, kind));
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
    write_cores(device.cores, node);
    set_unless(0, node, "idle_power", device.idle_power, Quantity::power);
    if (!device.levels.empty()) {
      Node& levels = node.set("levels", Node::list());
      for (const Level& level : device.levels) {
        Node& row = levels.add(Node::table({{"id", level.id}}));
        set_unless(1, row, "speed", level.speed, Quantity::factor);
        set_unless(1, row, "power", level.power, Quantity::factor);
        set_unless(1, row, "failure_rate", level.failure_rate, Quantity::factor);
      }
    }
    if (device.fixed_level) {
      node.set("fixed_level", true);
    }
    return node;
  }

  void write_cores(const std::vector<Core>& cores, Node& device) const {
    if (const Node counts = core_counts(cores); !counts.is_null()) {
      if (counts.text() != "1") {
        device.set("cores", counts);
      }
      set_unless(0, device, "failure_rate", cores.front().failure_rate, Quantity::rate);
      return;
    }
    Node& list = device.set("cores", Node::list());
    for (const Core& core : cores) {
      Node& row =
          list.add(Node::table({{"failure_rate", amount(core.failure_rate, Quantity::rate)}}));
      if (!core.group.empty()) {
        row.set("group", core.group);
      }
    }
  }

  [[nodiscard]] Node write(const std::vector<Link>& links) const {
    Node list = Node::list();
    for (std::span<const Link> rest(links); !rest.empty();) {
      const Link& link = rest.front();
      const std::vector<std::string> devices = fully_linked(rest);
      Node& node = list.add(
          devices.empty() ? Node::table({{"from", link.from}, {"to", link.to}})
                          : Node::table({{devices.size() > 2 ? "among" : "between", devices}}));
      node.set("bandwidth", amount(link.bandwidth, Quantity::bandwidth));
      set_unless(0, node, "latency", link.latency, Quantity::time);
      if (!link.medium.empty()) {
        node.set("medium", link.medium);
      }
      set_unless(0, node, "send_energy", link.send_energy, Quantity::energy_per_byte);
      set_unless(0, node, "receive_energy", link.receive_energy, Quantity::energy_per_byte);
      set_unless(0, node, "overrun", link.overrun, Quantity::share);
      rest = rest.subspan(devices.empty() ? 1 : devices.size() * (devices.size() - 1));
    }
    return list;
  }

  static Node write(const TaskCommand& command) {
    if (const auto* arguments = std::get_if<0>(&command)) {
      return *arguments;
    }
    Node table = Node::table();
    for (const auto& [name, arguments] : std::get<1>(command)) {
      table.set(name, arguments);
    }
    return table;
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
    set_unless(0, node, "release", task.release, Quantity::time);
    set_if_given(node, "deadline", task.deadline, Quantity::time);
    if (!task.only_on.empty()) {
      node.set("only_on", task.only_on);
    }
    set_unless(0, node, "overrun", task.overrun, Quantity::share);
    if (task.command != TaskCommand()) {
      node.set("command", write(task.command));
    }
    return node;
  }

  void write_goals(const Problem& problem, Node& root) const {
    const Limits& limits = problem.limits;
    if (limits.deadline) {
      root.set("deadline", amount(*limits.deadline, Quantity::time));
    } else if (problem.critical_path_factor) {
      root.set("deadline", Node::table({{"critical_path_factor", problem.critical_path_factor}}));
    }
    set_if_given(root, "max_energy", limits.max_energy, Quantity::energy);
    set_if_given(root, "min_reliability", limits.min_reliability, Quantity::probability);
    set_if_given(root, "period", limits.period, Quantity::period);
    if (limits.overruns) {
      root.set("overruns", overruns_node(*limits.overruns));
    }
    set_if_given(root, "overrun", limits.overrun, Quantity::share);
    if (Node objective = write_objective(problem); !objective.items().empty()) {
      root.set("objective", std::move(objective));
    }
  }

  [[nodiscard]] Node write_objective(const Problem& problem) const {
    Node objective = Node::table();
    if (problem.rates) {
      Node& rates = objective.set("rates", Node::table());
      set_if_given(rates, "latency", problem.rates->latency, Quantity::time);
      set_if_given(rates, "energy", problem.rates->energy, Quantity::energy);
      set_if_given(rates, "failure", problem.rates->failure, Quantity::probability);
      return objective;
    }
    if (problem.weights != Weights{} || problem.ranges != Ranges{}) {
      objective.set("weights", to_document(problem.weights));
    }
    if (problem.ranges != Ranges{}) {
      Node& ranges = objective.set("ranges", Node::table());
      const auto set = [&](std::string_view key, const std::optional<Range>& range, Quantity kind) {
        if (range) {
          ranges.set(key, Node::list({amount(range->low, kind), amount(range->high, kind)}));
        }
      };
      set("latency", problem.ranges.latency, Quantity::time);
      set("energy", problem.ranges.energy, Quantity::energy);
      set("log_reliability", problem.ranges.log_reliability, Quantity::number);
    }
    return objective;
  }

  bool with_units_;
  UnitsInUse in_use_;
};

} // namespace

Node problem_document(const Problem& problem, bool is_yaml, const UnitsInUse& units) {
  return ProblemWriter(is_yaml, units).write(problem);
}

bool is_yaml_path(const std::string& path) {
  const std::string ending = file_ending(path);
  return ending == "yaml" || ending == "yml";
}

std::string text_for_file(const Problem& problem, const std::string& path) {
  return is_yaml_path(path) ? to_yaml(problem) : to_json(problem);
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
