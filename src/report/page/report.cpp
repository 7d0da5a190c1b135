#include <tercet/report.hpp>

#include "model/digest.hpp"
#include "model/names.hpp"
#include "model/objective.hpp"
#include "model/wording.hpp"
#include "report/findings/notes.hpp"
#include "report/findings/objective_text.hpp"
#include "report/findings/operation_text.hpp"
#include "report/findings/stale.hpp"
#include "report/findings/verdict.hpp"
#include "report/page/line_store.hpp"
#include "report/page/markup.hpp"
#include "report/page/page_template.hpp"
#include "report/page/sections.hpp"
#include "report/text/front_text.hpp"
#include "study/pareto/costs.hpp"

#include <tercet/error.hpp>
#include <tercet/solve.hpp>

#include <algorithm>

namespace tercet::page {
namespace {

/// `verdict` starts with the status and a colon.
Slots heading_slots(const Model& model, const std::string& verdict, Status status,
                    const std::vector<std::string>& reasons) {
  const std::size_t colon = verdict.find(':');
  Slots slots{{"title", escaped(model.problem().name.empty() ? "Schedule" : model.problem().name)},
              {"status", std::string(name_of(status))},
              {"verdict", fmt::format("<b>{}</b>{}", escaped(verdict.substr(0, colon + 1)),
                                      prose(verdict.substr(colon + 1)))},
              {"facts", fmt::format("{} on {} with {}.", count_of(model.task_count(), "task"),
                                    count_of(model.device_count(), "device"),
                                    count_of(model.core_count(), "core"))}};
  for (const std::string& reason : reasons) {
    slots["reasons"] += "<li>" + prose(reason) + "</li>\n";
  }
  return slots;
}

/// HEFT's figures under the same weights and rules, if it finds a schedule.
std::optional<Figures> heft_figures(const Problem& problem, const Result& result) {
  const Result heft = solve(problem, {.method = Method::heft,
                                      .duplication = result.duplication,
                                      .weights = result.weights,
                                      .limits = result.limits});
  if (!heft.latency || !heft.energy || !heft.log_reliability) {
    return std::nullopt;
  }
  return Figures{heft.worst_latency.value_or(*heft.latency), *heft.energy, *heft.log_reliability};
}

/// What the objective comes to and what it means, HEFT, and any notes.
std::string objective_remarks(const Model& model, const Result& result,
                              const std::optional<Figures>& heft) {
  const Weights weights = normalized(result.weights);
  std::string text = fmt::format("The weights are latency {}, energy {} and reliability {}",
                                 format_percent(weights.latency), format_percent(weights.energy),
                                 format_percent(weights.reliability));
  const std::string rates = exchange_rates_text(result);
  text += rates.empty() ? "." : ", so that " + rates + ".";
  if (has_stated_rates(model.problem(), result)) {
    text = rates.empty() ? "" : "As stated, " + rates + ".";
  }
  if (result.objective) {
    text += fmt::format(" The objective is {:.4g}", *result.objective);
    text +=
        heft ? fmt::format(", against HEFT’s {:.4g}", make_objective(weights, result.ranges)(*heft))
             : "";
    text += "; lower is better.";
  }
  Markup out;
  out.line(R"(<p class="note">{}</p>)", prose(text));
  if (result.method != Method::heft) {
    out.line(R"(<p class="note">{}{}</p>)", about_heft, heft ? "" : " Here it finds no schedule.");
  }
  for (const std::string& note : notes_on(model.problem(), result)) {
    out.line(R"(<p class="caution"><b>Note:</b> {}.</p>)", prose(note));
  }
  return out.text();
}

/// The promise under overruns, and the loads under a period.
std::string operation_remarks(const CheckedSchedule& plan, Result result) {
  result.latency = plan.latency();
  result.worst_latency = plan.figures().latency;
  const std::string period = period_text(plan.model(), result);
  const std::string text = join_with(
      {promise_text(plan.model(), result), period.empty() ? "" : "The period is " + period}, ". ");
  return text.empty() ? "" : prose(text) + ".";
}

Slots schedule_slots(const CheckedSchedule& plan, const Result& result,
                     const std::optional<Figures>& heft) {
  return {{"operation", operation_remarks(plan, result)},
          {"figures", figures_section(plan, heft)},
          {"gantt", gantt_section(plan)},
          {"workflow", workflow_section(plan)},
          {"reliability", reliability_section(plan)},
          {"devices", devices_section(plan)}};
}

/// The knee, the best point in each objective, then all the others, ever more finely spread.
std::vector<std::size_t> by_interest(const std::vector<PlottedPoint>& points, std::size_t knee) {
  std::vector<std::size_t> order;
  std::vector<bool> is_listed(points.size());
  const auto list = [&](std::size_t index) {
    if (!is_listed[index]) {
      is_listed[index] = true;
      order.push_back(index);
    }
  };
  list(knee);
  for (int axis = 0; axis < 3; ++axis) {
    const auto cost = [&](const PlottedPoint& point) {
      return front::costs_of(point.figures)[axis];
    };
    list(std::ranges::min_element(points, {}, cost) - points.begin());
  }
  for (std::size_t stride = points.size(); stride > 0; stride /= 2) {
    for (std::size_t index = 0; index < points.size(); index += stride) {
      list(index);
    }
  }
  return order;
}

/// Stores the points' drawings for the page's script, as many as a browser takes with ease.
void store_points(const Model& model, const Front& front, std::size_t knee,
                  const std::optional<Figures>& heft, std::vector<PlottedPoint>& points,
                  Slots& slots) {
  constexpr std::size_t most_bytes = 6'000'000;
  LineStore store;
  std::string& views = slots["views"];
  std::size_t stored = 0;
  for (const std::size_t index : by_interest(points, knee)) {
    points[index].has_schedule = stored < 4 || store.lines().size() + views.size() < most_bytes;
    if (!points[index].has_schedule) {
      continue;
    }
    views += fmt::format(R"({}"{}":{{)", stored++ == 0 ? "" : ",\n", index);
    for (const auto& [name, markup] :
         schedule_slots({model, front.points[index]}, front.points[index], heft)) {
      views += fmt::format(R"("{}":"{}",)", name, store.add(markup));
    }
    views.back() = '}';
  }
  slots["lines"] = store.lines();
  if (stored < points.size()) {
    slots["facts"] +=
        fmt::format(" To stay small, this page holds the schedules of {} of the points.", stored);
  }
}

std::string result_page(const Problem& problem, const Result& result, const std::string& verdict) {
  const Model model(problem);
  Slots slots = heading_slots(model, verdict, result.status, result.reasons);
  if (result.status == Status::infeasible || result.status == Status::unknown) {
    return fill_page(std::move(slots));
  }
  const CheckedSchedule plan(model, result);
  const auto heft = result.method == Method::heft ? std::nullopt : heft_figures(problem, result);
  slots["remarks"] = objective_remarks(plan.model(), result, heft);
  slots.merge(schedule_slots(plan, result, heft));
  return fill_page(std::move(slots));
}

std::string front_page(const Problem& problem, const Front& front, const std::string& verdict) {
  const Model model(problem);
  Slots slots = heading_slots(model, verdict, front.status, front.reasons);
  if (front.points.empty()) {
    return fill_page(std::move(slots));
  }
  const std::size_t knee = front.knee.value_or(0);
  if (knee >= front.points.size()) {
    throw InputError("the front's knee is not one of its points");
  }
  std::vector<PlottedPoint> points;
  for (const Result& point : front.points) {
    const CheckedSchedule plan(model, point);
    points.push_back({plan.figures(), plan.copy_count() - model.task_count(),
                      points.size() == front.knee, plan.model().overruns() > 0});
  }
  const auto heft = heft_figures(problem, front.points[knee]);
  slots["facts"] += " " + prose(front_guarantee(front));
  slots["remarks"] = heft ? fmt::format(R"(<p class="note">{}</p>)", about_heft) : "";
  store_points(model, front, knee, heft, points, slots);
  slots["front"] = front_section(points, front.objectives, heft) + front_table(points);
  slots["knee"] = std::to_string(knee);
  slots.merge(schedule_slots({model, front.points[knee]}, front.points[knee], heft));
  return fill_page(std::move(slots));
}

} // namespace
} // namespace tercet::page

namespace tercet {

std::string gantt_svg(const Problem& problem, const Result& result) {
  return page::gantt_document(
      {Model(problem), is_stale(problem, result) ? bare_schedule(problem, result) : result});
}

std::string html_report(const Problem& problem, const Result& result) {
  if (is_stale(problem, result)) {
    return page::result_page(problem, bare_schedule(problem, result),
                             stale_verdict(!result.schedule.empty()));
  }
  const bool claims_none = result.status == Status::infeasible || result.status == Status::unknown;
  if (claims_none && !result.schedule.empty()) {
    return page::result_page(problem, without_proof(result),
                             "Feasible: the schedule passes the check.");
  }
  return page::result_page(problem, result, verdict_text(result));
}

std::string html_report(const Problem& problem, const Front& front) {
  return is_stale(problem, front)
             ? page::front_page(problem, bare_schedules(problem, front), stale_verdict(true))
             : page::front_page(problem, front, front_verdict(front));
}

} // namespace tercet
