#pragma once

#include "solve/relaxation/draft.hpp"
#include "solve/tree/decision.hpp"

namespace tercet::tree {

/// Finds the *clashes* of a draft: activities that it runs together, but that their resource cannot
/// hold at once. With a period, each run of an activity counts as one.
class Clashes {
public:
  struct Member {
    const compile::Use* use = nullptr;
    int run = 0;

    /// That this one ends before the other starts.
    [[nodiscard]] Order before(const Member& other) const {
      return {use->activity, other.use->activity, other.run - run};
    }
  };
  struct Clash {
    const compile::Resource* resource = nullptr;
    int first_member = 0;
    int end_member = 0;
  };

  explicit Clashes(const compile::Index& index);

  /// In a large draft, only the first few thousand.
  const std::vector<Clash>& find(const relaxation::Draft& draft);
  [[nodiscard]] std::span<const Member> members(const Clash& clash) const {
    return {members_.data() + clash.first_member, members_.data() + clash.end_member};
  }

private:
  struct Stay {
    double start = 0;
    double end = 0;
    Member member;
  };

  void sweep(const compile::Resource& resource, std::vector<Stay>& stays,
             const relaxation::Draft& draft);
  void find_with(const compile::Resource& resource, const Member& newcomer);

  const compile::Index& index_;
  std::vector<std::vector<Stay>> stays_; ///< By resource.
  std::vector<Stay> running_;            ///< The last to end comes first.
  std::vector<Member> members_;
  std::vector<Clash> clashes_;
};

} // namespace tercet::tree
