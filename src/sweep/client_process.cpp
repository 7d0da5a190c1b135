#include "sweep/client_process.hpp"

#include "model/wording.hpp"

#include <tercet/error.hpp>

#include <fmt/core.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <system_error>
#include <utility>

namespace tercet::sweep {
namespace {

/// Returns 0, or the error. The process gets a group of its own, so Ctrl-C reaches only its parent.
int spawn_joined(std::vector<std::string>& command, int socket, pid_t& process) {
  std::vector<char*> words(command.size() + 1);
  for (std::size_t word = 0; word < command.size(); ++word) {
    words[word] = command[word].data();
  }
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, socket, STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, socket, STDOUT_FILENO);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  const int error = posix_spawnp(&process, words[0], &actions, &attributes, words.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  return error;
}

} // namespace

ClientProcess::ClientProcess(std::vector<std::string> command) {
  // A socket, since writing to a pipe whose reader has gone would end this program.
  std::array<int, 2> ends{-1, -1};
  const int error = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0
                        ? errno
                        : spawn_joined(command, ends[1], process_);
  close(ends[1]);
  socket_ = ends[0];
  if (error != 0) {
    close(socket_);
    throw InputError(fmt::format("cannot run {}: {}", in_quotes(command.front()),
                                 std::generic_category().message(error)));
  }
}

ClientProcess::~ClientProcess() {
  kill(process_, SIGKILL);
  close(socket_);
  while (waitpid(process_, nullptr, 0) < 0 && errno == EINTR) {
  }
}

std::optional<std::vector<std::string>> ClientProcess::exchange() {
  constexpr int wait_milliseconds = 20;
  if (input_ends_ && !has_unsent()) {
    shutdown(socket_, SHUT_WR);
  }
  pollfd request{.fd = socket_,
                 .events = static_cast<short>(POLLIN | (has_unsent() ? POLLOUT : 0))};
  ::poll(&request, 1, wait_milliseconds);
  if (has_unsent()) {
    const ssize_t sent =
        ::send(socket_, unsent_.data(), unsent_.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
    unsent_.erase(0, sent < 0 ? 0 : sent);
  }

  std::array<char, 1U << 16U> buffer;
  const ssize_t count = recv(socket_, buffer.data(), buffer.size(), MSG_DONTWAIT);
  if (count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR)) {
    return std::nullopt;
  }
  std::vector<std::string> lines;
  std::string_view rest(buffer.data(), count < 0 ? 0 : count);
  for (auto end = rest.find('\n'); end != std::string_view::npos; end = rest.find('\n')) {
    lines.push_back(std::exchange(received_, {}).append(rest.substr(0, end)));
    rest.remove_prefix(end + 1);
  }
  received_ += rest;
  return lines;
}

} // namespace tercet::sweep
