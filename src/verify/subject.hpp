#pragma once

#include <span>
#include <string>
#include <vector>

#include "graph/chains.hpp"
#include "graph/labels.hpp"

/// The exact check of a result's generators. It uses nothing from the methods or the elimination.
namespace dhom::detail::verify {

/// What a certificate is about. The graph is numbered as the certificate's cells are.
struct Subject {
  const Graph& graph;
  const Labels& labels;
  Scalar field;
  std::string file_name;

  /// The vertices' labels, in brackets.
  [[nodiscard]] std::string text(std::span<const Vertex> vertices) const;
  /// Throws ExitStatus::refuted.
  [[noreturn]] void refute(const std::string& cause) const;
};

}  // namespace dhom::detail::verify
