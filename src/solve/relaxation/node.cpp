#include "solve/relaxation/node.hpp"

#include "model/tolerance.hpp"

#include <algorithm>

namespace tercet::relaxation {

double Order::delay(const compile::Network& network) const {
  return run == 0 ? 0 : -(run + limit_tolerance) * network.period;
}

Node::Node(const compile::Network& network, const Blocks& blocks, double latest_end)
    : latency{0, latest_end} {
  candidates.reserve(blocks.mode_count());
  int message_count = 0;
  for (int block = 0; block < blocks.size(); ++block) {
    firsts_.push_back(static_cast<int>(candidates.size()));
    first_messages_.push_back(message_count);
    for (int number = blocks[block].first_mode; number < blocks[block].end_mode; ++number) {
      const Blocks::Mode& mode = blocks.mode(number);
      Candidate& candidate = candidates.emplace_back(
          Candidate{number, mode.first_option,
                    ~std::uint64_t{0} >> (64 - mode.end_option + mode.first_option),
                    blocks.option(mode.first_option).picks});
      for (int side = 0; side < 2 && blocks[block].activities.at(side) != absent; ++side) {
        candidate.margins[forward].at(side) =
            network.activities[blocks[block].activities.at(side)].release;
      }
      message_count += blocks.degree(block);
    }
  }
  firsts_.push_back(static_cast<int>(candidates.size()));
  messages.fill(std::vector<double>(message_count));
  has_moved.fill(std::vector<char>(network.activities.size(), 1));
}

std::ptrdiff_t Node::bytes() const {
  return static_cast<std::ptrdiff_t>(
      candidates.capacity() * sizeof(Candidate) + 2 * messages[0].capacity() * sizeof(double) +
      2 * firsts_.capacity() * sizeof(int) + 2 * has_moved[0].capacity() +
      (orders.capacity() + covered_orders.capacity()) * sizeof(Order));
}

int Node::sure_option(const Blocks& blocks, int choice) const {
  const Blocks::Axis& axis = blocks.axis(choice);
  if (axis.block == absent) {
    return 0;
  }
  const int line = axis.line(of(axis.block).front().picks);
  const auto differs = [&](int option) { return axis.line(blocks.option(option).picks) != line; };
  for (const Candidate& candidate : of(axis.block)) {
    if (axis.is_coarse ? axis.line(candidate.picks) != line : candidate.any_option(differs)) {
      return absent;
    }
  }
  return line;
}

bool Node::is_sure(const compile::Index& index, compile::Condition condition) const {
  if (condition.choice == compile::no_choice) {
    return true;
  }
  const compile::Table& source = index.network.choices[condition.choice].source;
  const compile::View view = index.blocks.view(source);
  if (source.rows == compile::no_choice || view.blocks[0] == absent) {
    return source.rows == compile::no_choice;
  }
  // What such a condition asks of a block, its mode decides.
  for (const Candidate& first : of(view.blocks[0])) {
    for (const Candidate& second :
         view.joins_blocks() ? of(view.blocks[1]) : std::span(&first, 1)) {
      if (view.at(first.picks, second.picks) != condition.option) {
        return false;
      }
    }
  }
  return true;
}

bool Node::prune(const Blocks& blocks, double cutoff) {
  bool has_dropped = false;
  for (int block = 0; block < blocks.size(); ++block) {
    double least = unlimited;
    for (const Candidate& candidate : of(block)) {
      least = std::min(least, candidate.bound);
      has_dropped = has_dropped || candidate.bound >= cutoff;
    }
    bound = std::max(bound, least);
  }
  if (bound < cutoff && has_dropped) {
    compact(blocks, cutoff);
  }
  return bound < cutoff;
}

void Node::compact(const Blocks& blocks, double cutoff) {
  int kept = 0;
  int messages_kept = 0;
  for (int block = 0; block < blocks.size(); ++block) {
    const std::span<const Candidate> old = of(block);
    int message = std::exchange(first_messages_[block], messages_kept);
    firsts_[block] = kept;
    for (int port = blocks.degree(block); port > 0; --port) {
      for (const Candidate& candidate : old) {
        messages[0][messages_kept] = messages[0][message];
        messages[1][messages_kept] = messages[1][message++];
        messages_kept += candidate.bound < cutoff ? 1 : 0;
      }
    }
    for (const Candidate candidate : old) {
      candidates[kept] = candidate;
      kept += candidate.bound < cutoff ? 1 : 0;
    }
    for (const int activity : blocks[block].activities) {
      if (activity != absent && kept - firsts_[block] < std::ssize(old)) {
        has_moved[forward][activity] = has_moved[backward][activity] = 1;
      }
    }
  }
  firsts_.back() = kept;
  candidates.resize(kept);
  for (std::vector<double>& set : messages) {
    set.resize(messages_kept);
  }
}

} // namespace tercet::relaxation
