#include "solve/lagrangian/mode_splitter.hpp"

#include <algorithm>

namespace tercet::lagrangian {

ModeSplitter::ModeSplitter(const Instance& instance)
    : instance_(instance), records_(instance.task_count) {}

void ModeSplitter::learn(const Decision& decision, double share) {
  Record& record = records_[decision.subject][decision.is_true ? 0 : 1];
  record.sum += share;
  record.count += 1;
}

int ModeSplitter::choose_task(const Node& node, const Drafts& drafts) const {
  constexpr double weight_if_agreed = 0.1;
  int best = 0;
  double best_score = -1;
  for (int task = 0; task < instance_.task_count; ++task) {
    if (node.option_count(task) == 1) {
      continue;
    }
    bool is_agreed = true;
    for (int draft = 1; draft < drafts.recent_count(); ++draft) {
      is_agreed = is_agreed && drafts.recent_mode(draft, task) == drafts.recent_mode(0, task);
    }
    const double score =
        (is_agreed ? weight_if_agreed : 1) * records_[task][0].mean() * records_[task][1].mean();
    if (score > best_score) {
      best_score = score;
      best = task;
    }
  }
  return best;
}

/// Many modes are nearly as good as each other, so ruling out one does little. Ruling out a device
/// on which the drafts disagree does more.
Decision ModeSplitter::choose(const Node& node, const Drafts& drafts, double room) const {
  const int task = choose_task(node, drafts);
  const int picked = drafts.best().picks[task].mode;
  Decision decision{Decision::Kind::in_mode, task, picked};
  double best_score = 0;
  for (int device = 0; device < instance_.device_count; ++device) {
    int using_it = 0;
    for (int draft = 0; draft < drafts.recent_count(); ++draft) {
      using_it += instance_.modes[drafts.recent_mode(draft, task)].uses(device) ? 1 : 0;
    }
    const int dissent = std::min(using_it, drafts.recent_count() - using_it);
    if (dissent == 0) {
      continue;
    }
    std::array<double, 2> promise{}; // Of the options without the device, and with it.
    for (const Option& option : node.options_of(task)) {
      promise[instance_.modes[option.mode].uses(device) ? 1 : 0] +=
          std::max(1e-3, 1 - (option.bound - node.bound) / room);
    }
    const double balance = std::min(promise[0], promise[1]) / (promise[0] + promise[1]);
    if (balance > 0 && dissent + balance > best_score) {
      best_score = dissent + balance;
      decision = {
          Decision::Kind::on_device, task, device, {}, instance_.modes[picked].uses(device)};
    }
  }
  return decision;
}

} // namespace tercet::lagrangian
