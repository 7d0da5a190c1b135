#include "solve/tree/decision.hpp"

#include <algorithm>

namespace tercet::tree {

bool Decision::apply(const Blocks& blocks, Node& node) const {
  if (kind == Kind::in_order) {
    const Order order{subject, object, run};
    std::vector<Order>& own = is_true ? node.orders : node.covered_orders;
    if (std::ranges::count(own, order) == 0) {
      own.push_back(order);
    }
    return std::ranges::count(is_true ? node.covered_orders : node.orders, order) == 0;
  }
  const Blocks::Axis& axis = blocks.axis(kind == Kind::picks ? subject : compile::no_choice);
  const auto holds = [&](int option) {
    switch (kind) {
    case Kind::in_mode:
      return blocks.mode_of(option) == object;
    case Kind::in_option:
      return option == object;
    case Kind::on_site:
      return blocks.mode(blocks.mode_of(option)).is_on(object);
    default:
      return axis.line(blocks.option(option).picks) == object;
    }
  };
  bool is_possible = false;
  for (Candidate& candidate : node.of(kind == Kind::picks ? axis.block : subject)) {
    if (kind == Kind::in_option || !axis.is_coarse) {
      candidate.keep_options(blocks, [&](int option) { return holds(option) == is_true; });
    } else if (holds(candidate.option) != is_true) {
      candidate.bound = unlimited;
    }
    is_possible = is_possible || candidate.bound != unlimited;
  }
  return is_possible;
}

} // namespace tercet::tree
