#pragma once

#include "compile/table.hpp"
#include "model/schedule.hpp"

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

// A problem in the terms of constraint-based scheduling: choices, activities, lags, resources and
// linear budgets. Whatever reads a network needs to know nothing of devices, replicas or routes.

namespace tercet::compile {

/// The label of the option in which a hop does not exist. It then takes no time and uses nothing,
/// so it can keep its lags.
inline constexpr int absent = -1;

/// A replica that does not exist is a *shadow* of its primary: it has the same times, but uses and
/// costs nothing. So a path through it is as long as the primary's, and bounds as well. Its label
/// is the complement of a seat with those times.
inline bool is_shadow(int label) { return label < 0; }

/// Exactly one of its options is taken.
struct Choice {
  /// What each option stands for, such as a seat or a device. They ascend.
  std::vector<int> labels;
  /// If set, the choice follows from earlier ones, and this gives the number of its option.
  Table source = {.values = {}};

  [[nodiscard]] int size() const { return static_cast<int>(labels.size()); }
  [[nodiscard]] bool is_derived() const { return !source.values.empty(); }
  [[nodiscard]] int option_of(int label) const {
    const auto found = std::ranges::lower_bound(labels, label);
    return found != labels.end() && *found == label ? static_cast<int>(found - labels.begin()) : -1;
  }
};

/// That a choice takes one option. With no choice, it always holds.
struct Condition {
  int choice = no_choice;
  int option = 0;

  [[nodiscard]] bool holds(const Picks& picks) const {
    return choice == no_choice || picks[choice] == option;
  }
};

/// A copy or a hop. Each comes after all that it has a lag from.
struct Activity {
  Table length;
  Table late_length;    ///< If it overruns.
  int seat = no_choice; ///< A copy's choice of seat.
  double release = 0;
  double deadline = unlimited;
};

/// `to` starts at least `delay` after `from` ends.
struct Lag {
  int from = 0;
  int to = 0;
  Table delay;
  Condition when = {};
  /// It joins two copies that take turns, and that then have the same lags to every other copy.
  bool is_turn = false;
};

/// `second` does not start before `first` does. It only picks one of two mirror images.
struct Lead {
  int first = 0;
  int second = 0;
  Condition when = {};
};

struct Use {
  int activity = 0;
  Condition when;
  double amount = 1;
  double least_length = 0; ///< Of the activity, when it uses the resource.
};

/// The uses that run at one instant fit its capacity.
struct Resource {
  enum class Scope {
    part,    ///< Some cores of its site.
    site,    ///< A whole device, or a medium.
    implied, ///< It follows from the others, and only helps to bound.
  };

  /// What it stands for, for messages. A pool, or a set of alike cores, has its first core's
  /// number.
  enum class Kind { pool, capability, memory, storage, alike_cores, device, medium, all_cores };
  using Name = std::pair<Kind, std::int64_t>;

  double capacity = 1;
  Scope scope = Scope::site;
  int site = 0; ///< An activity is on one site at a time, and in one part of it.
  Name name = {};
  std::vector<Use> uses = {};
  /// Only an implied one has these: by use, a share of its length. All that then holds is that
  /// their sum over any window of time fits the capacity.
  std::vector<Table> shares = {};

  /// Whether no two uses fit together. An implied resource never counts as such.
  [[nodiscard]] bool is_exclusive() const;
};

/// The tables' entries, plus a rate times the latency.
struct Sum {
  std::vector<Table> terms;
  double per_second = 0;

  /// Joins it to a recent term on the same choices, if there is one.
  void add(const Table& term, double factor = 1);
  /// Adds the other's terms.
  void take(Sum other, double factor);
  [[nodiscard]] double at(const Picks& picks) const;
  [[nodiscard]] double least() const;
  [[nodiscard]] double greatest() const;
};

struct Budget {
  Sum sum;
  double limit = 0; ///< With its tolerance.
  /// Set if the sum is the time that this resource is busy, and the limit the period.
  std::optional<Resource::Name> load_of = {};
};

/// Devices, or cores of one device, that can be swapped for each other. So each may be taken only
/// if the one before it is taken by an earlier choice.
struct Interchange {
  std::vector<int> labels;
  std::vector<std::vector<int>> cores; ///< Of each label.
  std::vector<int> choices;            ///< One for each of `Network::slot_order`.
};

/// The activities and choices that one copy of a task has become. A task's first slot is not always
/// its primary: the two differ only in name, so they are named last.
struct Slot {
  int activity = absent;  ///< `absent` if the task can have no replica.
  int seat = no_choice;   ///< Its labels stand for all the seats of a pool.
  int device = no_choice; ///< `absent` for a shadow.
  int place = no_choice;  ///< The same, but a shadow has its primary's.
};

/// The hops that carry one slot's data to another, as consecutive activities. An output that
/// several receivers share has a message for each device instead.
struct Message {
  int arc = 0;
  CopyId sender;
  CopyId receiver;
  int origin = no_choice;      ///< A device, or `absent`.
  int destination = no_choice; ///< Likewise.
  int first_hop = 0;           ///< The activity.
  int end_hop = 0;
  Table skipped; ///< How many of the activities come before the route's first hop.
};

struct Network {
  std::vector<Choice> choices;
  std::vector<Table> bans; ///< Their infinite entries may not be picked.
  std::vector<Activity> activities;
  std::vector<Lag> lags;
  std::vector<Resource> resources;
  std::vector<Budget> budgets;
  bool lacks_budgets = false; ///< Whether any that might bind were left out.
  Sum objective;              ///< Without its constant.
  std::vector<Lead> leads;
  std::vector<Interchange> interchanges;
  std::vector<CopyId> slot_order;

  /// Times count from here, since ticks from 0 would be coarse where releases are dates.
  double epoch = 0;
  double deadline = unlimited; ///< This and the activities' have their tolerance.
  double period = unlimited;
  /// How many activities may take their late length. If all may, this is 0 and `length` is late.
  int overruns = 0;

  // The way back to a schedule.
  /// If not, it has no pair of which one copy would do, since the other could only cost.
  bool has_spare_replicas = true;
  std::vector<Slot> slots; ///< By `CopyId::number`.
  std::vector<Message> messages;
  std::vector<std::vector<int>> pool_of;     ///< By core: the cores that it stands for.
  std::vector<std::vector<int>> alike_cores; ///< Those that are kept apart all the same.

  /// These take functions of the options' labels.
  template <class Entry> [[nodiscard]] Table tabulate(int rows, Entry entry) const {
    Table table{rows, no_choice, 1, {}};
    table.values.reserve(choices[rows].labels.size());
    for (const int label : choices[rows].labels) {
      table.values.push_back(entry(label));
    }
    table.simplify();
    return table;
  }
  template <class Entry> [[nodiscard]] Table tabulate(int rows, int columns, Entry entry) const {
    Table table{rows, columns, choices[columns].size(), {}};
    table.values.reserve(choices[rows].labels.size() * table.width);
    for (const int row : choices[rows].labels) {
      for (const int column : choices[columns].labels) {
        table.values.push_back(entry(row, column));
      }
    }
    table.simplify();
    return table;
  }

  /// The table where the condition holds, and 0 elsewhere. Together they rest on two choices at
  /// most.
  [[nodiscard]] Table where(Condition condition, const Table& table) const;
  [[nodiscard]] Table time_of(const Use& use) const {
    return where(use.when, activities[use.activity].length);
  }
  [[nodiscard]] int label(int choice, const Picks& picks) const {
    return choice == no_choice ? absent : choices[choice].labels[picks[choice]];
  }

  int add_choice(std::vector<int> labels);
  /// A choice whose label is the table's entry.
  int derive(Table labels);
  void ban(Table table);

  /// Fills in the derived choices.
  void complete(Picks& picks) const;
};

} // namespace tercet::compile
