#include "model/wording.hpp"

#include <gtest/gtest.h>

namespace tercet {
namespace {

TEST(Wording, ChoosesUnitsAndKeepsTheNines) {
  EXPECT_EQ(format_time(0.26), "260 ms");
  EXPECT_EQ(format_time(0), "0 s");
  EXPECT_EQ(format_energy(1234.4), "1.234 kJ");
  EXPECT_EQ(format_size(300 * 0x1p20), "300 MiB");
  EXPECT_EQ(format_reliability(9e-5), "0.99991");
  EXPECT_EQ(format_reliability(2e-24), "1 - 2e-24");
}

TEST(Wording, RoundsBeforeItChoosesTheUnit) {
  EXPECT_EQ(format_time(0.125 - 0.124000000001), "1 ms");
  EXPECT_EQ(format_time(0.99996), "1 s");
  EXPECT_EQ(format_time(0.9999), "999.9 ms");
  EXPECT_EQ(format_time(0.99996, 10), "999.96 ms");
  EXPECT_EQ(format_time(0.9996, 2), "1 s");
  EXPECT_EQ(format_energy(-999.99), "-1 kJ");
  EXPECT_EQ(format_size(0x1p30 - 1), "1 GiB");
}

TEST(Wording, GivesAStatedAmountBackAsItWasTyped) {
  const auto energy = [](double joules) { return format_energy_like(joules, joules); };
  EXPECT_EQ(energy(37 * 3600), "37 Wh");
  EXPECT_EQ(energy(25 * 3600), "25 Wh");
  EXPECT_EQ(energy(11.1 * 3600), "11.1 Wh");
  EXPECT_EQ(energy(0.74 * 3600), "740 mWh");
  EXPECT_EQ(energy(18), "18 J");
  EXPECT_EQ(energy(5000), "5 kJ");
  EXPECT_EQ(format_size(4e9), "4 GB");
  EXPECT_EQ(format_size(150e3), "150 kB");
  EXPECT_EQ(format_size(1.5 * 0x1p30), "1.5 GiB");
  EXPECT_EQ(format_size_like(0x1p20, 4e9), "1.049 MB");
  EXPECT_EQ(format_size_like(1e6, 0x1p30), "976.6 KiB");
}

TEST(Wording, ReadsAProbabilityAsARate) {
  EXPECT_EQ(format_failure_rate(1.39e-9), "1 run in 720 million fails");
  EXPECT_EQ(format_failure_rate(3.29e-4), "1 run in 3,000 fails");
  EXPECT_EQ(format_failure_rate(1.002e-6), "1 run in 1 million fails");
  EXPECT_EQ(format_failure_rate(0.25), "25% of runs fail");
  EXPECT_EQ(format_failure_rate(0), "no run fails");
}

TEST(Wording, KeepsControlCharactersOffTheTerminal) {
  EXPECT_EQ(printable("a\x1b[0m\xc2\x9bé"), R"(a\x1b[0m\x9bé)");
}

TEST(Wording, SpellsWhatReordersTextOrCannotBeSeen) {
  EXPECT_EQ(printable("a\u202eb\u202c\u2067\u2069\u061c"), R"(a\u202eb\u202c\u2067\u2069\u061c)");
  EXPECT_EQ(printable("a\u200d\u200b\u00ad\u3164\ufeff"), R"(a\u200d\u200b\xad\u3164\ufeff)");
  EXPECT_EQ(printable("\U000e0041\x9b"), R"(\U000e0041\x9b)");
  for (const char* name : {"日本 é", "\u0645\u06cc\u200c\u0631", "\U0001f469\u200d\U0001f527"}) {
    EXPECT_EQ(printable(name), name);
  }
}

TEST(Wording, SuggestsOnlyNearNames) {
  EXPECT_EQ(did_you_mean("camrea", {"lidar", "camera"}), "; did you mean 'camera'?");
  EXPECT_EQ(did_you_mean("gpu", {"lidar", "camera"}), "");
}

} // namespace
} // namespace tercet
