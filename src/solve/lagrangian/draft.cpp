#include "solve/lagrangian/draft.hpp"

#include <algorithm>

namespace tercet::lagrangian {

void Draft::evaluate(const Instance& instance, const Ordering& ordering) {
  figures = {};
  find_starts(instance, ordering);
  find_expenses(instance);
  value = instance.objective(figures);
}

void Draft::find_starts(const Instance& instance, const Ordering& ordering) {
  start.resize(instance.copy_count());
  cause_.resize(instance.copy_count());
  for (const int copy : ordering.sequence()) {
    const Mode& own = mode(instance, copy);
    const int slot = slot_of(copy);
    if (slot >= own.copies) {
      continue;
    }
    const double* seconds = instance.seconds_per_byte.row(backward, own.device[slot]);
    double earliest = 0;
    Step cause{-1, Step::from_start};
    for (const Neighbour& parent : instance.neighbours(task_of(copy), backward)) {
      const Mode& sender = instance.modes[picks[parent.task].mode];
      for (int from = 0; from < sender.copies; ++from) {
        const int sent = copy_of(parent.task, from);
        const double arrival =
            start[sent] + sender.time[from] + parent.data * seconds[sender.device[from]];
        if (arrival > earliest) {
          earliest = arrival;
          cause = {sent, parent.arc};
        }
      }
    }
    earliest += own.wait_before(slot);
    ordering.for_each_next(copy, backward, [&](int before) {
      if (finish(instance, before) > earliest) {
        earliest = finish(instance, before);
        cause = {before, Step::by_order};
      }
    });
    start[copy] = earliest;
    cause_[copy] = cause;
    if (earliest + own.time[slot] >= figures.latency) {
      figures.latency = earliest + own.time[slot];
      last_copy_ = copy;
    }
  }
}

void Draft::find_expenses(const Instance& instance) {
  device_energy.assign(instance.device_count, 0);
  meets_budgets = true;
  for (int task = 0; task < instance.task_count; ++task) {
    const Mode& sender = instance.modes[picks[task].mode];
    figures.log_reliability += instance.choices[picks[task].choice].log_reliability;
    for (int slot = 0; slot < sender.copies; ++slot) {
      const int from = sender.device[slot];
      device_energy[from] += sender.energy[slot];
      for (const Neighbour& child : instance.neighbours(task, forward)) {
        const Mode& receiver = instance.modes[picks[child.task].mode];
        for (int far_slot = 0; far_slot < receiver.copies; ++far_slot) {
          if (const int to = receiver.device[far_slot]; to != from) {
            meets_budgets = meets_budgets && instance.barrier(from, to) == 0;
            instance.model.routes().for_each_hop(from, to, [&](const Hop& hop) {
              device_energy[hop.from] += child.data * hop.send_energy;
              device_energy[hop.to] += child.data * hop.receive_energy;
            });
          }
        }
      }
    }
  }
  for (int device = 0; device < instance.device_count; ++device) {
    figures.energy += device_energy[device];
    meets_budgets = meets_budgets && device_energy[device] <= instance.energy_budget[device];
  }
  meets_budgets = meets_budgets && figures.energy <= instance.max_energy &&
                  figures.log_reliability >= instance.min_log_reliability;
}

void Draft::find_tails(const Instance& instance, const Ordering& ordering) {
  tail.resize(instance.copy_count());
  for (auto copy = ordering.sequence().rbegin(); copy != ordering.sequence().rend(); ++copy) {
    const Mode& own = mode(instance, *copy);
    const int slot = slot_of(*copy);
    const double* seconds = instance.seconds_per_byte.row(forward, own.device[slot]);
    double longest = 0;
    for (const Neighbour& child : instance.neighbours(task_of(*copy), forward)) {
      const Mode& receiver = instance.modes[picks[child.task].mode];
      for (int to = 0; to < receiver.copies; ++to) {
        longest = std::max(longest, child.data * seconds[receiver.device[to]] + receiver.time[to] +
                                        tail[copy_of(child.task, to)]);
      }
    }
    longest += own.wait_after(slot);
    ordering.for_each_next(*copy, forward, [&](int after) {
      longest = std::max(longest, time(instance, after) + tail[after]);
    });
    tail[*copy] = longest;
  }
}

void Draft::trace_critical_path(std::vector<Step>& path) const {
  path.clear();
  for (int copy = last_copy_; copy >= 0; copy = cause_[copy].copy) {
    path.push_back({copy, cause_[copy].arc});
  }
  std::ranges::reverse(path);
}

} // namespace tercet::lagrangian
