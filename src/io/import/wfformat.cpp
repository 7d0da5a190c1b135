// WfFormat, the JSON of WfCommons. Up to 1.4 it has one list of tasks, which refer to each other by
// name. From 1.5 on, a task has a specification and an execution, and references are ids.
// Before 1.4, and as WRENCH saves it, keys do not name their units.

#include "io/document/fields.hpp"
#include "io/import/draft.hpp"
#include "io/import/file_flow.hpp"
#include "io/import/importers.hpp"
#include "io/text/strings.hpp"
#include "model/size_limits.hpp"
#include "model/wording.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

namespace tercet::io {
namespace {

class WfFormatReader {
public:
  explicit WfFormatReader(const ImportRequest& request)
      : tree_(request.tree), findings_(request.findings), fields_(findings_), draft_(findings_),
        flow_(draft_, findings_), workflow_(tree_["workflow"]),
        is_split_(workflow_.find("specification") != nullptr) {}

  Imported read() {
    const Node& plan = is_split_ ? workflow_["specification"] : workflow_;
    const Node& run = is_split_ ? workflow_["execution"] : workflow_;
    const std::span<const Node> tasks = fields_.list(
        plan[plan.find("jobs") != nullptr && plan.find("tasks") == nullptr ? "jobs" : "tasks"]);
    is_old_ = std::ranges::any_of(tasks,
                                  [](const Node& task) { return task.find("runtime") != nullptr; });
    index(plan["files"], "id", files_);
    if (is_split_) {
      index(run["tasks"], "id", runs_);
    } else {
      index_names(tasks);
    }
    for (const Node& task : tasks) {
      read_task(task);
    }
    for (const Node& task : tasks) {
      read_arcs(task);
    }
    flow_.finish();
    draft_.leave_out("what the recorded run did: its commands, priorities and placements");
    Node devices = read_machines(run["machines"]);
    Imported file = draft_.finish(tree_["name"].text(), "each task needs a 'runtimeInSeconds'");
    if (!devices.items().empty()) {
      file.root.set("devices", std::move(devices));
    }
    return file;
  }

private:
  using Index = std::unordered_map<std::string_view, const Node*>;

  void index(const Node& list, std::string_view key, Index& index) {
    for (const Node& item : fields_.list(list)) {
      if (!index.emplace(item[key].text(), &item).second) {
        fields_.report(item, "duplicate id " + in_quotes(item[key].text()), list.key());
      }
    }
  }

  /// Some writers of 1.4 list parents by id, against the schema.
  void index_names(std::span<const Node> tasks) {
    for (const std::string_view key : {"name", "id"}) {
      for (const Node& task : tasks) {
        named_.emplace(task[key].text(), &task);
      }
    }
  }

  [[nodiscard]] std::string_view id_of(const Node& task) const {
    return task[is_split_ || task.find("name") == nullptr ? "id" : "name"].text();
  }

  [[nodiscard]] std::string_view resolve(const Node& reference) const {
    const auto found = named_.find(reference.text());
    return found == named_.end() ? reference.text() : id_of(*found->second);
  }

  static const Node& time_of(const Node& run) {
    return run[run.find("runtimeInSeconds") != nullptr ? "runtimeInSeconds" : "runtime"];
  }

  [[nodiscard]] Node memory_of(const Node& item) const {
    const Node& bytes = item["memoryInBytes"];
    return is_old_ && bytes.is_null() ? with_unit(item["memory"], "kB") : bytes;
  }

  std::optional<double> size_of(const Node& file) {
    const bool is_unclear = file.find("sizeInBytes") == nullptr && !file["size"].is_null();
    if (is_unclear && !std::exchange(has_unclear_size_, true)) {
      findings_.note("a file's 'size' is read as bytes, as WfCommons' migration tool reads it, "
                     "though old schemas say kB");
    }
    return flow_.recorded_size(file[is_unclear ? "size" : "sizeInBytes"]);
  }

  std::optional<double> listed_size_of(const Node& reference) {
    const auto found = files_.find(reference.text());
    return found == files_.end() ? std::nullopt : size_of(*found->second);
  }

  void read_task(const Node& task) {
    const std::string_view id = id_of(task);
    fields_.enter("task", id);
    const auto found = runs_.find(id);
    const Node& run = found == runs_.end() ? task : *found->second;
    Node& draft = draft_.add_task(id, task.line(), flow_.recorded_time(time_of(run)));
    draft.set("memory", memory_of(run));
    draft.set("power", power_of(run));
    if (fields_.quantity(run[is_split_ ? "coreCount" : "cores"], Quantity::number) > 1.0) {
      draft_.leave_out("tasks' core counts, since each task runs on one core");
    }
    for (const Node& file : fields_.list(task["inputFiles"])) {
      flow_.reads(id, file.text(), listed_size_of(file));
    }
    for (const Node& file : fields_.list(task["outputFiles"])) {
      flow_.writes(id, file.text(), listed_size_of(file));
    }
    for (const Node& file : fields_.list(task["files"])) {
      const std::string_view name = fields_.require(file, "name").text();
      if (to_lower(fields_.require(file, "link").text()) == "output") {
        flow_.writes(id, name, size_of(file));
      } else {
        flow_.reads(id, name, size_of(file));
      }
    }
  }

  Node power_of(const Node& run) {
    constexpr double joules_per_kwh = 3.6e6;
    const Node& power = run[is_split_ ? "avgPowerInW" : "avgPower"];
    const std::optional<double> energy =
        fields_.quantity(run[is_split_ ? "energyInKWh" : "energy"], Quantity::number);
    const double time = read_quantity(time_of(run).text(), Quantity::time).value;
    if (!power.is_null() || !energy || time <= 0) {
      return power;
    }
    Node derived = *energy * joules_per_kwh / time;
    derived.set_line(run.line());
    return derived;
  }

  void read_arcs(const Node& task) {
    fields_.enter("task", id_of(task));
    for (const Node& parent : fields_.list(task["parents"])) {
      flow_.add_arc(resolve(parent), id_of(task), parent.line());
    }
    for (const Node& child : fields_.list(task["children"])) {
      if (draft_.has_task(resolve(child))) {
        flow_.add_arc(id_of(task), resolve(child), child.line());
      } else {
        draft_.add_arc(id_of(task), child.text(), child.line());
      }
    }
    fields_.enter({});
  }

  Node read_machines(const Node& machines) {
    findings_.fail_if_above(machines.items().size(), size_limits::devices, "devices",
                            machines.line());
    Node devices = Node::list();
    for (const Node& machine : fields_.list(machines)) {
      Node& device = devices.add(table_at(machine.line()));
      device.set("id", machine["nodeName"]);
      device.set("cores", machine["cpu"][is_split_ ? "coreCount" : "count"]);
      device.set("memory", memory_of(machine));
      draft_.leave_out("machines' clock speeds, so a task takes its measured time on any of them");
    }
    return devices;
  }

  const Node& tree_;
  Findings& findings_;
  FieldReader fields_;
  Draft draft_;
  FileFlow flow_;
  const Node& workflow_;
  bool is_split_;
  bool is_old_ = false;
  bool has_unclear_size_ = false;
  Index files_;
  Index runs_;
  Index named_;
};

} // namespace

Imported import_wfformat(const ImportRequest& request) { return WfFormatReader(request).read(); }

} // namespace tercet::io
