#include "io/import/table/vocabulary.hpp"

#include "io/text/strings.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>
#include <utility>

namespace tercet::io {
namespace {

/// A meaning, and its words with spaces between them.
template <class Meaning> using WordList = std::pair<Meaning, std::string_view>;

constexpr auto heading_words = std::to_array<WordList<HeadingMeaning>>({
    {{"id", 0}, "id"},
    {{"id", 1}, "taskid task name taskname"},
    {{"id", 2}, "activityid taskcode jobid stepid nodeid"},
    {{"name", 3},
     "activity activityname job jobname step stepname node operation process stage title label "
     "primary primarycolumn "
     "vorgang vorgangsname aufgabe tache nom nomdelatache tarea nombre nombredetarea tarefa nome "
     "nomedatarefa attivita nomeattivita taak taaknaam naam"},
    {{"row", 4}, "no nr num number n n° nº row rowid rownumber taskno tasknumber index key code"},
    {{"after", 0},
     "after predecessor predecessors pred preds predlist predecessordetails preddetails "
     "immediatepredecessor immediatepredecessors precededby "
     "dep deps dependency dependencies depends dependson dependenton upstream prerequisite "
     "prerequisites prereq prereqs blockedby waitsfor waitfor follows runafter runsafter parents "
     "vorganger abhangigkeiten predecesseur predecesseurs dependances predecesora predecesoras "
     "predecesores dependencias predecessora predecessoras predecessori voorganger voorgangers"},
    {{"after", 1}, "parent previous prev"},
    {{"children", 0},
     "children successor successors succ succs succlist successordetails succdetails downstream "
     "dependents dependants followedby precedes "
     "nachfolger successeur successeurs sucesora sucesoras sucesores sucessoras successori "
     "opvolgers"},
    {{"children", 1}, "child next blocks blocking"},
    {{"time", 0}, "time"},
    {{"time", 1},
     "duration runtime exectime executiontime processingtime computetime tasktime taskduration "
     "dauer zeit laufzeit duree temps duracion tiempo duracao durata tempo duur tijd"},
    {{"time", 2},
     "wcet dur latency elapsed originalduration plannedduration estimatedduration estimatedtime "
     "expectedtime inferencetime inferencelatency elapsedtime walltime wallclocktime measuredtime "
     "targetdrtnhrcnt"},
    {{"needs", 0}, "needs"},
    {{"needs", 1}, "capability"},
    {{"power", 0}, "power"},
    {{"power", 2}, "powerdraw powerconsumption leistung puissance potencia potenza"},
    {{"memory", 0}, "memory"},
    {{"memory", 1}, "ram mem"},
    {{"memory", 2}, "memoryusage"},
    {{"storage", 0}, "storage"},
    {{"output", 0}, "output"},
    {{"output", 1}, "outputsize outputdata"},
    {{"min_reliability", 0}, "minreliability"},
    {{"release", 0}, "release"},
    {{"release", 1}, "releasetime readytime arrivaltime notbefore"},
    {{"deadline", 0}, "deadline"},
    {{"deadline", 1}, "taskdeadline finishby dueby"},
    {{"only_on", 0}, "onlyon"},
    {{"only_on", 1}, "runson alloweddevices"},
    {{"overrun", 0}, "overrun"},
    {{"unit"}, "unit units uom einheit unite unidad"},
    {{"level"}, "outlinelevel indentlevel gliederungsebene niveauhierarchique niveldeesquema"},
    {{"outline"}, "outlinenumber outline wbs gliederungsnummer pspcode edt"},
    {{"summary"}, "summary sammelvorgang"},
    {{"lag"}, "lag lagtime"},
    {{"link"}, "dependencytype linktype relationshiptype predtype"},
    {{"active"}, "active aktiv"},
    {{"other"},
     "start starttime finish finishtime end endtime timestamp overtime priority cost cores work "
     "complete completion milestone resources "
     "durationtype remainingduration actualduration baselineduration uniqueid uniqueidpredecessors "
     "uniqueidsuccessors wbspredecessors wbssuccessors"},
});

constexpr auto summary_words = std::to_array<WordList<Statistic>>({
    {Statistic::total,
     "total totals gesamtzeit gesamtdauer subtotal subtotals grandtotal overall gesamt "
     "insgesamt gesamtsumme "
     "gesamtergebnis summe zwischensumme "
     "totaal subtotaal eindtotaal totale totales totaux totalt razem celkem yhteensa osszesen "
     "toplam ukupno "
     "итого Итого ИТОГО всего Всего 合计 总计 小计 總計 合計 総計 小計 합계 총계"},
    {Statistic::sum, "sum all alle ergebnis sums somme suma soma somma summa som сумма Сумма Σ ∑"},
    {Statistic::mean, "average avg mean mittelwert durchschnitt mittel moyenne promedio media "
                      "gemiddelde gemiddeld medel srednia среднее Среднее 平均 平均值 평균"},
    {Statistic::median, "median mediane mediana mediaan"},
    {Statistic::least, "min minimum minimo shortest"},
    {Statistic::most, "max maximum maximo massimo longest"},
    {Statistic::count, "count anzahl aantal recuento"},
    {Statistic::other, "std stdev stddev sd deviation variance standardabweichung summary makespan "
                       "percentile p50 p90 p95 p99"},
});

/// These head columns as the words above do, but in a row they are more likely a task's name.
constexpr auto statistic_headings = std::to_array<WordList<Statistic>>({
    {Statistic::mean, "ave typical typ mittlere durchschnittliche moyen medio"},
    {Statistic::median, "p50 med"},
    {Statistic::most, "peak worst worstcase maximale"},
    {Statistic::other, "best bestcase standarddeviation stderr var p25 p75 p999 cumulative "
                       "90thpercentile 95thpercentile 99thpercentile"},
});

constexpr auto filler_words = std::to_array<WordList<bool>>({
    {true, "grand sub general geral of per the task tasks time times duration runtime value "
           "standard dev sous s ms us"},
});

constexpr auto time_unit_words = std::to_array<WordList<std::string_view>>({
    {"s", "sek sekunde sekunden seconde secondes segundo segundos secondi"},
    {"min", "m minuten minuto minutos minuti emin emins"},
    {"h", "std stunde stunden heure heures hora horas ore uur eh ehr ehrs"},
    {"d", "dy dys ed eday edays tag tage jour jours dia dias giorno giorni dag dagen"},
    {"week", "w wk wks ewk ewks woche wochen semaine semaines semana semanas"},
});

constexpr auto accented_letters = std::to_array<WordList<char>>({
    {'a', "ä Ä à á â ã å"},
    {'c', "ç"},
    {'e', "é É è ê"},
    {'i', "í î"},
    {'n', "ñ"},
    {'o', "ö Ö ó ô õ"},
    {'s', "ś Ś"},
    {'u', "ü Ü ú"},
});

template <const auto& lists> auto look_up(std::string_view word) {
  using Meaning = decltype(lists.front().first);
  static const auto meanings = [] {
    std::unordered_map<std::string_view, Meaning> all;
    for (const auto& [meaning, words] : lists) {
      for (const std::string_view each : split_words(words, words.size())) {
        all.emplace(each, meaning);
      }
    }
    return all;
  }();
  const auto found = meanings.find(word);
  return found == meanings.end() ? std::nullopt : std::optional(found->second);
}

} // namespace

std::vector<std::string> folded_words(std::string_view text) {
  constexpr std::size_t longest = 200;
  constexpr std::size_t most_words = 8;
  std::string folded;
  for (text = text.substr(0, longest); !text.empty();) {
    const bool is_ascii = static_cast<unsigned char>(text.front()) < 0x80;
    const std::optional<char> letter =
        is_ascii ? std::nullopt : look_up<accented_letters>(text.substr(0, 2));
    const bool is_mark = is_ascii && !is_letter(text.front()) && !is_digit(text.front());
    folded += is_mark ? ' ' : letter.value_or(text.front());
    text.remove_prefix(letter ? 2 : 1);
  }
  folded = to_lower(folded);
  const std::vector<std::string_view> words = split_words(folded, most_words);
  return {words.begin(), words.end()};
}

std::string narrowed(std::string_view text) {
  std::string narrow;
  while (!text.empty()) {
    const bool is_low = text.starts_with("\xef\xbc"); // U+FF01 to U+FF5E mirror '!' to '~'.
    const bool is_wide =
        text.size() >= 3 &&
        (is_low || (text.starts_with("\xef\xbd") && static_cast<unsigned char>(text[2]) < 0x9f));
    narrow += is_wide
                  ? static_cast<char>(static_cast<unsigned char>(text[2]) - (is_low ? 0x60 : 0x20))
                  : text.front();
    text.remove_prefix(is_wide ? 3 : 1);
  }
  return narrow;
}

bool stands_for_nothing(std::string_view cell) {
  constexpr auto words = std::to_array<std::string_view>(
      {"", "-", "--", "\u2013", "\u2014", "n/a", "na", "none", "null"});
  return cell.size() <= 4 && std::ranges::find(words, to_lower(cell)) != words.end();
}

std::optional<HeadingMeaning> meaning_of_heading(std::string_view words) {
  return look_up<heading_words>(words);
}

std::optional<Statistic> statistic_of_heading(std::string_view word) {
  const std::optional<Statistic> statistic = look_up<statistic_headings>(word);
  return statistic ? statistic : look_up<summary_words>(word);
}

std::optional<SummaryLabel> summary_label(std::string_view text) {
  std::optional<Statistic> statistic;
  bool is_whole = true;
  for (const std::string& word : folded_words(text.substr(0, text.find('(', 1)))) {
    const std::optional<Statistic> named = look_up<summary_words>(word);
    is_whole = is_whole && (named || look_up<filler_words>(word));
    statistic = statistic ? statistic : named;
  }
  const bool is_identifier = !is_whole && text.find(' ') == std::string_view::npos; // As "total_1".
  return statistic && !is_identifier ? std::optional(SummaryLabel{*statistic, is_whole})
                                     : std::nullopt;
}

std::string usual_time_unit(std::string_view unit) {
  const std::vector<std::string> words = folded_words(unit);
  const bool is_one_word = words.size() == 1 && unit != "W"; // That is a power in the wrong column.
  return std::string(
      (is_one_word ? look_up<time_unit_words>(words.front()) : std::nullopt).value_or(unit));
}

} // namespace tercet::io
