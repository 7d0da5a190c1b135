#include "io/result/front_document.hpp"

#include "io/document/fields.hpp"
#include "io/result/result_document.hpp"
#include "io/text/csv_writer.hpp"
#include "io/text/option_text.hpp"
#include "io/text/strings.hpp"
#include "model/wording.hpp"

#include <tercet/error.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace tercet::io {
namespace {

constexpr std::array<std::string_view, 3> front_objective_names{"latency", "energy", "reliability"};
constexpr std::array front_objective_flags{&Objectives::latency, &Objectives::energy,
                                           &Objectives::reliability};

Objectives objectives_named(const std::vector<std::string>& names) {
  Objectives objectives{false, false, false};
  for (const std::string& name : names) {
    bool& is_chosen = objectives.*front_objective_flags[parse_choice(name, front_objective_names)];
    if (std::exchange(is_chosen, true)) {
      throw InputError(in_quotes(name) + " is named twice");
    }
  }
  if (names.size() < 2) {
    throw InputError("name two objectives, such as latency,energy, or all three");
  }
  return objectives;
}

void read_front_settings(const Node& root, FieldReader& fields, Front& front) {
  if (const Node& names = root["objectives"]; !names.is_null()) {
    const std::vector<std::string> given = fields.names(names);
    try {
      front.objectives = objectives_named(given);
    } catch (const InputError& error) {
      fields.report(names, error.mistakes().front().cause);
    }
  }
  const auto share = [&](const Node& node) {
    const std::optional<double> value = fields.quantity(node, Quantity::number);
    if (value && !(*value >= 0 && *value != unlimited)) {
      fields.report(node, "must be a finite number, zero or more");
    }
    return value;
  };
  front.tolerance = share(root["tolerance"]).value_or(0);
  front.proved_tolerance = share(root["proved_tolerance"]);
  front.ranges = fields.ranges(root["ranges"]);
  front.seconds = fields.quantity(root["seconds"], Quantity::time).value_or(0);
}

} // namespace

Node to_document(const Front& front) {
  Node objectives = Node::list();
  for (std::size_t index = 0; index < front_objective_names.size(); ++index) {
    if (front.objectives.*front_objective_flags[index]) {
      objectives.add(front_objective_names[index]);
    }
  }
  Node root = Node::table(
      {{"status", name_of(front.status)},
       {"complete", front.status == Status::optimal || front.status == Status::infeasible},
       {"objectives", objectives},
       {"tolerance", front.tolerance},
       {"proved_tolerance", front.proved_tolerance},
       {"ranges", to_document(front.ranges)},
       {"knee", front.knee},
       {"seconds", front.seconds}});
  root.set("reasons", front.reasons);
  Node& points = root.set("points", Node::list());
  for (const Result& point : front.points) {
    points.add(to_document(point));
  }
  return with_versions(std::move(root));
}

std::string front_csv(const Front& front) {
  const bool has_overruns = !front.points.empty() && front.points.front().worst_latency;
  const auto row_of = [&](std::vector<Node> cells, Node worst_latency) {
    if (has_overruns) {
      cells.push_back(std::move(worst_latency));
    }
    return csv_row(cells);
  };
  std::string text =
      row_of({"point", "latency", "energy", "reliability", "log_reliability", "replicas", "knee"},
             "worst_latency");
  for (std::size_t index = 0; index < front.points.size(); ++index) {
    const Result& point = front.points[index];
    text +=
        row_of({index + 1, point.latency, point.energy, point.reliability, point.log_reliability,
                std::ranges::count(point.schedule, Copy::replica, &ScheduledCopy::copy),
                index == front.knee ? 1 : 0},
               point.worst_latency);
  }
  return text;
}

bool is_front_document(const Node& root) { return root.find("points") != nullptr; }

Front front_from_document(const Node& root, const std::string& name) {
  Findings findings(name);
  FieldReader fields(findings);
  fields.check_version(root);
  Front front;
  read_front_settings(root, fields, front);
  for (const Node& reason : FieldReader::one_or_many(root["reasons"])) {
    front.reasons.emplace_back(reason.text());
  }
  for (const Node& point : fields.list(root["points"])) {
    front.points.push_back(result_from_document(point, name));
  }
  const bool has_points = !front.points.empty();
  front.status = fields.choice(root["status"], has_points ? Status::feasible : Status::unknown);
  if (has_points != (front.status == Status::optimal || front.status == Status::feasible)) {
    fields.report(root["status"], has_points ? "does not suit a front that has points"
                                             : "does not suit a front with no points");
  }
  if (const Node& knee = root["knee"]; !knee.is_null()) {
    front.knee = parse_count(knee.text());
    if (!front.knee || *front.knee >= front.points.size()) {
      fields.report(knee, "must be the index of a point, counting from 0");
    }
  }
  findings.throw_if_any();
  return front;
}

Result result_or_point(const Node& root, const std::string& name, std::optional<int> point) {
  if (!is_front_document(root)) {
    if (point) {
      throw InputError({{.file = name, .cause = "this is not a front, so it has no points"}});
    }
    return result_from_document(root, name);
  }
  Front front = front_from_document(root, name);
  const std::int64_t number =
      point ? *point : static_cast<std::int64_t>(front.knee.value_or(0)) + 1;
  if (number < 1 || number > std::ssize(front.points)) {
    throw InputError({{.file = name,
                       .cause = fmt::format("there is no point {}: the front has {}", number,
                                            count_of(front.points.size(), "point"))}});
  }
  return std::move(front.points[number - 1]);
}

Objectives parse_objectives(std::string_view text) {
  const std::vector<std::string_view> names = split(text, ",", front_objective_names.size() + 1);
  return objectives_named({names.begin(), names.end()});
}

} // namespace tercet::io
