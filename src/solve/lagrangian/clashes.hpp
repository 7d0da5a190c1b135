#pragma once

#include "solve/lagrangian/decision.hpp"
#include "solve/lagrangian/draft.hpp"

#include <span>
#include <vector>

namespace tercet::lagrangian {

/// Copies that a draft runs together, but that can never all run at once on this spot.
struct Clash {
  Spot spot;
  int first_member = 0;
  int end_member = 0;
};

/// Finds clashes over pools, a device's cores as a whole, capabilities, memory and storage.
class Clashes {
public:
  explicit Clashes(const Instance& instance);

  /// Empty only if the draft has none, but not all of them where there are very many.
  const std::vector<Clash>& find(const Draft& draft);

  [[nodiscard]] std::span<const int> members(const Clash& clash) const {
    return {members_.data() + clash.first_member, members_.data() + clash.end_member};
  }

private:
  struct Running {
    double start;
    double finish;
    int copy;
    int pool;
  };

  void find_with(const Running& newcomer, int device);
  void find_crowd(const Running& newcomer, Spot spot, std::size_t capacity);
  void find_overflow(const Running& newcomer, int device, double Task::*need, double budget);
  void close(Spot spot, const Running& newcomer);

  const Instance& instance_;
  std::vector<std::vector<Running>> on_device_;
  std::vector<Running> running_; ///< Those that end last come first.
  std::vector<Clash> clashes_;
  std::vector<int> members_;
};

} // namespace tercet::lagrangian
