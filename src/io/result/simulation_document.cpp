#include "io/result/simulation_document.hpp"

#include "io/result/result_document.hpp"

namespace tercet::io {
namespace {

Node backlog_node(const std::optional<Backlog>& backlog) {
  if (!backlog) {
    return {};
  }
  return Node::table({{"period", backlog->period},
                      {"early_latency", backlog->early_latency},
                      {"late_latency", backlog->late_latency},
                      {"builds_up", backlog->builds_up}});
}

} // namespace

Node to_document(const Simulation& simulation) {
  Node tasks = Node::list();
  for (const TaskFaults& task : simulation.tasks) {
    tasks.add(Node::table({{"task", task.task},
                           {"failures", task.failures},
                           {"saves", task.saves},
                           {"model_failure", task.model_failure},
                           {"deadline", task.deadline},
                           {"missed_deadlines", task.missed_deadlines}}));
  }
  const auto [low, high] = simulation.confidence_interval;
  const LatencySpread& latency = simulation.latency;
  Node root = Node::table({{"runs", simulation.runs},
                           {"seed", simulation.seed},
                           {"jitter", simulation.jitter},
                           {"reliability", simulation.reliability},
                           {"confidence_interval", Node::list({low, high})},
                           {"model_reliability", simulation.model_reliability},
                           {"failures", simulation.failures},
                           {"saves", simulation.saves},
                           {"latency", Node::table({{"planned", latency.planned},
                                                    {"mean", latency.mean},
                                                    {"min", latency.min},
                                                    {"p50", latency.p50},
                                                    {"p90", latency.p90},
                                                    {"p95", latency.p95},
                                                    {"p99", latency.p99},
                                                    {"max", latency.max}})},
                           {"deadline", simulation.deadline},
                           {"missed_deadlines", simulation.missed_deadlines},
                           {"missed_task_deadlines", simulation.missed_task_deadlines},
                           {"energy", Node::table({{"planned", simulation.energy.planned},
                                                   {"mean", simulation.energy.mean},
                                                   {"max", simulation.energy.max}})},
                           {"overruns", overruns_node(simulation.overruns)},
                           {"worst_latency", simulation.worst_latency},
                           {"over_worst_latency", simulation.over_worst_latency},
                           {"backlog", backlog_node(simulation.backlog)},
                           {"tasks", tasks}});
  return with_versions(std::move(root));
}

} // namespace tercet::io
