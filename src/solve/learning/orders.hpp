#pragma once

#include "compile/translate.hpp"
#include "solve/learning/times.hpp"

#include <map>
#include <optional>
#include <tuple>

namespace tercet::learning {

/// The Booleans that put activities in order. Pairs grow with the square of the activities, so a
/// pair gets its Booleans only when a *clash* first needs them: when the earliest times of a full
/// assignment run more on a resource than it holds.
///
/// Two activities that cannot run side by side have three: *together*, *first before second* and
/// *second before first*. They serve for all the cores that the two might share, so a nogood about
/// their order holds on each. With a period, each *run* of the second counts as an activity.
class Orders {
public:
  /// What a Boolean stands for. Its number depends on when it was first needed, but this does not.
  struct Meaning {
    enum class Kind { together, together_and_before, before };

    Kind kind = Kind::together;
    int first = 0;
    int second = 0;
    Value run = 0;
  };

  Orders(const compile::Network& network, const Clock& clock, const Options& options, Times& times,
         search::Solver& solver);

  /// Adds what forbids some of the clashes of a full assignment. Returns false if there are none.
  bool forbid_clashes();

  /// Nothing if the variable is not one of these Booleans.
  [[nodiscard]] std::optional<Meaning> meaning_of(Var var) const;
  /// Adds the Boolean if need be.
  Literal literal_for(const Meaning& meaning);
  /// Whether it is so in a full assignment with no clashes.
  [[nodiscard]] bool is_true(const Meaning& meaning) const;

  /// Makes the Booleans, and those to come, prefer the values that they have at this point.
  void prefer(const compile::Point& guide);

  [[nodiscard]] std::int64_t work() const { return work_; }
  [[nodiscard]] std::size_t pair_count() const { return pairs_.size(); }
  [[nodiscard]] std::int64_t crowd_count() const { return crowds_; }

private:
  /// Two activities, and which run of the second is meant.
  using Key = std::tuple<int, int, Value>;
  struct Pair {
    Literal together;
    std::vector<std::pair<compile::Condition, compile::Condition>> places;
  };
  struct Order {
    Literal literal;
    bool needs_meeting = false; ///< It is false unless the two are together.
  };
  /// One run of an activity on a resource.
  struct Member {
    const compile::Use* use;
    Value run = 0;
  };
  struct Holding {
    const compile::Resource* resource;
    const compile::Use* use;
  };

  void list_present(const compile::Resource& resource);
  /// Whether this run of `second` overlaps run 0 of `first`.
  [[nodiscard]] bool overlap(int first, int second, Value run) const;
  bool forbid_overlaps(const compile::Resource& resource);
  bool forbid_crowds(const compile::Resource& resource);
  bool gather(std::size_t next, double room, std::vector<Member>& crowd);
  void forbid_crowd(const std::vector<Member>& crowd);

  void add_pair(int first, int second, Value run);
  /// Sets `may_share` if they can also run side by side on a resource that has a limit.
  Pair find_places(int first, int second, bool& may_share) const;
  Literal add_boolean(const Meaning& meaning, Literal gate);
  void define_meeting(int first, int second, Pair& pair);
  /// `first` ends before the given run of `second` starts.
  Literal order(int first, int second, Value run, Literal gate, bool needs_meeting);
  void guide_order(const Key& key, const Order& order);
  void guide_pair(const Pair& pair);

  const compile::Network& network_;
  const Clock& clock_;
  const Options& options_;
  Times& times_;
  search::Solver& solver_;
  std::vector<std::vector<Holding>> holdings_; ///< By activity, in the order of the resources.
  std::map<std::pair<int, int>, Pair> pairs_;
  std::map<Key, Order> orders_;
  std::vector<std::optional<Meaning>> meanings_; ///< By variable.
  std::optional<compile::Point> guide_;
  std::vector<const compile::Use*> present_;
  std::vector<Member> candidates_;
  std::int64_t work_ = 0;
  std::int64_t crowds_ = 0;
};

} // namespace tercet::learning
