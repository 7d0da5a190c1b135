#include "model/critical_path.hpp"

#include <algorithm>
#include <cmath>

namespace tercet {
namespace {

double no_time(Luck luck) { return luck == Luck::best ? unlimited : -unlimited; }

double luckier(Luck luck, double a, double b) {
  return luck == Luck::best ? std::min(a, b) : std::max(a, b);
}

/// Where all routes are alike, only the two luckiest devices can matter.
void add_uniform_transfer(const std::vector<double>& times, double transfer, Luck luck,
                          std::vector<double>& across) {
  double first = no_time(luck);
  double second = first;
  for (const double time : times) {
    second = luckier(luck, first, time) == time ? first : luckier(luck, second, time);
    first = luckier(luck, first, time);
  }
  for (std::size_t device = 0; device < times.size(); ++device) {
    across[device] =
        luckier(luck, times[device], (times[device] == first ? second : first) + transfer);
  }
}

double critical_path(const Model& model, Luck luck) {
  const double none = no_time(luck);
  const int devices = model.device_count();
  std::vector<std::vector<double>> end(model.task_count());
  std::vector<double> arrival(devices);
  std::vector<double> ready;
  double length = 0;
  for (const int task : model.topological_order()) {
    ready.assign(devices, model.task(task).release);
    for (const int number : model.arcs_into(task)) {
      const Arc& arc = model.arcs()[number];
      add_transfer(model.routes(), end[arc.parent], arc.data, luck, Way::forward, arrival);
      for (int to = 0; to < devices; ++to) {
        const bool reachable = ready[to] != none && arrival[to] != none;
        ready[to] = reachable ? std::max(ready[to], arrival[to]) : none;
      }
    }
    end[task].assign(devices, none);
    double task_end = none;
    for (int seat = 0; seat < model.seat_count(); ++seat) {
      if (const int device = model.device_of(seat); model.can_run(task, seat)) {
        end[task][device] =
            luckier(luck, end[task][device], ready[device] + model.time(task, seat));
        task_end = luckier(luck, task_end, end[task][device]);
      }
    }
    if (task_end != none) {
      length = std::max(length, task_end);
    }
  }
  return length;
}

/// The time that the slowest medium needs to send the data of every arc once.
double sending_work(const Model& model) {
  double data = 0;
  for (const Arc& arc : model.arcs()) {
    data += arc.data;
  }
  double work = 0;
  for (const Hop& hop : model.routes().hops()) {
    work = hop.medium == no_medium ? work : std::max(work, hop.sending_time(data));
  }
  return work / static_cast<double>(std::max<std::size_t>(1, model.media().size()));
}

double greatest_overrun(const Model& model) {
  double share = 0;
  for (const Task& task : model.problem().tasks) {
    share = std::max(share, model.overrun(task));
  }
  for (const Hop& hop : model.routes().hops()) {
    share = std::max(share, model.overrun(hop));
  }
  return model.overruns() > 0 ? share : 0;
}

} // namespace

void add_transfer(const Routes& routes, const std::vector<double>& times, double data, Luck luck,
                  Way way, std::vector<double>& across) {
  const int devices = static_cast<int>(times.size());
  if (routes.are_uniform()) {
    add_uniform_transfer(times, routes.transfer_time(0, std::min(1, devices - 1), data), luck,
                         across);
    return;
  }
  std::ranges::fill(across, no_time(luck));
  for (int source = 0; source < devices; ++source) {
    for (int device = 0; device < devices && times[source] != no_time(luck); ++device) {
      const int from = way == Way::forward ? source : device;
      const int to = way == Way::forward ? device : source;
      if (routes.exists(from, to)) {
        across[device] =
            luckier(luck, across[device], times[source] + routes.transfer_time(from, to, data));
      }
    }
  }
}

double shortest_critical_path(const Model& model) { return critical_path(model, Luck::best); }

double longest_critical_path(const Model& model) { return critical_path(model, Luck::worst); }

double horizon(const Model& model) {
  double work = 0;
  for (int task = 0; task < model.task_count(); ++task) {
    double greatest = 0;
    for (int seat = 0; seat < model.seat_count(); ++seat) {
      if (model.can_run(task, seat)) {
        greatest = std::max(greatest, model.time(task, seat));
      }
    }
    work += greatest;
  }
  return 1.5 * (1 + greatest_overrun(model)) *
         (longest_critical_path(model) + work / model.core_count() + sending_work(model));
}

} // namespace tercet
