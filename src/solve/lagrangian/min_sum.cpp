#include "solve/lagrangian/min_sum.hpp"

#include <algorithm>

namespace tercet::lagrangian {

/// An arc to a task with one option is just a cost on its other end. Returns the cost that no
/// longer depends on any choice.
double MinSum::fold_fixed_tasks(const Node& node, const Costs& costs) {
  own_ = costs.own;
  open_.clear();
  double constant = costs.constant;
  for (const int task : instance_.model.topological_order()) {
    if (node.option_count(task) == 1) {
      constant += own_[node.first_option(task)];
      for (const Neighbour& child : instance_.neighbours(task, forward)) {
        if (node.option_count(child.task) == 1) {
          costs.add_across(node, node.first_option(task), forward, child, &constant);
        }
      }
      continue;
    }

    OpenTask open{task, 0, 0};
    for (const Direction way : {forward, backward}) {
      for (const Neighbour& other : instance_.neighbours(task, way)) {
        if (node.option_count(other.task) > 1) {
          ++(way == forward ? open.children : open.parents);
          continue;
        }
        costs.add_across(node, node.first_option(other.task), opposite(way), other.reversed(task),
                         &own_[node.first_option(task)]);
      }
    }

    open_.push_back(open);
  }
  return constant;
}

/// Sets the task's surcharges to its own costs plus its messages, less their least, and returns
/// that least.
double MinSum::gather(const Node& node, int task, const std::vector<double>& messages) {
  const int count = node.option_count(task);
  double* belief = &surcharge_[node.first_option(task)];
  const double* own = &own_[node.first_option(task)];
  for (int at = 0; at < count; ++at) {
    belief[at] = own[at];
  }
  for (const Direction way : {forward, backward}) {
    for (const Neighbour& other : instance_.neighbours(task, way)) {
      if (node.option_count(other.task) > 1) {
        const double* message = &messages[node.message_at(task, other.own_port)];
        for (int at = 0; at < count; ++at) {
          belief[at] += message[at];
        }
      }
    }
  }
  const double least = *std::min_element(belief, belief + count);
  for (int at = 0; at < count; ++at) {
    belief[at] -= least;
  }
  return least;
}

/// Passes an equal share of the task's surcharges along each arc. Returns what that moves into the
/// bound.
double MinSum::send(const Node& node, Costs& costs, const OpenTask& open, Direction way,
                    std::vector<double>& messages) {
  const int count = node.option_count(open.task);
  const double share = 1.0 / std::max({open.children, open.parents, 1});
  const double* belief = &surcharge_[node.first_option(open.task)];
  double gained = 0;
  for (const Neighbour& other : instance_.neighbours(open.task, way)) {
    const int other_count = node.option_count(other.task);
    if (other_count == 1) {
      continue;
    }
    const double* incoming = &messages[node.message_at(open.task, other.own_port)];
    double* outgoing = &messages[node.message_at(other.task, other.other_port)];
    for (int at = 0; at < count; ++at) {
      offer_[at] = share * belief[at] - incoming[at];
    }
    costs.minimise_across(node, open.task, way, other, offer_.data(), outgoing);
    const double least = *std::min_element(outgoing, outgoing + other_count);
    for (int at = 0; at < other_count; ++at) {
      outgoing[at] -= least;
    }
    gained += least;
    work_since_clock_ += static_cast<std::size_t>(count) * other_count;
    if (constexpr std::size_t a_while = 1'000'000; work_since_clock_ > a_while) {
      if (control_.should_stop()) {
        return -unlimited;
      }
      work_since_clock_ = 0;
    }
  }
  return gained;
}

/// The cheapest option given the picks of the children and the messages of the parents.
int MinSum::decode(const Node& node, const Costs& costs, int task,
                   const std::vector<double>& messages) {
  const int first = node.first_option(task);
  const int count = node.option_count(task);
  std::copy_n(&surcharge_[first], count, offer_.begin());
  for (const Neighbour& child : instance_.neighbours(task, forward)) {
    if (node.option_count(child.task) > 1) {
      const double* message = &messages[node.message_at(task, child.own_port)];
      for (int at = 0; at < count; ++at) {
        offer_[at] -= message[at];
      }
      costs.add_across(node, picked_[child.task], backward, child.reversed(task), offer_.data());
    }
  }
  return first + static_cast<int>(std::min_element(offer_.begin(), offer_.begin() + count) -
                                  offer_.begin());
}

double MinSum::run(const Node& node, Costs& costs, std::vector<double>& messages, double enough,
                   std::vector<Pick>* picks) {
  double bound = fold_fixed_tasks(node, costs);
  surcharge_.assign(node.options.size(), 0);
  offer_.resize(std::max(offer_.size(), node.options.size()));
  for (auto open = open_.begin(); open != open_.end() && bound != -unlimited; ++open) {
    bound += gather(node, open->task, messages);
    bound += send(node, costs, *open, forward, messages);
  }
  if (bound >= enough) {
    std::ranges::fill(surcharge_, 0);
    return bound;
  }
  if (picks != nullptr) {
    picks->resize(instance_.task_count);
    for (int task = 0; task < instance_.task_count; ++task) {
      (*picks)[task] = node.options[node.first_option(task)];
    }
  }
  // On the way back the bound only rises, so each task's surcharges are safe to add to this one.
  for (auto open = open_.rbegin(); open != open_.rend() && bound != -unlimited; ++open) {
    gather(node, open->task, messages);
    if (picks != nullptr) {
      picked_[open->task] = decode(node, costs, open->task, messages);
      (*picks)[open->task] = node.options[picked_[open->task]];
    }
    if (send(node, costs, *open, backward, messages) == -unlimited) {
      return -unlimited;
    }
  }
  return bound;
}

} // namespace tercet::lagrangian
