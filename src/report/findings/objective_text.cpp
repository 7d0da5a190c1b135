#include "report/findings/objective_text.hpp"

#include "model/objective.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace tercet {
namespace {

/// An objective that counts, as a cost: reliability is minus its logarithm, which near 1 is the
/// failure probability.
struct Term {
  enum class Kind { latency, energy, reliability };

  Kind kind;
  std::string name;
  double rate; ///< What one second, joule or failure adds to the objective.
  double figure;
  Range range;

  [[nodiscard]] double width_in_figures() const { return (range.high - range.low) / figure; }
};

std::vector<Term> terms_of(const Result& result) {
  std::vector<Term> terms;
  if (!result.latency || !result.energy || !result.log_reliability) {
    return terms;
  }
  const Objective objective = make_objective(result.weights, result.ranges);
  if (objective.per_second > 0) {
    terms.push_back({Term::Kind::latency, "latency", objective.per_second,
                     result.worst_latency.value_or(*result.latency), *result.ranges.latency});
  }
  if (objective.per_joule > 0) {
    terms.push_back(
        {Term::Kind::energy, "energy", objective.per_joule, *result.energy, *result.ranges.energy});
  }
  if (objective.per_log_reliability < 0) {
    const auto [low, high] = *result.ranges.log_reliability;
    terms.push_back({Term::Kind::reliability,
                     "reliability",
                     -objective.per_log_reliability,
                     -*result.log_reliability,
                     {-high, -low}});
  }
  return terms;
}

/// `change` is "more" or "fewer".
std::string amount_text(const Term& term, double amount, std::string_view change) {
  constexpr int digits = 2;
  if (term.kind != Term::Kind::reliability) {
    return term.kind == Term::Kind::latency ? format_time(amount, digits)
                                            : format_energy(amount, digits);
  }
  return amount > 0.1
             ? fmt::format("{:.2g} in log-reliability", amount)
             : fmt::format("1 failure {} in {} runs", change, format_count(1 / amount, digits));
}

/// To two digits. What is proved must not be overstated.
double round_up(double amount) {
  const double step = std::pow(10, std::floor(std::log10(amount)) - 1);
  return step * std::ceil(amount / step - 1e-9);
}
double round_down(double amount) {
  const double step = std::pow(10, std::floor(std::log10(amount)) - 1);
  return step * std::floor(amount / step + 1e-9);
}

std::string gain_text(const Term& term, double amount) {
  if (term.kind == Term::Kind::latency) {
    return fmt::format("is more than {} faster", amount_text(term, round_up(amount), ""));
  }
  if (term.kind == Term::Kind::energy) {
    return fmt::format("saves more than {}", amount_text(term, round_up(amount), ""));
  }
  return "gains more than " +
         amount_text(term, amount > 0.1 ? round_up(amount) : 1 / round_down(1 / amount), "fewer");
}

/// The unit in which the figure is shown, such as 1 ms.
double unit_of(const Term& term) {
  const double thousands = term.figure > 0 ? std::floor(std::log10(term.figure) / 3) : 0;
  return std::pow(1000, std::clamp(thousands, -3.0, term.kind == Term::Kind::latency ? 0.0 : 2.0));
}

} // namespace

bool has_stated_rates(const Problem& problem, const Result& result) {
  // Rates become ranges from 0, and a range of latency is that otherwise only if a problem says so.
  const auto& [latency, energy, log_reliability] = result.ranges;
  const auto is_from_zero = [](const std::optional<Range>& range) {
    return range && range->low == 0;
  };
  return is_from_zero(latency) && is_from_zero(energy) && is_from_zero(log_reliability) &&
         latency->high > 0 && latency != problem.ranges.latency;
}

std::string exchange_rates_text(const Result& result) {
  const std::vector<Term> terms = terms_of(result);
  if (terms.size() < 2) {
    return {};
  }
  const double unit = unit_of(terms.front());
  std::string text = amount_text(terms.front(), unit, "") + " is worth ";
  for (std::size_t other = 1; other < terms.size(); ++other) {
    text += other > 1 ? ", or " : "";
    text += amount_text(terms[other], unit * terms.front().rate / terms[other].rate, "more");
  }
  return text;
}

std::string gap_text(const Result& result) {
  const double gap = result.gap.value_or(0);
  const std::vector<Term> terms = terms_of(result);
  const auto telling =
      std::ranges::find_if(terms, [&](const Term& term) { return gap / term.rate < term.figure; });
  if (!(gap > 0) || telling == terms.end()) {
    return {};
  }
  std::vector<std::string> others;
  for (const Term& term : terms) {
    if (term.kind != telling->kind) {
      others.push_back(term.name);
    }
  }
  const bool is_worst_case = telling->kind == Term::Kind::latency && result.worst_latency;
  return fmt::format("no schedule {}{}{}", gain_text(*telling, gap / telling->rate),
                     is_worst_case ? " at worst" : "",
                     others.empty() ? "" : ", at equal " + join_words(others));
}

std::string wide_range_note(const Result& result) {
  constexpr double wide = 50;               // Doubling the figure then uses 2% of its weight.
  constexpr double wider_than_another = 20; // Ranges that are all as wide cancel out.
  constexpr double room_to_gain = 1.05;
  std::vector<Term> terms = terms_of(result);
  std::erase_if(terms, [](const Term& term) { return !(term.figure > 0); });
  if (terms.empty()) {
    return {};
  }
  const double narrowest = std::ranges::min(terms, {}, &Term::width_in_figures).width_in_figures();
  std::vector<std::string> names;
  std::vector<std::string> widths;
  for (const Term& term : terms) {
    if (term.width_in_figures() > std::max(wide, wider_than_another * narrowest) &&
        term.figure > room_to_gain * term.range.low) {
      names.push_back(term.name);
      widths.push_back(format_count(term.width_in_figures(), 2));
    }
  }
  if (names.empty()) {
    return {};
  }
  return fmt::format("{} {} {} times this schedule's {}. Say what each is worth, as in --rates "
                     "1ms=5mJ=1e-6, or narrow the ranges with --normalize payoff",
                     join_words(names),
                     names.size() == 1 ? "hardly counts: its range is"
                                       : "hardly count: their ranges are",
                     join_words(widths), names.size() == 1 ? "figure" : "figures");
}

} // namespace tercet
