#pragma once

#include <tercet/problem.hpp>

#include <string>
#include <unordered_map>
#include <vector>

namespace tercet {

/// The cores that the name of a device, a group or a core stands for. The names must be valid.
class CoreNames {
public:
  explicit CoreNames(const std::vector<Device>& devices);

  /// Gives each core its own entry, else its group's, else its device's, else `otherwise`.
  void spread(const PerCore& given, double otherwise, std::vector<double>& by_core) const;
  /// Gives `otherwise` to each core that none of `names` stands for, unless there are no names.
  void keep_only(const std::vector<std::string>& names, double otherwise,
                 std::vector<double>& by_core) const;

private:
  enum class Scope { device, group, core };
  struct Meaning {
    Scope scope = Scope::device;
    std::vector<int> cores;
  };

  std::unordered_map<std::string, Meaning> meanings_;
};

} // namespace tercet
