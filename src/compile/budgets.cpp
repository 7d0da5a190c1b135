#include "compile/compiler.hpp"
#include "model/tolerance.hpp"
#include "schedule/ledger.hpp"

// The sums: energy, reliability, the work that must fit in a period, and the objective.

namespace tercet::compile {

/// Tables of transfers are most of a network, so none is made for a sum that cannot matter.
void Compiler::choose_sums() {
  counts_energy_ = objective_.per_joule != 0 || model_.max_energy() != unlimited;
  counts_reliability_ =
      objective_.per_log_reliability != 0 || model_.min_log_reliability() != -unlimited;
  network_.has_spare_replicas = counts_reliability_ || objective_.per_joule < 0;
  std::vector<double> per_byte(model_.device_count()); // The most that a device pays.
  for (const Hop& hop : model_.routes().hops()) {
    per_byte[hop.from] = std::max(per_byte[hop.from], hop.send_energy);
    per_byte[hop.to] = std::max(per_byte[hop.to], hop.receive_energy);
  }
  double data = 0;
  for (const Arc& arc : model_.arcs()) {
    data += arc.data;
  }
  for (int number = 0; number < model_.device_count(); ++number) {
    const Device& device = model_.device(number);
    double most = 4 * data * 2 * per_byte[number]; // Two copies at each end, and it may relay.
    for (int task = 0; task < model_.task_count() && device.energy != unlimited; ++task) {
      double dearest = 0;
      for (int core = model_.first_core(number); core < model_.first_core(number + 1); ++core) {
        for (int level = 0; level < model_.level_count(number); ++level) {
          dearest = std::max(dearest, model_.energy(task, model_.seat_at(core, level)));
        }
      }
      most += 2 * dearest;
    }
    if (device.energy != unlimited && (device.idle_power > 0 || most > device.energy)) {
      network_.lacks_budgets = batteries_ == Batteries::left_out;
      if (!network_.lacks_budgets) {
        device_energy_[number] = {};
      }
    }
  }
}

void Compiler::charge_copy(CopyId id) {
  const auto energy_on = [&](int device) {
    return network_.tabulate(seat_choice(id), [&](int seat) {
      const bool pays = !is_shadow(seat) && (device == absent || model_.device_of(seat) == device);
      return pays ? model_.energy(id.task, seat) : 0;
    });
  };
  if (counts_energy_) {
    energy_.add(energy_on(absent));
  }
  for (auto& [device, sum] : device_energy_) {
    sum.add(energy_on(device));
  }
}

void Compiler::charge_transfer(int from, int to, double data) {
  if (!counts_energy_ && device_energy_.empty()) {
    return;
  }
  const Table total = network_.tabulate(from, to, [&](int a, int b) {
    return a == absent || b == absent ? 0 : data * model_.routes().joules_per_byte(a, b);
  });
  if (total.is_zero()) {
    return;
  }
  energy_.add(total);
  for (auto& [payer, sum] : device_energy_) {
    sum.add(network_.tabulate(from, to, [&, own = payer](int a, int b) {
      double share = 0;
      if (a != absent && b != absent) {
        tercet::charge_transfer(model_.routes(), a, b, data, [&](int device, double joules) {
          share += device == own ? joules : 0;
        });
      }
      return share;
    }));
  }
}

void Compiler::add_budgets() {
  const auto add = [&](Sum sum, double limit, std::optional<Resource::Name> load_of = {}) {
    if (limit != unlimited && (sum.per_second > 0 || !fits(sum.greatest(), limit))) {
      network_.budgets.push_back({std::move(sum), with_tolerance(limit), load_of});
    }
  };
  const auto with_idle_power = [&](Sum sum, double power) {
    sum.add({.values = {power * model_.idle_time(network_.epoch)}});
    sum.per_second = model_.has_period() ? 0 : power;
    return sum;
  };
  if (model_.max_energy() != unlimited) {
    add(with_idle_power(energy_, model_.idle_power()), model_.max_energy());
  }
  if (model_.min_log_reliability() != -unlimited) {
    add(unreliability_, -model_.min_log_reliability());
  }
  for (const auto& [number, sum] : device_energy_) {
    add(with_idle_power(sum, model_.device(number).idle_power), model_.device(number).energy);
  }
  for (const Resource& resource : network_.resources) {
    if (model_.has_period()) {
      const bool is_exclusive = resource.is_exclusive();
      Sum load;
      for (const Use& use : resource.uses) {
        load.add(network_.time_of(use), is_exclusive ? 1 : use.amount / resource.capacity);
      }
      add(std::move(load), model_.period(), resource.name);
    }
  }

  Sum energy =
      with_idle_power(std::move(energy_), objective_.per_joule < 0 ? 0 : model_.idle_power());
  Sum& objective = network_.objective;
  objective.per_second = objective_.per_second + objective_.per_joule * energy.per_second;
  objective.add({.values = {objective_.per_second * network_.epoch}});
  objective.take(std::move(energy), objective_.per_joule);
  objective.take(std::move(unreliability_), -objective_.per_log_reliability);
}

} // namespace tercet::compile
