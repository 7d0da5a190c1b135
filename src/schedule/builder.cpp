#include "schedule/builder.hpp"

#include "model/features.hpp"
#include "schedule/ledger.hpp"
#include "schedule/plan.hpp"
#include "schedule/waits.hpp"

#include <algorithm>

namespace tercet {

Builder::Builder(const Model& model, SpaceRule rule, Times times)
    : model_(model), times_(times),
      transfers_interact_(uses(model, Feature::medium) || uses(model, Feature::send_once)),
      timeline_(model, rule), schedule_(model.task_count()),
      finish_(2 * static_cast<std::size_t>(model.task_count())),
      shared_(model.problem().send_once ? finish_.size() : 0), spent_(model.device_count()) {
  if (uses(model, Feature::medium)) {
    schedule_.first_hop.resize(4 * model.arcs().size());
  }
  for (const Device& device : model.problem().devices) {
    has_budgets_ = has_budgets_ || device.energy != unlimited;
  }
}

template <class Pay>
double Builder::send(int arc, CopyId sender, CopyId receiver, int to, Pay& pay) {
  const int from = model_.device_of(schedule_.seat(sender));
  if (from == to) {
    return finish_[sender.number()];
  }
  if (!model_.routes().exists(from, to)) {
    return unlimited;
  }
  const bool lists_hops = !schedule_.first_hop.empty();
  const auto take = [&](const SharedOutput& output) {
    if (lists_hops) {
      schedule_.first_hop[delivery_number(arc, sender.copy, receiver.copy)] = output.first_hop;
    }
    return output.arrival;
  };
  const auto [parent, child, data, is_sent_once] = model_.arcs()[arc];
  if (is_sent_once) {
    const std::vector<SharedOutput>& outputs = shared_[sender.number()];
    if (const auto known = std::ranges::find(outputs, to, &SharedOutput::device);
        known != outputs.end()) {
      return take(*known);
    }
  }
  SharedOutput output{to, finish_[sender.number()], static_cast<int>(schedule_.hop_starts.size())};
  model_.routes().for_each_hop(from, to, [&, bytes = data](const Hop& hop) {
    const double length = stretched(hop.sending_time(bytes), model_.overrun(hop));
    if (lists_hops) {
      output.arrival = timeline_.earliest_start(hop, output.arrival, length);
      timeline_.book(hop, output.arrival, length);
      schedule_.hop_starts.push_back(output.arrival);
    }
    output.arrival = output.arrival + length + hop.latency;
    charge_hop(hop, bytes, pay);
  });
  if (is_sent_once) {
    shared_[sender.number()].push_back(output);
    sharers_.push_back(sender.number());
  }
  return take(output);
}

template <class Pay> double Builder::bring_data(CopyId receiver, int device, Pay pay) {
  double ready = model_.task(receiver.task).release;
  for (const int arc : model_.arcs_into(receiver.task)) {
    const int parent = model_.arcs()[arc].parent;
    for (int copy = 0; copy < schedule_[parent].seats.copy_count(); ++copy) {
      ready = std::max(ready, send(arc, {parent, copy}, receiver, device, pay));
    }
  }
  return ready;
}

void Builder::find_inflow(int task, int device, Inflow& inflow) {
  const Mark before = mark();
  inflow.energy = 0;
  inflow.expenses.clear();
  // As the replica, so that the hops of a primary that is in place stay listed.
  inflow.ready = bring_data({task, 1}, device, [&](int payer, double joules) {
    inflow.energy += joules;
    if (has_budgets_ && joules > 0) {
      inflow.expenses.emplace_back(payer, joules);
    }
  });
  undo(before);
}

double Builder::add(CopyId id, int seat) {
  const auto pay = [&](int device, double joules) {
    if (joules > 0) {
      payments_.emplace_back(device, spent_[device]);
      spent_[device] += joules;
    }
  };
  const int device = model_.device_of(seat);
  const double start = earliest_start(id.task, seat, bring_data(id, device, pay));
  timeline_.book(id.task, seat, start, length(id.task, seat));
  pay(device, model_.energy(id.task, seat));
  Assignment& assignment = schedule_[id.task];
  assignment = id.copy == 0
                   ? Assignment{{seat, no_core}, {start, 0}}
                   : Assignment{{assignment.seats.primary, seat}, {assignment.start[0], start}};
  return finish_[id.number()] = start + length(id.task, seat);
}

Builder::Mark Builder::mark() const {
  return {timeline_.mark(), schedule_.hop_starts.size(), sharers_.size(), payments_.size()};
}

void Builder::undo(const Mark& mark) {
  if (timeline_.mark() != mark.bookings) {
    timeline_.undo(mark.bookings);
  }
  schedule_.hop_starts.resize(mark.hops);
  for (; sharers_.size() > mark.shared; sharers_.pop_back()) {
    shared_[sharers_.back()].pop_back();
  }
  for (; payments_.size() > mark.payments; payments_.pop_back()) {
    spent_[payments_.back().first] = payments_.back().second;
  }
}

const Schedule& Builder::finish() {
  if (model_.overruns() == 0) {
    return schedule_;
  }
  planned_ = schedule_;
  // Copies too short to move the clock may share an instant. They go in the plan's order.
  const auto plan_order = [&](CopyId id) {
    const std::vector<int>& order = model_.topological_order();
    return std::pair(std::ranges::find(order, id.task), id.copy);
  };
  planned_.waits = waits_for_space(model_, schedule_, [&](CopyId before, CopyId after) {
    return finish_[before.number()] <= schedule_.start(after) &&
           (schedule_.start(before) < finish_[after.number()] ||
            plan_order(before) < plan_order(after));
  });
  Plan(model_, planned_).follow(planned_);
  return planned_;
}

} // namespace tercet
