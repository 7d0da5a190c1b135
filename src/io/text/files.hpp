#pragma once

#include <string>
#include <string_view>

// Reading and writing throw InputError. The path "-" is standard input or standard output.

namespace tercet::io {

/// The file's bytes, unless there are more than `limits::file_bytes`.
std::string read_file(const std::string& path);

/// Replaces the file in one step, so that a failure leaves the old one whole. Keeps its
/// permissions, and follows symbolic links. Devices and pipes are written in place.
void write_file(const std::string& path, std::string_view content);

/// What `write_file` would destroy: nothing, unless the path leads to an ordinary file.
std::string content_at_risk(const std::string& path);

/// Gives the file a second name, its own with ".bak" or the first free ".bak2" and so on, which
/// keeps the content when `write_file` replaces it. Returns that name.
std::string back_up(const std::string& path);

/// Whether the file that is read and the one that is written are one, by any links or spellings.
bool is_same_file(const std::string& input, const std::string& output);

/// What messages call a file that is read.
std::string input_name(const std::string& path);

/// The ending of the file's name in lower case, without the dot; or nothing.
std::string file_ending(std::string_view path);

/// The file's name without its folder and its ending.
std::string file_stem(std::string_view path);

} // namespace tercet::io
