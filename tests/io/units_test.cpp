#include "io/text/units.hpp"

#include <tercet/error.hpp>

#include <gtest/gtest.h>

#include <cmath>

namespace tercet::io {
namespace {

struct Spelt {
  const char* text;
  Quantity kind;
  double value;
};

TEST(Units, ReadToTheLastBit) {
  using enum Quantity;
  const std::vector<Spelt> cases{
      {"12ms", time, 0.012},
      {" 12\u00a0ms ", time, 0.012},
      {"0.07 ms", time, 7e-5},
      {"5 µs", time, 5e-6},
      {"5 μs", time, 5e-6},
      {"5 us", time, 5e-6},
      {"12 MS", time, 0.012},
      {"2 minutes", time, 120},
      {"90 d", time, 7776000},
      {"1E-4", time, 1e-4},
      {"+.5", time, 0.5},
      {"1,5 s", time, 1.5},
      {"0,125", time, 0.125},
      {"1,234E+01", time, 12.34},
      {"1.500", time, 1.5},
      {"1,234.5", time, 1234.5},
      {"1.234,5", time, 1234.5},
      {"1 234 567", size, 1234567},
      {"1_000", size, 1000},
      {"\u22123", number, -3},
      {"3 MiB", size, 3145728},
      {"3 MB", size, 3e6},
      {"2 KB", size, 2000},
      {"16 kbit", size, 2000},
      {"1 Kibit", size, 128},
      {"10 Mbit/s", bandwidth, 1.25e6},
      {"10 Mbps", bandwidth, 1.25e6},
      {"10 MBps", bandwidth, 1e7},
      {"1 Wh", energy, 3600},
      {"2 kWh", energy, 7.2e6},
      {"2 mJ", energy, 0.002},
      {"2 MJ", energy, 2e6},
      {"500 mW", power, 0.5},
      {"1 uJ/bit", energy_per_byte, 8e-6},
      {"5 nJ/B", energy_per_byte, 5e-9},
      {"99.99%", probability, 0.9999},
      {"36/h", rate, 0.01},
      {"36 1/h", rate, 0.01},
      {"36 per hour", rate, 0.01},
      {"512Mi", size, 512 * 0x1p20},
      {"2Gi", size, 0x1p31},
      {"33 ms/frame", time, 0.033},
      {"33 ms per inference", time, 0.033},
      {"150 kB / image", size, 150e3},
      {"4 images/s", period, 0.25},
      {"+10%", factor, 1.1},
      {"-10 %", factor, 0.9},
      {"x2", factor, 2},
      {"1.5\u00d7", factor, 1.5},
      {"+10%", share, 0.1},
  };
  for (const Spelt& spelt : cases) {
    EXPECT_EQ(parse_quantity(spelt.text, spelt.kind), spelt.value) << spelt.text;
  }
}

TEST(Units, RefusalsNameTheCause) {
  using enum Quantity;
  const std::vector<std::tuple<const char*, Quantity, const char*>> cases{
      {"1,500", time, "write 1.50 or 1500"},
      {"3 mb", size, "B for bytes"},
      {"3 Mb/s", bandwidth, "ambiguous"},
      {"3 MW", power, "mW for milliwatts"},
      {"3 MiB", time, "is a size; expected a time"},
      {"3 MB", bandwidth, "expected a bandwidth"},
      {"50%", time, "is a probability"},
      {"3 m", time, "unknown unit 'm'"},
      {"0x10", size, "unknown unit"},
      {"1 2", time, "not a number"},
      {"1.2.3", time, "not a number"},
      {"nan", time, "not a number"},
      {"1e999", time, "too large"},
      {"", time, "empty"},
      {"5000 mAh", energy, "at 3.7 V, write 18.5 Wh"},
      {"2Ah @ 3.7 V", energy, "write 7.4 Wh"},
      {"500 mA", power, "at 5 V, write 2.5 W"},
      {"5 mJ/inference", power, "write 0.05 W"},
      {"1.5 GHz", factor, "if that is 1 GHz, write 1.5"},
      {"240 MHz", factor, "write 0.24"},
      {"4 TOPS", factor, "a speed is relative"},
      {"20 Mcycles", time, "write 0.02 s"},
      {"25 fps", time, "its inverse, 40 ms"},
      {"1000 h", rate, "write 0.001/h"},
      {"512M", size, "write 512 MB or 512 MiB"},
      {"1G", bandwidth, "write 1 Gbit/s or 1 GB/s"},
      {"9600 baud", bandwidth, "write 960 B/s"},
      {"500m", number, "counts cores: 0.5"},
      {"5 ms/token", time, "unknown unit"},
      {"0.01/run", rate, "unknown unit"},
      {"x2", time, "not a number"},
  };
  for (const auto& [text, kind, cause] : cases) {
    EXPECT_NE(read_quantity(text, kind).fault.find(cause), std::string::npos) << text;
    EXPECT_THROW(parse_quantity(text, kind), InputError);
  }
}

TEST(Units, WrittenAmountsAreReadableAndExact) {
  EXPECT_EQ(exact_quantity(0.26, Quantity::time), "260 ms");
  EXPECT_EQ(exact_quantity(6.352, Quantity::time), "6.352 s");
  EXPECT_EQ(exact_quantity(512 * 0x1p20, Quantity::size), "512 MiB");
  EXPECT_EQ(exact_quantity(1.25e6, Quantity::bandwidth), "10 Mbit/s");
  EXPECT_EQ(exact_quantity(4e9, Quantity::size), "4 GB");
  EXPECT_EQ(exact_quantity(37 * 3600, Quantity::energy), "37 Wh");
  EXPECT_EQ(exact_quantity(0.01 / 3600, Quantity::rate), "0.01/h");
  EXPECT_EQ(exact_quantity(7e-4, Quantity::rate), "0.0007");
  EXPECT_EQ(exact_quantity(1.0 / 30, Quantity::period), "30 fps");
  for (int step = -200; step <= 200; ++step) {
    for (int number = 0; number <= static_cast<int>(Quantity::period); ++number) {
      const auto kind = static_cast<Quantity>(number);
      const double value = std::pow(1.25, step);
      ASSERT_EQ(parse_quantity(exact_quantity(value, kind), kind), value);
    }
  }
}

} // namespace
} // namespace tercet::io
