#include "compile/symmetry.hpp"
#include "model/random.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <map>
#include <numeric>
#include <tuple>
#include <utility>

namespace tercet::compile {
namespace {

/// By task. Tasks of different colours cannot be mapped to each other.
using Colours = std::vector<std::uint64_t>;

std::uint64_t mixed(std::uint64_t a, std::uint64_t b) {
  return Random(a + 3 * std::rotl(b, 29)).bits();
}

int count_colours(Colours colours) {
  std::ranges::sort(colours);
  return static_cast<int>(std::unique(colours.begin(), colours.end()) - colours.begin());
}

/// The task without its names, and without what the model's runs and arcs already say. So a field
/// that is not named here tells tasks apart.
Task beyond_runs(Task task) {
  task.id.clear();
  task.after.clear();
  task.output = 0;
  task.time = task.power = 0.0;
  task.only_on.clear();
  task.command = {};
  return task;
}

/// By task: the first that differs from it in nothing but its place in the workflow.
Colours kinds_of(const Model& model) {
  constexpr std::size_t most_compared = 50;
  Colours kinds(model.task_count());
  std::map<std::uint64_t, std::vector<int>> firsts; // By a hash of the times.
  for (int task = 0; task < model.task_count(); ++task) {
    std::uint64_t hash = 0;
    for (int seat = 0; seat < model.seat_count(); ++seat) {
      hash = mixed(hash, std::bit_cast<std::uint64_t>(model.time(task, seat)));
    }
    std::vector<int>& known = firsts[hash];
    const auto same = std::ranges::find_if(known, [&](int other) {
      const Model::Run* runs = &model.run(task, 0);
      return std::equal(runs, runs + model.seat_count(), &model.run(other, 0)) &&
             beyond_runs(model.task(task)) == beyond_runs(model.task(other));
    });
    kinds[task] = same == known.end() ? task : *same;
    if (same == known.end() && known.size() < most_compared) {
      known.push_back(task);
    }
  }
  return kinds;
}

/// Finds maps of the workflow onto itself by colour refinement. It gives up rather than search, and
/// checks each map in full, so it may miss one but never errs.
class Mirrors {
public:
  explicit Mirrors(const Model& model) : model_(model), kinds_(kinds_of(model)) {}

  [[nodiscard]] const Colours& kinds() const { return kinds_; }
  [[nodiscard]] bool is_over_budget() const { return work_ > most_work; }

  /// One sweep each way carries what tells tasks apart along every path.
  void refine(Colours& colours) {
    const std::vector<int>& order = model_.topological_order();
    const auto recolour = [&](const std::vector<int>& arcs, int task, int Arc::*end) {
      std::uint64_t sum = 0;
      for (const int number : arcs) {
        const Arc& arc = model_.arcs()[number];
        sum += mixed(colours[arc.*end], std::bit_cast<std::uint64_t>(arc.data));
      }
      colours[task] = mixed(colours[task], sum);
    };
    for (int before = -1, count = 0; count != before;
         before = std::exchange(count, count_colours(colours))) {
      std::for_each(order.begin(), order.end(),
                    [&](int task) { recolour(model_.arcs_into(task), task, &Arc::parent); });
      std::for_each(order.rbegin(), order.rend(),
                    [&](int task) { recolour(model_.arcs_out_of(task), task, &Arc::child); });
      work_ += 8 * std::ssize(order) + 2 * std::ssize(model_.arcs());
    }
  }

  void single_out(Colours& colours, int task) {
    colours[task] = mixed(colours[task], 1);
    refine(colours);
  }

  /// Whether some map that keeps the colours takes one task to the other.
  bool can_map(const Colours& colours, int from, int to) {
    std::vector<int> image(model_.task_count());
    std::iota(image.begin(), image.end(), 0);
    std::swap(image[from], image[to]);
    if (keeps_workflow(image)) {
      return true;
    }
    Colours before = colours;
    Colours after = colours;
    for (int step = 0; step < model_.task_count() && !is_over_budget(); ++step) {
      single_out(before, from);
      single_out(after, to);
      std::tie(from, to) = match(before, after, image);
      if (from < 0) {
        return to == 0 && keeps_workflow(image) &&
               std::ranges::equal(image, colours, {}, [&](int task) { return colours[task]; });
      }
    }
    return false;
  }

private:
  static constexpr std::int64_t most_work = 1'000'000;

  /// Pairs the tasks by colour, each with itself if it can be. Returns a pair that was a guess; or
  /// (-1, 0) if there was none, or (-1, -1) if the colours do not match.
  static std::pair<int, int> match(const Colours& before, const Colours& after,
                                   std::vector<int>& image) {
    std::vector<int> sources;
    for (int task = 0; task < std::ssize(image); ++task) {
      image[task] = task;
      if (before[task] != after[task]) {
        sources.push_back(task);
      }
    }
    std::vector<int> targets = sources;
    std::ranges::stable_sort(sources, {}, [&](int task) { return before[task]; });
    std::ranges::stable_sort(targets, {}, [&](int task) { return after[task]; });
    for (std::size_t at = 0; at < sources.size(); ++at) {
      if (before[sources[at]] != after[targets[at]]) {
        return {-1, -1};
      }
      if (at > 0 && before[sources[at]] == before[sources[at - 1]]) {
        return {sources[at], targets[at]};
      }
      image[sources[at]] = targets[at];
    }
    return {-1, 0};
  }

  /// Arcs of the tasks that move are enough to check.
  bool keeps_workflow(const std::vector<int>& image) {
    const auto has_image = [&](int number) {
      const Arc& arc = model_.arcs()[number];
      const std::vector<int>& others = model_.arcs_into(image[arc.child]);
      work_ += std::ssize(others);
      return std::ranges::any_of(others, [&](int other) {
        const auto [parent, child, data, is_sent_once] = model_.arcs()[other];
        return parent == image[arc.parent] && data == arc.data && is_sent_once == arc.is_sent_once;
      });
    };
    work_ += model_.task_count();
    for (int task = 0; task < model_.task_count(); ++task) {
      if (image[task] != task && (kinds_[image[task]] != kinds_[task] ||
                                  !std::ranges::all_of(model_.arcs_into(task), has_image) ||
                                  !std::ranges::all_of(model_.arcs_out_of(task), has_image))) {
        return false;
      }
    }
    return true;
  }

  const Model& model_;
  Colours kinds_;
  std::int64_t work_ = 0;
};

} // namespace

void add_leads(const Model& model, Network& network) {
  Mirrors mirrors(model);
  Colours colours = mirrors.kinds();
  if (count_colours(colours) == model.task_count()) {
    return;
  }
  mirrors.refine(colours);
  const auto activity = [&](int task, int copy) {
    return network.slots[CopyId{task, copy}.number()].activity;
  };
  // A task's latest leader follows its earlier ones, so that one lead is enough.
  std::vector<int> leader_of(model.task_count(), absent);
  for (const int leader : model.topological_order()) {
    if (activity(leader, 1) != absent || std::ranges::count(colours, colours[leader]) == 1) {
      continue;
    }
    for (int task = 0; task < model.task_count() && !mirrors.is_over_budget(); ++task) {
      if (task != leader && colours[task] == colours[leader] &&
          mirrors.can_map(colours, leader, task)) {
        leader_of[task] = leader;
      }
    }
    if (mirrors.is_over_budget()) {
      break;
    }
    mirrors.single_out(colours, leader);
  }
  for (int task = 0; task < model.task_count(); ++task) {
    if (leader_of[task] != absent) {
      network.leads.push_back({activity(leader_of[task], 0), activity(task, 0)});
    }
  }
}

} // namespace tercet::compile
