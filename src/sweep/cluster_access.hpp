#pragma once

#include "io/document/document.hpp"

#include <string>

namespace tercet::sweep {

/// How to reach a Dask scheduler. Files for TLS that are left out come from Dask's configuration.
struct ClusterAccess {
  std::string scheduler;
  std::string tls_ca_file;
  std::string tls_cert;
  std::string tls_key;
  bool allow_unencrypted = false; ///< Off loopback. Only `measure` and `run` ask for this.
};

/// Throws InputError for files that cannot be read, or that come with no scheduler.
void validate(const ClusterAccess& access);

/// For python/tercet/_deploy/connection.py.
io::Node to_document(const ClusterAccess& access);

} // namespace tercet::sweep
