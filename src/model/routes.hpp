#pragma once

#include <cstddef>
#include <vector>

namespace tercet {

inline constexpr int no_medium = -1;

/// A directed link between devices by number.
struct Hop {
  int from = 0;
  int to = 0;
  double seconds_per_byte = 0;
  double send_energy = 0;
  double receive_energy = 0;
  double latency = 0;
  int medium = no_medium;
  double overrun = 0; ///< As the link states it; `Model::overrun` is the share that holds.

  /// How long the hop occupies its medium. The data arrives `latency` after that.
  [[nodiscard]] double sending_time(double data) const { return data * seconds_per_byte; }
  bool operator==(const Hop&) const = default;
};

/// The way that data takes between each two devices: their direct link if they have one, else the
/// fastest path for 1 MB, with ties going to fewer hops and then to earlier devices.
class Routes {
public:
  Routes() = default;
  Routes(int device_count, std::vector<Hop> hops);

  /// A device always reaches itself, at no cost.
  [[nodiscard]] bool exists(int from, int to) const { return from == to || at(from, to).last >= 0; }
  [[nodiscard]] bool all_exist() const { return all_exist_; }

  /// Whether all pairs of devices have a route, and a transfer takes as long on each.
  [[nodiscard]] bool are_uniform() const { return are_uniform_; }
  [[nodiscard]] const std::vector<Hop>& hops() const { return hops_; }

  /// From the start of a transfer to its arrival, if no hop waits. This and the next two are 0
  /// where there is no route.
  [[nodiscard]] double transfer_time(int from, int to, double data) const {
    return data * at(from, to).seconds + at(from, to).latency;
  }
  [[nodiscard]] double seconds_per_byte(int from, int to) const { return at(from, to).seconds; }
  [[nodiscard]] double joules_per_byte(int from, int to) const { return at(from, to).joules; }

  /// Visits the hops of a route from the first to the last.
  template <class Visit> void for_each_hop(int from, int to, Visit visit) const {
    if (const int last = at(from, to).last; last >= 0) {
      visit_up_to(from, hops_[last], visit);
    }
  }

  /// The devices from the sender to the receiver.
  [[nodiscard]] std::vector<int> devices_on(int from, int to) const;

private:
  struct Route {
    int last = -1;         ///< The route's last hop.
    int fastest_last = -1; ///< The last hop of the fastest path, which longer routes extend.
    double seconds = 0;
    double joules = 0;
    double latency = 0;
  };

  // NOLINTNEXTLINE(misc-no-recursion): as deep as a route is long.
  template <class Visit> void visit_up_to(int source, const Hop& last, Visit& visit) const {
    if (last.from != source) {
      visit_up_to(source, hops_[at(source, last.from).fastest_last], visit);
    }
    visit(last);
  }

  [[nodiscard]] const Route& at(int from, int to) const { return routes_[index(from, to)]; }
  [[nodiscard]] std::size_t index(int from, int to) const {
    return static_cast<std::size_t>(from) * device_count_ + to;
  }
  void find_relays(int source, const std::vector<std::vector<int>>& hops_from);
  [[nodiscard]] bool has_earlier_path(int source, int a, int b) const;

  int device_count_ = 0;
  bool all_exist_ = true;
  bool are_uniform_ = true;
  std::vector<Hop> hops_;
  std::vector<Route> routes_;
};

} // namespace tercet
