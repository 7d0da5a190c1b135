#include "solve/explain/overload.hpp"

#include "compile/compile.hpp"
#include "model/wording.hpp"
#include "solve/explain/limit.hpp"
#include "solve/explain/sentences.hpp"
#include "solve/relaxation/pricing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

namespace tercet::explain {
namespace {

using Overloaded = std::set<compile::Resource::Name>;

/// Those whose loads have a price in the proof. Empty if there is no such proof.
Overloaded priced_loads(const Model& model, const Control& control) {
  Parameters parameters = control.parameters();
  parameters.first_steps = 1;
  parameters.most_root_steps = 0; // The simplex prices fewer rows.
  parameters.schedules_drafts = false;
  const Control own = control.with_parameters(parameters);
  Incumbent incumbent(model, {}, own);
  const compile::Index index(compile::compile(model, {}));
  if (index.blocks.constant() == unlimited) {
    return {};
  }
  relaxation::Root root(index, incumbent);
  const std::unique_ptr<Engine> pricing = make_pricing(root);
  while (!pricing->has_retired() && !pricing->is_waiting(unlimited) && !own.should_stop()) {
    pricing->take_turn(static_cast<std::int64_t>(parameters.longest_turn));
  }
  Overloaded names;
  for (const int budget : incumbent.bound() == unlimited ? root.blamed : std::vector<int>()) {
    names.insert(index.network.budgets[budget].load_of.value());
  }
  return names;
}

std::vector<std::string> names_of(const Model& model, const Overloaded& overloaded) {
  using Kind = compile::Resource::Kind;
  const auto device_name = [&](std::int64_t device) {
    return in_quotes(model.device(static_cast<int>(device)).id);
  };
  std::map<std::string, std::vector<std::string>> owners; // By what they have too little of.
  std::vector<std::string> names;
  for (const auto& [kind, number] : overloaded) {
    const int index = static_cast<int>(number);
    if (kind == Kind::medium) {
      names.push_back("medium " + in_quotes(model.media()[index]));
    } else if (kind == Kind::pool || kind == Kind::alike_cores) {
      owners["cores"].push_back(device_name(model.device_of(index)));
    } else if (kind == Kind::capability) {
      owners["capabilities"].push_back(device_name(number % model.device_count()));
    } else {
      owners[kind == Kind::device ? "cores" : (kind == Kind::memory ? "memory" : "storage")]
          .push_back(device_name(number));
    }
  }
  for (auto& [what, devices] : owners) {
    std::set<std::string> seen;
    std::erase_if(devices, [&](const std::string& name) { return !seen.insert(name).second; });
    names.push_back(fmt::format("the {} of {}", what, join_some(devices, "or")));
  }
  return names;
}

} // namespace

std::optional<std::string> overload_sentence(const Model& model, const Control& control) {
  const double seconds = control.parameters().seconds_per_entry * compile::network_size(model);
  if (!model.has_period() || control.should_stop() || control.seconds_left() < seconds / 5) {
    return std::nullopt;
  }
  // The limits that stay only say where a task can run.
  std::vector<Limit> lifted = limits_of(model);
  std::erase_if(lifted, [](Limit limit) {
    return limit.kind == Kind::period || limit.kind == Kind::memory ||
           limit.kind == Kind::storage || limit.kind >= Kind::threshold;
  });
  const Overloaded overloaded = priced_loads(changed(model, lifting(lifted)), control);
  if (overloaded.empty()) {
    return std::nullopt;
  }
  return fmt::format(
      "The period ({}) cannot be kept: however the tasks are placed, they overload {}.",
      value_text({Kind::period}, model.period()), join_words(names_of(model, overloaded), "or"));
}

} // namespace tercet::explain
