#include "io/text/csv_writer.hpp"

#include "io/text/strings.hpp"
#include "model/wording.hpp"

namespace tercet::io {
namespace {

std::string csv_cell(const Node& cell) {
  if (cell.kind() != Node::Kind::text) {
    return std::string(cell.is_null() ? "" : cell.text());
  }
  std::string text = printable(cell.text());
  if (trim(text).find_first_of("=+-@") == 0) {
    text.insert(0, "'");
  }
  if (text.find_first_of(",;\"") == std::string::npos && trim(text) == text) {
    return text;
  }
  std::string quoted = "\"";
  for (const char letter : text) {
    quoted.append(letter == '"' ? 2 : 1, letter);
  }
  return quoted + '"';
}

} // namespace

std::string csv_row(const std::vector<Node>& cells) {
  std::string row;
  for (const Node& cell : cells) {
    row += &cell == cells.data() ? "" : ",";
    row += csv_cell(cell);
  }
  return row + '\n';
}

std::string write_csv(const Node& rows) {
  if (rows.items().empty()) {
    return {};
  }
  std::vector<Node> header;
  for (const Node& cell : rows.items().front().items()) {
    header.emplace_back(cell.key());
  }
  std::string text = csv_row(header);
  for (const Node& row : rows.items()) {
    text += csv_row(row.items());
  }
  return text;
}

} // namespace tercet::io
