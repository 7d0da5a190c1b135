#pragma once

#include <string_view>

/// The files of assets/, which part.cmake embeds.
namespace tercet::page::assets {

extern const std::string_view page_html;
extern const std::string_view page_css;
extern const std::string_view chart_css; ///< All that a chart needs when it stands alone.
extern const std::string_view trace_css;
extern const std::string_view gantt_js;
extern const std::string_view marks_js;
extern const std::string_view front_js;

} // namespace tercet::page::assets
