#include "model/version.hpp"

#include <tercet/result.hpp>

namespace tercet {

std::string this_version() { return TERCET_VERSION; }

Result::Maker::Maker() : version(this_version()) {}

} // namespace tercet
