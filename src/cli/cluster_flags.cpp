#include "cli/cluster_flags.hpp"

#include "cli/output.hpp"
#include "cli/shared_flags.hpp"

#include <tercet/error.hpp>

#include <utility>

namespace tercet::cli {

void declare_cluster(Arguments& arguments, sweep::ClusterAccess& access, std::string help) {
  const auto set_scheduler = [&access](const std::string& address) {
    if (address.empty()) {
      throw InputError("expected an address, such as tls://10.0.0.1:8786");
    }
    access.scheduler = address;
  };
  arguments.option("--scheduler", "ADDRESS", set_scheduler, std::move(help));
  arguments
      .option("--tls-ca-file", "FILE", access.tls_ca_file,
              "For a tls:// scheduler: the certificate of the cluster's authority")
      .input_file();
  arguments.option("--tls-cert", "FILE", access.tls_cert, "This machine's certificate")
      .input_file();
  arguments.option("--tls-key", "FILE", access.tls_key, "Its private key").input_file();
}

void declare_devices(Arguments& arguments, deploy::Options& options, std::string timeout_help) {
  arguments.option("--timeout", "TIME", option_setter(options, "--timeout"),
                   std::move(timeout_help));
  declare_cluster(arguments, options.cluster,
                  "The Dask cluster that has a worker for each device, named by its id (default: "
                  "rehearse on this machine)");
  arguments.flag("--allow-unencrypted", options.cluster.allow_unencrypted,
                 "Use a cluster with no TLS, though it is not on loopback");
}

deploy::Options watched(deploy::Options options, LongRun& long_run) {
  stop_on_termination();
  options.on_note = note;
  options.on_warning = warn;
  options.on_step = [](std::string_view text) { print_to_error_stream(std::string(text) + '\n'); };
  options.poll = [&long_run](std::string_view progress) {
    long_run.show(progress);
    return interrupted();
  };
  return options;
}

Exit exit_after(Completion outcome, const std::string& reason) {
  if (outcome == Completion::stopped) {
    note("stopped by a signal; every command has been ended");
    return Exit::unknown;
  }
  print_error(reason);
  return outcome == Completion::failed ? Exit::failure : Exit::success;
}

} // namespace tercet::cli
