#include "model/characters.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <utility>

namespace tercet {
namespace {

using CodeRange = std::pair<char32_t, char32_t>;

/// Unicode's categories Cc, Cf, Zl and Zp, its blank fillers, and the two codes that XML forbids.
constexpr auto hidden_codes = std::to_array<CodeRange>(
    {{0, 0x1f},          {0x7f, 0x9f},       {0xad, 0xad},       {0x34f, 0x34f},
     {0x600, 0x605},     {0x61c, 0x61c},     {0x6dd, 0x6dd},     {0x70f, 0x70f},
     {0x890, 0x891},     {0x8e2, 0x8e2},     {0x115f, 0x1160},   {0x17b4, 0x17b5},
     {0x180e, 0x180e},   {0x200b, 0x200f},   {0x2028, 0x202e},   {0x2060, 0x206f},
     {0x3164, 0x3164},   {0xfeff, 0xfeff},   {0xffa0, 0xffa0},   {0xfff0, 0xfffb},
     {0xfffe, 0xffff},   {0x110bd, 0x110bd}, {0x110cd, 0x110cd}, {0x13430, 0x1343f},
     {0x1bca0, 0x1bca3}, {0x1d173, 0x1d17a}, {0xe0000, 0xe00ff}});

/// The scripts from Arabic to Sinhala, and emoji.
constexpr auto joining_codes = std::to_array<CodeRange>(
    {{0x620, 0xdff}, {0x2600, 0x27bf}, {0xfe0f, 0xfe0f}, {0x1f300, 0x1faff}});

bool is_among(char32_t code, std::span<const CodeRange> ranges) {
  const auto range = std::ranges::lower_bound(ranges, code, {}, &CodeRange::second);
  return range != ranges.end() && range->first <= code;
}

} // namespace

Character first_character(std::string_view text) {
  const auto first = static_cast<unsigned char>(text.front());
  if (first < 0x80) {
    return {first, 1};
  }
  const std::size_t size = 2 + (first >= 0xe0 ? 1 : 0) + (first >= 0xf0 ? 1 : 0);
  if (first < 0xc2 || first > 0xf4 || text.size() < size) {
    return {};
  }
  char32_t code = first & (0x7fU >> size);
  for (const char follower : text.substr(1, size - 1)) {
    const auto byte = static_cast<unsigned char>(follower);
    if ((byte & 0xc0U) != 0x80) {
      return {};
    }
    code = (code << 6U) | (byte & 0x3fU);
  }
  static constexpr std::array<char32_t, 5> least{0, 0, 0x80, 0x800, 0x10000};
  const bool is_surrogate = code >= 0xd800 && code < 0xe000;
  return code >= least.at(size) && code < 0x110000 && !is_surrogate ? Character{code, size}
                                                                    : Character{};
}

bool is_hidden(char32_t code, char32_t previous) {
  if (code == 0x200c || code == 0x200d) {
    return !is_among(previous, joining_codes);
  }
  return (code < ' ' || code > '~') && is_among(code, hidden_codes);
}

} // namespace tercet
