#include "deploy/output_names.hpp"

#include "io/text/strings.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace tercet::deploy {
namespace {

std::string safe_name(std::string id) {
  constexpr std::size_t most_bytes = 200;
  std::ranges::replace_if(
      id, [](unsigned char byte) { return byte < ' ' || byte == 0x7f; }, '_');
  std::string name;
  for (const char byte : printable(id)) {
    const auto code = static_cast<unsigned char>(byte);
    if (name.size() >= most_bytes && (code & 0xc0U) != 0x80U) {
      break;
    }
    const bool is_safe = io::is_letter(byte) || io::is_digit(byte) || code >= 0x80 ||
                         (!name.empty() && (byte == '.' || byte == '-'));
    name += is_safe ? byte : '_';
  }
  return name;
}

} // namespace

std::vector<std::string> output_names(const std::vector<std::string>& ids,
                                      std::set<std::string> taken) {
  std::vector<std::string> names(ids.size());
  for (std::size_t at = 0; at < ids.size(); ++at) {
    if (safe_name(ids[at]) == ids[at] && taken.insert(ids[at]).second) {
      names[at] = ids[at];
    }
  }
  for (std::size_t at = 0; at < ids.size(); ++at) {
    for (int attempt = 1; names[at].empty(); ++attempt) {
      const std::string name =
          safe_name(ids[at]) + (attempt == 1 ? "" : fmt::format("-{}", attempt));
      names[at] = taken.insert(name).second ? name : "";
    }
  }
  return names;
}

} // namespace tercet::deploy
