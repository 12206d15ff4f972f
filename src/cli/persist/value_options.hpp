#pragma once

#include <string>
#include <vector>

#include "cli/arguments.hpp"
#include "formats/distances/filtration_input.hpp"

namespace dhom::detail::cli {

/// The options that say how a file becomes a filtration, those of reading included.
void add_filtration_options(Arguments& arguments, FiltrationOptions& options);

/// Ripser knows its formats by their first letters, and CLI11 must see them in full.
Invocation with_format_spelled_out(const Invocation& invocation);

/// Those that are set, each like "format=distance".
std::vector<std::string> reading_words(const FiltrationOptions& options);
/// Sets the options that are not set yet from such words.
void fill_in_from_words(FiltrationOptions& options, const std::vector<std::string>& words);

}  // namespace dhom::detail::cli
