#include "solve/lagrangian/branching.hpp"

#include <algorithm>

namespace tercet::lagrangian {

using Kind = Decision::Kind;

Brancher::Brancher(const Context& context)
    : context_(context), clashes_(context.instance), mode_splitter_(context.instance),
      activity_(context.instance.task_count) {}

void Brancher::fade() {
  constexpr double decay = 0.95;
  increment_ /= decay;
  if (constexpr double huge = 1e100; increment_ > huge) {
    increment_ /= huge;
    for (double& activity : activity_) {
      activity /= huge;
    }
  }
}

void Brancher::learn(const Decision& decision, double share) {
  const bool is_about_modes = decision.kind == Kind::in_mode || decision.kind == Kind::on_device;
  if (is_about_modes) {
    mode_splitter_.learn(decision, share);
  }
  if (share < 1) {
    return;
  }
  if (is_about_modes) {
    blame(decision.subject);
  } else {
    blame(task_of(decision.subject));
    blame(task_of(decision.object));
  }
  fade();
}

/// High for a clash of troublesome tasks whose cases, in `cases_`, leave little to search.
double Brancher::urgency(const Clash& clash, double room) const {
  double size = 0;
  bool has_idle_move = false;
  for (const Case& way : cases_) {
    if (way.rise != unlimited) {
      size += way.freedom * way.freedom * way.freedom + 0.02;
      has_idle_move =
          has_idle_move || (way.decision.kind == Kind::on_spot && way.rise < 0.02 * room);
    }
  }
  // Which of a device's cores a copy gets should wait until it is known when the copy runs.
  if (has_idle_move && clash.spot.pool != any_pool) {
    size *= 20;
  }
  const auto members = clashes_.members(clash);
  double activity = 0;
  for (const int copy : members) {
    activity += activity_[task_of(copy)];
  }
  return (0.2 + activity / increment_ / static_cast<double>(members.size())) / size;
}

Brancher::Finding Brancher::weigh_clashes(const Node& node, const Draft& draft, double room,
                                          Branch& branch) {
  const std::vector<Clash>& clashes = clashes_.find(draft);
  double best_urgency = -1;
  for (const Clash& clash : clashes) {
    list_cases(context_.instance, node, draft, clash.spot, clashes_.members(clash), room, cases_);
    const auto open =
        std::ranges::find_if(cases_, [](const Case& way) { return way.rise != unlimited; });
    if (open == cases_.end()) {
      for (const int copy : clashes_.members(clash)) {
        blame(task_of(copy));
      }
      context_.count(&Tally::dead_ends);
      return Finding::dead_end;
    }
    if (open + 1 == cases_.end()) {
      for (auto way = cases_.begin(); way != open; ++way) {
        branch.forced.push_back(way->decision.negated());
      }
      branch.forced.push_back(open->decision);
      context_.count(&Tally::forced_orders, open->decision.kind == Kind::in_order);
    } else if (const double score = urgency(clash, room); score > best_urgency) {
      best_urgency = score;
      best_cases_.swap(cases_);
    }
  }
  return clashes.empty() ? Finding::no_clash : Finding::clash;
}

/// Heads for the cheapest case. An order is imposed only on copies that stay.
void Brancher::follow_best_clash(const Draft& draft, Branch& branch) const {
  const auto cheapest = std::ranges::min_element(best_cases_, {}, &Case::rise);
  const bool is_order = cheapest->decision.kind == Kind::in_order;
  for (auto way = best_cases_.begin(); way != cheapest; ++way) {
    if (way->rise == unlimited) {
      branch.forced.push_back(way->decision.negated());
    } else if (is_order) {
      branch.guessed.push_back(way->decision.negated());
    }
  }
  branch.guessed.push_back(cheapest->decision);
  context_.count(is_order ? &Tally::guessed_orders : &Tally::guessed_moves);
  context_.count(&Tally::twin_orders,
                 is_order && draft.mode(context_.instance, cheapest->decision.subject).are_twins);
}

/// Keeps the longest copy that could leave an overfull pool there. The node's modes must be fixed.
bool Brancher::split_pools(const Node& node, const Draft& draft, Branch& branch) {
  const Instance& instance = context_.instance;
  double longest = 0;
  for (const Clash& clash : clashes_.find(draft)) {
    for (const int copy : clashes_.members(clash)) {
      if (clash.spot.pool != any_pool && draft.time(instance, copy) > longest &&
          node.sure_spot(instance, copy) != clash.spot) {
        longest = draft.time(instance, copy);
        branch.guessed = {{Kind::on_spot, copy, copy, clash.spot}};
      }
    }
  }
  context_.count(&Tally::pool_splits, longest > 0);
  return longest > 0;
}

bool Brancher::choose(const Node& node, Relaxation& relaxation, Strategy strategy, Branch& branch) {
  branch.forced.clear();
  branch.guessed.clear();
  Drafts& drafts = relaxation.drafts();
  const double room = relaxation.cutoff() - node.bound;
  const Finding finding =
      room > 0 ? weigh_clashes(node, drafts.best(), room, branch) : Finding::dead_end;
  if (finding == Finding::no_clash && drafts.best_value() < context_.incumbent.value()) {
    drafts.accept_best();
  }
  if (finding == Finding::dead_end || node.bound >= relaxation.cutoff()) {
    return false;
  }
  if (!branch.forced.empty()) {
    return true;
  }
  if (node.has_fixed_modes()) {
    if (finding == Finding::clash &&
        (strategy == Strategy::clashes_first || !split_pools(node, drafts.best(), branch))) {
      follow_best_clash(drafts.best(), branch);
    }
    return finding == Finding::clash;
  }
  // While the best draft is far above the bound, its clashes may not be those that matter.
  if (finding == Finding::clash && strategy == Strategy::clashes_first &&
      drafts.best_value() - node.bound < 0.3 * room) {
    follow_best_clash(drafts.best(), branch);
    return true;
  }
  branch.guessed.push_back(mode_splitter_.choose(node, drafts, room));
  context_.count(branch.guessed.back().kind == Kind::in_mode ? &Tally::mode_splits
                                                             : &Tally::device_splits);
  return true;
}

} // namespace tercet::lagrangian
