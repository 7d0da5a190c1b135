#include "solve/tree/brancher.hpp"

#include "compile/translate.hpp"
#include "model/tolerance.hpp"

#include <algorithm>
#include <cmath>

namespace tercet::tree {

using Kind = Decision::Kind;

Brancher::Brancher(const relaxation::Root& root, relaxation::Relaxation& relaxation)
    : root_(root), index_(root.index), relaxation_(relaxation), draft_(relaxation.draft()),
      clashes_(index_), lister_(index_, relaxation), records_(index_.blocks.size()),
      activities_(index_.blocks.size()) {}

void Brancher::learn(const Decision& decision, double share) {
  if (decision.kind == Kind::in_mode || decision.kind == Kind::on_site) {
    Record& record = records_[decision.subject][decision.is_true ? 0 : 1];
    record.sum += share;
    record.count += 1;
  }
  if (share < 1) {
    return;
  }
  for (const int block : decision.suspects) {
    if (block != absent) {
      blame(block);
    }
  }
  increment_ /= root_.incumbent.parameters().blame_decay;
  if (constexpr double huge = 1e100; increment_ > huge) {
    increment_ /= huge;
    std::ranges::for_each(activities_, [](double& activity) { activity /= huge; });
  }
}

/// High for a clash of troublesome blocks whose cases, in `cases_`, leave little to search.
double Brancher::urgency(const Clashes::Clash& clash, double room) const {
  double size = 0;
  bool has_idle_move = false;
  for (const auto& [decision, rise, freedom] : cases_) {
    size += freedom * freedom * freedom + 0.02;
    has_idle_move = has_idle_move || (decision.kind == Kind::picks && rise < 0.02 * room &&
                                      !index_.blocks.axis(decision.subject).is_coarse);
  }
  // Which of a device's cores a copy gets should wait until it is known when the copy runs.
  size *= has_idle_move ? 20 : 1;
  const auto members = clashes_.members(clash);
  double activity = 0;
  for (const Clashes::Member& member : members) {
    activity += activities_[lister_.block_of(member.use->activity)];
  }
  return (0.2 + activity / increment_ / static_cast<double>(members.size())) / size;
}

bool Brancher::weigh_clashes(const Node& node, std::span<const Clashes::Clash> clashes,
                             Branch& branch) {
  double best_urgency = -1;
  for (const Clashes::Clash& clash : clashes) {
    lister_.list(node, *clash.resource, clashes_.members(clash), cases_);
    if (cases_.empty()) {
      for (const Clashes::Member& member : clashes_.members(clash)) {
        blame(lister_.block_of(member.use->activity));
      }
      return false;
    }
    if (cases_.size() == 1) {
      branch.forced.push_back(cases_[0].decision);
    } else if (const double score = urgency(clash, relaxation_.cutoff() - node.bound);
               !(score <= best_urgency)) {
      best_urgency = score;
      best_cases_.swap(cases_);
    }
  }
  return true;
}

/// Heads for the cheapest case. An order is imposed only on members that stay.
void Brancher::follow_best_clash(Branch& branch) const {
  const auto cheapest = std::ranges::min_element(best_cases_, {}, &Case::rise);
  for (auto way = best_cases_.begin(); way != cheapest && cheapest->decision.kind == Kind::in_order;
       ++way) {
    branch.guessed.push_back(way->decision.negated());
  }
  branch.guessed.push_back(cheapest->decision);
}

/// Keeps the longest copy that could leave an overfull pool there.
bool Brancher::split_pools(const Node& node, std::span<const Clashes::Clash> clashes,
                           Branch& branch) const {
  double longest = 0;
  for (const Clashes::Clash& clash : clashes) {
    for (const auto& [use, run] : clashes_.members(clash)) {
      if (index_.is_copy(use->activity) && draft_.selection().length(use->activity) > longest &&
          node.sure_option(index_.blocks, use->when.choice) == absent) {
        longest = draft_.selection().length(use->activity);
        branch.guessed = {{Kind::picks,
                           use->when.choice,
                           use->when.option,
                           true,
                           0,
                           {lister_.block_of(use->activity), absent}}};
      }
    }
  }
  return longest > 0;
}

/// One about which the drafts disagree, and whose splits have raised bounds before.
int Brancher::choose_block(const Node& node) const {
  constexpr double weight_if_agreed = 0.1;
  int best = 0;
  double best_score = -1;
  for (int block = 0; block < index_.blocks.size(); ++block) {
    if (node.count(block) == 1) {
      continue;
    }
    const auto mode_in = [&](const std::vector<int>& options) {
      return index_.blocks.mode_of(options[block]);
    };
    const auto drafts = relaxation_.recent();
    const bool is_agreed =
        std::ranges::count(drafts, mode_in(drafts[0]), mode_in) == std::ssize(drafts);
    const auto& [yes, no] = records_[block];
    const double score =
        (is_agreed ? weight_if_agreed : 1) * yes.sum / yes.count * no.sum / no.count;
    if (score > best_score) {
      best_score = score;
      best = block;
    }
  }
  return best;
}

/// Many modes are nearly as good as each other, so ruling out one does little. Ruling out a site on
/// which the drafts disagree does more.
Decision Brancher::split_modes(const Node& node) const {
  const Blocks& blocks = index_.blocks;
  const int block = choose_block(node);
  const int picked = blocks.mode_of(draft_.selection().options()[block]);
  const double room = relaxation_.cutoff() - node.bound;
  Decision decision{Kind::in_mode, block, picked, true, 0, {block, absent}};
  double best_score = 0;
  for (const std::vector<int>& draft : relaxation_.recent()) {
    for (const int site : blocks.mode(blocks.mode_of(draft[block])).sites) {
      const auto there =
          std::ranges::count_if(relaxation_.recent(), [&](const std::vector<int>& options) {
            return blocks.mode(blocks.mode_of(options[block])).is_on(site);
          });
      const auto dissent =
          static_cast<double>(std::min(there, std::ssize(relaxation_.recent()) - there));
      if (dissent == 0 || dissent + 0.5 <= best_score) {
        continue;
      }
      std::array<double, 2> promise{}; // Of the candidates without the site, and with it.
      for (const Candidate& candidate : node.of(block)) {
        promise[blocks.mode(candidate.mode).is_on(site) ? 1 : 0] +=
            std::max(1e-3, 1 - (candidate.bound - node.bound) / room);
      }
      const double balance = std::min(promise[0], promise[1]) / (promise[0] + promise[1]);
      if (balance > 0 && dissent + balance > best_score) {
        best_score = dissent + balance;
        decision = {Kind::on_site,  block, site, blocks.mode(picked).is_on(site), 0,
                    {block, absent}};
      }
    }
  }
  return decision;
}

/// Where the cheapest options of fixed modes pass a budget: on the block that can save most.
std::optional<Decision> Brancher::split_options(const Node& node) const {
  std::optional<Decision> decision;
  double most = -1;
  for (int block = 0; block < index_.blocks.size(); ++block) {
    const Candidate& only = node.of(block).front();
    only.for_each_option([&](int option) {
      const double saved =
          index_.blocks.option(only.option).usage - index_.blocks.option(option).usage;
      if (option != only.option && std::max(saved, 0.0) > most) {
        most = std::max(saved, 0.0);
        decision = {Kind::in_option, block, only.option, false, 0, {block, absent}};
      }
    });
  }
  return decision;
}

void Brancher::offer_draft() const {
  const compile::Network& network = index_.network;
  compile::Solution solution{draft_.selection().picks(), draft_.starts(), draft_.ends()};
  network.complete(solution.picks);
  solution.next_run = [&](int a, int b) {
    const double lead = solution.ends[a] - solution.starts[b];
    const double runs = std::ceil(lead / network.period - 1.01 * limit_tolerance);
    return runs == 0 && lead > 0 ? 1 : runs;
  };
  if (const auto schedule = compile::schedule_of(root_.incumbent.model(), network, solution, 0)) {
    root_.incumbent.offer(*schedule);
  }
}

Brancher::Finding Brancher::choose(const Node& node, Strategy strategy, Branch& branch) {
  branch.forced.clear();
  branch.guessed.clear();
  // A draft that breaks a ban or has a cycle has no times to go by.
  const std::span<const Clashes::Clash> clashes =
      draft_.is_legal() ? clashes_.find(draft_) : std::span<const Clashes::Clash>();
  if (!weigh_clashes(node, clashes, branch)) {
    return Finding::closed;
  }
  if (clashes.empty() && relaxation_.best_value() < root_.incumbent.value()) {
    offer_draft();
  }
  const double room = relaxation_.cutoff() - node.bound;
  if (room <= 0 || !branch.forced.empty()) {
    return room <= 0 ? Finding::closed : Finding::branch;
  }
  if (!node.has_fixed_modes()) {
    // While the best draft is far above the bound, its clashes may not be those that matter.
    if (!clashes.empty() && strategy == Strategy::clashes_first &&
        relaxation_.best_value() - node.bound < root_.incumbent.parameters().clash_reach * room) {
      follow_best_clash(branch);
    } else {
      branch.guessed.push_back(split_modes(node));
    }
  } else if (clashes.empty()) {
    const auto decision =
        relaxation_.best_value() == unlimited ? split_options(node) : std::nullopt;
    if (!decision) {
      return relaxation_.best_value() == unlimited ? Finding::closed : Finding::doubt;
    }
    branch.guessed.push_back(*decision);
  } else if (strategy == Strategy::clashes_first || !split_pools(node, clashes, branch)) {
    follow_best_clash(branch);
  }
  return Finding::branch;
}

} // namespace tercet::tree
