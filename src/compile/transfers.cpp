#include "compile/compiler.hpp"

#include <algorithm>
#include <set>

// Data between copies: a lag where nothing can hold it up, and otherwise a chain of hops too.

namespace tercet::compile {
namespace {

/// The routes between the options of two choices, laid along one row of positions. Short routes are
/// put where their media match those of longer ones, so that few hops can meet on a medium.
class Alignment {
public:
  Alignment(const Routes& routes, const Choice& senders, const Choice& receivers) {
    for (const int from : senders.labels) {
      for (const int to : receivers.labels) {
        if (from != absent && to != absent) {
          Route& route = routes_[{from, to}];
          routes.for_each_hop(from, to, [&](const Hop& hop) { route.hops.push_back(&hop); });
          media_.resize(std::max(media_.size(), route.hops.size()));
        }
      }
    }
    for (std::size_t length = media_.size(); length > 0; --length) {
      for (auto& [ends, route] : routes_) {
        if (route.hops.size() == length) {
          place(route);
        }
      }
    }
  }

  [[nodiscard]] int size() const { return static_cast<int>(media_.size()); }
  [[nodiscard]] int skipped(int from, int to) const {
    const auto route = routes_.find({from, to});
    return route == routes_.end() ? 0 : route->second.skipped;
  }
  /// Null if the route has no hop there.
  [[nodiscard]] const Hop* hop(int from, int to, int position) const {
    const auto found = routes_.find({from, to});
    if (found == routes_.end()) {
      return nullptr;
    }
    const int at = position - found->second.skipped;
    return at >= 0 && at < std::ssize(found->second.hops) ? found->second.hops[at] : nullptr;
  }

private:
  struct Route {
    std::vector<const Hop*> hops;
    int skipped = 0;
  };

  void place(Route& route) {
    int most_matches = -1;
    for (int skipped = 0; skipped + std::ssize(route.hops) <= size(); ++skipped) {
      int matches = 0;
      for (int at = 0; at < std::ssize(route.hops); ++at) {
        matches += media_[skipped + at].contains(route.hops[at]->medium) ? 1 : 0;
      }
      if (matches > most_matches) {
        most_matches = matches;
        route.skipped = skipped;
      }
    }
    for (int at = 0; at < std::ssize(route.hops); ++at) {
      media_[route.skipped + at].insert(route.hops[at]->medium);
    }
  }

  std::map<std::pair<int, int>, Route> routes_;
  std::vector<std::set<int>> media_; ///< By position.
};

} // namespace

void Compiler::add_deliveries(CopyId receiver) {
  for (const int arc : model_.arcs_into(receiver.task)) {
    const int parent = model_.arcs()[arc].parent;
    for (int copy = 0; copy < slot_count(parent); ++copy) {
      add_delivery(arc, {parent, copy}, receiver);
    }
  }
}

void Compiler::add_delivery(int arc, CopyId sender, CopyId receiver) {
  const Routes& routes = model_.routes();
  const double data = model_.arcs()[arc].data;
  const int from = device_choice(sender);
  const int to = device_choice(receiver);
  if (!routes.all_exist()) {
    network_.ban(network_.tabulate(from, to, [&](int a, int b) {
      return a == absent || b == absent || routes.exists(a, b) ? 0 : unlimited;
    }));
  }
  // Even where there are hops, this lag bounds the receiver before they are known.
  lags_into_copy_.push_back({.from = network_.slots[sender.number()].activity,
                             .delay = network_.tabulate(from, to, [&](int a, int b) {
                               return a == absent || b == absent ? 0
                                                                 : routes.transfer_time(a, b, data);
                             })});
  if (data == 0) {
    return;
  }
  const bool is_shared = model_.arcs()[arc].is_sent_once;
  const int destination = is_shared ? lean_on_earlier_shipments(sender, receiver) : to;
  charge_transfer(from, destination, data);
  Shipment shipment;
  if (needs_hops(from, destination, data)) {
    shipment = add_hops({arc, sender, receiver, destination}, data);
    lags_into_copy_.push_back({.from = shipment.last_hop, .delay = shipment.last_delay});
  }
  if (is_shared) {
    shipment.receiver_device = to;
    shipments_[sender.number()].push_back(std::move(shipment));
  }
}

/// The first receiver on a device has the output sent, and the others there wait for that. Returns
/// the choice of where this receiver's own message goes.
int Compiler::lean_on_earlier_shipments(CopyId sender, CopyId receiver) {
  const int own = device_choice(receiver);
  int is_served = no_choice;
  for (const Shipment& earlier : shipments_[sender.number()]) {
    const Table together = network_.tabulate(
        earlier.receiver_device, own, [](int a, int b) { return a == b && a != absent ? 1 : 0; });
    if (together.is_zero()) {
      continue;
    }
    const int shares = network_.derive(together);
    if (earlier.last_hop != absent) {
      lags_into_copy_.push_back({.from = earlier.last_hop,
                                 .delay = earlier.last_delay,
                                 .when = {shares, network_.choices[shares].option_of(1)}});
    }
    is_served = is_served == no_choice
                    ? shares
                    : network_.derive(network_.tabulate(is_served, shares, std::logical_or<>()));
  }
  if (is_served == no_choice) {
    return own;
  }
  return network_.derive(network_.tabulate(
      own, is_served, [](int device, int served) { return served != 0 ? absent : device; }));
}

bool Compiler::needs_hops(int from, int to, double data) const {
  if (model_.media().empty() && model_.overruns() == 0) {
    return false;
  }
  bool may_be_held_up = false;
  for (const int a : network_.choices[from].labels) {
    for (const int b : network_.choices[to].labels) {
      if (a != absent && b != absent) {
        model_.routes().for_each_hop(a, b, [&](const Hop& hop) {
          may_be_held_up =
              may_be_held_up || hop.medium != no_medium ||
              (model_.overruns() > 0 && model_.overrun(hop) * hop.sending_time(data) > 0);
        });
      }
    }
  }
  return may_be_held_up;
}

Compiler::Shipment Compiler::add_hops(Message message, double data) {
  const int from = device_choice(message.sender);
  const int to = message.destination;
  const Alignment routes(model_.routes(), network_.choices[from], network_.choices[to]);
  message.first_hop = static_cast<int>(network_.activities.size());
  message.skipped = network_.tabulate(from, to, [&](int a, int b) { return routes.skipped(a, b); });
  Shipment last{.last_hop = network_.slots[message.sender.number()].activity};
  for (int position = 0; position < routes.size(); ++position) {
    const auto of_hop = [&](double otherwise, auto entry) {
      return network_.tabulate(from, to, [&](int a, int b) {
        const Hop* hop = routes.hop(a, b, position);
        return hop == nullptr ? otherwise : entry(*hop);
      });
    };
    const int activity = static_cast<int>(network_.activities.size());
    network_.activities.push_back(
        {of_hop(0, [&](const Hop& hop) { return hop.sending_time(data); }),
         of_hop(0, [&](const Hop& hop) {
           return hop.sending_time(data) * (1 + model_.overrun(hop));
         })});
    network_.lags.push_back({last.last_hop, activity, last.last_delay});
    last = {.last_hop = activity,
            .last_delay = of_hop(0, [](const Hop& hop) { return hop.latency; })};

    const int choice = network_.derive(of_hop(no_medium, [&](const Hop& hop) {
      return hop.sending_time(data) > 0 ? hop.medium : no_medium;
    }));
    for (int option = 0; option < network_.choices[choice].size(); ++option) {
      if (const int medium = network_.choices[choice].labels[option]; medium != no_medium) {
        use({Kind::medium, medium}, {.site = model_.device_count() + medium}, activity,
            {choice, option}, of_hop(0, [&](const Hop& hop) {
              return hop.medium == medium ? hop.sending_time(data) : 0;
            }));
      }
    }
  }
  network_.messages.push_back(std::move(message));
  return last;
}

} // namespace tercet::compile
