#pragma once

#include "study/checked_schedule.hpp"

#include <tercet/pareto.hpp>

#include <optional>
#include <string>
#include <vector>

// The parts of a report, as markup. Each has a file of its own.

namespace tercet::page {

/// The three figures, beside their limits and HEFT's.
std::string figures_section(const CheckedSchedule& plan, const std::optional<Figures>& heft);

std::string gantt_section(const CheckedSchedule& plan);
/// The same chart with its own styles and legend.
std::string gantt_document(const CheckedSchedule& plan);

std::string workflow_section(const CheckedSchedule& plan);
std::string reliability_section(const CheckedSchedule& plan);
std::string devices_section(const CheckedSchedule& plan);

struct PlottedPoint {
  Figures figures;
  int replicas = 0;
  bool is_knee = false;
  bool plans_for_overruns = false;
  bool has_schedule = true; ///< Whether the page holds it.

  [[nodiscard]] const char* latency_name() const {
    return plans_for_overruns ? "Worst latency" : "Latency";
  }
};

std::string front_section(const std::vector<PlottedPoint>& points, const Objectives& objectives,
                          const std::optional<Figures>& heft);
std::string front_table(const std::vector<PlottedPoint>& points);

} // namespace tercet::page
