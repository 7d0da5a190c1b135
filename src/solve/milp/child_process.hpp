#pragma once

#include <sys/types.h>

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <thread>

namespace tercet::milp {

/// Work done in a forked copy of this process, which sends messages back. Unlike a thread, it can
/// be ended at any moment, it shares no global state with other runs, and it can run out of memory
/// or crash without taking its parent along. It is forked from a new thread, so it inherits no
/// thread-local state: HiGHS keeps its pool of threads there, and if the host program has run
/// HiGHS, the child would get that pool without its threads.
class ChildProcess {
public:
  using Send = std::function<void(std::string_view)>;

  /// `work` must not throw. Throws InternalError if the system gives no new process.
  explicit ChildProcess(const std::function<void(const Send&)>& work);
  /// Ends the child if it still runs.
  ~ChildProcess();
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess(ChildProcess&&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ChildProcess& operator=(ChildProcess&&) = delete;

  /// The next message, if one arrives within about this time.
  std::optional<std::string> receive(int milliseconds);

  /// Whether the child has gone and `receive` has nothing more to give.
  [[nodiscard]] bool has_ended() const { return has_ended_; }

private:
  std::optional<std::string> take_message();

  std::thread forker_;
  pid_t child_ = 0;
  int pipe_ = -1;
  bool has_exited_ = false;
  bool has_ended_ = false;
  std::string received_;
};

} // namespace tercet::milp
