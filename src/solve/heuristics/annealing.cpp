#include "solve/heuristics/annealing.hpp"

#include "model/random.hpp"
#include "schedule/builder.hpp"
#include "schedule/figures.hpp"
#include "solve/heuristics/local_search.hpp"
#include "solve/heuristics/ranking.hpp"

#include <cmath>
#include <utility>

namespace tercet {
namespace {

class Annealing : public LocalSearch {
public:
  Annealing(Incumbent& incumbent, int seed)
      : LocalSearch(incumbent), model_(incumbent.model()), random_(seed) {}

  [[nodiscard]] std::string_view name() const override { return "annealing"; }
  [[nodiscard]] bool has_retired() const override { return has_retired_; }

private:
  struct State {
    std::vector<int> order;
    std::vector<Placement> seats;
    std::vector<int> levels; ///< By device, for those with a fixed level.
  };

  void move() override {
    if (moves_left_-- <= 0) {
      begin_cycle();
      return;
    }
    trial_ = current_;
    first_change_ = model_.task_count();
    spend(200 + 5 * model_.task_count());
    if (!change()) {
      return;
    }
    const double cost = evaluate(trial_);
    const double heat =
        temperature_ * std::pow(cooling, 1 - static_cast<double>(moves_left_) / cycle_length_);
    if (cost <= cost_ - heat * std::log(1 - random_.unit())) {
      cost_ = cost;
      std::swap(current_, trial_);
      note_places();
    } else {
      built_ = std::min(built_, first_change_);
    }
  }

  /// Each cycle starts from the best schedule, and is longer than the last.
  void begin_cycle() {
    if (!builder_) {
      const bool all_late = model_.overruns() >= model_.task_count();
      builder_.emplace(model_, SpaceRule::peak,
                       all_late ? Builder::Times::late : Builder::Times::stated);
      marks_.resize(model_.task_count() + 1);
      current_ = {heft::tasks_by_rank(model_), std::vector<Placement>(model_.task_count()),
                  std::vector<int>(model_.device_count())};
      for (int task = 0; task < model_.task_count(); ++task) {
        usable_.push_back(usable_seats(model_, task));
        has_retired_ = has_retired_ || usable_.back().empty();
      }
    }
    if (const std::optional<Schedule> best = incumbent().schedule()) {
      current_.order = heft::tasks_by_start(model_, *best);
      for_each_copy(*best, [&](CopyId id) {
        current_.seats[id.task] = (*best)[id.task].seats;
        current_.levels[model_.device_of(best->seat(id))] = model_.level_of(best->seat(id));
      });
      scale_ = incumbent().objective().size(figures_of(model_, *best));
    }
    note_places();
    trial_ = current_;
    for (int task = 0; task < model_.task_count() && !has_retired_; ++task) {
      constexpr int most_tries = 200;
      for (int tries = 0; trial_.seats[task].primary == no_core && !has_retired_; ++tries) {
        reseat(task, random_.pick(usable_[task]));
        has_retired_ = tries == most_tries;
      }
    }
    if (has_retired_) {
      return;
    }
    current_ = trial_;
    first_change_ = 0;
    cost_ = evaluate(current_);
    cycle_length_ = std::max(1.3 * cycle_length_, 20.0 * model_.task_count());
    moves_left_ = static_cast<std::int64_t>(cycle_length_);
    // A move changes about one task's share, and a large problem has no time to recover from heat.
    temperature_ = scale_ / model_.task_count() * std::pow(10, -random_.uniform(0.3, 1.3)) *
                   std::min(1.0, 30.0 / model_.task_count());
  }

  void note_places() {
    place_.resize(current_.order.size());
    for (int at = 0; at < std::ssize(place_); ++at) {
      place_[current_.order[at]] = at;
    }
  }

  bool change() {
    const int task = random_.below(model_.task_count());
    const double draw = random_.unit();
    if (draw < 0.35) {
      return reorder(task);
    }
    const int seat = random_.pick(usable_[task]);
    const Device& device = model_.device(model_.device_of(seat));
    if (draw < 0.38 && device.fixed_level) {
      return change_level(model_.device_of(seat), model_.level_of(seat));
    }
    const int old_seat = trial_.seats[task].primary;
    if (!reseat(task, seat)) {
      return false;
    }
    if (draw < 0.55) {
      draw_along(task, seat, model_.device_of(old_seat));
    } else if (draw < 0.7) {
      give_way(task, seat, old_seat);
    } else if (draw < 0.8) {
      reorder(task);
    }
    return true;
  }

  /// Anywhere between its last parent and its first child.
  bool reorder(int task) {
    int first = 0;
    int last = model_.task_count() - 1;
    for (const int arc : model_.arcs_into(task)) {
      first = std::max(first, place_[model_.arcs()[arc].parent] + 1);
    }
    for (const int arc : model_.arcs_out_of(task)) {
      last = std::min(last, place_[model_.arcs()[arc].child] - 1);
    }
    const int from = place_[task];
    const int to = random_.between(first, last);
    trial_.order.erase(trial_.order.begin() + from);
    trial_.order.insert(trial_.order.begin() + to, task);
    first_change_ = std::min({first_change_, from, to});
    return from != to;
  }

  [[nodiscard]] int at_fixed_level(int seat) const {
    const int device = model_.device_of(seat);
    return model_.device(device).fixed_level
               ? model_.seat_at(model_.core_of(seat), trial_.levels[device])
               : seat;
  }

  /// Puts one copy on the seat, and another wherever it must.
  bool reseat(int task, int seat) {
    seat = at_fixed_level(seat);
    const Placement old = trial_.seats[task];
    const bool wants_pair = model_.duplication() == Duplication::optional && random_.chance(0.4);
    Placement placement{seat, no_core};
    const auto is_fine = [&] {
      if (placement.replica != no_core && !is_legal(model_, task, placement)) {
        std::swap(placement.primary, placement.replica);
      }
      return is_legal(model_, task, placement);
    };
    constexpr int most_tries = 4;
    for (int tries = 0; (tries == 0 && wants_pair) || !is_fine(); ++tries) {
      if (tries == most_tries) {
        return false;
      }
      const int kept = old.seat(random_.below(old.copy_count()));
      const int other = kept != no_core && random_.chance(0.5) ? kept : random_.pick(usable_[task]);
      placement = {seat, at_fixed_level(other)};
    }
    trial_.seats[task] = placement;
    first_change_ = std::min(first_change_, place_[task]);
    return placement != old;
  }

  /// Neighbours that shared the old device follow, so that no transfer comes between.
  void draw_along(int task, int seat, int old_device) {
    for (int moved = 0; moved < 4 && (moved == 0 || random_.chance(0.6)); ++moved) {
      const std::vector<int>& arcs =
          random_.chance(0.5) ? model_.arcs_into(task) : model_.arcs_out_of(task);
      if (!arcs.empty()) {
        const Arc& arc = model_.arcs()[random_.pick(arcs)];
        task = arc.parent + arc.child - task;
        if (model_.device_of(trial_.seats[task].primary) == old_device &&
            std::ranges::binary_search(usable_[task], seat)) {
          reseat(task, seat);
        }
      }
    }
  }

  /// A task near in the order, on the core that has been taken, moves to the one that was left.
  void give_way(int task, int taken, int left) {
    const int reach = random_.chance(0.5) ? model_.task_count() : 2 * model_.core_count();
    for (int tries = 0; tries < 2 * std::min(model_.core_count(), 16); ++tries) {
      const int other =
          current_.order[random_.between(std::max(0, place_[task] - reach),
                                         std::min(model_.task_count() - 1, place_[task] + reach))];
      if (other != task && model_.core_of(trial_.seats[other].primary) == model_.core_of(taken) &&
          std::ranges::binary_search(usable_[other], left)) {
        reseat(other, left);
        return;
      }
    }
  }

  bool change_level(int device, int level) {
    if (std::exchange(trial_.levels[device], level) == level) {
      return false;
    }
    for (int task = 0; task < model_.task_count(); ++task) {
      Placement& seats = trial_.seats[task];
      seats = {at_fixed_level(seats.primary),
               seats.replica == no_core ? no_core : at_fixed_level(seats.replica)};
      if (!is_legal(model_, task, seats) && !reseat(task, seats.primary)) {
        return false;
      }
    }
    first_change_ = 0;
    return true;
  }

  /// Builds again from the first change on.
  double evaluate(const State& state) {
    built_ = std::min(built_, first_change_);
    builder_->undo(marks_[built_]);
    finishes_.resize(model_.task_count() + 1);
    for (; built_ < model_.task_count(); marks_[++built_] = builder_->mark()) {
      const int task = state.order[built_];
      double finish = 0;
      for (int copy = 0; copy < state.seats[task].copy_count(); ++copy) {
        finish = std::max(finish, builder_->add({task, copy}, state.seats[task].seat(copy)));
        spend(80 +
              (builder_->transfers_interact() ? 120 : 30) * std::ssize(model_.arcs_into(task)));
      }
      if (finish == unlimited) { // Getting further counts as progress.
        return scale_ * hopeless * (2 - static_cast<double>(built_) / model_.task_count());
      }
      finishes_[built_ + 1] = finishes_[built_] + finish;
    }
    const Schedule& schedule = builder_->finish();
    const Assessment found = assess(model_, schedule, builder_->working_energy());
    spend((model_.overruns() > 0 ? 1500 : 30) * model_.task_count());
    const Objective& objective = incumbent().objective();
    const double value = objective(found.figures);
    if (found.keeps_limits() && value < incumbent().value()) {
      offer(schedule);
    }
    // Many moves leave the latency as it is, and those that let tasks end sooner lead somewhere.
    constexpr double haste = 0.1;
    return value + haste * objective.per_second * finishes_.back() / model_.task_count() +
           scale_ * (found.keeps_limits() ? 0 : 0.01 + 2 * found.excess);
  }

  static constexpr double cooling = 0.02;
  static constexpr double hopeless = 1e3;

  const Model& model_;
  Random random_;
  std::optional<Builder> builder_;
  std::vector<std::vector<int>> usable_;
  State current_;
  State trial_;
  std::vector<int> place_;           ///< By task, in the current order.
  std::vector<Builder::Mark> marks_; ///< Before each place.
  std::vector<double> finishes_;     ///< Summed, before each place.
  int built_ = 0;                    ///< The builder holds this many tasks as `current_` has them.
  int first_change_ = 0;
  double cost_ = unlimited;
  double scale_ = 1;
  double temperature_ = 0;
  double cycle_length_ = 0;
  std::int64_t moves_left_ = 0;
  bool has_retired_ = false;
};

} // namespace

std::unique_ptr<Engine> make_annealing(Incumbent& incumbent, int seed) {
  return std::make_unique<Annealing>(incumbent, seed);
}

} // namespace tercet
