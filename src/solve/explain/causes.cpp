#include "solve/explain/causes.hpp"

#include "model/candidates.hpp"
#include "model/size_limits.hpp"
#include "model/wording.hpp"
#include "solve/explain/load.hpp"
#include "solve/explain/rounding.hpp"
#include "solve/explain/sentences.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bitset>
#include <map>
#include <set>

namespace tercet::explain {
namespace {

using Devices = std::bitset<size_limits::devices>;

class CauseFinder {
public:
  explicit CauseFinder(const Model& model) : model_(model) {
    for (const Device& device : model.problem().devices) {
      offered_.insert(device.capabilities.begin(), device.capabilities.end());
    }
  }

  Causes find() {
    check_capabilities();
    std::vector<Devices> homes(model_.routes().all_exist() ? 0 : model_.task_count());
    for (int task = 0; task < model_.task_count(); ++task) {
      const std::vector<int> seats = usable_seats(model_, task);
      if (!seats.empty()) {
        check_threshold(task, seats);
      } else if (!lacks_capability(task)) {
        add([&] { return no_usable_core(task); });
      }
      for (int core = 0; core < model_.core_count() && !homes.empty(); ++core) {
        if (model_.can_run(task, core)) {
          homes[task].set(model_.device_of(core));
        }
      }
    }
    if (!homes.empty()) {
      check_routes(homes);
    }
    check_period();
    check_idle_power();
    return std::move(causes_);
  }

private:
  template <class Describe> void add(Describe describe) {
    constexpr std::size_t most_shown = 10;
    if (causes_.first.size() < most_shown) {
      causes_.first.push_back(describe());
    } else {
      ++causes_.others;
    }
  }

  [[nodiscard]] std::string name(int task) const { return in_quotes(model_.task(task).id); }

  [[nodiscard]] bool lacks_capability(int task) const {
    const std::string& needs = model_.task(task).needs;
    return !needs.empty() && !offered_.contains(needs);
  }

  void check_capabilities() {
    std::map<std::string_view, std::vector<std::string>> needed_by;
    for (int task = 0; task < model_.task_count(); ++task) {
      if (lacks_capability(task)) {
        needed_by[model_.task(task).needs].push_back(name(task));
      }
    }
    for (const auto& entry : needed_by) {
      add([&] {
        const bool is_one = entry.second.size() == 1;
        return Cause{fmt::format("No device has the capability {}, which {} {} {}",
                                 in_quotes(entry.first), is_one ? "task" : "tasks",
                                 join_some(entry.second), is_one ? "needs" : "need"),
                     "add it to the capabilities of a device"};
      });
    }
  }

  [[nodiscard]] Cause no_usable_core(int task) const {
    const Task& details = model_.task(task);
    const auto shortfall = [&](int device) {
      return std::max(0.0, details.memory - model_.device(device).memory) +
             std::max(0.0, details.storage - model_.device(device).storage);
    };
    int nearest = -1;
    for (int core = 0; core < model_.core_count(); ++core) {
      const int device = model_.device_of(core);
      if (model_.can_run(task, core) && (nearest < 0 || shortfall(device) < shortfall(nearest))) {
        nearest = device;
      }
    }
    if (nearest >= 0) {
      return too_large(task, nearest);
    }
    const std::string where =
        details.needs.empty() ? "core" : "core with the capability " + in_quotes(details.needs);
    if (!details.only_on.empty()) {
      return {fmt::format("The only_on of task {} leaves no {} that it has a time for", name(task),
                          where),
              "widen only_on, or give the task a time there"};
    }
    return {fmt::format("Task {} has no time for any {}", name(task), where), "give it one"};
  }

  [[nodiscard]] Cause too_large(int task, int device) const {
    std::vector<std::string> needs;
    std::vector<std::string> changes;
    for (const Kind kind : {Kind::memory, Kind::storage}) {
      const Limit limit{kind, device};
      const bool is_memory = kind == Kind::memory;
      const double need = is_memory ? model_.task(task).memory : model_.task(task).storage;
      const double budget = value_of(model_, limit);
      if (!fits(need, budget)) {
        needs.push_back(fmt::format("{} of {} for its {}", value_text(limit, budget),
                                    is_memory ? "memory" : "storage", value_text(limit, need)));
        changes.push_back(change_text(model_, {limit, round_looser(limit, need)}));
      }
    }
    return {fmt::format("Task {} fits on no device that {}: the nearest, {}, has {}", name(task),
                        model_.task(task).only_on.empty() ? "can run it" : "its only_on allows",
                        in_quotes(model_.device(device).id), join_words(needs)),
            join_words(changes), true};
  }

  /// Two copies may share a core, so no pair beats the most reliable core taken twice.
  void check_threshold(int task, const std::vector<int>& seats) {
    const int best =
        std::ranges::min(seats, {}, [&](int seat) { return model_.failure(task, seat); });
    const bool may_duplicate = model_.duplication() != Duplication::none;
    if (!is_weak(model_, task, best) ||
        (may_duplicate && pair_reaches_threshold(model_, task, best, best))) {
      return;
    }
    add([&] {
      const Limit limit{Kind::threshold, task};
      const std::string level = model_.level_name(best);
      const double once = model_.failure(task, best);
      const double reached =
          round_looser(limit, threshold_reached(may_duplicate ? once * once : once));
      return Cause{
          fmt::format("No {} reaches the min_reliability of task {} ({}): the best, {} {}, "
                      "gives {}",
                      may_duplicate ? "core or pair of cores" : "single core", name(task),
                      value_text(limit, value_of(model_, limit)),
                      may_duplicate ? "two copies on" : "core",
                      in_quotes(model_.core_name(best)) +
                          (level.empty() ? "" : " at level " + in_quotes(level)),
                      value_text(limit, reached)),
          change_text(model_, {limit, reached}), true};
    });
  }

  /// Well beyond the tolerance on limits, which a sum of many terms could use more than once.
  static bool surely_passes(double amount, double limit) { return amount > limit * (1 + 1e-6); }

  void check_period() {
    if (!model_.has_period()) {
      return;
    }
    const Limit limit{Kind::period};
    const Bottleneck worst = sure_bottlenecks(model_).front();
    if (surely_passes(worst.least_period, model_.period())) {
      add([&] {
        const double least = round_looser(limit, without_noise * worst.least_period);
        return Cause{fmt::format("The period ({}) cannot be kept: {}",
                                 value_text(limit, model_.period()), worst.fact),
                     change_text(model_, {limit, least}) + " or more", true};
      });
    }
  }

  void check_idle_power() {
    std::optional<double> time;
    for (const Limit limit : model_.idle_power() > 0 ? limits_of(model_) : std::vector<Limit>()) {
      const double power = idle_power_under(model_, limit);
      if (power == 0) {
        continue;
      }
      time = time ? *time : least_idle_time(model_);
      if (const double idle = power * *time; surely_passes(idle, value_of(model_, limit))) {
        add([&] {
          return Cause{fmt::format("Idle power alone passes {} ({}): {} for {} of {} is {}",
                                   limit_name(model_, limit),
                                   value_text(limit, value_of(model_, limit)), format_power(power),
                                   model_.has_period() ? "the period" : "the shortest possible run",
                                   format_time(*time), format_energy(idle)),
                       change_text(model_, {limit, round_looser(limit, idle)}) + " or more", true};
        });
      }
    }
  }

  void check_routes(const std::vector<Devices>& homes) {
    std::vector<Devices> reached_from(model_.device_count());
    for (int from = 0; from < model_.device_count(); ++from) {
      for (int to = 0; to < model_.device_count(); ++to) {
        reached_from[from][to] = model_.routes().exists(from, to);
      }
    }
    for (int parent = 0; parent < model_.task_count(); ++parent) {
      Devices reached;
      for (int from = 0; from < model_.device_count(); ++from) {
        reached |= homes[parent][from] ? reached_from[from] : Devices();
      }
      for (const int arc : model_.arcs_out_of(parent)) {
        const int child = model_.arcs()[arc].child;
        if (reached.any() && homes[child].any() && (reached & homes[child]).none()) {
          add([&] { return no_route(parent, child, homes); });
        }
      }
    }
  }

  [[nodiscard]] Cause no_route(int parent, int child, const std::vector<Devices>& homes) const {
    const auto names_of = [&](int task) {
      std::vector<std::string> names;
      for (int device = 0; device < model_.device_count(); ++device) {
        if (homes[task][device]) {
          names.push_back(in_quotes(model_.device(device).id));
        }
      }
      return names;
    };
    const std::vector<std::string> from = names_of(parent);
    const std::vector<std::string> to = names_of(child);
    return {fmt::format("No route leads from {}, where task {} can run, to {}, where its child {} "
                        "can",
                        join_some(from, "or"), name(parent), join_some(to, "or"), name(child)),
            fmt::format("add a link from {} to {}", from.front(), to.front())};
  }

  const Model& model_;
  std::set<std::string_view> offered_;
  Causes causes_;
};

} // namespace

Causes find_causes(const Model& model) { return CauseFinder(model).find(); }

} // namespace tercet::explain
