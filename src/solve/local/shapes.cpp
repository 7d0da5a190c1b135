#include "solve/local/shapes.hpp"

#include <map>
#include <numeric>

namespace tercet::local {
namespace {

/// Visits the blocks of a task's children and parents, each with the direction in which it lies.
template <class Visit> void for_each_relative(const compile::Index& index, int block, Visit visit) {
  const int copy = index.blocks[block].activities[0];
  for (const compile::Direction way : {compile::forward, compile::backward}) {
    for (const compile::Index::Link& link : copy == compile::absent
                                                ? std::span<const compile::Index::Link>()
                                                : index.links(copy, way)) {
      if (link.side == 0) {
        visit(link.block, way);
      }
    }
  }
}

} // namespace

Shapes::Shapes(const compile::Index& index)
    : satellites(index.blocks.size()), hosts(satellites.size()), kinds(satellites.size()),
      lookalikes(satellites.size()) {
  find_satellites(index);
  find_lookalikes(index);
}

void Shapes::find_satellites(const compile::Index& index) {
  constexpr int most_depth = 3;
  const compile::Blocks& blocks = index.blocks;
  const auto is_fixed = [&](int block) {
    return blocks[block].end_mode == blocks[block].first_mode + 1;
  };
  const auto shortest = [&](int block) {
    return index.network.activities[blocks[block].activities[0]].length.least();
  };
  std::iota(hosts.begin(), hosts.end(), 0);
  std::vector<int> light = hosts;
  std::erase_if(light, [&](int block) {
    return is_fixed(block) || blocks[block].activities[0] == compile::absent;
  });
  const double mean =
      std::transform_reduce(light.begin(), light.end(), 0.0, std::plus<>(), shortest) /
      std::max(1.0, static_cast<double>(light.size()));
  std::erase_if(light, [&](int block) { return shortest(block) > mean; });
  for (int depth = 0; depth < most_depth; ++depth) {
    std::vector<compile::Pair> found;
    for (const int block : light) {
      std::vector<int> free;
      for_each_relative(index, block, [&](int other, compile::Direction /*way*/) {
        free.insert(free.end(), !is_fixed(other) && hosts[other] == other ? 1 : 0, other);
      });
      found.insert(found.end(), free.size() == 1 && hosts[block] == block ? 1 : 0,
                   {block, free.empty() ? 0 : free[0]});
    }
    for (const auto& [block, host] : found) {
      if (hosts[host] == host) {
        hosts[block] = host;
        satellites[host].push_back(block);
      }
    }
  }
  for (int& host : hosts) {
    while (hosts[host] != host) {
      host = hosts[host];
    }
  }
}

void Shapes::find_lookalikes(const compile::Index& index) {
  const compile::Blocks& blocks = index.blocks;
  for (int round = 0; round < 3; ++round) {
    std::map<std::vector<int>, int> numbers;
    std::vector<int> refined;
    for (int block = 0; block < blocks.size(); ++block) {
      std::vector<int> shape{blocks[block].end_mode - blocks[block].first_mode,
                             blocks[block].activities[0] == compile::absent ? 0 : 1};
      for_each_relative(index, block, [&](int other, compile::Direction way) {
        shape.push_back(2 * kinds[other] + way);
      });
      refined.push_back(numbers.try_emplace(std::move(shape), numbers.size()).first->second);
    }
    kinds = std::move(refined);
  }
  for (int block = 0; block < blocks.size(); ++block) {
    lookalikes[kinds[block]].push_back(block);
  }
}

} // namespace tercet::local
