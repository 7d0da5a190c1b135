#include "deploy/options.hpp"

#include "io/text/option_text.hpp"
#include "io/text/units.hpp"

#include <tercet/error.hpp>

#include <map>

namespace tercet::deploy {

bool set_option(Options& options, std::string_view key, const std::string& text) {
  const std::map<std::string_view, std::string*> texts{
      {"scheduler", &options.cluster.scheduler},
      {"tls_ca_file", &options.cluster.tls_ca_file},
      {"tls_cert", &options.cluster.tls_cert},
      {"tls_key", &options.cluster.tls_key},
      {"python", &options.python},
      {"engine_folder", &options.engine_folder}};
  if (const auto entry = texts.find(key); entry != texts.end()) {
    if (text.empty()) {
      throw InputError("cannot be empty");
    }
    *entry->second = text;
  } else if (key == "runs") {
    parse_option(text, options.runs);
    if (options.runs < 1) {
      throw InputError("must be at least 1");
    }
  } else if (key == "timeout") {
    options.timeout = io::parse_quantity(text, io::Quantity::time);
    if (!(options.timeout > 0)) {
      throw InputError("must be above zero");
    }
  } else if (key == "allow_unencrypted") {
    options.cluster.allow_unencrypted = text == "True";
  } else {
    return false;
  }
  return true;
}

} // namespace tercet::deploy
