#pragma once

#include "model/names.hpp"

#include <tercet/options.hpp>
#include <tercet/problem.hpp>

#include <string>
#include <vector>

namespace tercet {

enum class ExportFormat { lp, mps, dot };
enum class Graph { tg, tag, etag };

template <>
inline constexpr std::array<std::string_view, 3> names_of<ExportFormat>{"lp", "mps", "dot"};
template <> inline constexpr std::array<std::string_view, 3> names_of<Graph>{"tg", "tag", "etag"};

struct ExportedMilp {
  std::string text;
  std::vector<std::string> unproved_ranges; ///< As in a result.
};

/// The paper's MILP as an LP or a free MPS file, whose objective is g under the options' weights,
/// scaling, limits and duplication rule. Throws InputError if it is too large for memory, or the
/// problem has a key that the MILP lacks.
ExportedMilp export_milp(const Problem& problem, const SolveOptions& options, ExportFormat format);

/// The workflow, the TAG or the ETAG for Graphviz. Throws InputError if it is too large to write.
std::string export_graph(const Problem& problem, Duplication duplication, Graph graph);

} // namespace tercet
