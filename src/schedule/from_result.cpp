#include "schedule/from_result.hpp"

#include "schedule/deliveries.hpp"

#include <map>
#include <optional>
#include <string_view>
#include <unordered_map>

namespace tercet {
namespace {

class ResultReader {
public:
  ResultReader(const Model& model, const Result& result)
      : model_(model), result_(result), schedule_(model.task_count()) {
    for (int task = 0; task < model.task_count(); ++task) {
      tasks_.emplace(model.task(task).id, task);
    }
  }

  Schedule read() && {
    read_copies();
    const auto is_placed = [](const Assignment& task) { return task.seats.primary != no_core; };
    if (std::ranges::all_of(schedule_.tasks, is_placed)) {
      read_waits();
      if (!model_.media().empty()) {
        read_hops();
      }
    }
    return std::move(schedule_);
  }

private:
  void read_copies() {
    std::map<std::pair<std::string, std::string>, int> seats; // By core and level.
    for (int seat = 0; seat < model_.seat_count(); ++seat) {
      seats[{model_.core_name(seat), model_.level_name(seat)}] = seat;
    }
    for (const ScheduledCopy& row : result_.schedule) {
      const auto task = tasks_.find(row.task);
      const auto seat = seats.find({row.core, row.level});
      if (task != tasks_.end() && seat != seats.end() &&
          model_.can_run(task->second, seat->second)) {
        Assignment& assignment = schedule_[task->second];
        (row.copy == Copy::primary ? assignment.seats.primary : assignment.seats.replica) =
            seat->second;
        assignment.start[static_cast<int>(row.copy)] = row.start;
      }
    }
    for (Assignment& task : schedule_.tasks) {
      if (task.seats.primary == no_core) {
        task = {{task.seats.replica}, {task.start[1]}};
      }
    }
  }

  [[nodiscard]] std::optional<CopyId> find_copy(const std::string& name, Copy copy) const {
    const auto task = tasks_.find(name);
    if (task == tasks_.end() ||
        static_cast<int>(copy) >= schedule_[task->second].seats.copy_count()) {
      return std::nullopt;
    }
    return CopyId{task->second, static_cast<int>(copy)};
  }

  void read_waits() {
    for (const Wait& wait : result_.waits) {
      const auto before = find_copy(wait.after_task, wait.after_copy);
      const auto after = find_copy(wait.task, wait.copy);
      if (before && after) {
        schedule_.waits.push_back({*before, *after});
      }
    }
  }

  /// By the number of a carrier. A shared transfer may be listed with any of its receivers.
  [[nodiscard]] std::vector<const Transfer*> listed_transfers() const {
    std::map<std::pair<int, int>, const Transfer*> by_copies;
    for (const Transfer& transfer : result_.transfers) {
      const auto sender = find_copy(transfer.from_task, transfer.from_copy);
      const auto receiver = find_copy(transfer.to_task, transfer.to_copy);
      if (sender && receiver) {
        by_copies[{sender->number(), receiver->number()}] = &transfer;
      }
    }
    std::vector<const Transfer*> listed(4 * model_.arcs().size());
    for_each_delivery(model_, schedule_, [&](const Delivery& delivery) {
      const auto found = by_copies.find({delivery.sender.number(), delivery.receiver.number()});
      if (found != by_copies.end()) {
        listed[delivery.carrier] = found->second;
      }
    });
    return listed;
  }

  /// A hop that is not listed starts as soon as its data is there.
  void read_hops() {
    const std::vector<const Transfer*> listed = listed_transfers();
    std::vector<double>& starts = schedule_.hop_starts;
    schedule_.first_hop.resize(listed.size());
    for_each_delivery(model_, schedule_, [&](const Delivery& delivery) {
      if (!delivery.is_transfer()) {
        schedule_.first_hop[delivery.number] = schedule_.first_hop[delivery.carrier];
        return;
      }
      schedule_.first_hop[delivery.number] = static_cast<int>(starts.size());
      const Transfer* transfer = listed[delivery.number];
      double arrival = schedule_.finish(model_, delivery.sender);
      std::size_t index = 0;
      model_.routes().for_each_hop(delivery.from, delivery.to, [&](const Hop& hop) {
        const bool is_listed = transfer != nullptr && index < transfer->hops.size();
        starts.push_back(is_listed ? transfer->hops[index++].start : arrival);
        arrival = starts.back() + hop.sending_time(delivery.data) + hop.latency;
      });
    });
  }

  const Model& model_;
  const Result& result_;
  Schedule schedule_;
  std::unordered_map<std::string_view, int> tasks_;
};

} // namespace

Schedule schedule_from(const Model& model, const Result& result) {
  return ResultReader(model, result).read();
}

} // namespace tercet
