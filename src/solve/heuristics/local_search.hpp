#pragma once

#include "solve/portfolio/engine.hpp"

#include <algorithm>

namespace tercet {

/// An engine that only finds schedules. Its share shrinks for as long as it finds no better one.
class LocalSearch : public Engine {
public:
  explicit LocalSearch(Incumbent& incumbent) : incumbent_(incumbent) {}

  std::int64_t take_turn(std::int64_t length) final {
    const std::int64_t before = work_;
    while (work_ < before + length && !has_retired() && !incumbent_.is_settled()) {
      move();
      ++moves_;
    }
    return work_ - before + 1;
  }

  [[nodiscard]] bool can_prove() const final { return false; }

  [[nodiscard]] double promise() const final {
    const Parameters& parameters = incumbent_.control().parameters();
    const double tasks = incumbent_.model().task_count();
    const double patience = parameters.local_search_patience * tasks * tasks;
    const double fruitful = (parameters.gain_credit * static_cast<double>(last_gain_) + patience) /
                            static_cast<double>(work_ + 1);
    return std::clamp(fruitful * fruitful, parameters.least_promise, 1.0);
  }

  void add_statistics(Statistics& statistics) const final {
    statistics.add(name(), "moves", moves_);
    statistics.add(name(), "solutions", gains_);
  }

protected:
  virtual void move() = 0;

  [[nodiscard]] const Incumbent& incumbent() const { return incumbent_; }
  void spend(std::int64_t work) { work_ += work; }
  void offer(const Schedule& schedule) {
    const double before = incumbent_.value();
    if (incumbent_.offer(schedule) && incumbent_.value() < before) {
      last_gain_ = work_;
      ++gains_;
    }
  }

private:
  Incumbent& incumbent_;
  std::int64_t work_ = 0;
  std::int64_t last_gain_ = 0;
  std::int64_t moves_ = 0;
  std::int64_t gains_ = 0;
};

} // namespace tercet
