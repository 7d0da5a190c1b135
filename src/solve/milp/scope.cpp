#include "solve/milp/scope.hpp"

#include "model/features.hpp"
#include "model/wording.hpp"

#include <tercet/error.hpp>

#include <algorithm>

namespace tercet::milp {

std::vector<std::string> declined_keys(const Model& model) {
  std::vector<std::string> keys;
  for (const Feature feature : features_beyond(
           model, {Feature::latency, Feature::send_once, Feature::idle_power, Feature::levels,
                   Feature::fixed_level, Feature::release, Feature::task_deadline})) {
    keys.emplace_back(key_of(feature));
  }
  return keys;
}

void require_in_scope(const Model& model) {
  std::vector<std::string> keys = declined_keys(model);
  if (!keys.empty()) {
    std::ranges::transform(keys, keys.begin(), in_quotes);
    throw InputError("the MILP does not support " + join_words(keys, "or") +
                     ", which this problem uses; solve it with the exact method");
  }
}

} // namespace tercet::milp
