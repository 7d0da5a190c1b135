#include "io/import/table/references.hpp"

#include "io/import/table/planner_links.hpp"
#include "io/import/table/vocabulary.hpp"
#include "io/text/strings.hpp"
#include "model/size_limits.hpp"
#include "model/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <unordered_map>
#include <unordered_set>

namespace tercet::io {
namespace {

/// One way to refer to the rows.
struct Naming {
  std::string description;
  /// The row's id; nothing for a name that several rows have.
  std::unordered_map<std::string, std::optional<std::string_view>> ids;

  void add(std::string_view name, std::string_view id) {
    if (const auto [entry, is_new] = ids.emplace(name, id); !is_new) {
      entry->second.reset();
    }
  }
  [[nodiscard]] std::optional<std::string_view> find(std::string_view name) const {
    const auto found = ids.find(std::string(name));
    return found == ids.end() ? std::nullopt : found->second;
  }
};

struct Reference {
  std::string_view name;
  std::string_view link; ///< What a planner puts after the name, such as "SS+2d".
  const TableRow* row = nullptr;
  const TableColumn* column = nullptr;
};

std::string_view unquoted(std::string_view text) {
  const bool is_quoted = text.size() > 2 && text.front() == text.back() &&
                         (text.front() == '\'' || text.front() == '"');
  return is_quoted ? text.substr(1, text.size() - 2) : text;
}

class ReferenceReader {
public:
  ReferenceReader(const Sheet& sheet, Findings& findings) : sheet_(sheet), findings_(findings) {
    for (const TableRow& row : sheet.rows) {
      ids_.insert(sheet.id_of(row));
    }
    gather_namings();
  }

  std::vector<TableArc> read() {
    std::vector<Reference> references;
    for (std::size_t at = 0; at < sheet_.columns.size(); ++at) {
      const TableColumn& column = sheet_.columns[at];
      if (column.holds_arcs() && (column.rank == 0 || names_any_task(at))) {
        read_column(at, references);
      } else if (column.holds_arcs()) { // Such as a `parent` that names groups.
        findings_.note(fmt::format("{} names no task, so it gives no arcs", column.place()));
      } else if (is_suspect(column) && seems_to_hold_arcs(at)) {
        findings_.add(sheet_.header_line,
                      column.title.empty() ? fmt::format("column {}", at + 1) : column.place(),
                      "this column seems to hold dependencies; call it 'after' if they run first, "
                      "or 'children' if they run later. A name that starts with x- is ignored.");
      } else {
        refuse_planners_settings(sheet_, at, findings_);
      }
    }
    const Naming* const naming = choose_naming(references);
    refuse_double_meanings(references, naming);
    std::vector<TableArc> arcs;
    for (const Reference& reference : references) {
      const bool is_id = naming == nullptr || ids_.contains(reference.name);
      const std::string other(is_id ? reference.name
                                    : naming->find(reference.name).value_or(reference.name));
      const std::string own(sheet_.id_of(*reference.row));
      const bool is_after = reference.column->key == "after";
      arcs.push_back({is_after ? other : own, is_after ? own : other, reference.row->line});
    }
    return arcs;
  }

private:
  /// Smartsheet exports no ids, and refers to rows by number. Those are unknown past an empty row.
  void gather_namings() {
    constexpr std::size_t most_namings = 8;
    const int id_rank = sheet_.columns[sheet_.id_column].rank;
    bool has_numbers = id_rank == 0 || std::ranges::any_of(ids_, [](std::string_view id) {
                         return parse_count(id).has_value();
                       });
    for (std::size_t at = 0; at < sheet_.columns.size() && namings_.size() < most_namings; ++at) {
      const TableColumn& column = sheet_.columns[at];
      if (column.key == "name" || column.key == "row" || column.key == "outline") {
        has_numbers = has_numbers || column.key == "row";
        Naming& naming = namings_.emplace_back(Naming{column.place()});
        for (const TableRow& row : sheet_.rows) {
          naming.add(row[at], sheet_.id_of(row));
        }
      }
    }
    if (!has_numbers) {
      Naming& naming = namings_.emplace_back(Naming{"row number, counting the first task as 1"});
      for (std::size_t at = 0; at < sheet_.rows.size() && (at == 0 || !sheet_.rows[at].follows_gap);
           ++at) {
        naming.add(std::to_string(at + 1), sheet_.id_of(sheet_.rows[at]));
      }
    }
  }

  [[nodiscard]] bool is_known(std::string_view name) const {
    return !name.empty() &&
           (ids_.contains(name) || std::ranges::any_of(namings_, [&](const Naming& naming) {
              return naming.ids.contains(std::string(name));
            }));
  }

  [[nodiscard]] std::optional<Reference> known_reference(std::string_view text) const {
    constexpr std::size_t longest_link = 24;
    for (std::size_t size = text.size(); size > 0 && size + longest_link >= text.size(); --size) {
      const std::string_view name =
          is_known(text.substr(0, size)) ? text.substr(0, size) : unquoted(text.substr(0, size));
      const std::string_view link = text.substr(size);
      const bool is_inside_word =
          !link.empty() && is_letter(text[size - 1]) && is_letter(link.front());
      if ((link.empty() || (is_link(link) && !is_inside_word && !is_known(trim(link)))) &&
          is_known(name)) {
        return Reference{name, link};
      }
    }
    // A column of numbers with gaps comes out of pandas as "1.0".
    if (const auto id = ids_.find(std::string(text) + ".0"); id != ids_.end()) {
      return Reference{*id};
    }
    const std::string_view whole = text.substr(0, text.size() - (text.ends_with(".0") ? 2 : 0));
    return is_known(whole) ? std::optional(Reference{whole}) : std::nullopt;
  }

  [[nodiscard]] bool is_no_task(std::string_view text) const {
    return stands_for_nothing(text) || to_lower(text) == "nan" || text == "-1" ||
           (text == "0" && ids_.contains("1"));
  }

  /// Of "a b", "a and b" or "a+b". Digits on both sides of a mark may be a lag or a date.
  [[nodiscard]] std::vector<std::string_view> words_of(std::string_view text) const {
    std::vector<std::string_view> words;
    for (const std::string_view word : split_words(text, size_limits::tasks + 1)) {
      if (known_reference(word) || is_digit(word.front())) {
        words.push_back(word);
      } else if (to_lower(word) != "and") {
        std::ranges::copy(split(word, "&+/", size_limits::tasks + 1), std::back_inserter(words));
      }
    }
    return words;
  }

  /// An id may hold spaces and commas, so a cell is cut only where it is not an id as it stands.
  std::vector<Reference> references_in(std::string_view cell) {
    if (is_known(cell)) {
      return {{cell}};
    }
    for (const std::string_view brackets : {"[]", "{}", "()"}) {
      if (cell.starts_with(brackets.front()) && cell.ends_with(brackets.back())) {
        cell = cell.substr(1, cell.size() - 2);
      }
    }
    std::vector<Reference> references;
    for (const std::string_view piece : split(cell, ",;|\n", size_limits::tasks + 1)) {
      const std::vector<std::string_view> words = words_of(piece);
      if (const std::optional<Reference> whole = known_reference(piece)) {
        references.push_back(*whole);
      } else if (std::ranges::any_of(words, [&](std::string_view word) {
                   return known_reference(word).has_value();
                 })) {
        for (const std::string_view word : words) {
          references.push_back(known_reference(word).value_or(Reference{word}));
        }
      } else if (!is_no_task(piece)) {
        references.push_back({piece});
      }
      findings_.fail_if_above(references.size(), size_limits::tasks, "ids in one cell");
    }
    return references;
  }

  void read_column(std::size_t at, std::vector<Reference>& references) {
    const TableColumn& column = sheet_.columns[at];
    for (const TableRow& row : sheet_.rows) {
      if (sheet_.id_of(row).empty() || row.cells.size() > sheet_.columns.size()) {
        continue;
      }
      for (const Reference& reference : references_in(row[at])) {
        require_plain_link(reference.name, reference.link, row, column, findings_);
        references.push_back({reference.name, reference.link, &row, &column});
      }
      findings_.fail_if_above(references.size() / 2, size_limits::arcs, "arcs", row.line);
    }
  }

  bool names_any_task(std::size_t at) {
    return std::ranges::any_of(sheet_.rows, [&](const TableRow& row) {
      return std::ranges::any_of(references_in(row[at]), [&](const Reference& reference) {
        return is_known(reference.name);
      });
    });
  }

  /// Some tools call a task's parents its `needs`.
  [[nodiscard]] bool is_suspect(const TableColumn& column) const {
    return column.key.empty() ? !column.is_users_own()
                              : column.key == "needs" && !sheet_.has_capabilities;
  }

  /// Most of its cells name other tasks. Small numbers may do so by chance, so these count only if
  /// some row names no task, as in any graph.
  bool seems_to_hold_arcs(std::size_t at) {
    std::size_t filled = 0;
    std::size_t numbers = 0;
    std::size_t fitting = 0;
    for (const TableRow& row : sheet_.rows) {
      const std::vector<Reference> references = references_in(row[at]);
      const auto is_id = [&](const Reference& reference) { return ids_.contains(reference.name); };
      const auto is_own = [&](const Reference& reference) {
        return reference.name == sheet_.id_of(row);
      };
      const auto is_named = [&](const Reference& reference) {
        return is_id(reference) || (is_known(reference.name) && !parse_count(reference.name));
      };
      if (std::ranges::any_of(references, is_own)) {
        return false;
      }
      const bool is_number = !references.empty() && parse_count(references.front().name);
      numbers += is_number ? 1 : 0;
      filled += references.empty() ? 0 : 1;
      fitting += !references.empty() && std::ranges::all_of(references, is_named) ? 1 : 0;
    }
    return fitting > 0 && fitting >= numbers && 2 * fitting >= filled &&
           fitting < sheet_.rows.size();
  }

  /// The one that explains the most references that are no ids. Two that do as well must agree.
  const Naming* choose_naming(std::vector<Reference> references) {
    std::erase_if(references,
                  [&](const Reference& reference) { return ids_.contains(reference.name); });
    const Naming* best = nullptr;
    const Naming* rival = nullptr;
    std::ptrdiff_t most = 0;
    for (const Naming& naming : namings_) {
      const auto found = std::ranges::count_if(references, [&](const Reference& reference) {
        return naming.find(reference.name).has_value();
      });
      const auto differs = [&](const Reference& reference) {
        return naming.find(reference.name) != best->find(reference.name);
      };
      if (found > most) {
        most = found;
        best = &naming;
        rival = nullptr;
      } else if (found == most && best != nullptr && std::ranges::any_of(references, differs)) {
        rival = &naming;
      }
    }
    if (rival != nullptr) {
      findings_.fail(sheet_.header_line, fmt::format("dependencies may refer to tasks by {} or by "
                                                     "{}; call the column that they refer to 'id'",
                                                     best->description, rival->description));
    }
    if (best != nullptr) {
      findings_.note("dependencies refer to tasks by " + best->description);
    }
    return best;
  }

  /// As when "2" is one task's id and another's outline number.
  void refuse_double_meanings(const std::vector<Reference>& references, const Naming* naming) {
    for (const Reference& reference : references) {
      if (naming != nullptr && ids_.contains(reference.name) &&
          naming->find(reference.name).value_or(reference.name) != reference.name) {
        findings_.fail(
            reference.row->line,
            fmt::format(
                "{} may refer to a task by its id or by {}; call the column that it refers to 'id'",
                in_quotes(reference.name), naming->description));
      }
    }
  }

  const Sheet& sheet_;
  Findings& findings_;
  std::unordered_set<std::string_view> ids_;
  std::vector<Naming> namings_;
};

} // namespace

std::vector<TableArc> read_table_arcs(const Sheet& sheet, Findings& findings) {
  return ReferenceReader(sheet, findings).read();
}

} // namespace tercet::io
