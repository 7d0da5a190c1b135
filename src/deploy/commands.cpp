#include "deploy/commands.hpp"

#include "model/names.hpp"
#include "model/validate.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>

namespace tercet::deploy {

std::string group_or_device(const Device& device, int core) {
  const std::string& group = device.cores[core].group;
  return group.empty() ? device.id : group_name(device, group);
}

std::vector<std::string> command_on(const Task& task, const Device& device, int core) {
  if (const auto* everywhere = std::get_if<0>(&task.command)) {
    return *everywhere;
  }
  const auto& table = std::get<1>(task.command);
  for (const std::string& name : {group_or_device(device, core), device.id}) {
    if (const auto entry = table.find(name); entry != table.end()) {
      return entry->second;
    }
  }
  return {};
}

bool reads_input(const Task& task, const Device& device, int core, const Task& parent) {
  return std::ranges::any_of(command_on(task, device, core), [&](const std::string& word) {
    return word.find("{input:" + parent.id + '}') != std::string::npos;
  });
}

io::Node launch_document(const Task& task, Copy copy, const Device& device, int core,
                         const std::string& level, double timeout) {
  return io::Node::table({{"device", device.id},
                          {"core", core},
                          {"command", command_on(task, device, core)},
                          {"environment", io::Node::table({{"TERCET_TASK", task.id},
                                                           {"TERCET_COPY", name_of(copy)},
                                                           {"TERCET_DEVICE", device.id},
                                                           {"TERCET_LEVEL", level}})},
                          {"timeout", timeout}});
}

std::string failure_text(const std::string& who, const std::string& device,
                         const std::string& cause, const std::string& error_output) {
  constexpr std::size_t most_lines = 10;
  std::vector<std::string> lines;
  std::istringstream stream(error_output);
  for (std::string line; std::getline(stream, line);) {
    lines.push_back(printable(line));
  }
  std::string text = fmt::format("{} on device {} {}{}", who, in_quotes(device), printable(cause),
                                 lines.empty() ? "" : "; its error output ends:");
  for (std::size_t at = lines.size() - std::min(most_lines, lines.size()); at < lines.size();
       ++at) {
    text += "\n  " + lines[at];
  }
  return text;
}

} // namespace tercet::deploy
