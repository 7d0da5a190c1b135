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
  const Slot& from = network_.slots[sender.number()];
  const Slot& to = network_.slots[receiver.number()];
  if (!routes.all_exist()) {
    network_.ban(network_.tabulate(
        from.place, to.place, [&](int a, int b) { return routes.exists(a, b) ? 0 : unlimited; }));
  }
  // Even where there are hops, this lag bounds the receiver before they are known.
  Lag& direct = lags_into_copy_.emplace_back(Lag{.from = from.activity});
  if (!routes.are_uniform() || routes.transfer_time(0, model_.device_count() - 1, data) > 0) {
    direct.delay = network_.tabulate(
        from.place, to.place, [&](int a, int b) { return routes.transfer_time(a, b, data); });
  }
  if (data == 0) {
    return;
  }
  const auto& shared = arrivals_[sender.number()];
  if (!shared || !model_.arcs()[arc].is_sent_once) {
    if (Arrival last = send({arc, sender, receiver, from.device, to.device}); last.hop != absent) {
      lags_into_copy_.push_back({.from = last.hop, .delay = std::move(last.delay)});
    }
    return;
  }
  const Choice& devices = network_.choices[to.device];
  for (int option = 0; option < devices.size(); ++option) {
    if (const auto last = shared->find(devices.labels[option]); last != shared->end()) {
      lags_into_copy_.push_back({.from = last->second.hop,
                                 .delay = last->second.delay,
                                 .when = {devices.size() > 1 ? to.device : no_choice, option}});
    }
  }
}

/// An output with several receivers goes once to each device that needs it.
void Compiler::share_output(CopyId sender) {
  Message message{.sender = sender, .origin = device_choice(sender)};
  std::map<int, std::vector<int>> receivers; // By device: the choices that may lead there.
  int count = 0;
  for (const int number : model_.arcs_out_of(sender.task)) {
    const Arc& arc = model_.arcs()[number];
    for (int copy = 0; arc.is_sent_once && arc.data > 0 && copy < slot_count(arc.child); ++copy) {
      message.arc = number;
      ++count;
      for (const int device : network_.choices[device_choice({arc.child, copy})].labels) {
        receivers[device].push_back(device_choice({arc.child, copy}));
      }
    }
  }
  if (count < 2) {
    return;
  }
  receivers.erase(absent);
  std::map<int, Arrival>& arrivals = arrivals_[sender.number()].emplace();
  for (const auto& [device, choices] : receivers) {
    if (network_.choices[message.origin].labels != std::vector{device}) {
      message.destination = add_need(choices, device);
      if (Arrival last = send(message); last.hop != absent) {
        arrivals[device] = std::move(last);
      }
    }
  }
}

/// The choice that is the device if any of the receivers is there, and otherwise `absent`.
int Compiler::add_need(const std::vector<int>& receivers, int device) {
  const auto either = [&](int a, int b) { return a == device || b == device ? device : absent; };
  std::vector<int> rest = receivers; // Joined in pairs, so that a change has few steps to pass.
  if (rest.size() == 1) {
    return network_.derive(network_.tabulate(rest[0], [&](int a) { return either(a, a); }));
  }
  for (std::size_t next = 0; next + 1 < rest.size(); next += 2) {
    rest.push_back(network_.derive(network_.tabulate(rest[next], rest[next + 1], either)));
  }
  const int need = rest.back();
  // These say it again in pairs, for a relaxation that takes the choice to be free.
  for (const int receiver : receivers) {
    network_.ban(network_.tabulate(receiver, need, [&](int own, int needed) {
      return own == device && needed == absent ? unlimited : 0;
    }));
  }
  return need;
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

/// Returns no hop if nothing can hold the message up.
Compiler::Arrival Compiler::send(Message message) {
  const double data = model_.arcs()[message.arc].data;
  const int from = message.origin;
  const int to = message.destination;
  charge_transfer(from, to, data);
  if (!needs_hops(from, to, data)) {
    return {};
  }
  const Alignment routes(model_.routes(), network_.choices[from], network_.choices[to]);
  message.first_hop = static_cast<int>(network_.activities.size());
  message.end_hop = message.first_hop + routes.size();
  message.skipped = network_.tabulate(from, to, [&](int a, int b) { return routes.skipped(a, b); });
  Arrival last{network_.slots[message.sender.number()].activity};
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
    network_.lags.push_back({last.hop, activity, std::move(last.delay)});
    last = {activity, of_hop(0, [](const Hop& hop) { return hop.latency; })};
    const int choice = network_.derive(of_hop(no_medium, [&](const Hop& hop) {
      return hop.sending_time(data) > 0 ? hop.medium : no_medium;
    }));
    for (int option = 0; option < network_.choices[choice].size(); ++option) {
      if (const int medium = network_.choices[choice].labels[option]; medium != no_medium) {
        const Table time = of_hop(unlimited, [&](const Hop& hop) {
          return hop.medium == medium && hop.sending_time(data) > 0 ? hop.sending_time(data)
                                                                    : unlimited;
        });
        use({.site = model_.device_count() + medium, .name = {Kind::medium, medium}},
            {activity, {choice, option}, 1, time.least()});
      }
    }
  }
  network_.messages.push_back(std::move(message));
  return last;
}

} // namespace tercet::compile
