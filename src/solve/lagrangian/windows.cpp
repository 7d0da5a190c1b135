#include "solve/lagrangian/windows.hpp"

#include <algorithm>

namespace tercet::lagrangian {

Windows::Windows(const Instance& instance)
    : instance_(instance), soonest_end_(instance.copy_count()), ready_(instance.device_count) {}

/// The earliest that a device can have the data of both of a neighbour's copies.
template <Direction Way>
double Windows::soonest(const Node& node, const Neighbour& source, int device) const {
  const double* seconds = instance_.seconds_per_byte.row(opposite(Way), device);
  const double* barrier = instance_.barrier.row(opposite(Way), device);
  double least = unlimited;
  for (int at = node.first_option(source.task); at < node.first_option(source.task + 1); ++at) {
    const Mode& mode = instance_.modes[node.options[at].mode];
    const auto arrival = [&](int slot) {
      const int from = mode.device[slot];
      return node.options[at].margin[Way][slot] + mode.time[slot] + source.data * seconds[from] +
             barrier[from];
    };
    least = std::min(least, std::max(arrival(0), arrival(1)));
  }
  return least;
}

template <Direction Way> void Windows::cross_arcs(Node& node, int task) {
  for (int at = node.first_option(task); at < node.first_option(task + 1); ++at) {
    const Mode& mode = instance_.modes[node.options[at].mode];
    for (int slot = 0; slot < 2; ++slot) {
      const int device = mode.device[slot];
      if (ready_for_[device] != task) {
        ready_for_[device] = task;
        ready_[device] = 0;
        for (const Neighbour& source : instance_.neighbours(task, opposite(Way))) {
          ready_[device] = std::max(ready_[device], soonest<Way>(node, source, device));
        }
      }
      node.options[at].margin[Way][slot] =
          ready_[device] + (Way == forward ? mode.wait_before(slot) : mode.wait_after(slot));
    }
  }
}

template <Direction Way> void Windows::sweep(Node& node) {
  crossed_.assign(instance_.task_count, 0);
  ready_for_.assign(instance_.device_count, -1);
  const std::vector<int>& sequence = node.ordering.sequence();
  for (std::size_t place = 0; place < sequence.size(); ++place) {
    const int copy = sequence[Way == forward ? place : sequence.size() - 1 - place];
    const int task = task_of(copy);
    const int slot = slot_of(copy);
    if (crossed_[task] == 0) {
      crossed_[task] = 1;
      cross_arcs<Way>(node, task);
    }
    double release = 0;
    node.ordering.for_each_next(
        copy, opposite(Way), [&](int other) { release = std::max(release, soonest_end_[other]); });
    double end = unlimited;
    for (int at = node.first_option(task); at < node.first_option(task + 1); ++at) {
      double& gap = node.options[at].margin[Way][slot];
      gap = std::max(gap, release);
      end = std::min(end, gap + instance_.modes[node.options[at].mode].time[slot]);
    }
    soonest_end_[copy] = end;
  }
}

void Windows::update(Node& node) {
  sweep<forward>(node);
  sweep<backward>(node);
  for (int task = 0; task < instance_.task_count; ++task) {
    double least = unlimited;
    for (Option& option : node.options_of(task)) {
      const double through = option.through(instance_.modes[option.mode]);
      least = std::min(least, through);
      if (through > node.latency.high) {
        option.bound = unlimited;
      }
    }

    node.latency.low = std::max(node.latency.low, least);
  }
}

} // namespace tercet::lagrangian
