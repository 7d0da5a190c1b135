#include "schedule/ledger.hpp"

#include "schedule/deliveries.hpp"

namespace tercet {

std::vector<double> working_energy(const Model& model, const Schedule& schedule) {
  std::vector<double> energy(model.device_count());
  const auto pay = [&](int device, double joules) { energy[device] += joules; };
  for_each_copy(schedule, [&](CopyId id) {
    pay(model.device_of(schedule.seat(id)), model.energy(id.task, schedule.seat(id)));
  });
  for_each_delivery(model, schedule, [&](const Delivery& delivery) {
    if (delivery.is_transfer()) {
      charge_transfer(model.routes(), delivery.from, delivery.to, delivery.data, pay);
    }
  });
  return energy;
}

} // namespace tercet
