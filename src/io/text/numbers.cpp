#include "io/text/numbers.hpp"

#include "io/text/strings.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

namespace tercet::io {
namespace {

constexpr std::size_t npos = std::string_view::npos;

/// Removes a leading sign, and returns it, or 0.
char take_sign(std::string_view& text) {
  for (const std::string_view sign : {"+", "-", "\u2212"}) {
    if (text.starts_with(sign)) {
      text.remove_prefix(sign.size());
      return sign == "+" ? '+' : '-';
    }
  }
  return 0;
}

std::size_t leading_group_mark(std::string_view text) {
  for (const std::string_view mark : {"_", "'", "\u2019"}) {
    if (text.starts_with(mark)) {
      return mark.size();
    }
  }
  return leading_blank(text);
}

/// Removes the leading digits and marks. Every kind of group separator becomes a space.
std::string take_mantissa(std::string_view& text) {
  std::string mantissa;
  while (!text.empty()) {
    const char first = text.front();
    std::size_t size = 1;
    if (is_digit(first) || first == '.' || first == ',') {
      mantissa += first;
    } else {
      size = leading_group_mark(text);
      const std::string_view rest = text.substr(size);
      if (size == 0 || rest.empty() || !is_digit(rest.front()) || rest.starts_with("1/")) {
        break;
      }
      mantissa += ' ';
    }
    text.remove_prefix(size);
  }
  return mantissa;
}

std::optional<int> take_exponent(std::string_view& text) {
  if (!text.starts_with('e') && !text.starts_with('E')) {
    return std::nullopt;
  }
  std::string_view rest = text.substr(1);
  const bool is_negative = take_sign(rest) == '-';
  if (rest.empty() || !is_digit(rest.front())) {
    return std::nullopt;
  }
  constexpr int far_out_of_range = 100'000'000;
  int exponent = 0;
  for (; !rest.empty() && is_digit(rest.front()); rest.remove_prefix(1)) {
    exponent = std::min(10 * exponent + (rest.front() - '0'), far_out_of_range);
  }
  text = rest;
  return is_negative ? -exponent : exponent;
}

/// Whether this is digits in groups of three with one kind of separator, as in "12 345 678".
bool is_grouped(std::string_view whole) {
  const std::size_t first = whole.find_first_of(" .,");
  if (first == 0 || first > 3 || whole.front() == '0' || (whole.size() - first) % 4 != 0) {
    return false;
  }
  for (std::size_t at = first; at < whole.size(); ++at) {
    if ((at - first) % 4 == 0 ? whole[at] != whole[first] : !is_digit(whole[at])) {
      return false;
    }
  }
  return true;
}

} // namespace

std::optional<double> Decimal::value(int power_of_ten) const {
  const int power = exponent + power_of_ten;
  const std::string text = power == 0 ? digits : digits + 'e' + std::to_string(power);
  double number = 0;
  const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() ? std::optional(number) : std::nullopt;
}

std::optional<Decimal> parse_decimal(std::string_view text) {
  Decimal decimal;
  text = trim(text);
  decimal.sign = take_sign(text);
  decimal.digits = decimal.sign == '-' ? "-" : "";
  const std::string mantissa = take_mantissa(text);
  const std::optional<int> exponent = take_exponent(text);

  std::size_t mark = mantissa.find_last_of(".,");
  if (mark != npos && mantissa.find(mantissa[mark]) != mark) {
    mark = npos; // A mark that comes twice separates thousands.
  }
  const std::string_view whole = std::string_view(mantissa).substr(0, mark);
  const std::string_view fraction = mark == npos ? "" : std::string_view(mantissa).substr(mark + 1);
  if ((whole.empty() && fraction.empty()) || !std::ranges::all_of(fraction, is_digit) ||
      (!std::ranges::all_of(whole, is_digit) && !is_grouped(whole))) {
    return std::nullopt;
  }
  std::ranges::copy_if(whole, std::back_inserter(decimal.digits), is_digit);
  if (const std::size_t group = whole.find_first_of(" .,"); group != npos) {
    decimal.group_mark = whole[group];
  }
  if (mark != npos) {
    decimal.digits.append(".").append(fraction);
    decimal.decimal_mark = mantissa[mark];
    decimal.may_be_thousands = !exponent && is_grouped(mantissa);
  }
  decimal.exponent = exponent.value_or(0);
  decimal.unit = trim(text);
  return decimal;
}

std::string ambiguous_mark(std::string_view text, const Decimal& number) {
  std::string thousands = number.digits;
  std::erase(thousands, '.');
  // With any number of decimals but three, the mark is clear.
  std::string decimals = number.digits;
  decimals.resize(decimals.ends_with('0') ? decimals.size() - 1 : decimals.size() + 1, '0');
  return fmt::format("{} is ambiguous, since the {} may mark decimals or thousands; write {} or {}",
                     in_quotes(text), number.decimal_mark == ',' ? "comma" : "point", decimals,
                     thousands);
}

} // namespace tercet::io
