// One libFuzzer target for each parser. The program's name chooses which runs; see ./run.

#include "io/result/solution_values.hpp"
#include "io/text/decoding.hpp"
#include "io/text/option_text.hpp"
#include "io/text/units.hpp"
#include "model/digest.hpp"

#include <tercet/error.hpp>
#include <tercet/io.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <string_view>

namespace {

std::string target;

void require(bool holds, const char* claim) {
  if (!holds) {
    std::fprintf(stderr, "broken: %s\n", claim);
    std::abort();
  }
}

void require_printable(std::string_view text) {
  const auto is_control = [](unsigned char byte) { return byte < ' ' && byte != '\n'; };
  require(!text.empty() && std::ranges::none_of(text, is_control), "messages are safe to print");
}

/// Refusing an input is fine. Whatever is accepted must be saved and read back unchanged.
template <class Read, class Check> void check_if_read(Read read, Check check) {
  decltype(read()) value;
  try {
    value = read();
  } catch (const tercet::InputError& error) {
    require_printable(error.what());
    return;
  }
  check(value);
}

void fuzz_problem(std::string_view bytes) {
  tercet::LoadOptions options{.on_note = require_printable};
  if (target != "document") { // That one also tries the recognition of formats.
    options.format = target;
  }
  if (bytes.size() % 2 == 0) {
    options.processors = 2;
  }
  check_if_read([&] { return tercet::parse_problem(bytes, "input", options); },
                [](const tercet::Problem& problem) {
                  require(tercet::parse_problem(to_json(problem)) == problem, "JSON round trip");
                  require(tercet::parse_problem(to_yaml(problem)) == problem, "YAML round trip");
                  require(digest_of(problem).size() == 16, "a digest has 16 digits");
                });
}

void fuzz_result(std::string_view bytes) {
  check_if_read([&] { return tercet::parse_result(bytes); },
                [](const tercet::Result& result) { std::ignore = to_json(result); });
}

void fuzz_flags(const std::string& text) {
  for (const char* key : {"weights", "rates", "period", "overruns", "overrun"}) {
    tercet::SolveOptions options;
    check_if_read([&] { return set_option(options, key, text); },
                  [](bool is_known) { require(is_known, "the flag exists"); });
  }
}

/// Encodings, numbers and units.
void fuzz_text(std::string_view bytes) {
  using namespace tercet::io;
  Findings findings("input");
  const auto check = [](const std::string& text) {
    require(is_utf8(text), "decoded text is UTF-8");
    fuzz_flags(text);
    for (int number = 0; number <= static_cast<int>(Quantity::period); ++number) {
      const auto kind = static_cast<Quantity>(number);
      const double value = read_quantity(text, kind).value;
      require(parse_quantity(exact_quantity(value, kind), kind) == value, "quantity round trip");
    }
  };
  check_if_read([&] { return decode_text(std::string(bytes), findings); }, check);
}

/// Another solver's answer.
void fuzz_solution(std::string_view bytes) {
  check_if_read([&] { return tercet::io::solution_values(bytes, "input"); },
                [](const std::vector<tercet::io::SolutionValue>& values) {
                  for (const auto& entry : values) {
                    require(std::isfinite(entry.value), "values are finite");
                  }
                });
}

} // namespace

extern "C" int LLVMFuzzerInitialize(int* /*count*/, char*** arguments) {
  const std::string_view program = (*arguments)[0];
  target = program.substr(program.rfind('/') + 1);
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  if (target == "text") {
    fuzz_text(bytes);
    return 0;
  }
  if (target == "solution") {
    fuzz_solution(bytes);
    return 0;
  }
  fuzz_problem(bytes);
  if (target == "document") {
    fuzz_result(bytes);
  }
  return 0;
}
