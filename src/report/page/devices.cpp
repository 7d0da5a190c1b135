#include "model/names.hpp"
#include "model/wording.hpp"
#include "report/page/legend.hpp"
#include "report/page/markup.hpp"
#include "report/page/sections.hpp"

#include <algorithm>
#include <map>

namespace tercet::page {
namespace {

struct DeviceLoad {
  double computing = 0; ///< Joules.
  double transfers = 0;
  std::vector<const CheckedSchedule::Run*> runs;
};

std::vector<DeviceLoad> loads_of(const CheckedSchedule& plan) {
  const Model& model = plan.model();
  std::vector<DeviceLoad> loads(model.device_count());
  for (int copy = 0; copy < plan.copy_count(); ++copy) {
    const CheckedSchedule::Run& run = plan.copies()[copy];
    loads[run.device].runs.push_back(&run);
    loads[run.device].computing += model.energy(run.task, run.core);
    for (const CheckedSchedule::Input& input : plan.inputs(copy)) {
      model.routes().for_each_hop(plan.copies()[input.sender].device, run.device,
                                  [&](const Hop& hop) {
                                    loads[hop.from].transfers += input.data * hop.send_energy;
                                    loads[hop.to].transfers += input.data * hop.receive_energy;
                                  });
    }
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
void draw_energy(Markup& out, const DeviceLoad& load, double budget, double full) {
  const auto width = [&](double joules) { return px(full > 0 ? 100 * joules / full : 0); };
  out.line(R"(<div><div class="meter" title="computing {}, transfers {}">)"
           R"(<i style="width:{}%"></i><i style="width:{}%"></i>{}</div>)",
           format_energy(load.computing), format_energy(load.transfers), width(load.computing),
           width(load.transfers),
           budget <= full ? fmt::format(R"(<u style="left:{}%"></u>)", width(budget)) : "");
  out.line(R"(<p><span class="narrow-only">Energy </span>{}</p></div>)",
           against_budget(load.computing + load.transfers, budget, format_energy_like));
}

void draw_room(Markup& out, const CheckedSchedule& plan, const DeviceLoad& load,
               std::string_view name, double Task::*need, double budget) {
  std::map<double, long double> changes;
  for (const CheckedSchedule::Run* run : load.runs) {
    if (const double bytes = plan.model().task(run->task).*need;
        bytes > 0 && run->finish > run->start) {
      // Copies may touch within the checker's tolerance, and that is no peak.
      changes[run->start] += bytes;
      changes[std::max(run->finish * (1 - limit_tolerance), run->start)] -= bytes;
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
    path += fmt::format("H{:.0f}V{:.0f}", 1000 * time / plan.figures().latency,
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
    most_used = std::max(most_used, load.computing + load.transfers);
  }
  Markup out;
  out.line(R"(<div class="tercet devices"><div class="head"><div></div><div>Energy</div>)"
           "<div>Memory, from 0 to {0}</div><div>Storage, from 0 to {0}</div></div>",
           format_time(plan.figures().latency));
  std::vector<std::string> idle;
  for (int number = 0; number < plan.model().device_count(); ++number) {
    const Device& device = plan.model().device(number);
    const DeviceLoad& load = loads[number];
    if (load.runs.empty() && load.transfers == 0) {
      idle.push_back(escaped(device.id));
      continue;
    }
    out.line(R"(<div class="{}"><div class="name"><b>{}</b><p>{}, {} {}</p></div>)",
             device_class(number), escaped(device.id), name_of(device.tier), load.runs.size(),
             load.runs.size() == 1 ? "copy" : "copies");
    draw_energy(out, load, device.energy, 1.1 * most_used);
    draw_room(out, plan, load, "Memory", &Task::memory, device.memory);
    draw_room(out, plan, load, "Storage", &Task::storage, device.storage);
    out.add("</div>");
  }
  out.add("</div>");
  out.add(html_legend(
      {{R"(<rect class="stripe sample" x="1" y="1" width="20" height="12"/>)", "computing"},
       {R"(<rect class="stripe sample" x="1" y="1" width="20" height="12" opacity=".4"/>)",
        "sending, receiving and relaying"},
       {R"(<path class="deadline" d="M1 7h21"/>)", "budget"}}));
  if (!idle.empty()) {
    out.line(R"(<p class="note">Idle: {}.</p>)", join_words(idle));
  }
  return out.text();
}

} // namespace tercet::page
