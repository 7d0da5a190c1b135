#pragma once

#include <cstdint>
#include <map>
#include <mutex>
#include <string>
#include <string_view>

namespace tercet {

/// What the engines did, as named counts. Safe across threads.
class Statistics {
public:
  /// By engine, and then by name.
  using Counts = std::map<std::string, std::map<std::string, std::int64_t>>;

  void add(std::string_view engine, std::string_view name, std::int64_t count) {
    const std::scoped_lock lock(mutex_);
    counts_[std::string(engine)][std::string(name)] += count;
  }
  [[nodiscard]] Counts counts() const {
    const std::scoped_lock lock(mutex_);
    return counts_;
  }

private:
  mutable std::mutex mutex_;
  Counts counts_;
};

} // namespace tercet
