#include "sweep/grid.hpp"

#include <tercet/error.hpp>

#include <fmt/core.h>

namespace tercet::sweep {

std::uint64_t digest_of(std::string_view text, std::uint64_t seed) {
  constexpr std::uint64_t fnv_prime = 0x100000001b3;
  for (const char byte : text) {
    seed = (seed ^ static_cast<unsigned char>(byte)) * fnv_prime;
  }
  return seed * fnv_prime; // Marks the end, so that "ab", "c" differs from "a", "bc".
}

std::string Case::id() const {
  std::uint64_t digest = design->digest;
  for (const Setting& setting : settings) {
    digest = digest_of(setting.value, digest_of(setting.key, digest));
    if (setting.value.starts_with('+') && !setting.key.ends_with("overrun")) {
      digest = digest_of("more", digest); // Saved results may have taken +10% for a tenth.
    }
  }
  return fmt::format("{:016x}", digest);
}

Problem Case::make_problem(SolveOptions& options) const {
  if (!design->error.empty()) {
    throw InputError(design->error);
  }
  Problem problem = design->problem;
  for (const Setting& setting : settings) {
    apply(setting, problem, options);
  }
  return problem;
}

std::size_t Grid::size() const {
  std::size_t count = designs.size();
  for (const Axis& axis : axes) {
    count *= axis.values.size();
  }
  return count;
}

Case Grid::at(std::size_t index) const {
  std::vector<Setting> settings(axes.size());
  for (std::size_t axis = axes.size(); axis-- > 0;) {
    const std::vector<std::string>& values = axes[axis].values;
    settings[axis] = {axes[axis].key, values[index % values.size()]};
    index /= values.size();
  }
  return {&designs.at(index), std::move(settings)};
}

} // namespace tercet::sweep
