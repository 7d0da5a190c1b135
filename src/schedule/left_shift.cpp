#include "schedule/left_shift.hpp"

#include "schedule/deliveries.hpp"
#include "schedule/timeline.hpp"

#include <queue>
#include <tuple>

namespace tercet {
namespace {

class LeftShift {
public:
  LeftShift(const Model& model, Schedule& schedule)
      : model_(model), schedule_(schedule), timeline_(model),
        items_(2 * static_cast<std::size_t>(model.task_count())) {
    for_each_copy(schedule, [&](CopyId id) {
      items_[id.number()] = {.given = schedule.start(id),
                             .length = model.time(id.task, schedule.seat(id)),
                             .ready = model.task(id.task).release};
    });
    list_hops();
  }

  void run() {
    for_each_copy(schedule_, [&](CopyId id) {
      if (items_[id.number()].awaited == 0) {
        enqueue(id.number());
      }
    });
    while (!queue_.empty()) {
      const int number = std::get<2>(queue_.top());
      queue_.pop();
      const double arrival = place(number);
      for (int link = items_[number].first_link; link >= 0; link = links_[link].next) {
        Item& next = items_[links_[link].item];
        next.ready = std::max(next.ready, arrival + links_[link].delay);
        if (--next.awaited == 0) {
          enqueue(links_[link].item);
        }
      }
    }
  }

private:
  /// The copies by their numbers, and then the hops in the order of `Schedule::hop_starts`.
  struct Item {
    double given = 0;
    double length = 0;
    double ready = 0;
    const Hop* hop = nullptr;
    int awaited = 0;
    int first_link = -1;
  };
  /// One of a list of the items that wait for another.
  struct Link {
    int item = 0;
    int next = -1;
    double delay = 0;
  };

  void link(int from, int to, double delay) {
    links_.push_back({to, items_[from].first_link, delay});
    items_[from].first_link = static_cast<int>(links_.size()) - 1;
    ++items_[to].awaited;
  }

  void list_hops() {
    if (model_.media().empty()) {
      for_each_delivery(model_, schedule_, [&](const Delivery& delivery) {
        link(delivery.sender.number(), delivery.receiver.number(),
             model_.routes().transfer_time(delivery.from, delivery.to, delivery.data));
      });
      return;
    }
    std::vector<int> first_hop(4 * model_.arcs().size());
    std::vector<int> last_item(first_hop.size());
    for_each_delivery(model_, schedule_, [&](const Delivery& delivery) {
      int last = delivery.sender.number();
      if (delivery.is_transfer()) {
        first_hop[delivery.number] = static_cast<int>(items_.size()) - 2 * model_.task_count();
        for_each_timed_hop(model_, schedule_, delivery, [&](const Hop& hop, double start, double) {
          items_.push_back(
              {.given = start, .length = hop.sending_time(delivery.data), .hop = &hop});
          link(last, static_cast<int>(items_.size()) - 1, 0);
          last = static_cast<int>(items_.size()) - 1;
        });
      }
      last_item[delivery.number] = last;
      first_hop[delivery.number] = first_hop[delivery.carrier];
      link(last_item[delivery.carrier], delivery.receiver.number(), 0);
    });
    schedule_.first_hop = std::move(first_hop);
    schedule_.hop_starts.resize(items_.size() - 2 * schedule_.tasks.size());
  }

  void enqueue(int number) {
    queue_.emplace(items_[number].given, items_[number].given + items_[number].length, number);
  }

  /// Returns when the item's data is there.
  double place(int number) {
    const Item& item = items_[number];
    if (item.hop != nullptr) {
      const double start = timeline_.earliest_start(*item.hop, item.ready, item.length);
      timeline_.book(*item.hop, start, item.length);
      schedule_.hop_starts[number - 2 * model_.task_count()] = start;
      return start + item.length + item.hop->latency;
    }
    const CopyId id = CopyId::numbered(number);
    const double start =
        timeline_.earliest_start(id.task, schedule_.seat(id), item.ready, item.length);
    timeline_.book(id.task, schedule_.seat(id), start, item.length);
    schedule_[id.task].start[id.copy] = start;
    return start + item.length;
  }

  using Entry = std::tuple<double, double, int>; // An item's given start and finish, and number.

  const Model& model_;
  Schedule& schedule_;
  Timeline timeline_;
  std::vector<Item> items_;
  std::vector<Link> links_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
};

} // namespace

Schedule left_shifted(const Model& model, Schedule schedule) {
  LeftShift(model, schedule).run();
  return schedule;
}

} // namespace tercet
