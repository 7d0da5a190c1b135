// Pegasus 5, in YAML: `jobs` that use files, and `jobDependencies` that list their children.

#include "io/document/fields.hpp"
#include "io/import/draft.hpp"
#include "io/import/file_flow.hpp"
#include "io/import/importers.hpp"

#include <array>
#include <map>

namespace tercet::io {
namespace {

class PegasusReader {
public:
  explicit PegasusReader(const ImportRequest& request)
      : tree_(request.tree), fields_(request.findings), draft_(request.findings),
        flow_(draft_, request.findings) {}

  Imported read() {
    for (const Node& program : fields_.list(tree_["transformationCatalog"]["transformations"])) {
      programs_.emplace(program_of(program), &program);
    }
    for (const Node& job : fields_.list(tree_["jobs"])) {
      read_job(job);
    }
    fields_.enter({});
    for (const Node& arcs : fields_.list(tree_["jobDependencies"])) {
      const std::string_view parent = fields_.require(arcs, "id").text();
      for (const Node& child : FieldReader::one_or_many(arcs["children"])) {
        flow_.add_arc(parent, child.text(), child.line());
      }
    }
    flow_.finish();
    draft_.leave_out("the jobs' programs, arguments and sites");
    return draft_.finish(tree_["name"].text(),
                         "give each job a 'runtime' among its pegasus profiles");
  }

private:
  using ProgramName = std::array<std::string_view, 3>;

  static ProgramName program_of(const Node& item) {
    return {item["namespace"].text(), item["name"].text(),
            item["version"].is_null() ? "1.0" : item["version"].text()};
  }

  static const Node& own_profile(const Node& item, std::string_view key) {
    const Node& value = item["profiles"]["pegasus"][key];
    return value.is_null() ? item["metadata"][key] : value;
  }

  /// The job's own, or else its program's.
  [[nodiscard]] const Node& profile(const Node& job, std::string_view key) const {
    const Node& value = own_profile(job, key);
    const auto program = programs_.find(program_of(job));
    return value.is_null() && program != programs_.end() ? own_profile(*program->second, key)
                                                         : value;
  }

  void read_job(const Node& job) {
    const std::string_view id = job["id"].text();
    fields_.enter("job", id);
    draft_.add_task(id, job.line(), flow_.recorded_time(profile(job, "runtime")))
        .set("memory", with_unit(profile(job, "memory"), "MB"));
    if (const Node& cores = profile(job, "cores"); !cores.is_null() && cores.text() != "1") {
      draft_.leave_out("jobs' core counts, since each task runs on one core");
    }
    for (const Node& use : fields_.list(job["uses"])) {
      const std::string_view file = fields_.require(use, "lfn").text();
      const std::string_view link = use["type"].text();
      flow_.uses(
          id, file, link,
          flow_.recorded_size(use["size"].is_null() ? use["metadata"]["size"] : use["size"]));
    }
  }

  const Node& tree_;
  FieldReader fields_;
  Draft draft_;
  FileFlow flow_;
  std::map<ProgramName, const Node*> programs_;
};

} // namespace

Imported import_pegasus(const ImportRequest& request) { return PegasusReader(request).read(); }

} // namespace tercet::io
