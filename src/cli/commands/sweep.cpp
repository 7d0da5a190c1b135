#include "cli/cluster_flags.hpp"
#include "cli/command.hpp"
#include "cli/output.hpp"
#include "cli/progress.hpp"
#include "cli/shared_flags.hpp"
#include "io/text/files.hpp"
#include "model/wording.hpp"
#include "report/text/sweep_text.hpp"
#include "sweep/futility.hpp"
#include "sweep/run.hpp"

#include <tercet/error.hpp>

#include <fmt/core.h>

namespace tercet::cli {
namespace {

class SweepCommand : public Command {
public:
  void declare(Arguments& arguments) override {
    arguments
        .positional("SWEEP", path_, "A file that lists problems, platforms, weights and values")
        .input_file();
    declare_output(arguments, output_,
                   "The CSV; the schedules go in a folder beside it, from which a later run "
                   "resumes (default: NAME-results.csv for NAME.yaml)");
    arguments.option("--threads", "N", threads_,
                     "How many cases to solve at once on this machine (default: all cores)");
    declare_cluster(arguments, cluster_, "Solve on the Dask cluster that has this scheduler");
  }

  Exit run() override {
    if (threads_ && !cluster_.scheduler.empty()) {
      throw InputError("--threads is for this machine; on a cluster each worker sets its own");
    }
    validate(cluster_);
    const sweep::Grid grid = sweep::load_grid(path_, note);
    for (const std::string& sentence : sweep::futile_axes(grid)) {
      warn(sentence);
    }
    if (output_.empty()) {
      output_ = (path_ == "-" ? "sweep" : io::file_stem(path_)) + "-results.csv";
    }
    for (const std::string& input : grid.input_paths) {
      refuse_to_replace(input, output_);
    }
    sweep::Ledger ledger(grid, output_);
    solve_pending(grid, ledger);
    ledger.sort_rows();

    const sweep::Tally tally = ledger.tally();
    print(sweep_text(tally));
    print(fmt::format("The table is {}, and the schedules are in {}.\n", printable(output_),
                      printable(ledger.folder())));
    if (tally.finished < tally.cases) {
      note("stopped by Ctrl-C; the same command resumes");
      return Exit::unknown;
    }
    return tally.by_error.empty() ? Exit::success : Exit::failure;
  }

private:
  void solve_pending(const sweep::Grid& grid, sweep::Ledger& ledger) const {
    LongRun run;
    const sweep::Poll poll = [&] {
      run.show(sweep_progress_text(ledger.tally()));
      return interrupted();
    };
    if (!cluster_.scheduler.empty()) {
      sweep::run_on_cluster(grid, ledger, cluster_, poll, note);
    } else {
      sweep::run_locally(grid, ledger, threads_.value_or(0), poll);
    }
  }

  std::string path_;
  std::string output_;
  std::optional<int> threads_;
  sweep::ClusterAccess cluster_;
};

const Registration<SweepCommand> sweep_command({
    .name = "sweep",
    .order = 65,
    .summary = "Solve a grid of designs, on this machine or a cluster",
    .example = "tercet sweep examples/sweep.yaml -o fleet.csv\n"
               "tercet sweep examples/sweep.yaml -o fleet.csv --scheduler tcp://127.0.0.1:8786",
});

} // namespace
} // namespace tercet::cli
