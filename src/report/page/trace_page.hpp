#pragma once

#include "io/result/trace.hpp"

#include <tercet/problem.hpp>

#include <string>

namespace tercet::page {

/// One run beside its plan, as an SVG document with its own styles and legend.
std::string trace_chart(const Problem& problem, const Trace& trace);

/// The same for a page, laid out for a wide screen and for a narrow one.
std::string trace_section(const Problem& problem, const Trace& trace);

/// A page with that chart, the largest differences, the failures and each run's latency.
std::string trace_page(const Problem& problem, const Trace& trace);

} // namespace tercet::page
