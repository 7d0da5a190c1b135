#include "deploy/estimates.hpp"

#include "io/text/option_text.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace tercet::deploy {
namespace {

constexpr double noisy_share = 0.25; ///< Of the median, between the least sample and the greatest.
constexpr double trifling_seconds = 0.002;
constexpr double mebibyte = 1 << 20;

double to_digits(double value, int digits) {
  double rounded = 0;
  parse_option(fmt::format("{:.{}e}", value, digits - 1), rounded);
  return rounded;
}

bool is_noisy(const std::vector<double>& samples, double trifle = 0) {
  const auto [least, greatest] = std::ranges::minmax(samples);
  return greatest - least > std::max(trifle, noisy_share * median_of(samples));
}

void warn_of_noise(const Task& task, const Trial& trial, const Options::Listener& warn) {
  const std::string who = fmt::format("task {} on {}", in_quotes(task.id), in_quotes(trial.place));
  if (is_noisy(trial.seconds, trifling_seconds)) {
    const auto [least, greatest] = std::ranges::minmax(trial.seconds);
    warn(fmt::format("{} is too noisy to trust: its time went from {} to {}", who,
                     format_time(least, 3), format_time(greatest, 3)));
  }
  if (is_noisy(trial.outputs)) {
    const auto [least, greatest] = std::ranges::minmax(trial.outputs);
    warn(fmt::format("{} is too noisy to trust: its output went from {} to {}", who,
                     format_size(least, 3), format_size(greatest, 3)));
  }
  if (!trial.watts.empty() && is_noisy(trial.watts)) {
    const auto [least, greatest] = std::ranges::minmax(trial.watts);
    warn(fmt::format("{} is too noisy to trust: the device's power went from {:.3g} W to {:.3g} W",
                     who, least, greatest));
  }
}

void set_power(Task& task, const Trial& trial, const Problem& problem, double watts) {
  if (const auto* single = std::get_if<double>(&task.power)) {
    std::map<std::string, double> table;
    for (const Device& device : problem.devices) {
      table[device.id] = *single;
    }
    task.power = std::move(table);
  }
  std::get<1>(task.power)[trial.place] = to_digits(std::max(0.0, watts), 3);
}

bool agree(const LinkSamples& there, const LinkSamples& back) {
  const auto [slower, faster] = std::minmax({median_of(there.rates), median_of(back.rates)});
  return faster <= 1.1 * slower;
}

void estimate_link(Link& link, const LinkSamples& samples) {
  link.bandwidth = to_digits(8 * median_of(samples.rates), 3) / 8; // Round in bits.
  link.latency = to_digits(median_of(samples.latencies), 2);
}

} // namespace

double median_of(std::vector<double> samples) {
  std::ranges::sort(samples);
  return (samples[samples.size() / 2] + samples[(samples.size() - 1) / 2]) / 2;
}

void estimate_task(Task& task, std::span<const Trial> trials, const Problem& problem,
                   const std::vector<std::optional<double>>& resting_watts,
                   const Options::Listener& warn) {
  std::map<std::string, double> times;
  double overrun = 0;
  task.memory = 0;
  task.output = 0;
  for (const Trial& trial : trials) {
    const double seconds = median_of(trial.seconds);
    times[trial.place] = to_digits(seconds * trial.level.speed, 3);
    overrun = std::max(overrun, std::ranges::max(trial.seconds) / seconds - 1);
    task.memory = std::max(task.memory, std::ceil(trial.memory / mebibyte) * mebibyte);
    task.output = std::max(task.output, std::ranges::max(trial.outputs));
    if (const auto resting = resting_watts[trial.device]; resting && trial.level.power > 0) {
      set_power(task, trial, problem, (median_of(trial.watts) - *resting) / trial.level.power);
    }
    warn_of_noise(task, trial, warn);
  }
  task.time = std::move(times);
  if (trials.front().seconds.size() > 1) {
    task.overrun = std::ceil(100 * overrun) / 100;
  }
}

void estimate_links(std::vector<Link>& links, const std::vector<LinkSamples>& samples,
                    const Options::Listener& warn) {
  const std::vector<Link> stated = links;
  for (std::size_t at = 0; at < links.size(); ++at) {
    Link reverse = stated[at];
    std::swap(reverse.from, reverse.to);
    const std::size_t back = std::ranges::find(stated, reverse) - stated.begin();
    LinkSamples used = samples[at];
    if (back < stated.size() && agree(samples[at], samples[back])) {
      used = {{median_of(used.rates), median_of(samples[back].rates)},
              {median_of(used.latencies), median_of(samples[back].latencies)}};
    }
    estimate_link(links[at], used);
    if (is_noisy(samples[at].rates)) {
      const auto [least, greatest] = std::ranges::minmax(samples[at].rates);
      warn(fmt::format("the link from {} to {} is too noisy to trust: it went from {} to {}",
                       in_quotes(links[at].from), in_quotes(links[at].to), format_bandwidth(least),
                       format_bandwidth(greatest)));
    }
  }
}

} // namespace tercet::deploy
