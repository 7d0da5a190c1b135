#include "model/names.hpp"
#include "model/wording.hpp"
#include "report/findings/operation_text.hpp"
#include "report/page/legend.hpp"
#include "report/page/markup.hpp"
#include "report/page/sections.hpp"
#include "schedule/ledger.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace tercet::page {
namespace {

struct RoomKind {
  const char* name;
  double Task::*need;
  double Device::*budget;
};

struct DeviceLoad {
  double computing = 0; ///< Joules.
  double transfers = 0;
  double idle = 0;
  std::vector<const CheckedSchedule::Run*> runs;

  [[nodiscard]] double energy() const { return computing + transfers + idle; }
};

std::vector<DeviceLoad> loads_of(const CheckedSchedule& plan) {
  const Model& model = plan.model();
  std::vector<DeviceLoad> loads(model.device_count());
  for (const CheckedSchedule::Run& run : plan.copies()) {
    loads[run.device].runs.push_back(&run);
    loads[run.device].computing += model.energy(run.task, run.seat);
  }
  for (const CheckedSchedule::Shipment& transfer : plan.transfers()) {
    charge_transfer(model.routes(), transfer.hops.front().hop.from, transfer.hops.back().hop.to,
                    transfer.data,
                    [&](int device, double joules) { loads[device].transfers += joules; });
  }
  for (int device = 0; device < model.device_count(); ++device) {
    loads[device].idle = idle_energy(model, device, plan.figures().latency);
  }
  return loads;
}

/// "300 MiB of 1 GiB (29%)".
std::string against_budget(double used, double budget, std::string (*format)(double, double, int)) {
  const std::string use = fmt::format(R"(<b class="whole">{}</b>)", format(used, budget, 3));
  if (budget == unlimited) {
    return use + ", no budget";
  }
  return use + prose(fmt::format(" of {}{}", format(budget, budget, 4),
                                 used > 0 ? " (" + format_percent(used / budget) + ")" : ""));
}

/// All devices share one scale, which ends at `full`, so that their bars compare.
void draw_energy(Markup& out, const Model& model, const DeviceLoad& load, double budget,
                 double full) {
  const auto width = [&](double joules) { return px(full > 0 ? 100 * joules / full : 0); };
  out.line(
      R"(<div><div class="meter" title="computing {}, transfers {}, idle {}"><i style="width:{}%"></i>)"
      R"(<i class="moving" style="width:{}%"></i><i class="resting" style="width:{}%"></i>{}</div>)",
      format_energy(load.computing), format_energy(load.transfers), format_energy(load.idle),
      width(load.computing), width(load.transfers), width(load.idle),
      budget <= full ? fmt::format(R"(<u style="left:{}%"></u>)", width(budget)) : "");
  out.line(R"(<p><span class="narrow-only">Energy </span>{}</p>)",
           against_budget(load.energy(), budget, format_energy_like));
  if (load.idle > 0) {
    out.line("<p>{}</p>",
             prose(fmt::format("{} working, {} idle",
                               format_energy_like(load.computing + load.transfers, budget, 3),
                               format_energy_like(load.idle, budget, 3))));
  }
  const std::string life = battery_life_text(model, load.energy(), budget);
  out.line("<p>{}</p></div>",
           prose(join_with(
               {model.has_period() ? "mean " + format_power(load.energy() / model.period()) : "",
                life.empty() ? "" : "lasts " + life},
               "; ")));
}

/// The time over which memory and storage are drawn. With a period, all runs fold into one cycle.
double room_span(const CheckedSchedule& plan) {
  return plan.model().has_period() ? plan.model().period() : plan.latency();
}

void draw_room(Markup& out, const CheckedSchedule& plan, const DeviceLoad& load,
               std::string_view name, double Task::*need, double budget) {
  const double span = room_span(plan);
  std::map<double, long double> changes;
  for (const CheckedSchedule::Run* run : load.runs) {
    if (const double bytes = plan.model().task(run->task).*need;
        bytes > 0 && run->finish > run->start) {
      // Copies may touch within the checker's tolerance, and that is no peak.
      const Range stay{run->start, std::max(run->finish * (1 - limit_tolerance), run->start)};
      const auto add = [&](Range time) {
        changes[time.low] += bytes;
        changes[time.high] -= bytes;
      };
      if (plan.model().has_period()) {
        const double start = std::fmod(stay.low, span);
        const double end = start + stay.high - stay.low;
        add({start, std::min(end, span)});
        add({0, std::max(0.0, end - span)});
      } else {
        add(stay);
      }
    }
  }
  std::vector<std::pair<double, double>> steps;
  long double used = 0;
  double peak = 0;
  for (const auto& [time, change] : changes) {
    used += change;
    if (!steps.empty() && time - steps.back().first <= 4 * limit_tolerance * time) {
      steps.pop_back(); // Nor is it a dip.
    }
    steps.emplace_back(time, static_cast<double>(used));
    peak = std::max(peak, steps.back().second);
  }
  const double full = budget == unlimited ? peak : budget;
  std::string path;
  for (const auto& [time, bytes] : steps) {
    path += fmt::format("H{:.0f}V{:.0f}", 1000 * time / span,
                        full > 0 ? 100 * (1 - bytes / full) : 100);
  }
  out.line(R"(<div><svg class="room{}" viewBox="0 0 1000 100" preserveAspectRatio="none" )"
           R"(aria-hidden="true">)",
           budget == unlimited ? "" : " capped");
  out.line(R"(<path d="M0 100{}H1000"/></svg>)", path);
  out.line(R"(<p><span class="narrow-only">{} </span>peak {}</p></div>)", name,
           against_budget(peak, budget, format_size_like));
}

} // namespace

std::string devices_section(const CheckedSchedule& plan) {
  const std::vector<DeviceLoad> loads = loads_of(plan);
  double most_used = 0;
  for (const DeviceLoad& load : loads) {
    most_used = std::max(most_used, load.energy());
  }
  std::vector<RoomKind> rooms{{"Memory", &Task::memory, &Device::memory},
                              {"Storage", &Task::storage, &Device::storage}};
  std::erase_if(rooms, [&](const RoomKind& room) {
    return std::ranges::none_of(plan.model().problem().tasks,
                                [&](const Task& task) { return task.*room.need > 0; });
  });
  Markup out;
  out.add(R"(<div class="tercet devices"><div class="head"><div></div><div>Energy</div>)");
  for (const RoomKind& room : rooms) {
    out.line("<div>{}, {}</div>", room.name,
             plan.model().has_period() ? "of all runs over one period"
                                       : "from 0 to " + format_time(plan.latency()));
  }
  out.add("</div>");
  std::vector<std::string> idle;
  for (int number = 0; number < plan.model().device_count(); ++number) {
    const Device& device = plan.model().device(number);
    const DeviceLoad& load = loads[number];
    if (load.runs.empty() && load.energy() == 0) {
      idle.push_back(escaped(device.id));
      continue;
    }
    out.line(R"(<div class="{}"><div class="name"><b>{}</b><p>{}, {} {}</p></div>)",
             device_class(number), escaped(device.id), name_of(device.tier), load.runs.size(),
             load.runs.size() == 1 ? "copy" : "copies");
    draw_energy(out, plan.model(), load, device.energy, 1.1 * most_used);
    for (const RoomKind& room : rooms) {
      draw_room(out, plan, load, room.name, room.need, device.*room.budget);
    }
    out.add("</div>");
  }
  out.add("</div>");
  Legend legend{
      {R"(<rect class="stripe sample" x="1" y="1" width="20" height="12"/>)", "computing"},
      {R"(<rect class="stripe sample" x="1" y="1" width="20" height="12" opacity=".4"/>)",
       "sending, receiving and relaying"},
      {R"(<path class="deadline" d="M1 7h21"/>)", "budget"}};
  if (plan.model().idle_power() > 0) {
    legend.insert(
        legend.end() - 1,
        {R"(<rect x="1" y="1" width="20" height="12" fill="#fff" stroke="#8c949e" stroke-dasharray="2 2"/>)",
         "idle"});
  }
  out.add(html_legend(legend));
  if (!idle.empty()) {
    out.line(R"(<p class="note">Not used: {}.</p>)", join_words(idle));
  }
  return out.text();
}

} // namespace tercet::page
