#pragma once

#include <span>
#include <string>
#include <vector>

#include "graph/chains.hpp"
#include "graph/labels.hpp"

/// The exact check of a result's generators. It uses nothing from the methods or the elimination.
namespace dhom::detail::verify {

/// With commas between them.
std::string comma_list(const std::vector<std::string>& items);
/// The vertices' labels, in brackets.
std::string labels_text(const Labels& labels, std::span<const Vertex> vertices);

/// What a certificate is about. The graph is numbered as the certificate's cells are.
struct Subject {
  const Graph& graph;
  const Labels& labels;
  Scalar field;
  std::string file_name;

  [[nodiscard]] std::string text(std::span<const Vertex> vertices) const { return labels_text(labels, vertices); }
  /// Throws ExitStatus::refuted.
  [[noreturn]] void refute(const std::string& cause) const;
};

}  // namespace dhom::detail::verify
