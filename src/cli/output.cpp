#include "cli/output.hpp"

#include "io/text/files.hpp"
#include "model/wording.hpp"
#include "report/terminal/text_layout.hpp"

#include <tercet/error.hpp>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace tercet::cli {
namespace {

bool live_line_is_shown = false;
bool a_save_failed = false;

bool write_stream(std::FILE* stream, std::string_view text) {
  return std::fwrite(text.data(), 1, text.size(), stream) == text.size() &&
         std::fflush(stream) == 0;
}

void print_labelled(std::string_view label, Tone tone, std::string_view message) {
  const std::string prefix = terminal_style(STDERR_FILENO).paint(label, tone);
  std::string text;
  for (std::size_t start = 0; start < message.size();) {
    const std::size_t end = std::min(message.find('\n', start), message.size());
    text += fmt::format("{} {}\n", prefix, printable(message.substr(start, end - start)));
    start = end + 1;
  }
  print_to_error_stream(text);
}

/// The new file's path, or nothing if it could not be written.
std::string keep_in_temporary_file(std::string_view text) {
  const char* folder = std::getenv("TMPDIR");
  std::string path = fmt::format("{}/tercet-XXXXXX", folder != nullptr ? folder : "/tmp");
  const int descriptor = mkstemp(path.data());
  std::FILE* file = descriptor < 0 ? nullptr : fdopen(descriptor, "w");
  if (file == nullptr) {
    return {};
  }
  const bool written = write_stream(file, text);
  if (std::fclose(file) != 0 || !written) {
    unlink(path.c_str());
    return {};
  }
  return path;
}

} // namespace

const Style& output_style() {
  static const Style style = terminal_style(STDOUT_FILENO);
  return style;
}

void print(std::string_view text) {
  show_live_line("");
  if (!write_stream(stdout, text)) {
    throw InputError(fmt::format("cannot write to standard output: {}", std::strerror(errno)));
  }
}

void note(std::string_view message) { print_labelled("note:", Tone::faint, message); }
void warn(std::string_view message) { print_labelled("warning:", Tone::caution, message); }
void print_error(std::string_view message) { print_labelled("error:", Tone::bad, message); }

void print_to_error_stream(std::string_view text) {
  show_live_line("");
  write_stream(stderr, text); // A failure here has nowhere to be reported.
}

void show_live_line(std::string_view text) {
  if ((text.empty() && !live_line_is_shown) || !is_terminal(STDERR_FILENO)) {
    return;
  }
  live_line_is_shown = !text.empty();
  const int width = terminal_style(STDERR_FILENO).width;
  write_stream(stderr, fmt::format("\r{}\x1b[K", shorten(printable(text), width - 1)));
}

void require_writable(const std::string& path) {
  if (path == "-") {
    return;
  }
  struct stat status {};
  const bool exists = stat(path.c_str(), &status) == 0;
  const std::size_t slash = path.rfind('/');
  const std::string folder = slash == std::string::npos ? "." : path.substr(0, slash + 1);
  if (exists && S_ISDIR(status.st_mode)) {
    errno = EISDIR;
  } else if ((exists || errno == ENOENT) && access((exists ? path : folder).c_str(), W_OK) == 0) {
    return;
  }
  throw InputError(fmt::format("cannot write {}: {}", in_quotes(path), std::strerror(errno)));
}

void refuse_to_replace(const std::string& input, const std::string& output) {
  if (io::is_same_file(input, output)) {
    throw InputError(fmt::format("{} is also an input; choose another name", in_quotes(output)));
  }
}

void save(const std::string& path, std::string_view text, bool keeps_earlier) {
  if (path == "-") {
    print(text);
    return;
  }
  try {
    if (keeps_earlier) {
      note(fmt::format("what {} held is kept in {}", in_quotes(path), io::back_up(path)));
    }
    io::write_file(path, text);
  } catch (const InputError& error) {
    a_save_failed = true;
    print_error(error.what());
    if (const std::string kept = keep_in_temporary_file(text); !kept.empty()) {
      note(fmt::format("the output is kept in {} instead", kept));
    } else {
      note("the output follows here instead");
      print_to_error_stream(text);
    }
  }
}

bool some_output_failed() { return a_save_failed; }

void reserve_standard_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) < 0) {
      open("/dev/null", O_RDONLY); // Takes the lowest free number, and refuses writes.
    }
  }
}

} // namespace tercet::cli
