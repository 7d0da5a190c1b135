// Pegasus DAX, versions 2 and 3: <job> elements that use files, and <child> elements with parents.

#include "io/import/draft.hpp"
#include "io/import/file_flow.hpp"
#include "io/import/importers.hpp"
#include "io/text/limits.hpp"
#include "io/text/strings.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>
#include <pugixml.hpp>

#include <algorithm>
#include <array>
#include <map>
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
      } else if (tag_of(element) == "executable") {
        programs_.emplace(program_of(element),
                          Program{profile(element, "runtime"), profile(element, "memory")});
      }
    }
    for (const pugi::xml_node element : root) {
      const std::string_view tag = tag_of(element);
      if (tag == "job" || tag == "dag" || tag == "dax") {
        read_job(element);
      } else if (!tag.empty() && tag != "child" && tag != "file" && tag != "filename" &&
                 tag != "executable") {
        leave_out(element);
      }
    }
    for (const pugi::xml_node element : root) {
      if (tag_of(element) == "child") {
        read_child(element);
      }
    }
    flow_.finish();
    return draft_.finish(attribute(root, "name"), "give each job a 'runtime' attribute or profile");
  }

private:
  using ProgramName = std::array<std::string_view, 3>;
  /// What the jobs of an <executable> inherit.
  struct Program {
    std::string_view runtime;
    std::string_view memory;
  };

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
  /// Profiles of other namespaces, such as `env`, only look alike.
  std::string_view property(pugi::xml_node element, std::string_view name) {
    std::string_view value = attribute(element, name);
    std::string_view metadata;
    for (const pugi::xml_node child : element) {
      if (attribute(child, "key") != name) {
        continue;
      }
      const std::string space = to_lower(attribute(child, "namespace"));
      if (value.empty() && tag_of(child) == "profile" && (space.empty() || space == "pegasus")) {
        value = trim(child.child_value());
      } else if (metadata.empty() && tag_of(child) == "metadata") {
        metadata = trim(child.child_value());
      }
    }
    return value.empty() ? metadata : value;
  }

  /// Of an executable, or else of the first of its installations that has it.
  std::string_view profile(pugi::xml_node executable, std::string_view name) {
    std::string_view value = property(executable, name);
    for (const pugi::xml_node child : executable) {
      value = value.empty() && tag_of(child) == "pfn" ? property(child, name) : value;
    }
    return value;
  }

  ProgramName program_of(pugi::xml_node element) {
    const std::string_view version = attribute(element, "version");
    return {attribute(element, "namespace"), attribute(element, "name"),
            version.empty() ? "1.0" : version};
  }

  std::string_view required(pugi::xml_node element, std::string_view name) {
    const std::string_view value = attribute(element, name);
    if (value.empty()) {
      findings_.add(line_of(element), "", fmt::format("<{}> has no '{}'", tag_of(element), name));
    }
    return value;
  }

  std::optional<double> size_of(pugi::xml_node element) {
    return flow_.recorded_size(value_at(property(element, "size"), line_of(element)));
  }

  void leave_out(pugi::xml_node element) {
    draft_.leave_out(in_quotes(tag_of(element)) + " elements");
  }

  void read_job(pugi::xml_node job) {
    const int line = line_of(job);
    const std::string_view id = attribute(job, "id");
    const Program& program = programs_[program_of(job)];
    const auto own_or = [&](std::string_view name, std::string_view inherited) {
      const std::string_view own = property(job, name);
      return value_at(own.empty() ? inherited : own, line);
    };
    draft_.add_task(id, line, flow_.recorded_time(own_or("runtime", program.runtime)))
        .set("memory", with_unit(own_or("memory", program.memory), "MB"));
    draft_.leave_out("the names of the jobs' programs");
    if (const std::string_view cores = property(job, "cores"); !cores.empty() && cores != "1") {
      draft_.leave_out("jobs' core counts, since each task runs on one core");
    }
    for (const pugi::xml_node element : job) {
      const std::string_view tag = tag_of(element);
      const std::string_view key = attribute(element, "key");
      if (tag == "uses") {
        read_use(id, element, to_lower(attribute(element, "link")));
      } else if (tag == "stdin" || tag == "stdout" || tag == "stderr") {
        read_use(id, element, tag == "stdin" ? "input" : "output");
      } else if (element.type() == pugi::node_element && key != "runtime" && key != "memory") {
        leave_out(element);
      }
    }
  }

  void read_use(std::string_view job, pugi::xml_node use, std::string_view link) {
    std::string_view file = attribute(use, "file");
    file = file.empty() ? required(use, "name") : file;
    std::optional<double> size = size_of(use);
    if (const auto listed = listed_sizes_.find(file); !size && listed != listed_sizes_.end()) {
      size = listed->second;
    }
    flow_.uses(job, file, link, size);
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
  std::map<ProgramName, Program> programs_;
  std::size_t last_offset_ = 0;
  int last_line_ = 1;
};

} // namespace

Imported import_dax(const ImportRequest& request) { return DaxReader(request).read(); }

} // namespace tercet::io
