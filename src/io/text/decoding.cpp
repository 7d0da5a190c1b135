#include "io/text/decoding.hpp"

#include "io/text/limits.hpp"
#include "io/text/strings.hpp"
#include "model/characters.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>

namespace tercet::io {
namespace {

using namespace std::string_view_literals;

struct WideEncoding {
  std::size_t width;
  bool is_big_endian;
};

void append_utf8(std::string& text, char32_t code) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  const unsigned followers = 1 + (code >= 0x800 ? 1 : 0) + (code >= 0x10000 ? 1 : 0);
  text += static_cast<char>((0xff80U >> followers) | (code >> (6 * followers)));
  for (unsigned left = followers; left-- > 0;) {
    text += static_cast<char>(0x80U | ((code >> (6 * left)) & 0x3fU));
  }
}

/// By the byte-order mark, or else by the zero bytes of a first character that is ASCII.
std::optional<WideEncoding> wide_encoding(std::string_view bytes) {
  if (bytes.size() < 2) {
    return std::nullopt;
  }
  const bool is_big_endian = bytes[0] == '\0' || bytes.starts_with("\xfe\xff");
  if (!is_big_endian && bytes[1] != '\0' && !bytes.starts_with("\xff\xfe")) {
    return std::nullopt;
  }
  const bool is_32 = bytes.substr(is_big_endian ? 0 : 2, 2) == "\0\0"sv;
  return WideEncoding{is_32 ? 4U : 2U, is_big_endian};
}

std::string from_wide(std::string_view bytes, WideEncoding encoding, Findings& findings) {
  constexpr char32_t invalid = 0x110000;
  const auto take = [&] {
    if (bytes.size() < encoding.width) {
      return invalid;
    }
    char32_t unit = 0;
    for (std::size_t at = 0; at < encoding.width; ++at) {
      const std::size_t index = encoding.is_big_endian ? at : encoding.width - 1 - at;
      unit = (unit << 8U) | static_cast<unsigned char>(bytes[index]);
    }
    bytes.remove_prefix(encoding.width);
    return unit;
  };
  std::string text;
  while (!bytes.empty()) {
    char32_t code = take();
    if (encoding.width == 2 && code >= 0xd800 && code < 0xdc00) {
      const char32_t low = take();
      code = low >= 0xdc00 && low < 0xe000 ? 0x10000 + ((code - 0xd800) << 10U) + (low - 0xdc00)
                                           : invalid;
    }
    if (code >= invalid || (code >= 0xd800 && code < 0xe000)) {
      findings.fail(line_at(text, text.size()),
                    fmt::format("the file starts like UTF-{} text, but is damaged or is not text",
                                8 * encoding.width));
    }
    append_utf8(text, code);
  }
  return text;
}

std::string from_windows_1252(std::string_view bytes) {
  // The characters of 0x80 to 0x9f. All other bytes have their own number in Unicode.
  static constexpr std::u32string_view differing =
      U"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
  static_assert(differing.size() == 32);
  std::string text;
  for (const char letter : bytes) {
    const auto byte = static_cast<unsigned char>(letter);
    append_utf8(text, byte >= 0x80 && byte < 0xa0 ? differing[byte - 0x80] : byte);
  }
  return text;
}

void ensure_utf8(std::string& text, Findings& findings) {
  std::optional<std::size_t> first_invalid;
  bool has_utf8 = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (static_cast<unsigned char>(text[at]) < 0x80) {
      continue;
    }
    if (const std::size_t length = first_character(std::string_view(text).substr(at)).size) {
      has_utf8 = true;
      at += length - 1;
    } else if (!first_invalid) {
      first_invalid = at;
    }
  }
  if (first_invalid && has_utf8) {
    findings.fail(
        line_at(text, *first_invalid),
        "the file is in an unknown encoding, or mixes UTF-8 with another; save it as UTF-8");
  }
  if (first_invalid) {
    findings.note("the text is not UTF-8, so it was read as Windows-1252");
    text = from_windows_1252(text);
  }
}

void unify_line_ends(std::string& text) {
  std::size_t kept = std::min(text.find('\r'), text.size());
  for (std::size_t at = kept; at < text.size(); ++at) {
    // A text-mode write of "\r\n" leaves "\r\r\n", which is one line end too.
    const std::string_view rest = std::string_view(text).substr(at);
    if (!rest.starts_with("\r\n") && !rest.starts_with("\r\r\n")) {
      text[kept++] = text[at] == '\r' ? '\n' : text[at];
    }
  }
  text.resize(kept);
}

void refuse_archives(std::string_view bytes, Findings& findings) {
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xd0\xcf\x11\xe0")) {
    findings.fail(0, "this is a workbook or a zip archive; save the sheet as CSV, or unpack it");
  }
  if (bytes.starts_with("\x1f\x8b")) {
    findings.fail(0, "the file is compressed with gzip; unpack it first");
  }
}

} // namespace

bool is_utf8(std::string_view text) {
  for (std::size_t length = 1; length > 0 && !text.empty(); text.remove_prefix(length)) {
    length = first_character(text).size;
  }
  return text.empty();
}

std::string decode_text(std::string bytes, Findings& findings) {
  findings.fail_if_above(bytes.size(), limits::file_bytes, "bytes");
  refuse_archives(bytes, findings);
  if (const auto encoding = wide_encoding(bytes)) {
    bytes = from_wide(bytes, *encoding, findings);
  }
  if (bytes.find('\0') != std::string::npos) {
    findings.fail(0, "this is not a text file: it holds zero bytes");
  }
  unify_line_ends(bytes);
  ensure_utf8(bytes, findings);
  findings.fail_if_above(bytes.size(), limits::file_bytes, "bytes");
  constexpr std::string_view byte_order_mark = "\ufeff";
  std::size_t start = 0;
  while (std::string_view(bytes).substr(start).starts_with(byte_order_mark)) {
    start += byte_order_mark.size();
  }
  bytes.erase(0, start);
  if (bytes.ends_with('\x1a')) { // The end-of-file mark of DOS.
    bytes.pop_back();
  }
  return bytes;
}

} // namespace tercet::io
