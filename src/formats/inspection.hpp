#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "formats/distances/filtration_input.hpp"

namespace dhom::detail {

/// How an input is read, for the user to see and to pin. Of a collection, it describes the first member.
struct Inspection {
  std::string name;
  bool is_filtration = false;
  std::uint64_t members = 1;
  std::uint64_t vertices = 0;
  std::optional<std::uint64_t> edges;  ///< unless every pair has a value
  std::string how_read;
  /// The options that give this very reading, the user's own included, as words of the command line.
  std::vector<std::string> reading;
  FiltrationOptions options;  ///< the same
  formats::Account account;
  std::vector<VertexAttribute> attributes;
};

/// As a graph, or as a filtration if the options are a filtration's or the file is no graph. Throws if it is neither.
Inspection inspect_file(const std::string& path, const FiltrationOptions& given, bool as_filtration);

/// One line.
std::string inspection_json(const Inspection& found, const Audience& audience);
std::string inspection_text(const Inspection& found, const Audience& audience);

}  // namespace dhom::detail
