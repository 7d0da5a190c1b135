#include "io/text/findings.hpp"

#include "io/text/limits.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>
#include <utility>

namespace tercet::io {

Findings::Findings(std::string file)
    : file_(std::move(file)), shared_(std::make_shared<Shared>()) {}

Findings Findings::for_file(std::string file) const {
  Findings other = *this;
  other.note_prefix_ = file + ": ";
  other.file_ = std::move(file);
  return other;
}

void Findings::add(int line, std::string place, std::string cause) {
  shared_->mistakes.push_back({file_, line, std::move(place), std::move(cause)});
  if (shared_->mistakes.size() >= limits::mistakes) {
    std::vector<Mistake> mistakes = sorted_mistakes();
    mistakes.push_back({file_, 0, "", fmt::format("stopped after {} mistakes", limits::mistakes)});
    throw InputError(std::move(mistakes));
  }
}

void Findings::fail(int line, std::string cause) {
  shared_->mistakes.push_back({file_, line, "", std::move(cause)});
  throw InputError(sorted_mistakes());
}

void Findings::fail_if_above(std::size_t count, std::size_t limit, std::string_view what,
                             int line) {
  if (count > limit) {
    fail(line, fmt::format("too many {}; the limit is {}", what, limit));
  }
}

void Findings::throw_if_any() const {
  if (has_mistakes()) {
    throw InputError(sorted_mistakes());
  }
}

void Findings::note(std::string_view sentence) {
  shared_->notes.push_back(printable(note_prefix_ + std::string(sentence)));
}

std::vector<Mistake> Findings::sorted_mistakes() const {
  std::vector<Mistake> mistakes = shared_->mistakes;
  std::stable_sort(mistakes.begin(), mistakes.end(), [](const Mistake& a, const Mistake& b) {
    return std::tie(a.file, a.line) < std::tie(b.file, b.line);
  });
  return mistakes;
}

} // namespace tercet::io
