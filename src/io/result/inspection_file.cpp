#include "io/result/inspection_file.hpp"

#include "io/document/document.hpp"
#include "model/names.hpp"

namespace tercet {
namespace {

io::Node core_names_node(const Model& model, const std::vector<int>& cores) {
  io::Node names = io::Node::list();
  for (const int core : cores) {
    names.add(model.core_name(core));
  }
  return names;
}

io::Node graph_size_node(const GraphSize& size) {
  return io::Node::table({{"nodes", size.nodes}, {"arcs", size.arcs}});
}

io::Node milp_size_node(const Inspection& inspection) {
  if (!inspection.milp) {
    return io::Node::table({{"variables", io::Node()},
                            {"constraints", io::Node()},
                            {"declines", inspection.declined_keys}});
  }
  return io::Node::table(
      {{"variables", inspection.milp->variables}, {"constraints", inspection.milp->constraints}});
}

} // namespace

std::string to_json(const Inspection& inspection) {
  using io::Node;
  const Model& model = inspection.model;
  Node root =
      Node::table({{"tercet", 1},
                   {"name", model.problem().name},
                   {"duplication", name_of(model.duplication())},
                   {"platform", Node::table({{"devices", model.device_count()},
                                             {"cores", model.core_count()},
                                             {"links", model.problem().links.size()}})},
                   {"workflow", Node::table({{"tasks", model.task_count()},
                                             {"arcs", model.arcs().size()},
                                             {"entries", inspection.entries},
                                             {"exits", inspection.exits}})},
                   {"tag", graph_size_node(inspection.tag)},
                   {"etag", graph_size_node(inspection.etag)},
                   {"milp", milp_size_node(inspection)},
                   {"critical_path", Node::table({{"shortest", inspection.shortest_critical_path},
                                                  {"longest", inspection.longest_critical_path}})},
                   {"deadline", model.deadline()}});
  Node& tasks = root.set("tasks", Node::list());
  for (int task = 0; task < model.task_count(); ++task) {
    const TaskReach& reach = inspection.tasks[task];
    tasks.add(Node::table({{"id", model.task(task).id},
                           {"alone", core_names_node(model, reach.alone)},
                           {"with_replica", core_names_node(model, reach.with_replica)},
                           {"too_unreliable", core_names_node(model, reach.too_unreliable)},
                           {"too_small", core_names_node(model, reach.too_small)}}));
  }
  return io::write_json(root);
}

} // namespace tercet
