#include "sweep/grid.hpp"

#include "io/document/fields.hpp"
#include "io/problem/bare_numbers.hpp"
#include "io/problem/import_file.hpp"
#include "io/problem/keys.hpp"
#include "io/text/files.hpp"
#include "model/wording.hpp"
#include "sweep/change.hpp"

#include <tercet/io.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace tercet::sweep {
namespace {

using io::FieldReader;
using io::Node;

constexpr auto sweep_keys = io::keys::list("problems", "platforms", "weights", "vary", "tercet");
constexpr double most_cases = 1e6;

/// [2, 1, 0] as "2,1,0", and {latency: 2} as "latency=2", the way --weights takes them.
std::string weights_text(const Node& node) {
  std::string text(node.text());
  for (const Node& item : node.items()) {
    text += fmt::format("{}{}{}{}", text.empty() ? "" : ",", item.key(), node.is_table() ? "=" : "",
                        item.text());
  }
  return text;
}

Axis read_axis(const Node& node, FieldReader& fields) {
  Axis axis{std::string(node.key())};
  const bool is_weights = axis.key == "weights";
  const bool is_one_vector = is_weights && node.is_list() && !node.items().empty() &&
                             node.items().front().kind() == Node::Kind::number;
  for (const Node& item : is_one_vector ? std::span(&node, 1) : FieldReader::one_or_many(node)) {
    if (!is_weights && !item.is_scalar()) {
      fields.report(item, "expected a value, or a list of values", axis.key);
      return axis;
    }
    axis.values.push_back(is_weights ? weights_text(item) : std::string(item.text()));
    try {
      vet({axis.key, axis.values.back()});
    } catch (const InputError& error) {
      fields.report(item, error.mistakes().front().cause, axis.key);
      return axis;
    }
  }
  if (axis.values.empty()) {
    fields.report(node, "give at least one value");
  }
  return axis;
}

std::vector<Axis> read_axes(const Node& root, FieldReader& fields) {
  std::vector<Axis> axes;
  if (const Node* weights = root.find("weights")) {
    axes.push_back(read_axis(*weights, fields));
  }
  const Node& vary = root["vary"];
  if (!vary.is_table() && !vary.is_null()) {
    fields.report(vary, "expected a table, as in {deadline: [10 s, 20 s]}");
    return axes;
  }
  for (const Node& item : vary.items()) {
    if (item.key() == "weights") {
      fields.report(item, "belongs beside 'vary', not inside it");
    }
    axes.push_back(read_axis(item, fields));
  }
  return axes;
}

/// Paths in a sweep file start from its folder.
std::string path_from(const std::string& sweep_path, const std::string& name) {
  if (name.starts_with('/')) {
    return name;
  }
  const std::string path = sweep_path.substr(0, sweep_path.rfind('/') + 1) + name;
  return path == "-" ? "./-" : path;
}

void load_design(Design& design, const std::string& sweep_path, const Node& vary,
                 LoadOptions options) {
  if (!design.platform_file.empty()) {
    options.platform = path_from(sweep_path, design.platform_file);
  }
  try {
    io::ImportedProblem file =
        io::load_with_units(path_from(sweep_path, design.problem_file), options);
    for (const Node& values : vary.items()) {
      const io::Quantity kind = quantity_of(std::string(values.key()));
      if (const std::string note = io::bare_values_note(values, kind, file.problem, file.units);
          !note.empty()) {
        options.on_note(printable(io::input_name(sweep_path) + ": " + note));
      }
    }
    design.problem = std::move(file.problem);
    design.digest = digest_of(to_json(design.problem));
  } catch (const InputError& error) {
    design.error = error.what();
    std::ranges::replace(design.error, '\n', ' ');
    design.digest = digest_of(design.error);
  }
}

} // namespace

Grid load_grid(const std::string& path, const Notes& on_note) {
  io::Findings findings(io::input_name(path));
  FieldReader fields(findings);
  const Node root = io::parse_document(io::read_file(path), findings.file());
  if (!root.is_table() || root.find("tasks") != nullptr) {
    findings.fail(0, "expected a sweep file, which lists 'problems' and what to 'vary'");
  }
  fields.check_version(root);
  fields.expect_table(root, sweep_keys);
  const Node& listed = fields.require(root, "problems");
  const std::vector<std::string> problems = fields.names(listed);
  if (listed.is_list() && problems.empty()) {
    fields.report(listed, "give at least one file");
  }
  std::vector<std::string> platforms = fields.names(root["platforms"]);
  Grid grid{.axes = read_axes(root, fields), .input_paths = {path}};
  findings.throw_if_any();

  for (const std::vector<std::string>& names : {problems, platforms}) {
    for (const std::string& name : names) {
      grid.input_paths.push_back(path_from(path, name));
    }
  }
  platforms.resize(std::max<std::size_t>(platforms.size(), 1));
  auto cases = static_cast<double>(problems.size() * platforms.size());
  for (const Axis& axis : grid.axes) {
    cases *= static_cast<double>(axis.values.size());
  }
  if (cases > most_cases) {
    findings.fail(0,
                  fmt::format("the grid has {:.0f} cases; the limit is {:.0f}", cases, most_cases));
  }

  std::set<std::string> notes_given;
  const LoadOptions options{.on_note = [&](const std::string& note) {
    if (on_note && notes_given.insert(note).second) {
      on_note(note);
    }
  }};
  for (const std::string& problem : problems) {
    for (const std::string& platform : platforms) {
      load_design(grid.designs.emplace_back(Design{problem, platform}), path, root["vary"],
                  options);
    }
  }
  const auto plans_for_overruns = [](const Design& design) {
    return design.problem.limits.overruns > 0;
  };
  grid.has_overruns = std::ranges::count(grid.axes, "overruns", &Axis::key) > 0 ||
                      std::ranges::any_of(grid.designs, plans_for_overruns);
  return grid;
}

} // namespace tercet::sweep
