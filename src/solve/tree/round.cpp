#include "solve/tree/round.hpp"

#include <utility>

namespace tercet::tree {

Round::Round(const Node& root, double under, Strategy how, std::int64_t budget)
    : ceiling(under), strategy(how), bound_(under), budget_(budget) {
  given_.push_back({root, std::nullopt});
}

bool Round::take(OpenNode& open) {
  const std::scoped_lock lock(mutex_);
  if (given_.empty() || is_cut_) {
    is_wanted_ = true;
    return false;
  }
  open = std::move(given_.back());
  given_.pop_back();
  ++busy_;
  return true;
}

void Round::finish_node(bool is_searched) {
  const std::scoped_lock lock(mutex_);
  is_cut_ = is_cut_ || !is_searched;
  --busy_;
}

void Round::give(OpenNode open) {
  const std::scoped_lock lock(mutex_);
  given_.push_back(std::move(open));
  is_wanted_ = false;
}

void Round::doubt(double bound) {
  const std::scoped_lock lock(mutex_);
  bound_ = std::min(bound_, bound);
}

bool Round::claim_end() {
  const std::scoped_lock lock(mutex_);
  return (is_cut_ || (given_.empty() && busy_ == 0)) && !std::exchange(is_claimed_, true);
}

} // namespace tercet::tree
