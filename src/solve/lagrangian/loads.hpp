#pragma once

#include "solve/lagrangian/context.hpp"
#include "solve/lagrangian/draft.hpp"
#include "solve/lagrangian/node.hpp"
#include "solve/lagrangian/resources.hpp"

#include <vector>

namespace tercet::lagrangian {

/// Bounds the latency by the work on a resource. Any copies on it take their least head, plus their
/// times by their shares, plus their least tail.
class Loads {
public:
  explicit Loads(const Context& context);

  /// Counts the copies that are on a resource in all their options.
  double least_latency(const Node& node);

  /// Counts the copies where the draft has them. Gives the node a row for each resource that needs
  /// longer than `latency`, and returns the longest need, or `latency` if that is more.
  double add_rows(Node& node, const Draft& draft, double latency);

private:
  struct Job {
    double head;
    double time;
    double tail;
    int copy;
  };
  struct Queue {
    Resource resource;
    std::vector<Job> jobs; ///< Their times are multiplied by their shares.
    double shares = 0;
  };
  /// The jobs with at least this head and this tail.
  struct Crush {
    double head = 0;
    double tail = 0;
    double length = 0;
  };

  [[nodiscard]] Job job_on(const Node& node, int copy, int device) const;
  void assign(const Job& job, Spot spot);
  Crush take_worst_crush(Queue& queue, double to_beat);
  double add_row(Node& node, const Resource& resource, const Crush& crush);

  const Context& context_;
  const Instance& instance_;
  std::vector<std::vector<Queue>> queues_; ///< By device.
  std::vector<double> tails_;
  std::vector<Step> steps_;
};

} // namespace tercet::lagrangian
