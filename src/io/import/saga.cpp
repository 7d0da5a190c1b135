// SAGA and DAGBench: a task takes its cost divided by its node's speed, and a transfer its size
// divided by its edge's speed. An edge serves both directions.

#include "io/document/fields.hpp"
#include "io/import/draft.hpp"
#include "io/import/importers.hpp"
#include "model/size_limits.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

namespace tercet::io {
namespace {

class SagaReader {
public:
  explicit SagaReader(const ImportRequest& request)
      : tree_(request.tree), findings_(request.findings), fields_(findings_), draft_(findings_) {}

  Imported read() {
    const Node& network = tree_["network"];
    read_graph(tree_.find("task_graph") == nullptr ? tree_ : tree_["task_graph"]);
    Node devices = read_nodes(network["nodes"]);
    Node links = read_edges(network["edges"]);
    findings_.note("costs are read as seconds at speed 1, sizes as bytes, and the speeds of edges "
                   "as bytes per second");
    if (const double cost = largest_size_ / slowest_self_edge_; cost > 0) {
      findings_.note(fmt::format(
          "the cost differs from SAGA's: it charges for a finite edge from a node to itself, here "
          "up to {} a transfer, while in Tercet data that stays on a device takes no time",
          format_time(cost)));
    }
    Imported file = draft_.finish(tree_["name"].text(), "give each task a 'cost'");
    if (!devices.items().empty()) {
      const std::size_t count = devices.items().size();
      if (links.items().size() < count * (count - 1)) {
        findings_.note("where no edge joins two nodes, data is relayed through others");
      }
      file.root.set("devices", std::move(devices));
      file.root.set("links", std::move(links));
    }
    return file;
  }

private:
  /// Calls `read` with each item that has these keys, and leaves out their other keys.
  template <class Read>
  void for_each_item(const Node& list, std::string_view kind, std::string_view amount,
                     const std::vector<std::string_view>& names, Read read) {
    std::size_t number = 0;
    for (const Node& item : fields_.list(list)) {
      fields_.enter(kind, {}, ++number);
      bool is_whole = true;
      for (const std::string_view key : names) {
        is_whole = !fields_.name(fields_.require(item, key)).empty() && is_whole;
      }
      for (const Node& entry : item.items()) {
        if (item.is_table() && entry.key() != amount &&
            std::ranges::find(names, entry.key()) == names.end()) {
          draft_.leave_out(fmt::format("a {}'s {}", kind, some_of({std::string(entry.key())})));
        }
      }
      if (is_whole) {
        read(item);
      } else if (!findings_.has_mistakes()) {
        fields_.report(item, "a name is empty");
      }
    }
    fields_.enter({});
  }

  void read_graph(const Node& graph) {
    for_each_item(graph["tasks"], "task", "cost", {"name"}, [&](const Node& task) {
      draft_.add_task(task["name"].text(), task.line(), task["cost"]);
    });
    for_each_item(
        graph["dependencies"], "dependency", "size", {"source", "target"}, [&](const Node& arc) {
          draft_.add_arc(arc["source"].text(), arc["target"].text(), arc.line(),
                         fields_.require(arc, "size"));
          largest_size_ =
              std::max(largest_size_, read_quantity(arc["size"].text(), Quantity::size).value);
        });
  }

  Node read_nodes(const Node& nodes) {
    findings_.fail_if_above(nodes.items().size(), size_limits::devices, "devices", nodes.line());
    Node devices = Node::list();
    for_each_item(nodes, "node", "speed", {"name"}, [&](const Node& node) {
      Node& device = devices.add(table_at(node.line()));
      device.set("id", node["name"]);
      device.set("speed", fields_.require(node, "speed"));
    });
    return devices;
  }

  Node read_edges(const Node& edges) {
    findings_.fail_if_above(edges.items().size(), size_limits::devices * size_limits::devices,
                            "links", edges.line());
    std::set<std::pair<std::string_view, std::string_view>> listed;
    for (const Node& edge : edges.items()) {
      listed.emplace(edge["source"].text(), edge["target"].text());
    }
    Node links = Node::list();
    for_each_item(edges, "network edge", "speed", {"source", "target"}, [&](const Node& edge) {
      const Node& source = edge["source"];
      const Node& target = edge["target"];
      if (source.text() == target.text()) {
        const double own = read_quantity(edge["speed"].text(), Quantity::bandwidth).value;
        slowest_self_edge_ = std::min(slowest_self_edge_, own > 0 ? own : unlimited);
        return;
      }
      const double speed = read_speed(edge);
      const auto add = [&](const Node& from, const Node& to) {
        links.add(Node::table({{"from", from}, {"to", to}, {"bandwidth", speed}}))
            .set_line(edge.line());
        links.items().back().items().back().set_line(edge.line());
      };
      if (speed != 0) { // SAGA's way to say that there is no link.
        add(source, target);
        if (!listed.contains({target.text(), source.text()})) {
          add(target, source);
        }
      }
    });
    return links;
  }

  double read_speed(const Node& edge) {
    const double speed =
        fields_.quantity(fields_.require(edge, "speed"), Quantity::bandwidth).value_or(1);
    if (speed == unlimited) {
      draft_.leave_out(fmt::format("infinite speeds, which become {}", size_limits::quantity));
      return size_limits::quantity;
    }
    return speed;
  }

  const Node& tree_;
  Findings& findings_;
  FieldReader fields_;
  Draft draft_;
  double slowest_self_edge_ = unlimited;
  double largest_size_ = 0;
};

} // namespace

Imported import_saga(const ImportRequest& request) { return SagaReader(request).read(); }

} // namespace tercet::io
