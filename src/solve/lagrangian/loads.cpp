#include "solve/lagrangian/loads.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace tercet::lagrangian {

Loads::Loads(const Context& context)
    : context_(context), instance_(context.instance), queues_(instance_.device_count) {
  for (int device = 0; device < instance_.device_count; ++device) {
    for (const Resource& resource : resources_of(instance_, device)) {
      queues_[device].push_back({resource});
    }
  }
}

/// The least head, time and tail among the options that put the copy on this device.
Loads::Job Loads::job_on(const Node& node, int copy, int device) const {
  const int slot = slot_of(copy);
  Job job{unlimited, unlimited, unlimited, copy};
  for (const Option& option : node.options_of(task_of(copy))) {
    if (const Mode& mode = instance_.modes[option.mode];
        slot < mode.copies && mode.device[slot] == device) {
      job = {std::min(job.head, option.head(slot)), std::min(job.time, mode.time[slot]),
             std::min(job.tail, option.tail(slot)), copy};
    }
  }
  return job;
}

void Loads::assign(const Job& job, Spot spot) {
  for (Queue& queue : queues_[spot.device]) {
    const int pool = queue.resource.spot.pool;
    if (pool != any_pool && pool != spot.pool) {
      continue;
    }
    if (const double share = queue.resource.share(instance_.model, task_of(job.copy)); share > 0) {
      queue.jobs.push_back({job.head, share * job.time, job.tail, job.copy});
      queue.shares += share;
    }
  }
}

/// Leaves the queue empty.
Loads::Crush Loads::take_worst_crush(Queue& queue, double to_beat) {
  constexpr std::size_t most_tails = 32; // Trying every one is quadratic.
  std::vector<Job>& jobs = queue.jobs;
  Crush worst{.length = to_beat};
  if (std::exchange(queue.shares, 0) <= 1) {
    jobs.clear();
    return worst;
  }
  std::ranges::sort(jobs, std::greater<>(), &Job::head);
  const std::size_t stride = 1 + (jobs.size() - 1) / most_tails;
  tails_.assign(1, std::ranges::min(jobs, {}, &Job::tail).tail);
  for (std::size_t at = 0; at < jobs.size(); at += stride) {
    tails_.push_back(jobs[at].tail);
  }
  std::ranges::sort(tails_);
  double reach = unlimited; // Head plus work; it only falls as the tail leaves more jobs out.
  for (const double tail : tails_) {
    if (reach + tail <= worst.length) {
      continue;
    }
    reach = 0;
    double busy = 0;
    for (const Job& job : jobs) {
      if (job.tail >= tail) {
        busy += job.time;
        reach = std::max(reach, job.head + busy);
        if (job.head + busy + tail > worst.length) {
          worst = {job.head, tail, job.head + busy + tail};
        }
      }
    }
  }
  jobs.clear();
  if (worst.length > to_beat) {
    context_.count(&Tally::pool_loads, queue.resource.spot.pool != any_pool);
    context_.count(&Tally::capability_loads, queue.resource.capability != no_capability);
    context_.count(queue.resource.at_once == 0 ? &Tally::space_loads : &Tally::large_copy_loads,
                   queue.resource.need != nullptr);
  }
  return worst;
}

double Loads::least_latency(const Node& node) {
  for (int copy = 0; copy < instance_.copy_count(); ++copy) {
    if (const std::optional<Spot> spot = node.sure_spot(instance_, copy)) {
      assign(job_on(node, copy, spot->device), *spot);
    }
  }
  double latency = node.latency.low;
  for (std::vector<Queue>& queues : queues_) {
    for (Queue& queue : queues) {
      latency = take_worst_crush(queue, latency).length;
    }
  }
  return latency;
}

/// The row also counts the copies that could come here, so that it holds for other drafts. Returns
/// its length in this one.
double Loads::add_row(Node& node, const Resource& resource, const Crush& crush) {
  steps_.clear();
  for (int copy = 0; copy < instance_.copy_count(); ++copy) {
    const double share = resource.share(instance_.model, task_of(copy));
    const Job job = job_on(node, copy, resource.spot.device);
    if (share > 0 && job.time != unlimited && job.head >= crush.head && job.tail >= crush.tail) {
      steps_.push_back({.copy = copy, .share = share});
    }
  }
  // With none of its copies here the row is its constant, so that must be a bound by itself.
  const double constant = std::min(crush.head + crush.tail, node.latency.low);
  node.multipliers.add({.load_on = resource.spot, .constant = constant}, steps_);
  return crush.length - crush.head - crush.tail + constant;
}

double Loads::add_rows(Node& node, const Draft& draft, double latency) {
  for (int copy = 0; copy < instance_.copy_count(); ++copy) {
    const int slot = slot_of(copy);
    if (const Mode& mode = draft.mode(instance_, copy); mode.occupies(slot)) {
      Job job = job_on(node, copy, mode.device[slot]);
      job.time = mode.time[slot];
      assign(job, {mode.device[slot], mode.sole_pool[slot]});
    }
  }
  double longest = latency;
  for (std::vector<Queue>& queues : queues_) {
    for (Queue& queue : queues) {
      if (const Crush crush = take_worst_crush(queue, latency); crush.length > latency) {
        longest = std::max(longest, add_row(node, queue.resource, crush));
      }
    }
  }
  return longest;
}

} // namespace tercet::lagrangian
