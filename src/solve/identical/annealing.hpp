#pragma once

#include "model/random.hpp"
#include "solve/identical/scoreboard.hpp"

namespace tercet::identical {

/// Simulated annealing over the tasks' processors and their order, in ever longer runs that each
/// start from the board. Proves nothing.
class Annealing : public Search {
public:
  Annealing(const TaskGraph& graph, std::uint64_t seed) : graph_(graph), random_(seed) {}

  std::int64_t step(Scoreboard& board) override;

private:
  struct State {
    std::vector<int> order;
    Plan plan;
    double cost = 0;
  };

  void restart(const Scoreboard& board);
  void evaluate(State& state);
  void change(State& state);
  void shift(State& state, int position);
  [[nodiscard]] int processor_for(const Plan& plan, int task);

  const TaskGraph& graph_;
  Random random_;
  State current_;
  State trial_;
  std::vector<Ticks> free_;
  Ticks target_ = 0;
  double first_temperature_ = 0;
  std::int64_t runs_ = 0;
  std::int64_t run_length_ = 0;
  std::int64_t moves_left_ = 0;
};

} // namespace tercet::identical
