#pragma once

#include "solve/search/trail.hpp"

#include <algorithm>
#include <cstdint>
#include <string_view>
#include <vector>

namespace tercet::search {

/// A rule that raises bounds, and can say why. It reads the trail to learn what has changed.
class Propagator {
public:
  struct Counts {
    std::int64_t deductions = 0;
    std::int64_t work = 0; ///< In rough nanoseconds. It is counted, not timed, so that runs repeat.
  };

  Propagator(Trail& trail, int number) : trail_(trail), number_(number) {}
  Propagator(const Propagator&) = delete;
  Propagator& operator=(const Propagator&) = delete;
  virtual ~Propagator() = default;

  [[nodiscard]] virtual std::string_view name() const = 0;

  /// Returns false at a conflict. It may return as soon as it has raised a bound, and is called
  /// again once the cheaper propagators have nothing left to do.
  virtual bool propagate() = 0;

  /// Appends literals that held before the event of this number and that imply `literal`, which may
  /// be weaker than the one that was set. By default they are those given to `imply`.
  virtual void explain(Literal /*literal*/, int detail, int /*event*/, std::vector<Literal>& why) {
    const auto noted = trail_.noted(detail);
    why.insert(why.end(), noted.begin(), noted.end());
  }

  /// The trail has been cut back.
  virtual void backtrack() { read_ = std::min(read_, trail_.size()); }

  [[nodiscard]] const Counts& counts() const { return counts_; }

protected:
  [[nodiscard]] const Trail& trail() const { return trail_; }
  [[nodiscard]] int number() const { return number_; }

  /// Events that this propagator has not seen.
  [[nodiscard]] bool has_news() const { return read_ < trail_.size(); }
  int next_event() { return read_++; }

  /// Sets a literal that `explain` will account for, given `detail`. Returns false at a conflict.
  bool deduce(Literal literal, int detail) {
    ++counts_.deductions;
    return trail_.set(literal, {number_, detail});
  }
  /// The same, with the explanation at once. A conflict is `never`, implied. It leaves a bound
  /// alone that creeps, so it is for rules that the search would come to obey without them.
  bool imply(Literal literal, std::span<const Literal> why) {
    return (!trail_.fails(literal) && is_creeping(literal.var())) ||
           deduce(literal, trail_.note(why));
  }
  int note(std::span<const Literal> why) { return trail_.note(why); }
  void spend(std::int64_t work) { counts_.work += work; }

private:
  /// Whether this rule keeps raising the bound with no decision between. It and the lags can push
  /// each other round a cycle that is too long by one tick, for as many rounds as there are ticks.
  [[nodiscard]] bool is_creeping(Var var) const {
    constexpr int recent = 64;
    constexpr int most_pushes = 12;
    int pushes = 0;
    int event = trail_.last_before(var, trail_.size());
    for (int seen = 0;
         seen < recent && event != Trail::no_event && trail_[event].level == trail_.level();
         ++seen, event = trail_[event].previous) {
      pushes += trail_[event].reason.source == number_ ? 1 : 0;
    }
    return pushes >= most_pushes;
  }

  Trail& trail_;
  int number_;
  int read_ = 0;
  Counts counts_;
};

} // namespace tercet::search
