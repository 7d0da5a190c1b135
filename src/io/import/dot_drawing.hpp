#pragma once

#include "io/document/document.hpp"
#include "io/text/findings.hpp"

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

// Snakemake, Nextflow, Airflow and Dask write DOT to be looked at: a node's name is a serial
// number, its label says what it is, and some nodes are no work at all.

namespace tercet::io {

struct DrawnArc {
  std::size_t parent = 0;
  int line = 0;
  std::string_view amount; ///< A transfer time or a size.
  bool is_named_as_size = false;
};

struct DrawnNode {
  std::string name;
  int line = 0;
  std::string label;
  bool is_label_html = false;
  std::string shape;
  std::string_view time;
  Node keys = Node::table();  ///< Other keys of a task.
  std::vector<DrawnArc> arcs; ///< Into this node.
};

/// Removes the points and blank shapes with no time, which stand for channels, data and the ends of
/// groups, and joins their parents to their children.
void drop_connectors(std::vector<DrawnNode>& nodes, Findings& findings);

/// Nodes that share a label are numbered.
void name_by_labels(std::vector<DrawnNode>& nodes);

} // namespace tercet::io
