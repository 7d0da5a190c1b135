#include "schedule/plan.hpp"

#include "schedule/deliveries.hpp"

#include <array>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <tuple>
#include <utility>

namespace tercet {

Plan::Plan(const Model& model, const Schedule& schedule)
    : step_of_(2 * static_cast<std::size_t>(model.task_count())) {
  std::vector<Edge> edges;
  // Parents first, so that steps too short to move the clock still sort in an order that can run.
  for (const int task : model.topological_order()) {
    for (int copy = 0; copy < schedule[task].seats.copy_count(); ++copy) {
      const CopyId id{task, copy};
      step_of_[id.number()] = static_cast<int>(steps_.size());
      steps_.push_back({.copy = id,
                        .start = schedule.start(id),
                        .length = model.time(task, schedule.seat(id)),
                        .overrun = model.overrun(model.task(task)),
                        .release = model.task(task).release});
    }
  }
  add_transfers(model, schedule, edges);
  add_resource_orders(model, schedule, edges);
  for (const CopyOrder& wait : schedule.waits) {
    edges.push_back({step_of(wait.after), {step_of(wait.before)}});
  }
  index(edges);
}

void Plan::add_transfers(const Model& model, const Schedule& schedule, std::vector<Edge>& edges) {
  std::vector<Wait> arrival(4 * model.arcs().size());
  const auto add = [&](const Delivery& delivery) {
    Wait last{step_of(delivery.sender), 0, true};
    if (delivery.is_transfer()) {
      for_each_timed_hop(model, schedule, delivery, [&](const Hop& hop, double start, double) {
        const int step = static_cast<int>(steps_.size());
        steps_.push_back({delivery.sender, &hop, delivery.number, start,
                          hop.sending_time(delivery.data), model.overrun(hop)});
        edges.push_back({step, last});
        last = {step, hop.latency, true};
      });
    }
    arrival[delivery.number] = last;
    edges.push_back({step_of(delivery.receiver), arrival[delivery.carrier]});
  };
  for (const int task : model.topological_order()) {
    for (int copy = 0; copy < schedule[task].seats.copy_count(); ++copy) {
      for_each_delivery_from(model, schedule, {task, copy}, add);
    }
  }
}

void Plan::add_resource_orders(const Model& model, const Schedule& schedule,
                               std::vector<Edge>& edges) {
  std::vector<std::tuple<std::int64_t, double, double, int>> uses; // Resource, start, end, step.
  for (int number = 0; number < std::ssize(steps_); ++number) {
    const Step& step = steps_[number];
    for_each_resource(model, schedule, step, [&](std::int64_t resource) {
      uses.emplace_back(resource, step.start, step.start + step.length, number);
    });
  }
  std::ranges::sort(uses);
  for (std::size_t at = 1; at < uses.size(); ++at) {
    if (std::get<0>(uses[at]) == std::get<0>(uses[at - 1])) {
      edges.push_back({std::get<3>(uses[at]), {std::get<3>(uses[at - 1])}});
    }
  }
}

void Plan::index(const std::vector<Edge>& edges) {
  first_wait_.assign(steps_.size() + 1, 0);
  std::vector<int> waiters(steps_.size());
  for (const Edge& edge : edges) {
    ++first_wait_[edge.waiter];
    ++waiters[edge.wait.step];
  }
  std::partial_sum(first_wait_.begin(), first_wait_.end(), first_wait_.begin());
  waits_.resize(edges.size());
  for (const Edge& edge : edges) {
    waits_[--first_wait_[edge.waiter]] = edge.wait;
  }
  for (int step = 0; step < std::ssize(steps_); ++step) {
    if (waiters[step] == 0) {
      order_.push_back(step);
    }
  }
  for (std::size_t at = 0; at < order_.size(); ++at) {
    for (const Wait& wait : waits_of(order_[at])) {
      if (--waiters[wait.step] == 0) {
        order_.push_back(wait.step);
      }
    }
  }
  std::ranges::reverse(order_);
}

int Plan::most_overruns_on_a_path() const {
  std::vector<int> count(steps_.size());
  int most = 0;
  for (const int step : order_) {
    for (const Wait& wait : waits_of(step)) {
      count[step] = std::max(count[step], count[wait.step]);
    }
    count[step] += steps_[step].length * steps_[step].overrun > 0 ? 1 : 0;
    most = std::max(most, count[step]);
  }
  return most;
}

/// Round k allows k overruns. Several rounds go side by side, since there may be thousands.
std::vector<double> Plan::worst_ends(int overruns) const {
  std::vector<double> worst(steps_.size(), unlimited);
  if (overruns >= most_overruns_on_a_path()) {
    for (const int number : order_) {
      const Step& step = steps_[number];
      worst[number] = earliest_start(number, worst) + step.length * (1 + step.overrun);
    }
    return worst;
  }
  constexpr int width = 16;
  std::vector<std::array<double, width>> ends(steps_.size());
  std::vector<double> start_before(steps_.size(), -unlimited); // In the round before these.
  for (int first = 0; first <= overruns; first += width) {
    for (const int number : order_) {
      const Step& step = steps_[number];
      std::array<double, width + 1> starts; // NOLINT(*-member-init): filled next.
      starts.fill(step.release);
      for (const auto [earlier, delay, is_data] : waits_of(number)) {
        for (int round = 0; round < width; ++round) {
          const double ready = ends[earlier][round] + delay;
          starts[round + 1] = ready > starts[round + 1] ? ready : starts[round + 1];
        }
      }
      starts[0] = std::exchange(start_before[number], starts[width]);
      const double length = step.length;
      const double late_length = length * (1 + step.overrun);
      for (int round = 0; round < width; ++round) {
        const double on_time = starts[round + 1] + length;
        const double late = starts[round] + late_length;
        ends[number][round] = late > on_time ? late : on_time;
      }
    }
  }
  for (const int number : order_) {
    worst[number] = ends[number][overruns % width];
  }
  return worst;
}

void Plan::follow(Schedule& schedule) const {
  std::vector<double> starts(steps_.size());
  std::vector<double> ends(steps_.size());
  for (const int step : order_) {
    starts[step] = earliest_start(step, ends);
    // The starts are all that tells the order, so even the shortest step moves the clock.
    const double least_end = steps_[step].length > 0 ? std::nextafter(starts[step], unlimited) : 0;
    ends[step] = std::max(starts[step] + steps_[step].length, least_end);
  }
  int listed = 0;
  for (int number = 0; number < std::ssize(steps_); ++number) {
    const Step& step = steps_[number];
    if (step.hop == nullptr) {
      schedule[step.copy.task].start[step.copy.copy] = starts[number];
    } else if (!schedule.first_hop.empty() && schedule.first_hop[step.delivery] >= 0) {
      const Step& before = steps_[number - 1];
      const bool goes_on = before.hop != nullptr && before.delivery == step.delivery;
      listed = goes_on ? listed + 1 : schedule.first_hop[step.delivery];
      schedule.hop_starts[listed] = starts[number];
    }
  }
}

} // namespace tercet
