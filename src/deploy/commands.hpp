#pragma once

#include "io/document/document.hpp"

#include <tercet/problem.hpp>
#include <tercet/result.hpp>

#include <string>
#include <vector>

namespace tercet::deploy {

/// "hub.gpu" for a core, counted from 0 within its device, that is in a group; else "hub".
std::string group_or_device(const Device& device, int core);

/// The task's command on that core: its group's, else its device's. Empty if there is none.
std::vector<std::string> command_on(const Task& task, const Device& device, int core);

/// Whether that command names the parent's output.
bool reads_input(const Task& task, const Device& device, int core, const Task& parent);

/// What a worker needs to start one copy.
io::Node launch_document(const Task& task, Copy copy, const Device& device, int core,
                         const std::string& level, double timeout);

/// Says how a command failed, and then the last lines of its error output, if it had any.
std::string failure_text(const std::string& who, const std::string& device,
                         const std::string& cause, const std::string& error_output);

} // namespace tercet::deploy
