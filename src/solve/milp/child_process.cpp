#include "solve/milp/child_process.hpp"

#include <tercet/error.hpp>

#include <fcntl.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <future>
#include <system_error>

namespace tercet::milp {
namespace {

[[noreturn]] void throw_no_process(int error) {
  throw InternalError("cannot start a process for HiGHS: " +
                      std::generic_category().message(error));
}

/// A message is its length and then its bytes. The child ends if nobody is listening.
void write_message(int pipe, std::string_view message) {
  const std::size_t length = message.size();
  std::string framed(sizeof length, '\0');
  std::memcpy(framed.data(), &length, sizeof length);
  framed += message;
  for (std::string_view rest = framed; !rest.empty();) {
    const ssize_t written = write(pipe, rest.data(), rest.size());
    if (written >= 0) {
      rest.remove_prefix(written);
    } else if (errno != EINTR) {
      _exit(1);
    }
  }
}

[[noreturn]] void run_child(const std::function<void(const ChildProcess::Send&)>& work, int pipe,
                            pid_t parent) noexcept {
  // Ctrl-C reaches the whole process group, but what it means is for the parent to say.
  static_cast<void>(std::signal(SIGINT, SIG_IGN));
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
  if (getppid() == parent) {
    work([pipe](std::string_view message) { write_message(pipe, message); });
  }
  _exit(0); // Not exit(): the parent's buffers and exit handlers are not ours to run.
}

/// Gives the child's id, or minus the error. The child's death signal comes when this thread ends.
void fork_and_outlive(const std::function<void(const ChildProcess::Send&)>& work,
                      std::array<int, 2> ends, std::promise<pid_t> forked) {
  const pid_t parent = getpid();
  const pid_t child = fork();
  if (child == 0) {
    close(ends[0]);
    run_child(work, ends[1], parent);
  }
  forked.set_value(child < 0 ? -errno : child);
  siginfo_t end{};
  while (child > 0 && waitid(P_PID, child, &end, WEXITED | WNOWAIT) < 0 && errno == EINTR) {
  }
}

} // namespace

ChildProcess::ChildProcess(const std::function<void(const Send&)>& work) {
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) {
    throw_no_process(errno);
  }
  for (const int end : ends) {
    fcntl(end, F_SETFD, FD_CLOEXEC);
  }
  std::promise<pid_t> forked;
  std::future<pid_t> child = forked.get_future();
  try {
    forker_ = std::thread(fork_and_outlive, std::cref(work), ends, std::move(forked));
    child_ = child.get();
  } catch (const std::system_error& error) {
    child_ = -error.code().value();
  }
  close(ends[1]);
  pipe_ = ends[0];
  if (child_ < 0) {
    close(pipe_);
    if (forker_.joinable()) {
      forker_.join();
    }
    throw_no_process(-child_);
  }
}

ChildProcess::~ChildProcess() {
  if (!has_exited_) {
    kill(child_, SIGKILL);
    while (waitpid(child_, nullptr, 0) < 0 && errno == EINTR) {
    }
  }
  forker_.join();
  close(pipe_);
}

std::optional<std::string> ChildProcess::take_message() {
  std::size_t length = 0;
  if (received_.size() < sizeof length) {
    return std::nullopt;
  }
  std::memcpy(&length, received_.data(), sizeof length);
  if (received_.size() - sizeof length < length) {
    return std::nullopt;
  }
  std::string message = received_.substr(sizeof length, length);
  received_.erase(0, sizeof length + length);
  return message;
}

std::optional<std::string> ChildProcess::receive(int milliseconds) {
  if (auto message = take_message()) {
    return message;
  }
  // The pipe's end proves nothing: a child of another thread may have inherited it.
  has_exited_ = has_exited_ || waitpid(child_, nullptr, WNOHANG) != 0;
  pollfd request{.fd = pipe_, .events = POLLIN, .revents = 0};
  const int ready = poll(&request, 1, has_exited_ ? 0 : milliseconds);
  std::array<char, 1U << 14U> buffer{};
  const ssize_t count = ready > 0 ? read(pipe_, buffer.data(), buffer.size()) : ready;
  if (count > 0) {
    received_.append(buffer.data(), count);
  }
  has_ended_ = has_exited_ && count == 0;
  return take_message();
}

} // namespace tercet::milp
