#pragma once

#include "model/model.hpp"
#include "model/schedule.hpp"

#include <tercet/check.hpp>

#include <vector>

namespace tercet {

/// Throws InputError with the first few.
void refuse_if_any(const std::vector<Violation>& violations);

/// A result's schedule that has passed the checker, with its names resolved to numbers.
class CheckedSchedule {
public:
  static constexpr int no_transfer = -1;

  struct Run {
    int task = 0;
    Copy copy = Copy::primary;
    int seat = 0;
    int core = 0;
    int device = 0;
    double start = 0;
    double finish = 0;
  };

  /// A hop occupies its medium from `start` until `sent`.
  struct TimedHop {
    Hop hop;
    double start = 0;
    double sent = 0;
    double arrival = 0;
  };

  /// Data that moves between two devices. Copies are numbered as in `copies()`.
  struct Shipment {
    int sender = 0;
    std::vector<int> receivers; ///< Several only under `send_once`.
    double data = 0;
    std::vector<TimedHop> hops;
  };

  /// Data that one copy needs from another.
  struct Input {
    int sender = 0;
    double data = 0;
    double seconds = 0;         ///< From the sender's finish to the arrival, with any waiting.
    int transfer = no_transfer; ///< Its place in `transfers()`, if it comes from another device.
  };

  /// `model` holds the problem's own limits; the result's rule and limits are applied to it. Throws
  /// InputError with the rules that the result breaks.
  CheckedSchedule(const Model& model, const Result& result);

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] const Schedule& schedule() const { return schedule_; }
  /// With overruns, their latency is the worst.
  [[nodiscard]] const Figures& figures() const { return figures_; }
  /// The last finish at the stated times.
  [[nodiscard]] double latency() const { return latency_; }

  /// In order of start, and every copy after those that it needs.
  [[nodiscard]] const std::vector<Run>& copies() const { return copies_; }
  [[nodiscard]] int copy_count() const { return static_cast<int>(copies_.size()); }
  /// The copy's place in `copies()`.
  [[nodiscard]] int place_of(CopyId id) const { return places_[id.number()]; }
  [[nodiscard]] const std::vector<Input>& inputs(int copy) const { return inputs_[copy]; }
  [[nodiscard]] const std::vector<Shipment>& transfers() const { return transfers_; }
  /// The probability that every copy of the task fails.
  [[nodiscard]] double failure(int task) const;

private:
  void order_copies();
  void find_inputs();

  Model model_;
  Schedule schedule_;
  Figures figures_;
  double latency_ = 0;
  std::vector<Run> copies_;
  std::vector<int> places_;
  std::vector<std::vector<Input>> inputs_;
  std::vector<Shipment> transfers_;
};

} // namespace tercet
