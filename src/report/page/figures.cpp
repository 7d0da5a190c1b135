#include "model/tolerance.hpp"
#include "model/wording.hpp"
#include "report/page/markup.hpp"
#include "report/page/sections.hpp"

#include <cmath>

namespace tercet::page {
namespace {

/// A figure of which less is better, and the words for it.
struct Card {
  std::string_view name;
  std::string_view less;
  std::string_view more;
  std::string (*format)(double, int);
  int digits;
};

std::string comparison(const Card& card, double own, double heft) {
  if (std::abs(own - heft) <= 1e-6 * heft) {
    return "the same as";
  }
  if (own < heft) {
    return fmt::format(R"(<b class="better">{} {}</b> than)",
                       escaped(format_percent(1 - own / heft)), card.less);
  }
  return heft > 0
             ? fmt::format("<b>{} {}</b> than", escaped(format_percent(own / heft - 1)), card.more)
             : fmt::format("{} than", card.more);
}

void draw_card(Markup& out, const Card& card, double own, std::optional<double> heft,
               const std::vector<std::string>& remarks) {
  out.line("<div><h2>{}</h2>", card.name);
  out.line(R"(<p class="value">{}</p>)", card.format(own, card.digits));
  if (const std::string remark = join_with(remarks, "; "); !remark.empty()) {
    out.line("<p>{}</p>", prose(remark));
  }
  if (heft) {
    out.line(R"(<p>{} HEFT’s <span class="whole">{}</span></p>)", comparison(card, own, *heft),
             card.format(*heft, card.digits));
  }
  out.add("</div>");
}

} // namespace

std::string figures_section(const CheckedSchedule& plan, const std::optional<Figures>& heft) {
  const Model& model = plan.model();
  const Figures& own = plan.figures();
  const auto failure = [](double log_reliability) { return -std::expm1(log_reliability); };
  const auto limit = [](double value, const std::string& text) {
    return std::isfinite(value) ? text : "";
  };
  Markup out;
  const bool may_be_late = model.overruns() > 0;
  draw_card(
      out, {may_be_late ? "Latency, at worst" : "Latency", "shorter", "longer", format_time, 4},
      own.latency, heft ? std::optional(heft->latency) : std::nullopt,
      {may_be_late ? format_time(plan.latency()) +
                         (fits(plan.latency(), own.latency) ? " if nothing is late" : " as listed")
                   : "",
       limit(model.deadline(), "deadline " + format_time(model.deadline()))});
  draw_card(out, {"Energy", "less", "more", format_energy, 4}, own.energy,
            heft ? std::optional(heft->energy) : std::nullopt,
            {own.idle_energy > 0 ? format_energy(own.idle_energy) + " of it idle" : "",
             model.has_period() ? "mean power " + format_power(own.energy / model.period()) : "",
             limit(model.max_energy(),
                   "at most " + format_energy_like(model.max_energy(), model.max_energy()))});
  draw_card(out, {"Reliability", "fewer failures", "more failures", format_reliability, 3},
            failure(own.log_reliability),
            heft ? std::optional(failure(heft->log_reliability)) : std::nullopt,
            {format_failure_rate(failure(own.log_reliability)),
             limit(model.min_log_reliability(),
                   "at least " + format_reliability(failure(model.min_log_reliability())))});
  return out.text();
}

} // namespace tercet::page
