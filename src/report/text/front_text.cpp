#include "report/text/front_text.hpp"

#include "model/wording.hpp"
#include "report/findings/verdict.hpp"
#include "report/terminal/table.hpp"
#include "report/terminal/text_layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace tercet {
namespace {

/// Rounds up, since what is proved must not be overstated.
std::string proved_percent(double share) {
  return fmt::format("{:g}%", std::ceil(share * 1000 - 1e-9) / 10);
}

template <class Format>
std::vector<std::string> distinct_texts(const std::vector<double>& values, int digits,
                                        Format format) {
  constexpr int most_extra_digits = 2;
  std::vector<std::string> texts(values.size());
  for (int extra = 0; extra <= most_extra_digits; ++extra) {
    bool are_distinct = true;
    for (std::size_t row = 0; row < values.size(); ++row) {
      texts[row] = format(values[row], digits + extra);
      are_distinct =
          are_distinct && (row == 0 || texts[row] != texts[row - 1] ||
                           std::abs(values[row] - values[row - 1]) <= 1e-9 * values[row]);
    }
    if (are_distinct) {
      break;
    }
  }
  return texts;
}

std::string points_table(const Front& front, const Style& style) {
  std::vector<Figures> figures;
  for (const Result& point : front.points) {
    figures.push_back({point.worst_latency.value_or(point.latency.value_or(0)),
                       point.energy.value_or(0), point.log_reliability.value_or(0)});
  }
  const auto [latency, energy, reliability] = FrontColumns(figures);
  Table table({{"point", Align::right},
               {front.points.front().worst_latency ? "worst latency" : "latency", Align::right},
               {"energy", Align::right},
               {"reliability"},
               {"replicas", Align::right},
               {""}});
  for (std::size_t row = 0; row < front.points.size(); ++row) {
    const Tone tone = row == front.knee ? Tone::good : Tone::plain;
    const auto replicas =
        std::ranges::count(front.points[row].schedule, Copy::replica, &ScheduledCopy::copy);
    table.add_row({{std::to_string(row + 1), tone},
                   {latency[row], tone},
                   {energy[row], tone},
                   {reliability[row], tone},
                   {std::to_string(replicas), tone},
                   {row == front.knee ? "<- knee" : "", tone}});
  }
  return table.render(style);
}

} // namespace

FrontColumns::FrontColumns(const std::vector<Figures>& points) {
  std::vector<double> latencies;
  std::vector<double> energies;
  std::vector<double> failures;
  for (const Figures& point : points) {
    latencies.push_back(point.latency);
    energies.push_back(point.energy);
    failures.push_back(-std::expm1(point.log_reliability));
  }
  latency = distinct_texts(latencies, 4, format_time);
  energy = distinct_texts(energies, 4, format_energy);
  reliability = distinct_texts(failures, 3, format_reliability);
}

std::string front_verdict(const Front& front) {
  if (front.points.empty()) {
    return verdict_text(
        {.status = front.status == Status::infeasible ? Status::infeasible : Status::unknown,
         .seconds = front.seconds});
  }
  const std::string points = count_of(front.points.size(), "point");
  const std::string time = format_time(front.seconds, 2);
  if (front.status == Status::optimal) {
    return fmt::format("Complete: {}, proved in {} to a tolerance of {:g}%.", points, time,
                       100 * front.tolerance);
  }
  return fmt::format("Incomplete: {} found in {}, short of proving a tolerance of {:g}%.", points,
                     time, 100 * front.tolerance);
}

std::string front_guarantee(const Front& front) {
  const double share = front.proved_tolerance.value_or(1);
  if (share >= 1) {
    return {};
  }
  std::vector<std::string> margins;
  const auto add = [&](const std::optional<Range>& range, const auto& format) {
    if (range && share * range->high > share * range->low) {
      margins.push_back(format(share * (range->high - range->low)));
    }
  };
  add(front.ranges.latency, [](double margin) { return format_time(margin, 3); });
  add(front.ranges.energy, [](double margin) { return format_energy(margin, 3); });
  add(front.ranges.log_reliability,
      [](double margin) { return fmt::format("{:.3g} in reliability", margin); });
  if (margins.empty()) {
    return "Every feasible schedule is matched or beaten by a point.";
  }
  return fmt::format(
      "Every feasible schedule is matched by a point to within {} ({} of each range).",
      join_words(margins),
      front.status == Status::optimal ? fmt::format("{:g}%", 100 * share) : proved_percent(share));
}

std::string front_text(const Front& front, const Style& style) {
  // The verdict comes last, where a long table does not push it off the screen.
  std::string text = front.points.empty() ? "" : points_table(front, style) + "\n";
  const auto add = [&](const std::string& sentence, Tone tone) {
    for (const std::string& line : wrap(printable(sentence), style.width)) {
      text += line.empty() ? "" : style.paint(line, tone) + "\n";
    }
  };
  const Tone unfinished = front.status == Status::infeasible ? Tone::bad : Tone::caution;
  add(front_verdict(front), front.status == Status::optimal ? Tone::good : unfinished);
  add(front_guarantee(front), Tone::plain);
  if (front.knee) {
    add(fmt::format("The knee is point {}: {}.", *front.knee + 1,
                    figures_text(front.points.at(*front.knee))),
        Tone::plain);
  }
  for (const std::string& reason : front.reasons) {
    text += paragraph(printable(reason), style.width, "  - ");
  }
  return text;
}

std::string front_progress_text(const FrontProgress& progress) {
  const double share = progress.proved_tolerance.value_or(1);
  return count_of(progress.points, "point") +
         (share < 1 ? ", proved to " + proved_percent(share) : "");
}

} // namespace tercet
