#include "compile/modes.hpp"

#include <algorithm>
#include <tuple>

namespace tercet::compile {

Blocks::Lister::Lister(Blocks& blocks, const Quantities& quantities,
                       const std::vector<Pair>& joined)
    : own_(blocks), network_(blocks.network_), quantities_(quantities),
      slots_(network_.activities.size()) {
  std::vector<char> is_port(network_.choices.size());
  for (const auto& [first, second] : joined) {
    if (first != no_choice && second != no_choice &&
        own_.axis(first).block != own_.axis(second).block) {
      is_port[first] = is_port[second] = 1;
    }
  }
  for (const Slot& slot : network_.slots) {
    if (slot.activity != absent) {
      slots_[slot.activity] = &slot;
      is_port[slot.device] = is_port[slot.place] = 1;
      own_.most_classes_ =
          std::max(own_.most_classes_, network_.choices[slot.place].labels.back() + 1);
    }
  }
  for (const Message& message : network_.messages) {
    is_port[message.destination] = 1;
  }
  Lists<int>::Entries ports;
  Lists<int>::Entries projections;
  for (int choice = 0; choice < std::ssize(is_port); ++choice) {
    (is_port[choice] != 0 ? ports : projections)
        .emplace_back(own_.projections_.root[choice], choice);
  }
  ports_ = {is_port.size(), ports};
  projections_ = {is_port.size(), projections};
}

void Blocks::Lister::run() {
  share_out_terms();
  for (int block = 0; block < own_.size(); ++block) {
    classify(own_[block], 0);
    classify(own_[block], 1);
    list_options(block);
    form_modes(block);
  }
}

void Blocks::Lister::share_out_terms() {
  Lists<Term>::Entries terms;
  // Bans come first, since they rule most pairs out.
  for (int rank = 0; rank < quantities_.sum_count(); ++rank) {
    const int sum = rank < Quantities::first_budget ? 1 - rank : rank;
    const Budget* budget =
        sum == rank ? &network_.budgets[sum - Quantities::first_budget] : nullptr;
    if (budget != nullptr && budget->load_of) {
      continue;
    }
    for (int term = quantities_.first_term(sum); term < quantities_.first_term(sum + 1); ++term) {
      const Table& table = quantities_.table(term);
      const View view = own_.view(table);
      if (view.blocks[0] != absent && !view.joins_blocks()) {
        terms.push_back({view.blocks[0], budget == nullptr
                                             ? Term{view, 1}
                                             : Term{view, 0, 1 / std::max(budget->limit, 1e-100)}});
      } else if (budget == nullptr && view.joins_blocks()) {
        own_.edges_[own_.edge_of(table)].costs.push_back(view);
      } else if (budget == nullptr) {
        own_.constant_ += table.values[0];
      }
    }
  }
  terms_ = {own_.blocks_.size(), terms};
}

void Blocks::Lister::classify(const Block& block, int side) {
  std::vector<int>& classes = classes_.at(side);
  const int root = block.roots.at(side);
  classes.assign(root == no_choice ? 1 : network_.choices[root].size(), 0);
  if (classes.size() == 1) {
    return;
  }
  const int activity = block.activities.at(side);
  const auto are_alike = [&](int a, int b) {
    const auto agrees = [&](const Table& table) {
      return table.rows == no_choice || table.values[a] == table.values[b];
    };
    return std::ranges::all_of(
               ports_[root],
               [&](int port) { return own_.axis(port).lines[a] == own_.axis(port).lines[b]; }) &&
           activity != absent && agrees(network_.activities[activity].length) &&
           agrees(network_.activities[activity].late_length);
  };
  std::vector<int> firsts;
  for (int pick = 0; pick < std::ssize(classes); ++pick) {
    const auto known = std::find_if(firsts.rbegin(), firsts.rend(),
                                    [&](int first) { return are_alike(first, pick); });
    classes[pick] =
        static_cast<int>(known == firsts.rend() ? std::ssize(firsts) : firsts.rend() - known - 1);
    if (known == firsts.rend()) {
      firsts.push_back(pick);
    }
  }
  own_.most_classes_ = std::max(own_.most_classes_, static_cast<int>(firsts.size()));
  for (const int choice : projections_[root]) {
    Axis& axis = own_.axes_[choice + 1];
    for (int pick = 0; pick < std::ssize(classes); ++pick) {
      axis.is_coarse = axis.is_coarse && axis.lines[pick] == axis.lines[firsts[classes[pick]]];
    }
  }
}

void Blocks::Lister::list_options(int block) {
  const int first = own_[block].activities[0];
  const int turn = own_[block].activities[1] == absent ? absent : quantities_.turn_after(first);
  const View turns = turn == absent ? View{} : own_.view(quantities_.table(turn));
  const std::span<const Term> terms = terms_[block];
  listed_.clear();
  for (Pair picks{}; picks[0] < std::ssize(classes_[0]); ++picks[0]) {
    for (picks[1] = 0; picks[1] < std::ssize(classes_[1]); ++picks[1]) {
      Option option{picks};
      for (auto term = terms.begin(); term != terms.end() && option.cost != unlimited; ++term) {
        const double value = term->view.at(picks, picks);
        (term->cost > 0 ? option.cost : option.usage) +=
            term->cost > 0 ? value : term->usage * value;
      }
      if (option.cost != unlimited) {
        const std::int64_t both =
            classes_[0][picks[0]] * std::ssize(classes_[1]) + classes_[1][picks[1]];
        listed_.push_back(
            {2 * both + (turn != absent && turns.at(picks, picks) > 0 ? 1 : 0), option});
      }
    }
  }
  std::ranges::sort(listed_, [](const Keyed& a, const Keyed& b) {
    return a.mode != b.mode
               ? a.mode < b.mode
               : std::tie(a.option.cost, a.option.usage, a.option.picks[0], a.option.picks[1]) <
                     std::tie(b.option.cost, b.option.usage, b.option.picks[0], b.option.picks[1]);
  });
}

void Blocks::Lister::form_modes(int block) {
  constexpr int most_options = 64;
  Block& own = own_.blocks_[block];
  own.first_mode = own_.mode_count();
  for (std::int64_t last = -1; const auto& [key, option] : listed_) {
    const int number = static_cast<int>(own_.options_.size());
    if (std::exchange(last, key) != key ||
        number - own_.modes_.back().first_option == most_options) {
      Mode& mode = own_.modes_.emplace_back(Mode{number});
      mode.classes = {classes_[0][option.picks[0]], classes_[1][option.picks[1]]};
      mode.is_in_turn = key % 2 == 1;
      for (int side = 0; side < 2 && own.activities.at(side) != absent; ++side) {
        const Table& length = network_.activities[own.activities.at(side)].length;
        const int place = slots_[own.activities.at(side)]->place;
        mode.lengths.at(side) = length.values[length.rows == no_choice ? 0 : option.picks.at(side)];
        mode.sites.at(side) = mode.sites[1] =
            network_.choices[place].labels[own_.axis(place).line(option.picks)];
      }
    }
    own_.options_.push_back(option);
    own_.mode_of_.push_back(own_.mode_count() - 1);
    own_.modes_.back().end_option = number + 1;
  }
  own.end_mode = own_.mode_count();
  own_.constant_ += listed_.empty() ? unlimited : 0;
}

} // namespace tercet::compile
