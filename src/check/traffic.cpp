#include "check/traffic.hpp"

#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <span>
#include <utility>

namespace tercet::checking {
namespace {

std::pair<int, int> ends_of(const Input& input) {
  return {input.receiver->number(), input.sender->number()};
}

std::string transfer_name(const Transfer& stated) {
  return fmt::format("the transfer from {} to {}", copy_name(stated.from_task, stated.from_copy),
                     copy_name(stated.to_task, stated.to_copy));
}

class TrafficCheck {
public:
  explicit TrafficCheck(Listing& listing) : listing_(listing), model_(listing.model) {}

  Traffic run(const Result& result) {
    for (int task = 0; task < model_.task_count(); ++task) {
      add_inputs(task);
    }
    is_listed_.resize(traffic_.legs.size());
    for (const Transfer& stated : result.transfers) {
      if (!stated.hops.empty()) {
        traffic_.is_timed_by_result = true;
        take_hops(stated);
      }
    }
    for (const Input& input : traffic_.inputs) {
      check_is_listed(input);
      check_arrival(input);
    }
    return std::move(traffic_);
  }

private:
  [[nodiscard]] std::span<Leg> legs_of(const Input& input) {
    return std::span(traffic_.legs).subspan(input.first_leg, input.last_leg - input.first_leg + 1);
  }

  /// Leaves the inputs sorted by their ends.
  void add_inputs(int task) {
    const std::vector<Dependency>& after = model_.task(task).after;
    const auto known = std::ssize(traffic_.inputs);
    for (std::size_t index = 0; index < after.size(); ++index) {
      const int parent = model_.arcs()[model_.arcs_into(task)[index]].parent;
      for (const Listed& sender : listing_.copies[parent]) {
        for (const Listed& receiver : listing_.copies[task]) {
          add_input({&sender, &receiver}, after[index]);
        }
      }
    }
    std::ranges::sort(traffic_.inputs.begin() + known, traffic_.inputs.end(), {}, ends_of);
  }

  void add_input(Input input, const Dependency& dependency) {
    const Listed& sender = *input.sender;
    const Listed& receiver = *input.receiver;
    if (!model_.routes().exists(sender.device, receiver.device)) {
      listing_.report(Rule::precedence,
                      fmt::format("{} on {} has no route to its child {} on {}",
                                  listing_.name(sender), listing_.device_name(sender.device),
                                  listing_.name(receiver), listing_.device_name(receiver.device)));
      return;
    }
    if (sender.device != receiver.device) {
      Input& carrier =
          model_.problem().send_once && !dependency.data
              ? shared_.try_emplace({sender.number(), receiver.device}, input).first->second
              : input;
      if (carrier.first_leg == no_leg) {
        add_legs(carrier, dependency.data.value_or(model_.task(sender.task).output));
      }
      input.first_leg = carrier.first_leg;
      input.last_leg = carrier.last_leg;
    }
    traffic_.inputs.push_back(input);
  }

  void add_legs(Input& input, double data) {
    std::vector<Leg>& legs = traffic_.legs;
    input.first_leg = static_cast<int>(legs.size());
    model_.routes().for_each_hop(input.sender->device, input.receiver->device, [&](const Hop& hop) {
      const bool is_first = std::ssize(legs) == input.first_leg;
      legs.push_back({&hop, input.sender, input.receiver, data,
                      is_first ? input.sender->finish : legs.back().arrival(), is_first});
    });
    input.last_leg = static_cast<int>(legs.size()) - 1;
  }

  [[nodiscard]] const Input* find_input(const Listed& sender, const Listed& receiver) const {
    const std::pair ends{receiver.number(), sender.number()};
    const auto found = std::ranges::lower_bound(traffic_.inputs, ends, {}, ends_of);
    return found != traffic_.inputs.end() && ends_of(*found) == ends ? &*found : nullptr;
  }

  void take_hops(const Transfer& stated) {
    const Listed* sender = listing_.find(stated.from_task, stated.from_copy);
    const Listed* receiver = listing_.find(stated.to_task, stated.to_copy);
    const bool has_ends = sender != nullptr && receiver != nullptr;
    if (!has_ends && !all_copies_are_listed_) {
      return; // The missing copy has been reported.
    }
    const Input* input = has_ends ? find_input(*sender, *receiver) : nullptr;
    if (input == nullptr || input->first_leg == no_leg) {
      listing_.report(Rule::route,
                      transfer_name(stated) + " is listed, but the schedule has no such transfer");
    } else if (is_listed_[input->first_leg]) {
      listing_.report(Rule::route, transfer_name(stated) + " is listed more than once" +
                                       (shared_.empty() ? "" : ", or shares one that is listed"));
    } else {
      is_listed_[input->first_leg] = true;
      if (check_route(stated, *input)) {
        take_times(stated, *input);
      }
    }
  }

  bool check_route(const Transfer& stated, const Input& input) {
    const auto is_on = [&](const TransferHop& hop, const Leg& leg) {
      return hop.from == model_.device(leg.link->from).id &&
             hop.to == model_.device(leg.link->to).id;
    };
    if (std::ranges::equal(stated.hops, legs_of(input), is_on)) {
      return true;
    }
    std::string route = "from " + listing_.device_name(input.sender->device);
    for (const Leg& leg : legs_of(input)) {
      route += " to " + listing_.device_name(leg.link->to);
    }
    listing_.report(Rule::route, fmt::format("the hops of {} are not those of its route, {}",
                                             transfer_name(stated), route));
    return false;
  }

  void take_times(const Transfer& stated, const Input& input) {
    double ready = input.sender->finish;
    auto hop = stated.hops.begin();
    for (Leg& leg : legs_of(input)) {
      const auto report = [&](const std::string& fault) {
        listing_.report(Rule::route, fmt::format("{} {}", leg.name(listing_), fault));
      };
      leg.start = std::isfinite(hop->start) ? hop->start : ready;
      if (!std::isfinite(hop->start)) {
        report("has no finite start");
      } else if (!is_same_finish(hop->finish, leg.start, leg.arrival())) {
        report(fmt::format("takes {} to arrive, but is listed from {} to {}",
                           format_time(leg.length() + leg.link->latency, digits),
                           format_time(hop->start, digits), format_time(hop->finish, digits)));
      }
      if (is_before(leg.start, ready)) {
        report(fmt::format("starts at {}, before {} at {}", time_beside(leg.start, ready),
                           leg.is_first ? "its sender ends" : "the hop before it arrives",
                           time_beside(ready, leg.start)));
        leg.start = ready;
      }
      ready = leg.arrival();
      ++hop;
    }
  }

  /// A list that gives some hops on media their turns must give all of them theirs.
  void check_is_listed(const Input& input) {
    if (!traffic_.is_timed_by_result || input.first_leg == no_leg || is_listed_[input.first_leg]) {
      return;
    }
    is_listed_[input.first_leg] = true;
    for (const Leg& leg : legs_of(input)) {
      if (leg.link->medium != no_medium && leg.length() > 0) {
        listing_.report(Rule::route,
                        fmt::format("{} uses medium {}, but is not listed", leg.name(listing_),
                                    in_quotes(model_.media()[leg.link->medium])));
        return;
      }
    }
  }

  void check_arrival(const Input& input) {
    const double start = input.receiver->start;
    const double arrival =
        input.last_leg == no_leg ? input.sender->finish : traffic_.legs[input.last_leg].arrival();
    if (is_before(start, arrival)) {
      listing_.report(Rule::precedence,
                      fmt::format("{} starts at {}, before the data of {} arrives at {}",
                                  listing_.name(*input.receiver), time_beside(start, arrival),
                                  listing_.name(*input.sender), time_beside(arrival, start)));
    }
  }

  Listing& listing_;
  const Model& model_;
  bool all_copies_are_listed_ = listing_.violations.empty();
  Traffic traffic_;
  std::map<std::pair<int, int>, Input> shared_; ///< By the sender and the device that it sends to.
  std::vector<bool> is_listed_;                 ///< By a transfer's first leg.
};

} // namespace

std::string Leg::name(const Listing& listing) const {
  return fmt::format("the hop from {} to {} with the data of {} for {}",
                     listing.device_name(link->from), listing.device_name(link->to),
                     listing.name(*sender), listing.name(*receiver));
}

Traffic check_traffic(Listing& listing, const Result& result) {
  return TrafficCheck(listing).run(result);
}

} // namespace tercet::checking
