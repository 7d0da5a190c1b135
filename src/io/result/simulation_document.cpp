#include "io/result/simulation_document.hpp"

namespace tercet::io {

Node to_document(const Simulation& simulation) {
  Node tasks = Node::list();
  for (const TaskFaults& task : simulation.tasks) {
    tasks.add(Node::table({{"task", task.task},
                           {"failures", task.failures},
                           {"saves", task.saves},
                           {"model_failure", task.model_failure}}));
  }
  const auto [low, high] = simulation.confidence_interval;
  const LatencySpread& latency = simulation.latency;
  return Node::table({{"tercet", 1},
                      {"runs", simulation.runs},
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
                      {"tasks", tasks}});
}

} // namespace tercet::io
