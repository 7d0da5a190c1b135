// Pegasus DAX, versions 2 and 3: <job> elements that use files, and <child> elements with parents.

#include "io/import/draft.hpp"
#include "io/import/file_flow.hpp"
#include "io/import/importers.hpp"
#include "io/text/limits.hpp"
#include "io/text/strings.hpp"
#include "io/text/units.hpp"
#include "model/size_limits.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>
#include <pugixml.hpp>

#include <algorithm>
#include <new>
#include <unordered_map>

namespace tercet::io {
namespace {

std::string_view tag_of(pugi::xml_node element) {
  const std::string_view name = element.name();
  return name.substr(name.find(':') + 1); // Without any namespace prefix.
}

class DaxReader {
public:
  explicit DaxReader(const ImportRequest& request)
      : text_(request.text), findings_(request.findings), draft_(findings_),
        flow_(draft_, findings_) {}

  Imported read() {
    const pugi::xml_node root = parse();
    for (const pugi::xml_node element : root) {
      if (tag_of(element) == "file") {
        listed_sizes_.emplace(attribute(element, "name"), size_of(element));
      }
    }
    for (const pugi::xml_node element : root) {
      const std::string_view tag = tag_of(element);
      if (tag == "job" || tag == "dag" || tag == "dax") {
        read_job(element);
      } else if (!tag.empty() && tag != "child" && tag != "file" && tag != "filename") {
        leave_out(element);
      }
    }
    for (const pugi::xml_node element : root) {
      if (tag_of(element) == "child") {
        read_child(element);
      }
    }
    flow_.finish();
    return {.root = draft_.finish(attribute(root, "name"),
                                  "give each job a 'runtime' attribute or profile")};
  }

private:
  /// pugixml neither expands nor fetches entities, and does not recurse.
  pugi::xml_node parse() {
    const auto starts_value = [](char byte) { return byte == '<' || byte == '='; };
    findings_.fail_if_above(std::ranges::count_if(text_, starts_value), limits::values, "values");
    const pugi::xml_parse_result parsed = document_.load_buffer(
        text_.data(), text_.size(), pugi::parse_default | pugi::parse_doctype, pugi::encoding_utf8);
    if (parsed.status == pugi::status_out_of_memory) {
      throw std::bad_alloc();
    }
    if (!parsed) {
      findings_.fail(line_at(text_, parsed.offset),
                     "not valid XML: " + to_lower(parsed.description()));
    }
    const pugi::xml_node root = document_.document_element();
    for (const pugi::xml_node node : document_) {
      if (std::string_view(node.value()).find("<!ENTITY") != std::string_view::npos) {
        findings_.fail(line_of(node), "XML entities are not expanded; write their text in place");
      }
      if (node.type() == pugi::node_element && node != root) {
        findings_.fail(line_of(node), "not valid XML: a second root element");
      }
    }
    if (tag_of(root) != "adag") {
      findings_.fail(line_of(root), fmt::format("this XML is not Pegasus DAX: its root is {}, not "
                                                "'adag'",
                                                in_quotes(root.name())));
    }
    return root;
  }

  /// Quick, since each pass asks in the order of the file.
  int line_of(pugi::xml_node node) {
    const auto offset = static_cast<std::size_t>(std::max<std::ptrdiff_t>(node.offset_debug(), 0));
    const auto [low, high] = std::minmax(offset, last_offset_);
    const int between = line_at(text_.substr(std::min(low, text_.size())), high - low) - 1;
    last_line_ += offset < last_offset_ ? -between : between;
    last_offset_ = offset;
    return last_line_;
  }

  std::string_view attribute(pugi::xml_node element, std::string_view name) {
    std::optional<std::string_view> value;
    for (const pugi::xml_attribute candidate : element.attributes()) {
      if (candidate.name() == name && std::exchange(value, trim(candidate.value()))) {
        findings_.add(line_of(element), "", "duplicate attribute " + in_quotes(name));
      }
    }
    return value.value_or("");
  }

  /// An attribute, or else what DAX 3 has in its place: a <profile> or <metadata> with that key.
  std::string_view property(pugi::xml_node element, std::string_view name) {
    std::string_view value = attribute(element, name);
    for (const pugi::xml_node child : element) {
      const bool is_property = tag_of(child) == "profile" || tag_of(child) == "metadata";
      if (value.empty() && is_property && attribute(child, "key") == name) {
        value = trim(child.child_value());
      }
    }
    return value;
  }

  std::string_view required(pugi::xml_node element, std::string_view name) {
    const std::string_view value = attribute(element, name);
    if (value.empty()) {
      findings_.add(line_of(element), "", fmt::format("<{}> has no '{}'", tag_of(element), name));
    }
    return value;
  }

  std::optional<double> size_of(pugi::xml_node element) {
    const std::string_view text = property(element, "size");
    if (text.empty()) {
      return std::nullopt;
    }
    const Reading size = read_quantity(text, Quantity::size);
    if (!size.fault.empty() || !(size.value >= 0 && size.value <= size_limits::quantity)) {
      findings_.add(line_of(element), "size",
                    size.fault.empty() ? "must be finite and not negative" : size.fault);
      return std::nullopt;
    }
    return size.value;
  }

  void leave_out(pugi::xml_node element) {
    draft_.leave_out(in_quotes(tag_of(element)) + " elements");
  }

  void read_job(pugi::xml_node job) {
    const int line = line_of(job);
    const std::string_view id = attribute(job, "id");
    draft_.add_task(id, line, value_at(property(job, "runtime"), line));
    draft_.leave_out("the names of the jobs' programs");
    if (const std::string_view cores = property(job, "cores"); !cores.empty() && cores != "1") {
      draft_.leave_out("jobs' core counts, since each task runs on one core");
    }
    for (const pugi::xml_node element : job) {
      if (tag_of(element) == "uses") {
        read_use(id, element);
      } else if (element.type() == pugi::node_element && attribute(element, "key") != "runtime") {
        leave_out(element);
      }
    }
  }

  void read_use(std::string_view job, pugi::xml_node use) {
    std::string_view file = attribute(use, "file");
    file = file.empty() ? required(use, "name") : file;
    std::optional<double> size = size_of(use);
    if (const auto listed = listed_sizes_.find(file); !size && listed != listed_sizes_.end()) {
      size = listed->second;
    }
    const std::string link = to_lower(attribute(use, "link"));
    if (link == "input" || link == "inout") {
      flow_.reads(job, file, size);
    }
    if (link == "output" || link == "inout") {
      flow_.writes(job, file, size);
    } else if (link != "input") {
      draft_.leave_out("files whose link is " + in_quotes(link));
    }
  }

  void read_child(pugi::xml_node element) {
    const std::string_view child = required(element, "ref");
    for (const pugi::xml_node parent : element) {
      if (tag_of(parent) == "parent") {
        const std::string_view id = required(parent, "ref");
        if (!id.empty() && !child.empty()) {
          flow_.add_arc(id, child, line_of(parent));
        }
      } else if (parent.type() == pugi::node_element) {
        leave_out(parent);
      }
    }
  }

  std::string_view text_;
  Findings& findings_;
  pugi::xml_document document_;
  Draft draft_;
  FileFlow flow_;
  std::unordered_map<std::string_view, std::optional<double>> listed_sizes_;
  std::size_t last_offset_ = 0;
  int last_line_ = 1;
};

} // namespace

Imported import_dax(const ImportRequest& request) { return DaxReader(request).read(); }

} // namespace tercet::io
