#pragma once

#include "report/terminal/style.hpp"

#include <string>
#include <string_view>

// Results go to standard output; progress, notes, warnings and errors to standard error.

namespace tercet::cli {

/// The width and colour that suit standard output.
const Style& output_style();

/// Writes to standard output at once. Throws InputError if that is closed or full.
void print(std::string_view text);

/// Each line of the message goes to standard error, after "note:", "warning:" or "error:". An
/// empty message prints nothing.
void note(std::string_view message);
void warn(std::string_view message);
void print_error(std::string_view message);
void print_to_error_stream(std::string_view text);

/// Shows one line on standard error, in place of the last, if that is a terminal. Any other output
/// erases it first, and so does an empty text.
void show_live_line(std::string_view text);

/// Throws InputError if `save` is sure to fail, so that a long run need not start.
void require_writable(const std::string& path);

/// Throws InputError if the two paths lead to one file.
void refuse_to_replace(const std::string& input, const std::string& output);

/// Replaces the file atomically; "-" is standard output. If that fails, it reports the error, keeps
/// the text in a temporary file, and lets the command go on; the program then exits with status 2.
/// Call it before printing, since a closed pipe ends the program. With `keeps_earlier`, the file
/// is first backed up, with a note.
void save(const std::string& path, std::string_view text, bool keeps_earlier = false);
bool some_output_failed();

/// Keeps a file that is opened later from taking the number of a closed standard stream.
void reserve_standard_streams();

} // namespace tercet::cli
