#include "sweep/cluster_access.hpp"

#include "io/text/files.hpp"

#include <tercet/error.hpp>

#include <tuple>

namespace tercet::sweep {

void validate(const ClusterAccess& access) {
  for (const std::string& path : {access.tls_ca_file, access.tls_cert, access.tls_key}) {
    if (!path.empty() && access.scheduler.empty()) {
      throw InputError("--tls-ca-file, --tls-cert and --tls-key need --scheduler");
    }
    if (!path.empty()) {
      std::ignore = io::read_file(path); // For an error that names the file.
    }
  }
}

io::Node to_document(const ClusterAccess& access) {
  return io::Node::table({{"scheduler", access.scheduler},
                          {"tls_ca_file", access.tls_ca_file},
                          {"tls_cert", access.tls_cert},
                          {"tls_key", access.tls_key},
                          {"allow_unencrypted", access.allow_unencrypted}});
}

} // namespace tercet::sweep
