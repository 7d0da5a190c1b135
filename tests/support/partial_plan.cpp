#include "support/partial_plan.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace tercet::testing {

PartialPlan::PartialPlan(const Model& model)
    : model_(&model), seats_(model.task_count()), first_job_(model.task_count()),
      working_energy_(model.device_count()), level_(model.device_count(), nothing) {}

bool PartialPlan::place(int task, Placement seats, double tail) {
  seats_[task] = seats;
  first_job_[task] = static_cast<int>(network_.jobs.size());
  log_reliability_ += model_->log_reliability(task, seats.primary, seats.replica);
  bool is_possible = true;
  for (int copy = 0; copy < seats.copy_count(); ++copy) {
    is_possible &= add_copy(task, seats.seat(copy), tail);
  }
  for (const int arc : model_->arcs_into(task)) {
    for (int from = 0; from < seats_[model_->arcs()[arc].parent].copy_count(); ++from) {
      for (int to = 0; to < seats.copy_count(); ++to) {
        is_possible &= deliver(arc, from, to);
      }
    }
  }
  return is_possible;
}

// Queues are numbered: the cores, the media, and then each device's capabilities.
bool PartialPlan::add_copy(int task, int seat, double tail) {
  const Model& model = *model_;
  const Task& stated = model.task(task);
  const int device = model.device_of(seat);
  Job job{.length = model.time(task, seat),
          .excess = model.time(task, seat) * model.overrun(stated),
          .release = stated.release,
          .deadline = model.deadline_of(task),
          .tail = tail,
          .memory = stated.memory,
          .storage = stated.storage};
  if (job.length > 0) {
    job.device = device;
    job.queues[0] = model.core_of(seat);
    if (!stated.needs.empty()) {
      job.queues[1] = model.core_count() + static_cast<int>(model.media().size()) +
                      device * model.capability_count() + model.capability(task);
    }
  }
  network_.jobs.push_back(job);
  working_energy_[device] += model.energy(task, seat);
  const int level = std::exchange(level_[device], model.level_of(seat));
  return !model.device(device).fixed_level || level == nothing || level == level_[device];
}

bool PartialPlan::deliver(int arc, int from_copy, int to_copy) {
  const auto& [parent, child, data, is_sent_once] = model_->arcs()[arc];
  const int from = model_->device_of(seats_[parent].seat(from_copy));
  const int to = model_->device_of(seats_[child].seat(to_copy));
  const int sender = first_job_[parent] + from_copy;
  const int receiver = first_job_[child] + to_copy;
  if (from == to || !model_->routes().exists(from, to)) {
    network_.arcs.push_back({sender, receiver});
    return from == to;
  }
  Sending sending{.sender = sender, .device = to, .is_shared = is_sent_once};
  const auto same = std::ranges::find_if(sendings_, [&](const Sending& other) {
    return sending.is_shared && other.is_shared && other.sender == sender && other.device == to;
  });
  if (same != sendings_.end()) {
    sending = *same;
  } else {
    add_hops(sending, from, data);
  }
  sending.delivery = delivery_number(arc, from_copy, to_copy);
  sendings_.push_back(sending);
  network_.arcs.push_back({sending.last_hop, receiver, sending.last_latency});
  return true;
}

void PartialPlan::add_hops(Sending& sending, int from, double data) {
  sending.first_hop = static_cast<int>(network_.jobs.size());
  sending.last_hop = sending.sender;
  model_->routes().for_each_hop(from, sending.device, [&](const Hop& hop) {
    const double length = data * hop.seconds_per_byte;
    const int number = static_cast<int>(network_.jobs.size());
    network_.jobs.push_back({.length = length, .excess = length * model_->overrun(hop)});
    if (hop.medium != no_medium && length > 0) {
      network_.jobs.back().queues[0] = model_->core_count() + hop.medium;
    }
    network_.arcs.push_back({sending.last_hop, number, sending.last_latency});
    sending.last_hop = number;
    sending.last_latency = hop.latency;
    working_energy_[hop.from] += data * hop.send_energy;
    working_energy_[hop.to] += data * hop.receive_energy;
  });
}

double PartialPlan::idle_energy_of(int device, double latency) const {
  return model_->device(device).idle_power * (model_->has_period() ? model_->period() : latency);
}

double PartialPlan::energy_of(int device, double latency) const {
  return working_energy_[device] + idle_energy_of(device, latency);
}

Figures PartialPlan::figures(double latency) const {
  Figures figures{.latency = latency, .log_reliability = log_reliability_};
  for (int device = 0; device < model_->device_count(); ++device) {
    figures.energy += energy_of(device, latency);
    figures.idle_energy += idle_energy_of(device, latency);
  }
  return figures;
}

Schedule PartialPlan::schedule(const Sequence& sequence) const {
  Schedule schedule(model_->task_count());
  std::map<int, CopyId> copies; // By job.
  for (int task = 0; task < model_->task_count(); ++task) {
    schedule[task].seats = seats_[task];
    for (int copy = 0; copy < seats_[task].copy_count(); ++copy) {
      schedule[task].start.at(copy) = sequence.starts[first_job_[task] + copy];
      copies[first_job_[task] + copy] = {task, copy};
    }
  }
  if (!model_->media().empty()) {
    schedule.first_hop.resize(4 * model_->arcs().size());
    for (const Sending& sending : sendings_) {
      schedule.first_hop[sending.delivery] = static_cast<int>(schedule.hop_starts.size());
      schedule.hop_starts.insert(schedule.hop_starts.end(),
                                 sequence.starts.begin() + sending.first_hop,
                                 sequence.starts.begin() + sending.last_hop + 1);
    }
  }
  for (const JobOrder& order : sequence.orders) {
    const Job& before = network_.jobs[order.before];
    const Job& after = network_.jobs[order.after];
    const bool share_a_queue = before.queues[0] == after.queues[0] ||
                               (before.queues[1] != nothing && before.queues[1] == after.queues[1]);
    if (model_->overruns() > 0 && !share_a_queue) {
      schedule.waits.push_back({copies.at(order.before), copies.at(order.after)});
    }
  }
  return schedule;
}

} // namespace tercet::testing
