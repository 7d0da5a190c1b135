#pragma once

#include "solve/search/trail.hpp"

#include <vector>

namespace tercet::propagators {

/// Which of a propagator's constraints must be looked at again.
class WakeList {
public:
  /// Wakes the constraint now, and whenever the variable's lower bound rises while `when` holds.
  void watch(search::Var var, int constraint, search::Literal when = search::always) {
    watches_.resize(std::max<std::size_t>(watches_.size(), var.index + 1));
    watches_[var.index].push_back({when, constraint});
    is_awake_.resize(std::max<std::size_t>(is_awake_.size(), constraint + 1));
    wake(constraint);
  }

  void notice(const search::Trail& trail, int event) {
    if (const int index = trail[event].literal.var().index; index < std::ssize(watches_)) {
      for (const auto& [when, constraint] : watches_[index]) {
        if (is_awake_[constraint] == 0 && trail.holds(when)) {
          wake(constraint);
        }
      }
    }
  }

  [[nodiscard]] bool is_empty() const { return next_ == awake_.size(); }
  int take() {
    const int constraint = awake_[next_++];
    is_awake_[constraint] = 0;
    if (is_empty()) {
      awake_.clear();
      next_ = 0;
    }
    return constraint;
  }
  void clear() {
    while (!is_empty()) {
      take();
    }
  }

private:
  struct Watch {
    search::Literal when;
    int constraint;
  };

  void wake(int constraint) {
    if (is_awake_[constraint] == 0) {
      is_awake_[constraint] = 1;
      awake_.push_back(constraint);
    }
  }

  std::vector<std::vector<Watch>> watches_;
  std::vector<char> is_awake_;
  std::vector<int> awake_;
  std::size_t next_ = 0;
};

} // namespace tercet::propagators
