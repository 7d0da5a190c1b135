#include "solve/learning/exchange.hpp"

#include <algorithm>

namespace tercet::learning {

double Exchange::agree_on_value(std::optional<double> outdated, double wanted) {
  const std::scoped_lock lock(mutex_);
  if (!encoded_value_ || encoded_value_ == outdated) {
    encoded_value_ = wanted;
    most_cost_ = search::max_value;
    recent_.clear();
  }
  return *encoded_value_;
}

void Exchange::Member::publish(const search::Analysis::Lesson& lesson, Value most_cost) {
  const Parameters& parameters = encoding_.solver().parameters();
  if (lesson.glue > parameters.shared_glue &&
      static_cast<double>(lesson.clause.size()) > parameters.shared_length) {
    return;
  }
  Clause clause{{}, lesson.glue, number_};
  for (const Literal literal : lesson.clause) {
    const auto meaning = encoding_.orders().meaning_of(literal.var());
    if (!meaning && !encoding_.is_common(literal.var())) {
      return;
    }
    const Literal sign = literal.value() == 1 ? search::always : search::never;
    clause.terms.push_back({meaning ? sign : literal, meaning});
  }
  const std::scoped_lock lock(exchange_.mutex_);
  if (exchange_.encoded_value_ == encoded_value_) {
    exchange_.most_cost_ = std::min(exchange_.most_cost_, most_cost);
    exchange_.recent_.push_back(std::move(clause));
    ++exchange_.published_;
    if (constexpr std::size_t most_kept = 10'000; exchange_.recent_.size() > most_kept) {
      exchange_.recent_.pop_front();
    }
  }
}

Value Exchange::Member::collect() {
  std::vector<Clause> news;
  Value most_cost = search::max_value;
  if (const std::scoped_lock lock(exchange_.mutex_); exchange_.encoded_value_ == encoded_value_) {
    const std::deque<Clause>& recent = exchange_.recent_;
    const auto unread = std::min<std::int64_t>(exchange_.published_ - read_, std::ssize(recent));
    std::copy_if(recent.end() - unread, recent.end(), std::back_inserter(news),
                 [&](const Clause& clause) { return clause.author != number_; });
    read_ = exchange_.published_;
    most_cost = exchange_.most_cost_;
  }
  std::vector<Literal> literals;
  for (const Clause& clause : news) {
    literals.clear();
    for (const auto& [literal, meaning] : clause.terms) {
      const Literal own = meaning ? encoding_.orders().literal_for(*meaning) : literal;
      literals.push_back(meaning && literal == search::never ? ~own : own);
    }
    // A clause of its own that is this short would be kept for good, but others' may not serve it.
    const auto least_glue = static_cast<int>(encoding_.solver().parameters().kept_glue) + 1;
    encoding_.solver().adopt_clause(literals, std::max(clause.glue, least_glue));
  }
  collected_ += std::ssize(news);
  return most_cost;
}

} // namespace tercet::learning
