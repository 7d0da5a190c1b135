#pragma once

#include <sys/types.h>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tercet::sweep {

/// Another program, whose standard input and output are joined to this one. It is ended with this
/// object; if this process is killed, its input hangs up, and it must then end by itself. No call
/// blocks for long, so the caller can always heed Ctrl-C.
class ClientProcess {
public:
  /// Throws InputError if it cannot be started.
  explicit ClientProcess(std::vector<std::string> command);
  ~ClientProcess();
  ClientProcess(const ClientProcess&) = delete;
  ClientProcess& operator=(const ClientProcess&) = delete;

  /// Queues text for its input. `end_input` closes that once the queue is sent.
  void send(std::string_view text) { unsent_ += text; }
  void end_input() { input_ends_ = true; }
  [[nodiscard]] bool has_unsent() const { return !unsent_.empty(); }

  /// Sends what it will take, and returns the whole lines that it has written, waiting a moment if
  /// there is nothing to do. Nothing once its output has ended.
  std::optional<std::vector<std::string>> exchange();

private:
  pid_t process_ = 0;
  int socket_ = -1;
  std::string unsent_;
  std::string received_;
  bool input_ends_ = false;
};

} // namespace tercet::sweep
