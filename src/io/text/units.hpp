#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace tercet::io {

enum class Quantity {
  number,
  probability,     ///< May be a percentage.
  time,            ///< Seconds.
  power,           ///< Watts.
  energy,          ///< Joules.
  size,            ///< Bytes.
  bandwidth,       ///< Bytes per second.
  energy_per_byte, ///< Joules per byte.
  rate,            ///< Per second.
  share,           ///< May be a percentage, also one above 100.
  factor,          ///< On a figure that is stated elsewhere: "1.1", "110%", "+10%" or "x1.1".
  period,          ///< Seconds. May be given as a rate, such as "5 Hz".
};

/// Reads "120 ms", "1E-4" or "99.9%" into base units; a bare number is in base units already.
/// Signs and "inf" pass, for the caller to judge. Throws InputError whose place is `place`, such as
/// "--deadline".
double parse_quantity(std::string_view text, Quantity kind, std::string_view place = {});

/// The same without an exception: `fault` is empty, or the cause.
struct Reading {
  double value = 0;
  std::string fault;
  std::string_view unit = {}; ///< As written, within the text.
};
Reading read_quantity(std::string_view text, Quantity kind);

/// Whether it can only be a factor, as "+10%" and "x2" can.
bool is_relative(std::string_view text);

/// The units that a file has used, so that it can be written back in them.
class UnitsInUse {
public:
  void add(Quantity kind, std::string_view symbol);
  [[nodiscard]] bool is_empty() const { return units_.empty(); }
  [[nodiscard]] std::vector<std::string_view> of(Quantity kind) const;

private:
  std::vector<std::pair<Quantity, std::string>> units_;
};

/// Short text that reads back as exactly this value: in one of the units in use if that can be
/// done, else in any that fits.
std::string exact_quantity(double value, Quantity kind, const UnitsInUse& in_use = {});

} // namespace tercet::io
