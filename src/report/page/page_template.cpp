#include "report/page/page_template.hpp"

#include "report/page/assets.hpp"

namespace tercet::page {

std::string fill_page(Slots slots) {
  slots["styles"].append(assets::chart_css).append(assets::page_css);
  slots["scripts"].append(assets::marks_js).append(assets::gantt_js).append(assets::front_js);
  std::string page;
  std::string_view rest = assets::page_html;
  for (auto open = rest.find("{{"); open != std::string_view::npos; open = rest.find("{{")) {
    const std::size_t close = rest.find("}}", open);
    const std::string_view tag = rest.substr(open + 2, close - open - 2);
    page += rest.substr(0, open);
    rest.remove_prefix(close + 2);
    if (tag.starts_with('#') && !slots.contains(tag.substr(1))) {
      rest.remove_prefix(rest.find("{{/" + std::string(tag.substr(1)) + "}}"));
    } else if (const auto slot = slots.find(tag); slot != slots.end()) {
      page += slot->second;
    }
  }
  return page.append(rest);
}

} // namespace tercet::page
