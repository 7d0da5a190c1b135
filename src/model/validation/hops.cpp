#include "model/validation/hops.hpp"

#include "model/size_limits.hpp"

#include <tercet/error.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace tercet::validation {

void require_few_hops(const Routes& routes, int device_count, std::size_t arc_count) {
  if (arc_count * device_count <= size_limits::hops ||
      std::ranges::count(routes.hops(), no_medium, &Hop::medium) == std::ssize(routes.hops())) {
    return;
  }
  std::size_t longest = 0;
  for (int from = 0; from < device_count; ++from) {
    for (int to = 0; to < device_count; ++to) {
      std::size_t length = 0;
      routes.for_each_hop(from, to, [&](const Hop& /*hop*/) { ++length; });
      longest = std::max(longest, length);
    }
  }
  if (arc_count * longest > size_limits::hops) {
    throw InputError(fmt::format("{} arcs over routes of up to {} hops may need {} hops; where "
                                 "links name media, the limit is {}",
                                 arc_count, longest, arc_count * longest, size_limits::hops));
  }
}

} // namespace tercet::validation
