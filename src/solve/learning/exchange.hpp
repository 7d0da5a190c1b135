#pragma once

#include "solve/learning/encoding.hpp"

#include <deque>
#include <mutex>

namespace tercet::learning {

/// Passes short learned clauses between the searches of one network. Safe across threads.
class Exchange {
public:
  /// One search's side of it, for as long as it keeps its encoding.
  class Member {
  public:
    Member(Exchange& exchange, Encoding& encoding, double encoded_value, int number)
        : exchange_(exchange), encoding_(encoding), encoded_value_(encoded_value), number_(number) {
    }

    /// The clause holds for the solutions that cost no more than `most_cost`.
    void publish(const search::Analysis::Lesson& lesson, Value most_cost);
    /// At the root: adds the others' clauses, and returns the cost up to which they hold.
    Value collect();
    [[nodiscard]] std::int64_t collected() const { return collected_; }

  private:
    Exchange& exchange_;
    Encoding& encoding_;
    double encoded_value_;
    int number_;
    std::int64_t read_ = 0;
    std::int64_t collected_ = 0;
  };

  /// The value that all encode for, so that their variables agree. It becomes `wanted` if it is
  /// still `outdated`.
  double agree_on_value(std::optional<double> outdated, double wanted);

private:
  /// With a meaning, `literal` is `always` or `never`, and says if that is affirmed or denied.
  struct Term {
    Literal literal;
    std::optional<Orders::Meaning> meaning;
  };
  struct Clause {
    std::vector<Term> terms;
    int glue = 0;
    int author = 0;
  };

  std::mutex mutex_;
  std::optional<double> encoded_value_;
  Value most_cost_ = search::max_value;
  std::deque<Clause> recent_;
  std::int64_t published_ = 0;
};

} // namespace tercet::learning
