#include "solve/relaxation/loads.hpp"

#include <algorithm>

namespace tercet::relaxation {

Loads::Loads(const compile::Index& index, Windows& windows)
    : index_(index), windows_(windows), queues_(index.network.resources.size()) {}

void Loads::enqueue(int resource, double share, Window job) {
  Queue& queue = queues_[resource];
  if (queue.jobs.empty()) {
    in_use_.push_back(resource);
  }
  queue.jobs.push_back({job.head, share * job.length, job.tail});
  queue.shares += share;
}

Window Loads::take_fullest(Queue& queue, double to_beat) {
  constexpr std::size_t most_tails = 32; // Trying every one is quadratic.
  std::vector<Window>& jobs = queue.jobs;
  Window fullest{.length = to_beat};
  Window greatest{0, 0, 0};
  for (const Window& job : jobs) {
    greatest = {std::max(greatest.head, job.head), greatest.length + job.length,
                std::max(greatest.tail, job.tail)};
  }
  if (std::exchange(queue.shares, 0) <= 1 ||
      greatest.head + greatest.length + greatest.tail <= to_beat) {
    jobs.clear();
    return fullest;
  }
  std::ranges::sort(jobs, std::greater<>(), &Window::head);
  const std::size_t stride = 1 + (jobs.size() - 1) / most_tails;
  tails_.assign(1, std::ranges::min(jobs, {}, &Window::tail).tail);
  for (std::size_t at = 0; at < jobs.size(); at += stride) {
    tails_.push_back(jobs[at].tail);
  }
  std::ranges::sort(tails_);
  double reach = unlimited; // Head plus work. It only falls as the tail leaves more jobs out.
  for (const double tail : tails_) {
    if (reach + tail <= fullest.length) {
      continue;
    }
    reach = 0;
    double busy = 0;
    for (const Window& job : jobs) {
      if (job.tail >= tail) {
        busy += job.length;
        reach = std::max(reach, job.head + busy);
        if (job.head + busy + tail > fullest.length) {
          fullest = {job.head, job.head + busy + tail, tail};
        }
      }
    }
  }
  jobs.clear();
  return fullest;
}

double Loads::least_latency(const Node& node) {
  const compile::Network& network = index_.network;
  for (int activity = 0; activity < index_.activity_count(); ++activity) {
    for (const int choice : index_.conditions_of(activity)) {
      int option = absent;
      if (index_.is_copy(activity)) {
        option = node.sure_option(index_.blocks, choice);
      } else {
        const compile::View view = index_.blocks.view(network.choices[choice].source);
        const auto first_of = [&](int block) { return node.of(std::max(block, 0)).front().picks; };
        option = static_cast<int>(view.at(first_of(view.blocks[0]), first_of(view.blocks[1])));
        option = !index_.holdings(choice, option).empty() && node.is_sure(index_, {choice, option})
                     ? option
                     : absent;
      }
      if (option == absent || index_.holdings(choice, option).empty()) {
        continue;
      }
      std::optional<Window> window;
      for (const auto& [resource, number] : index_.holdings(choice, option)) {
        const compile::Use& use = network.resources[resource].uses[number];
        window = window ? window : windows_.of_use(node, use, network.resources[resource].site);
        enqueue(resource, share(resource, use), *window);
      }
    }
  }
  double latency = node.latency.low;
  for (const int resource : in_use_) {
    latency = take_fullest(queues_[resource], latency).length;
  }
  in_use_.clear();
  return latency;
}

void Loads::count(const Node& node, compile::Index::Holding holding, double time) {
  const compile::Resource& resource = index_.network.resources[holding.resource];
  const compile::Use& use = resource.uses[holding.use];
  if (const Window window = windows_.of_use(node, use, resource.site); window.head != unlimited) {
    enqueue(holding.resource, share(holding.resource, use), {window.head, time, window.tail});
  }
}

/// A row also has the uses that were not counted but could come, so that it holds for other picks.
double Loads::find_rows(const Node& node, double latency, std::vector<Row>& rows) {
  rows.clear();
  double longest = latency;
  for (const int number : in_use_) {
    const Window fullest = take_fullest(queues_[number], latency);
    // With none of its uses the row is its constant, so that must be a bound by itself.
    const double constant = std::min(fullest.head + fullest.tail, node.latency.low);
    const double length = fullest.length - fullest.head - fullest.tail + constant;
    if (fullest.length <= latency || length <= latency) {
      continue;
    }
    longest = std::max(longest, length);
    Row& row = rows.emplace_back(Row{.constant = constant});
    const compile::Resource& resource = index_.network.resources[number];
    for (int at = 0; at < std::ssize(resource.uses); ++at) {
      const Window window = windows_.of_use(node, resource.uses[at], resource.site);
      if (window.head != unlimited && window.head >= fullest.head && window.tail >= fullest.tail) {
        row.terms.push_back({index_.quantities.time(number, at), share(number, resource.uses[at])});
      }
    }
  }
  in_use_.clear();
  return longest;
}

} // namespace tercet::relaxation
