#include "io/document/suggestions.hpp"

#include "io/problem/keys.hpp"
#include "io/text/strings.hpp"
#include "io/text/unit_table.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

namespace tercet::io {
namespace {

/// Words of other tools, and of plain English, for Tercet's keys.
constexpr auto synonyms = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"name", "id"},
    {"parents", "after"},
    {"depends_on", "after"},
    {"dependencies", "after"},
    {"predecessors", "after"},
    {"requires", "needs"},
    {"capability", "needs"},
    {"capability", "capabilities"},
    {"duration", "time"},
    {"runtime", "time"},
    {"reliability", "min_reliability"},
    {"reliability", "log_reliability"},
    {"threshold", "min_reliability"},
    {"ram", "memory"},
    {"version", "tercet"},
});

std::string near_word(std::string_view word, Words known) {
  const std::string lower = to_lower(word);
  for (const auto& [synonym, key] : synonyms) {
    if (lower == synonym && std::ranges::find(known, key) != known.end()) {
      return fmt::format("; did you mean '{}'?", key);
    }
  }
  return did_you_mean(word, {known.begin(), known.end()});
}

struct LooseMatch {
  std::string_view key;
  std::string_view words; ///< In lower case, with nothing between the parts of a word.
  std::string_view caveat = {};
};

/// Looser than the synonyms: these explain a key that is wrong already, and never make one wrong.
constexpr auto loose_matches = std::to_array<LooseMatch>({
    {"energy", "battery batterycapacity capacity energybudget maxenergy budget"},
    {"max_energy", "energy energybudget energylimit battery"},
    {"time",
     "wcet bcet acet exectime executiontime computetime processingtime cost weight latency"},
    {"failure_rate", "mtbf mttf", "It is one over that time, as in 0.001/h for 1000 h"},
    {"failure_rate", "lambda fit faultrate errorrate failures ser"},
    {"latency", "rtt ping roundtrip roundtriptime", "It is one way, so half the round trip"},
    {"latency", "delay lag propagationdelay time makespan"},
    {"only_on", "device devices on runson runon host hosts node nodes core processor affinity pin "
                "pinned pinto placement where only"},
    {"bandwidth", "rate speed throughput bitrate datarate capacity bw"},
    {"medium", "channel bus network shared"},
    {"between", "devices nodes ends endpoints"},
    {"from", "source src sender"},
    {"to", "target destination dest dst receiver"},
    {"send_energy", "tx txenergy transmitenergy energy energyperbit energyperbyte"},
    {"receive_energy", "rx rxenergy"},
    {"idle_power", "power idle standby standbypower staticpower basepower sleeppower"},
    {"power", "watts activepower"},
    {"power", "energy", "It is the energy divided by the time"},
    {"levels", "dvfs modes powermodes frequencies pstates"},
    {"speed", "frequency freq clock speedup performance mips flops", "It is a plain factor"},
    {"cores", "cpu cpus ncores numcores threads processors"},
    {"cores", "gpu gpus", "It takes groups, as in {cpu: 6, gpu: 1}"},
    {"memory", "mem"},
    {"storage", "disk flash"},
    {"capabilities", "sensors features peripherals has"},
    {"needs", "sensor capabilities"},
    {"after", "deps depends parent predecessor upstream inputs"},
    {"after", "children successors before next downstream", "It goes on the child"},
    {"output", "data size datasize outputsize payload"},
    {"data", "size bytes output"},
    {"release", "start releasetime offset arrival earliest earlieststart notbefore"},
    {"deadline", "due duedate timeout maxlatency latency makespan"},
    {"period", "fps framerate rate frequency hz interval cycle cycletime"},
    {"overrun", "jitter margin slack"},
    {"command", "cmd run exec script program args"},
    {"devices", "nodes hosts machines processors platform"},
    {"links", "network connections channels"},
    {"tasks", "jobs steps workflow stages"},
    {"objective", "goal minimize optimize"},
    {"failure", "reliability"},
});

bool has_word(Words words, std::string_view word) {
  return std::ranges::find(words, word) != words.end();
}

std::string squeezed(std::string_view key) {
  std::string word = to_lower(key);
  std::erase_if(word, [](char letter) { return letter == '_' || letter == '-' || letter == ' '; });
  return word;
}

std::string key_meant(std::string_view unknown, Words known) {
  const std::string word = squeezed(unknown);
  for (const std::string_view key : known) {
    if (squeezed(key) == word) {
      return fmt::format("; did you mean '{}'?", key);
    }
  }
  for (const auto& [key, words, caveat] : loose_matches) {
    if (has_word(known, key) && has_word(split_words(words, words.size()), word)) {
      return fmt::format("; did you mean '{}'?{}{}", key, caveat.empty() ? "" : " ", caveat);
    }
  }
  return near_word(unknown, known);
}

/// For a key such as `time_ms` or `battery (Wh)`.
std::string key_before_unit(std::string_view unknown, Words known) {
  const std::size_t at = unknown.find_last_of("_-([ ");
  if (at == std::string_view::npos) {
    return {};
  }
  std::string_view unit = unknown.substr(at + 1);
  unit = unit.substr(0, unit.find_first_of(")]"));
  const std::string hint = find_unit(unit) ? key_meant(trim(unknown.substr(0, at)), known) : "";
  return hint.empty() ? "" : hint + (hint.ends_with('?') ? "" : ".") + " A unit goes in the value";
}

std::string where_it_belongs(std::string_view key) {
  const auto homes = std::to_array<std::pair<Words, std::string_view>>({
      {keys::objective, "under 'objective'"},
      {keys::device, "on a device"},
      {keys::link, "on a link"},
      {keys::task, "on a task"},
      {keys::problem, "at the top level"},
  });
  std::vector<std::string> places;
  for (const auto& [known, place] : homes) {
    if (has_word(known, key)) {
      places.emplace_back(place);
    }
  }
  return places.empty() ? "" : "; it belongs " + join_words(places, "or");
}

} // namespace

bool is_near(std::string_view word, Words known) { return !near_word(word, known).empty(); }

std::string suggest_word(std::string_view word, Words known, std::string_view lead) {
  const std::string near = near_word(word, known);
  return near.empty() ? fmt::format("; {} {}", lead, join_words({known.begin(), known.end()}, "or"))
                      : near;
}

std::string syntax_hint(const Node& item) {
  if (item.is_null() && !item.key().empty() && is_digit(item.key().front())) {
    return "; inside {...} a comma ends the value, so write numbers without commas";
  }
  if (item.is_null() && item.key().find(':') != std::string_view::npos) {
    return "; put a space after the colon";
  }
  return {};
}

std::string suggest_key(std::string_view key, Words known) {
  for (const auto find_hint : {key_meant, key_before_unit}) {
    if (std::string hint = find_hint(key, known); !hint.empty()) {
      return hint;
    }
  }
  return where_it_belongs(key);
}

bool is_meant_as(std::string_view unknown, std::string_view key) {
  return !key_meant(unknown, {&key, 1}).empty() || !key_before_unit(unknown, {&key, 1}).empty();
}

std::string brackets_hint(const Node& table, const Node& item) {
  constexpr auto list_keys =
      keys::list("capabilities", "after", "only_on", "between", "among", "command");
  const Node* before = &item;
  while (before != table.items().data() && before->is_null() && before->text().empty()) {
    --before;
  }
  if (before == &item || !before->is_scalar() || !has_word(list_keys, before->key())) {
    return {};
  }
  return fmt::format("; a list needs brackets, as in {}: [{}, {}]", before->key(),
                     before->text().substr(0, 40), item.key().substr(0, 40));
}

} // namespace tercet::io
