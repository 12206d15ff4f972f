#pragma once

#include <string>

#include "store/certificate.hpp"
#include "support/json_writer.hpp"

/// A chain as text, in the user's labels. Of a coefficient's values modulo p, people get the one nearest to zero.
namespace dhom::detail::cli {

/// One indented line for each cell.
std::string chain_lines(const Chain& chain, const Certificate& certificate, unsigned degree);

/// A list of objects, each with a `cell` and its `coefficient`, from 1 to p − 1, or an integer.
void write_chain(JsonWriter& json, const Chain& chain, const Certificate& certificate, unsigned degree);

}  // namespace dhom::detail::cli
