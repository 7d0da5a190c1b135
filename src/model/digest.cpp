#include "model/digest.hpp"

#include "model/objective.hpp"

#include <array>
#include <charconv>
#include <cstdint>
#include <string_view>

#include <fmt/core.h>

// Nothing that is fed to a digest here may ever change. A field is fed, under its own tag, only if
// it differs from its default, so that a new field leaves the digests of older problems alone.

namespace tercet {
namespace {

/// FNV-1a over tagged fields.
class Digest {
public:
  /// With SplitMix64's last step, so that sums of digests do not cancel.
  [[nodiscard]] std::uint64_t value() const {
    std::uint64_t mixed = (state_ ^ (state_ >> 30U)) * 0xbf58476d1ce4e5b9;
    mixed = (mixed ^ (mixed >> 27U)) * 0x94d049bb133111eb;
    return mixed ^ (mixed >> 31U);
  }

  Digest& text(std::string_view tag, std::string_view text) {
    if (!text.empty()) {
      feed(tag);
      feed(text);
    }
    return *this;
  }

  Digest& whole(std::string_view tag, std::uint64_t number) {
    if (number != 0) {
      feed(tag);
      feed(number);
    }
    return *this;
  }

  /// To twelve digits, since one amount in two units can differ in its last bits.
  Digest& amount(std::string_view tag, std::optional<double> value, int digits = 12) {
    if (!value) {
      return *this;
    }
    std::array<char, 32> buffer{};
    const char* const end =
        std::to_chars(buffer.data(), buffer.data() + buffer.size(), *value == 0 ? 0 : *value,
                      std::chars_format::scientific, digits - 1)
            .ptr;
    return text(tag, {buffer.data(), end});
  }

  Digest& unless(double usual, std::string_view tag, double value) {
    return value == usual ? *this : amount(tag, value);
  }

  /// Every digit of a reliability counts, since what matters is its distance from 1.
  Digest& reliability(double value) {
    return value == 0 ? *this : amount("min_reliability", value, 17);
  }

  /// Items whose order has no effect.
  template <class Items, class Function>
  Digest& set(std::string_view tag, const Items& items, Function describe) {
    std::uint64_t sum = 0;
    for (const auto& item : items) {
      sum += describe(item).value();
    }
    return whole(tag, sum);
  }

private:
  void feed_byte(std::uint64_t byte) { state_ = (state_ ^ (byte & 0xffU)) * 0x100000001b3; }

  void feed(std::uint64_t number) {
    for (unsigned shift = 0; shift < 64; shift += 8) {
      feed_byte(number >> shift);
    }
  }

  void feed(std::string_view bytes) {
    feed(bytes.size());
    for (const char byte : bytes) {
      feed_byte(static_cast<unsigned char>(byte));
    }
  }

  std::uint64_t state_ = 0xcbf29ce484222325;
};

Digest name_digest(const std::string& name) { return Digest().text("id", name); }

Digest level_digest(const Level& level) {
  return name_digest(level.id)
      .unless(1, "speed", level.speed)
      .unless(1, "power", level.power)
      .unless(1, "failure_rate", level.failure_rate);
}

Digest device_digest(const Device& device) {
  Digest digest = name_digest(device.id);
  for (const Core& core : device.cores) {
    digest.amount("core", core.failure_rate).text("group", core.group);
  }
  return digest.set("capabilities", device.capabilities, name_digest)
      .unless(unlimited, "memory", device.memory)
      .unless(unlimited, "storage", device.storage)
      .unless(unlimited, "energy", device.energy)
      .unless(1, "speed", device.speed)
      .unless(0, "idle_power", device.idle_power)
      .set("levels", device.levels, level_digest)
      .whole("fixed_level", device.fixed_level ? 1 : 0);
}

Digest link_digest(const Link& link) {
  return Digest()
      .text("from", link.from)
      .text("to", link.to)
      .amount("bandwidth", link.bandwidth)
      .unless(0, "send_energy", link.send_energy)
      .unless(0, "receive_energy", link.receive_energy)
      .unless(0, "latency", link.latency)
      .text("medium", link.medium)
      .unless(0, "overrun", link.overrun);
}

Digest per_core_digest(const PerCore& given) {
  if (const auto* single = std::get_if<double>(&given)) {
    return Digest().amount("all", *single);
  }
  return Digest().set("table", std::get<1>(given), [](const auto& entry) {
    return name_digest(entry.first).amount("value", entry.second);
  });
}

Digest task_digest(const Task& task) {
  return name_digest(task.id)
      .set("after", task.after,
           [](const Dependency& arc) { return name_digest(arc.task).amount("data", arc.data); })
      .text("needs", task.needs)
      .whole("time", per_core_digest(task.time).value())
      .whole("power", per_core_digest(task.power).value())
      .unless(0, "memory", task.memory)
      .unless(0, "storage", task.storage)
      .unless(0, "output", task.output)
      .reliability(task.min_reliability)
      .unless(0, "release", task.release)
      .unless(unlimited, "deadline", task.deadline.value_or(unlimited))
      .set("only_on", task.only_on, name_digest)
      .unless(0, "overrun", task.overrun);
}

Digest limits_digest(const Problem& problem) {
  const Limits& limits = problem.limits;
  return Digest()
      .unless(unlimited, "deadline", limits.deadline.value_or(unlimited))
      .amount("critical_path_factor", limits.deadline ? std::nullopt : problem.critical_path_factor)
      .unless(unlimited, "max_energy", limits.max_energy.value_or(unlimited))
      .reliability(limits.min_reliability.value_or(0))
      .unless(unlimited, "period", limits.period.value_or(unlimited))
      .whole("overruns", limits.overruns.value_or(0))
      .unless(0, "overrun", limits.overrun.value_or(0));
}

Digest objective_digest(const Problem& problem) {
  Digest digest;
  if (const std::optional<Rates>& rates = problem.rates) {
    return digest.amount("latency_rate", rates->latency)
        .amount("energy_rate", rates->energy)
        .amount("failure_rate", rates->failure);
  }
  const auto add = [&](std::string_view tag, double weight, const std::optional<Range>& range) {
    digest.unless(0, tag, weight);
    if (range) {
      digest.amount("low", range->low).amount("high", range->high);
    }
    digest.text("end", tag);
  };
  const Weights weights = normalized(problem.weights);
  add("latency", weights.latency, problem.ranges.latency);
  add("energy", weights.energy, problem.ranges.energy);
  add("reliability", weights.reliability, problem.ranges.log_reliability);
  return digest;
}

} // namespace

std::string digest_of(const Problem& problem) {
  Digest digest;
  for (const Device& device : problem.devices) { // Their order breaks ties between routes.
    digest.whole("device", device_digest(device).value());
  }
  digest.set("links", problem.links, link_digest)
      .set("tasks", problem.tasks, task_digest)
      .whole("send_once", problem.send_once ? 1 : 0)
      .whole("limits", limits_digest(problem).value())
      .whole("objective", objective_digest(problem).value());
  return fmt::format("{:016x}", digest.value());
}

bool is_stale(const Problem& problem, const Result& result) {
  return !result.problem_digest.empty() && result.problem_digest != digest_of(problem);
}

} // namespace tercet
