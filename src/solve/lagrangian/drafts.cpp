#include "solve/lagrangian/drafts.hpp"

#include <algorithm>
#include <utility>

namespace tercet::lagrangian {

Drafts::Drafts(const Context& context)
    : context_(context), scheduler_(context),
      recent_(static_cast<std::size_t>(most_recent) * context.instance.task_count) {}

void Drafts::clear() {
  has_best_ = false;
  last_value_ = unlimited;
  seen_ = 0;
}

void Drafts::consider(const Node& node, Draft& draft, double latency) {
  const Instance& instance = context_.instance;
  std::ranges::transform(draft.picks, recent_.begin() + seen_++ % most_recent * instance.task_count,
                         &Pick::mode);
  const double delay_cost = instance.objective.per_second * (latency - draft.figures.latency);
  const double value =
      draft.meets_budgets && latency <= node.latency.high ? draft.value + delay_cost : unlimited;
  if (value < best_value() || best_value() == unlimited) {
    best_ = draft;
    best_value_ = value;
    best_crowding_ = latency > 0 ? 1 - draft.figures.latency / latency : 0;
    has_best_ = true;
  }

  Incumbent& incumbent = context_.incumbent;
  const bool is_new = std::exchange(last_value_, draft.value) != draft.value;
  if (context_.settings.use_heuristics && is_new && draft.meets_budgets &&
      latency <= instance.latest_end && draft.value + delay_cost < incumbent.value()) {
    draft.find_tails(instance, node.ordering);
    if (const double built = scheduler_.build(draft, incumbent.value()); built != unlimited) {
      incumbent.offer(scheduler_.schedule());
    }
  }
}

void Drafts::review(const Node& node) {
  for (int task = 0; task < context_.instance.task_count && has_best_; ++task) {
    const auto options = node.options_of(task);
    has_best_ = std::ranges::find(options, best_.picks[task].mode, &Option::mode) != options.end();
  }
}

void Drafts::accept_best() {
  scheduler_.realise(best_);
  context_.incumbent.offer(scheduler_.schedule());
}

} // namespace tercet::lagrangian
