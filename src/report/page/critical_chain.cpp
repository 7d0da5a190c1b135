#include "report/page/critical_chain.hpp"

#include "model/tolerance.hpp"

#include <algorithm>
#include <optional>

namespace tercet::page {
namespace {

struct HopPlace {
  int transfer = 0;
  int hop = 0;
};

bool coincide(double a, double b) { return fits(a, b) && fits(b, a); }

/// The hop that freed this one's medium just as it started.
std::optional<HopPlace> hop_ahead_of(const CheckedSchedule& plan,
                                     const CheckedSchedule::TimedHop& waiting) {
  for (int transfer = 0; waiting.hop.medium != no_medium && transfer < std::ssize(plan.transfers());
       ++transfer) {
    const auto& hops = plan.transfers()[transfer].hops;
    for (int hop = 0; hop < std::ssize(hops); ++hop) {
      if (hops[hop].hop.medium == waiting.hop.medium && hops[hop].start < waiting.start &&
          coincide(hops[hop].sent, waiting.start)) {
        return HopPlace{transfer, hop};
      }
    }
  }
  return std::nullopt;
}

} // namespace

CriticalChain::CriticalChain(const CheckedSchedule& plan)
    : before_(plan.copies().size(), off_chain), has_transfer_(plan.transfers().size()) {
  int last = 0;
  for (int copy = 0; copy < plan.copy_count(); ++copy) {
    last = plan.copies()[copy].finish >= plan.copies()[last].finish ? copy : last;
  }
  for (int copy = last; copy >= 0 && !has(copy); copy = before_[copy]) {
    before_[copy] = awaited_copy(plan, copy);
  }
}

int CriticalChain::awaited_copy(const CheckedSchedule& plan, int copy) {
  const CheckedSchedule::Run& run = plan.copies()[copy];
  const auto arrival = [&](const CheckedSchedule::Input& input) {
    return plan.copies()[input.sender].finish + input.seconds;
  };
  const auto source = [&](const CheckedSchedule::Input& input) {
    return input.transfer == CheckedSchedule::no_transfer ? input.sender
                                                          : awaited_sender(plan, input.transfer);
  };
  const auto& inputs = plan.inputs(copy);
  for (const CheckedSchedule::Input& input : inputs) {
    if (fits(run.start, arrival(input))) {
      return source(input);
    }
  }
  int on_device = -1;
  for (int earlier = copy - 1; earlier >= 0; --earlier) {
    const CheckedSchedule::Run& other = plan.copies()[earlier];
    if (other.device == run.device && other.finish > other.start &&
        coincide(other.finish, run.start)) {
      if (other.core == run.core) {
        return earlier;
      }
      on_device = earlier;
    }
  }
  const bool awaits_another_run = on_device < 0 && plan.model().has_period() && !inputs.empty() &&
                                  !fits(run.start, plan.model().task(run.task).release);
  return awaits_another_run ? source(std::ranges::max(inputs, {}, arrival)) : on_device;
}

int CriticalChain::awaited_sender(const CheckedSchedule& plan, int transfer) {
  constexpr int longest_queue = 200; // Each step searches all transfers.
  HopPlace at{transfer, static_cast<int>(plan.transfers()[transfer].hops.size()) - 1};
  for (int queued = 0;;) {
    const CheckedSchedule::Shipment& shipment = plan.transfers()[at.transfer];
    has_transfer_[at.transfer] = true;
    if (at.hop < 0) {
      return shipment.sender;
    }
    const double ready =
        at.hop > 0 ? shipment.hops[at.hop - 1].arrival : plan.copies()[shipment.sender].finish;
    const bool has_waited = !fits(shipment.hops[at.hop].start, ready) && ++queued <= longest_queue;
    const auto ahead = has_waited ? hop_ahead_of(plan, shipment.hops[at.hop]) : std::nullopt;
    at = ahead.value_or(HopPlace{at.transfer, at.hop - 1});
  }
}

} // namespace tercet::page
