#include "compile/compiler.hpp"
#include "model/tolerance.hpp"
#include "schedule/ledger.hpp"

// The sums: energy, reliability, the work that must fit in a period, and the objective.

namespace tercet::compile {

void Compiler::charge_copy(CopyId id) {
  const auto energy_on = [&](int device) {
    return network_.tabulate(seat_choice(id), [&](int seat) {
      const bool pays = seat != absent && (device == absent || model_.device_of(seat) == device);
      return pays ? model_.energy(id.task, seat) : 0;
    });
  };
  energy_.add(energy_on(absent));
  for (auto& [device, sum] : device_energy_) {
    sum.add(energy_on(device));
  }
}

void Compiler::charge_transfer(int from, int to, double data) {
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

void Compiler::charge_reliability(int task) {
  const auto loss = [&](int first, int second) {
    return first == absent ? 0 : -model_.log_reliability(task, first, second);
  };
  static_assert(absent == no_core);
  if (slot_count(task) == 1) {
    unreliability_.add(
        network_.tabulate(seat_choice({task, 0}), [&](int seat) { return loss(seat, no_core); }));
    return;
  }
  unreliability_.add(
      network_.tabulate(seat_choice({task, 0}), seat_choice({task, 1}), [&](int a, int b) {
        return may_pair(task, a, b) ? loss(a, b) : unlimited;
      }));
}

void Compiler::add_budgets() {
  const auto add = [&](Sum sum, double limit) {
    if (limit != unlimited && (sum.per_second > 0 || !fits(sum.greatest(), limit))) {
      network_.budgets.push_back({std::move(sum), with_tolerance(limit)});
    }
  };
  const auto with_idle_power = [&](Sum sum, double power) {
    if (model_.has_period()) {
      sum.add({.values = {power * model_.period()}});
    } else {
      sum.per_second = power;
    }
    return sum;
  };
  const Sum total = with_idle_power(energy_, model_.idle_power());
  add(total, model_.max_energy());
  add(unreliability_, -model_.min_log_reliability());
  for (const auto& [number, sum] : device_energy_) {
    add(with_idle_power(sum, model_.device(number).idle_power), model_.device(number).energy);
  }
  for (const Resource& resource : network_.resources) {
    if (model_.has_period()) {
      const bool is_exclusive = resource.is_exclusive();
      Sum load;
      for (const Use& use : resource.uses) {
        load.add(use.time, is_exclusive ? 1 : use.amount / resource.capacity);
      }
      add(std::move(load), model_.period());
    }
  }

  const Sum& counted = objective_.per_joule < 0 ? energy_ : total;
  network_.objective.per_second = objective_.per_second + objective_.per_joule * counted.per_second;
  for (const Table& term : counted.terms) {
    network_.objective.add(term, objective_.per_joule);
  }
  for (const Table& term : unreliability_.terms) {
    network_.objective.add(term, -objective_.per_log_reliability);
  }
}

} // namespace tercet::compile
