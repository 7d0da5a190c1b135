#include "io/text/files.hpp"

#include "io/text/limits.hpp"
#include "io/text/strings.hpp"

#include <tercet/error.hpp>

#include <fmt/core.h>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <climits>
#include <cstdio>
#include <optional>
#include <system_error>

namespace tercet::io {
namespace {

/// Closes a file descriptor at the end of the scope.
class Descriptor {
public:
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (is_open()) {
      close(number_);
    }
  }

  [[nodiscard]] bool is_open() const { return number_ >= 0; }
  [[nodiscard]] int number() const { return number_; }

private:
  int number_;
};

[[noreturn]] void fail_on_file(const std::string& name, std::string cause) {
  throw InputError(std::vector<Mistake>{{.file = name, .cause = std::move(cause)}});
}

[[noreturn]] void fail_to(std::string_view verb, const std::string& name, int error = errno) {
  fail_on_file(name, fmt::format("cannot {} the file: {}", verb,
                                 to_lower(std::generic_category().message(error))));
}

bool write_all(int descriptor, std::string_view content) {
  while (!content.empty()) {
    const ssize_t count = write(descriptor, content.data(), content.size());
    if (count < 0 && errno != EINTR) {
      return false;
    }
    content.remove_prefix(count < 0 ? 0 : count);
  }
  return true;
}

std::string folder_of(const std::string& path) { return path.substr(0, path.rfind('/') + 1); }

/// The descriptor that the path names. Opening it anew would lose its position and append mode.
std::optional<int> named_descriptor(std::string_view path) {
  if (path == "-" || path == "/dev/stdout") {
    return STDOUT_FILENO;
  }
  if (path == "/dev/stderr") {
    return STDERR_FILENO;
  }
  for (const std::string_view folder : {"/dev/fd/", "/proc/self/fd/"}) {
    if (path.starts_with(folder)) {
      const auto number = parse_count(path.substr(folder.size()));
      return number && *number <= INT_MAX ? std::optional<int>(*number) : std::nullopt;
    }
  }
  return std::nullopt;
}

/// The end of a chain of symbolic links, which need not exist yet.
std::string follow_links(const std::string& path) {
  constexpr int most_links = 40;
  std::string target = path;
  std::array<char, PATH_MAX> buffer{};
  for (int links = 0; links < most_links; ++links) {
    const ssize_t size =
        named_descriptor(target) ? 0 : readlink(target.c_str(), buffer.data(), buffer.size());
    if (size <= 0) {
      return target;
    }
    target = (buffer[0] == '/' ? "" : folder_of(target)).append(buffer.data(), size);
  }
  fail_to("write", path, ELOOP);
}

/// Returns 0, or the error. `old` describes the file that is there now, if there is one.
int replace_file(const std::string& target, std::string_view content, const struct stat* old) {
  static std::atomic<unsigned> serial = 0;
  const std::string draft = fmt::format("{}.tercet-{}-{}", folder_of(target), getpid(), serial++);
  const mode_t mode = old == nullptr ? 0666 : old->st_mode & 0777U;
  const Descriptor file(open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode));
  if (!file.is_open()) {
    return errno == EEXIST ? replace_file(target, content, old) : errno;
  }
  if (old != nullptr) { // Not every user or file system may do these, and the content matters more.
    [[maybe_unused]] const int ignored = fchown(file.number(), old->st_uid, old->st_gid);
    fchmod(file.number(), mode);
  }
  // Waiting for the disk takes milliseconds, so it is done only where a crash could lose old data.
  if (write_all(file.number(), content) && (old == nullptr || fsync(file.number()) == 0) &&
      rename(draft.c_str(), target.c_str()) == 0) {
    return 0;
  }
  const int error = errno;
  unlink(draft.c_str());
  return error;
}

} // namespace

std::string read_file(const std::string& path) {
  const std::string name = input_name(path);
  const Descriptor file(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC));
  struct stat status {};
  if (!file.is_open() || fstat(file.number(), &status) != 0) {
    fail_to("read", name);
  }
  const auto check_size = [&](std::size_t size) {
    if (size > limits::file_bytes) {
      fail_on_file(name, fmt::format("the file is larger than the limit of {} MiB",
                                     limits::file_bytes >> 20U));
    }
  };
  check_size(status.st_size);
  std::string bytes;
  bytes.reserve(status.st_size);
  std::array<char, 16384> buffer{};
  while (const ssize_t count = read(file.number(), buffer.data(), buffer.size())) {
    if (count > 0) {
      check_size(bytes.size() + count);
      bytes.append(buffer.data(), count);
    } else if (errno != EINTR) {
      fail_to("read", name);
    }
  }
  return bytes;
}

void write_file(const std::string& path, std::string_view content) {
  const std::string target = follow_links(path);
  if (const std::optional<int> descriptor = named_descriptor(target)) {
    std::fflush(nullptr);
    if (!write_all(*descriptor, content)) {
      fail_to("write", path == "-" ? "standard output" : path);
    }
    return;
  }
  struct stat old {};
  const bool exists = stat(target.c_str(), &old) == 0;
  if (exists && !S_ISREG(old.st_mode)) {
    const Descriptor file(open(target.c_str(), O_WRONLY | O_CLOEXEC));
    if (!file.is_open() || !write_all(file.number(), content)) {
      fail_to("write", path);
    }
  } else if (exists && access(target.c_str(), W_OK) != 0) {
    fail_to("write", path);
  } else if (const int error = replace_file(target, content, exists ? &old : nullptr)) {
    fail_to("write", path, error);
  }
}

std::string content_at_risk(const std::string& path) {
  struct stat status {};
  const bool is_replaced = !named_descriptor(follow_links(path)) &&
                           stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode);
  return is_replaced ? read_file(path) : "";
}

std::string back_up(const std::string& path) {
  const std::string target = follow_links(path);
  std::string name = target + ".bak";
  struct stat status {};
  for (int number = 2; lstat(name.c_str(), &status) == 0; ++number) {
    name = fmt::format("{}.bak{}", target, number);
  }
  // Not every file system has hard links.
  if (link(target.c_str(), name.c_str()) != 0 && rename(target.c_str(), name.c_str()) != 0) {
    fail_to("back up", path);
  }
  return name;
}

bool is_same_file(const std::string& input, const std::string& output) {
  struct stat read {};
  struct stat written {};
  return (input == "-" ? fstat(STDIN_FILENO, &read) : stat(input.c_str(), &read)) == 0 &&
         output != "-" && stat(output.c_str(), &written) == 0 && S_ISREG(read.st_mode) &&
         read.st_dev == written.st_dev && read.st_ino == written.st_ino;
}

std::string input_name(const std::string& path) { return path == "-" ? "standard input" : path; }

std::string file_ending(std::string_view path) {
  const std::size_t dot = path.find_last_of("./");
  return dot == std::string_view::npos || path[dot] == '/' ? "" : to_lower(path.substr(dot + 1));
}

std::string file_stem(std::string_view path) {
  const std::string_view name = path.substr(path.rfind('/') + 1);
  return std::string(name.substr(0, name.rfind('.')));
}

} // namespace tercet::io
