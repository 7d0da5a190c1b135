#include "io/document/text_editor.hpp"

#include "io/document/yaml_events.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace tercet::io {
namespace {

using Place = TextEditor::Place;

class PlaceReader {
public:
  explicit PlaceReader(std::string_view text) : text_(text), events_(text) {
    for (std::size_t at = 0; at < text.size(); ++at) {
      if ((static_cast<unsigned char>(text[at]) & 0xc0U) != 0x80U) {
        characters_.push_back(at);
      }
    }
    characters_.push_back(text.size());
  }

  Place read_root() {
    events_.next(); // The start of the stream,
    events_.next(); // and of the document.
    std::optional<Place> root = read_value();
    return root && !is_broken_ ? std::move(*root) : Place();
  }

private:
  /// libyaml counts characters.
  [[nodiscard]] std::size_t offset(const yaml_mark_t& mark) const {
    return characters_[std::min(mark.index, characters_.size() - 1)];
  }

  /// Nothing at the end of a list or table, which is then in `end_`.
  std::optional<Place> read_value() {
    const yaml_event_t* event = is_broken_ ? nullptr : events_.next();
    is_broken_ = event == nullptr;
    if (is_broken_) {
      return std::nullopt;
    }
    Place place{.begin = offset(event->start_mark), .end = offset(event->end_mark)};
    switch (event->type) {
    case YAML_SCALAR_EVENT:
      scalar_.assign(from_yaml(event->data.scalar.value));
      while (place.end > place.begin && text_[place.end - 1] == '\n') {
        --place.end;
      }
      return place;
    case YAML_ALIAS_EVENT:
      return place;
    case YAML_SEQUENCE_START_EVENT:
      place.kind = Node::Kind::list;
      place.is_flow = event->data.sequence_start.style == YAML_FLOW_SEQUENCE_STYLE;
      break;
    case YAML_MAPPING_START_EVENT:
      place.kind = Node::Kind::table;
      place.is_flow = event->data.mapping_start.style == YAML_FLOW_MAPPING_STYLE;
      break;
    default:
      end_ = place.end;
      return std::nullopt;
    }
    // A list that is not indented is announced after its first dash.
    const bool is_past_dash = place.end > place.begin && text_[place.end - 1] == '-';
    place.column = event->end_mark.column - (is_past_dash ? 1 : 0);
    read_items(place);
    return place;
  }

  void read_items(Place& place) {
    while (std::optional<Place> item = read_value()) {
      if (place.kind == Node::Kind::table) {
        const std::string key = scalar_;
        const std::size_t key_end = item->end;
        item = read_value().value_or(Place());
        item->key = key;
        item->key_end = key_end;
      }
      place.items.push_back(std::move(*item));
    }
    place.end = place.is_flow || place.items.empty() ? end_ : place.items.back().end;
  }

  std::string_view text_;
  YamlEvents events_;
  std::vector<std::size_t> characters_; ///< Where each starts.
  std::string scalar_;
  std::size_t end_ = 0;
  bool is_broken_ = false;
};

} // namespace

const Place* TextEditor::Place::find(std::string_view name) const {
  const auto item = std::ranges::find(items, name, &Place::key);
  return item == items.end() ? nullptr : &*item;
}

TextEditor::TextEditor(std::string text, bool is_yaml)
    : text_(std::move(text)), is_yaml_(is_yaml), root_(PlaceReader(text_).read_root()) {}

void TextEditor::set(const Place& table, std::string_view key, const Node& value) {
  if (table.kind != Node::Kind::table || table.items.empty()) {
    return;
  }
  const Place* const old = table.find(key);
  if (old == nullptr) {
    const std::string entry = write_inline(key, is_yaml_) + ": " + write_inline(value, is_yaml_);
    const std::size_t end = table.items.back().end;
    const std::size_t at = table.is_flow ? end : std::min(text_.find('\n', end), text_.size());
    edits_.push_back(
        {at, at, (table.is_flow ? ", " : '\n' + std::string(table.column, ' ')) + entry});
    return;
  }
  const auto is_kept = [&](const Place& item) { return value.find(item.key) != nullptr; };
  if (value.is_table() && !old->items.empty() && std::ranges::all_of(old->items, is_kept)) {
    for (const Node& item : value.items()) {
      set(*old, item.key(), item);
    }
  } else {
    edits_.push_back({old->key_end, old->end, ": " + write_inline(value, is_yaml_)});
  }
}

void TextEditor::replace_item(const Place& list, std::size_t index,
                              const std::vector<Node>& items) {
  const std::string separator = list.is_flow ? ", " : '\n' + std::string(list.column, ' ') + "- ";
  std::string text;
  for (const Node& item : items) {
    text += (text.empty() ? "" : separator) + write_inline(item, is_yaml_);
  }
  edits_.push_back({list.items[index].begin, list.items[index].end, text});
}

std::string TextEditor::text() const {
  std::vector<Edit> edits = edits_;
  std::ranges::stable_sort(edits, {}, &Edit::begin);
  std::string text;
  std::size_t copied = 0;
  for (const Edit& edit : edits) {
    text.append(text_, copied, std::max(copied, edit.begin) - copied).append(edit.text);
    copied = std::max(copied, edit.end);
  }
  return text.append(text_, copied);
}

} // namespace tercet::io
