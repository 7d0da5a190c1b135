#pragma once

#include "model/model.hpp"
#include "model/schedule.hpp"
#include "support/sequencer.hpp"

#include <vector>

namespace tercet::testing {

/// The brute force's placement of the first few tasks, with the jobs and the energy that follow.
class PartialPlan {
public:
  explicit PartialPlan(const Model& model);

  /// Places a task whose parents are placed; `tail` is as in `Job`. Returns false, and leaves the
  /// plan unusable, if a route is missing or a fixed level is not kept.
  bool place(int task, Placement seats, double tail);

  [[nodiscard]] const JobNetwork& network() const { return network_; }
  [[nodiscard]] double energy_of(int device, double latency) const;
  [[nodiscard]] Figures figures(double latency) const;
  /// All tasks must be placed.
  [[nodiscard]] Schedule schedule(const Sequence& sequence) const;

private:
  /// A transfer's hops are consecutive jobs.
  struct Sending {
    int delivery = 0;
    int sender = 0; ///< A job.
    int device = 0;
    bool is_shared = false;
    int first_hop = 0;
    int last_hop = 0;
    double last_latency = 0;
  };

  [[nodiscard]] double idle_energy_of(int device, double latency) const;
  bool add_copy(int task, int seat, double tail);
  bool deliver(int arc, int from_copy, int to_copy);
  void add_hops(Sending& sending, int from, double data);

  const Model* model_;
  JobNetwork network_;
  std::vector<Placement> seats_;
  std::vector<int> first_job_; ///< By task. A replica's job follows its primary's.
  std::vector<Sending> sendings_;
  std::vector<double> working_energy_; ///< By device.
  std::vector<int> level_;             ///< By device: the last that was used.
  double log_reliability_ = 0;
};

} // namespace tercet::testing
