#include "verify/subject.hpp"

#include "support/error.hpp"
#include "support/escape.hpp"

namespace dhom::detail::verify {

std::string Subject::text(std::span<const Vertex> vertices) const {
  std::string list;
  for (const Vertex v : vertices) list += (list.empty() ? "(" : ", ") + terminal_text(labels[v]);
  return list + ")";
}

void Subject::refute(const std::string& cause) const { fail(ExitStatus::refuted, "{}: {}", file_name, cause); }

}  // namespace dhom::detail::verify
