#include "report/text/devices_text.hpp"

#include "model/wording.hpp"
#include "report/findings/operation_text.hpp"
#include "report/terminal/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <unordered_map>

namespace tercet {
namespace {

struct DeviceColumn {
  const char* title;
  std::function<Table::Cell(const DeviceUse&)> cell;
};
using DeviceColumns = std::vector<DeviceColumn>;

Table::Cell use_of_budget(double use, double budget, std::string (*format)(double, double, int)) {
  constexpr double nearly_full = 0.9;
  if (budget == unlimited) {
    return format(use, budget, 3);
  }
  return {fmt::format("{} of {}", format(use, budget, 3), format(budget, budget, 4)),
          use > nearly_full * budget ? Tone::caution : Tone::plain};
}

DeviceColumns energy_columns(const Model& model, const Result& result) {
  DeviceColumns columns{{"Energy", [](const DeviceUse& use) {
                           return use_of_budget(use.energy, use.energy_budget, format_energy_like);
                         }}};
  if (model.idle_power() > 0) {
    columns.push_back({"Working", [](const DeviceUse& use) {
                         return format_energy_like(use.energy - use.idle_energy, use.energy_budget,
                                                   3);
                       }});
    columns.push_back({"Idle", [](const DeviceUse& use) {
                         return format_energy_like(use.idle_energy, use.energy_budget, 3);
                       }});
  }
  if (model.has_period()) {
    columns.push_back({"Mean power", [&](const DeviceUse& use) {
                         return format_power(use.energy / model.period());
                       }});
  }
  const auto life = [&](const DeviceUse& use) {
    return battery_life_text(model, use.energy, use.energy_budget);
  };
  if (std::ranges::any_of(result.devices,
                          [&](const DeviceUse& use) { return !life(use).empty(); })) {
    columns.push_back({"Battery lasts", life});
  }
  return columns;
}

DeviceColumns space_columns(const Result& result) {
  DeviceColumns columns;
  const auto add = [&](const char* title, double DeviceUse::*peak, double DeviceUse::*budget) {
    if (std::ranges::any_of(result.devices, [&](const DeviceUse& use) { return use.*peak > 0; })) {
      columns.push_back({title, [=](const DeviceUse& use) {
                           return use_of_budget(use.*peak, use.*budget, format_size_like);
                         }});
    }
  };
  add("Peak memory", &DeviceUse::peak_memory, &DeviceUse::memory_budget);
  add("Peak storage", &DeviceUse::peak_storage, &DeviceUse::storage_budget);
  return columns;
}

Table table_of(const Result& result, const std::vector<DeviceColumns>& parts) {
  std::vector<Table::Column> titles{{"Device"}};
  DeviceColumns columns;
  for (const DeviceColumns& part : parts) {
    for (const DeviceColumn& column : part) {
      titles.push_back({column.title, Align::right});
      columns.push_back(column);
    }
  }
  Table table(std::move(titles));
  for (const DeviceUse& use : result.devices) {
    std::vector<Table::Cell> cells{use.id};
    for (const DeviceColumn& column : columns) {
      cells.push_back(column.cell(use));
    }
    table.add_row(std::move(cells));
  }
  return table;
}

} // namespace

std::string devices_text(const Model& model, const Result& result, const Style& style) {
  std::unordered_map<std::string_view, int> counts;
  for (const ScheduledCopy& copy : result.schedule) {
    ++counts[copy.device];
  }
  const DeviceColumns copies{
      {"Copies", [&](const DeviceUse& use) { return std::to_string(counts[use.id]); }}};
  const DeviceColumns energy = energy_columns(model, result);
  const DeviceColumns space = space_columns(result);
  const Table whole = table_of(result, {copies, energy, space});
  if (space.empty() || whole.width(style) <= style.width) {
    return whole.render(style);
  }
  return table_of(result, {copies, space}).render(style) + "\n" +
         table_of(result, {energy}).render(style);
}

} // namespace tercet
