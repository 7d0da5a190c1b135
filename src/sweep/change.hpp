#pragma once

#include "io/text/units.hpp"
#include "sweep/setting.hpp"

#include <tercet/problem.hpp>

#include <string>
#include <vector>

namespace tercet::sweep {

/// A setting of a value within a problem, taken apart. "devices.h1.cores" has the subject "h1" and
/// the field "cores". An id may itself hold dots.
struct Change {
  enum class Part { problem, devices, links, tasks };

  Part part = Part::devices;
  std::string subject;
  std::string field;
  /// The "hub.gpu" of "tasks.detect.time.hub.gpu", the "gpu" of "devices.hub.cores.gpu", or the
  /// "eco" of "devices.hub.levels.eco.speed"; else empty.
  std::string entry;
  bool is_of_level = false;
  std::string value;

  /// Throws InputError if the key has no such form, or an unknown field.
  explicit Change(const Setting& setting);

  /// Whether it concerns the device or task with this id.
  [[nodiscard]] bool names(const std::string& id) const { return subject == id || subject == "*"; }
  [[nodiscard]] bool names(const Link& link) const;

  // Each throws InputError for a bad value.
  void make(Device& device, std::vector<Task>& tasks) const;
  void make(Link& link) const;
  void make(Task& task) const;

  [[nodiscard]] io::Quantity quantity() const;
  /// Whether the value is a factor on the stated amount, as "80%", "+10%" and "x2" are.
  [[nodiscard]] bool scales() const;
  /// Replaces or scales it.
  void set(double& amount) const;
};

/// What the values of a valid key are; a plain number if they are no amounts.
io::Quantity quantity_of(const std::string& key);

} // namespace tercet::sweep
