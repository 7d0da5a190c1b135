#pragma once

#include <string>
#include <string_view>

// Both functions throw InputError. The path "-" is standard input or standard output.

namespace tercet::io {

/// The file's bytes, unless there are more than `limits::file_bytes`.
std::string read_file(const std::string& path);

/// Replaces the file in one step, so that a failure leaves the old one whole. Keeps its
/// permissions, and follows symbolic links. Devices and pipes are written in place.
void write_file(const std::string& path, std::string_view content);

/// What messages call a file that is read.
std::string input_name(const std::string& path);

/// The ending of the file's name in lower case, without the dot; or nothing.
std::string file_ending(std::string_view path);

/// The file's name without its folder and its ending.
std::string file_stem(std::string_view path);

} // namespace tercet::io
