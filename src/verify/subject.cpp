#include "verify/subject.hpp"

#include "support/error.hpp"
#include "support/escape.hpp"

namespace dhom::detail::verify {

std::string comma_list(const std::vector<std::string>& items) {
  std::string list;
  for (const std::string& item : items) list.append(&item == items.data() ? "" : ", ").append(item);
  return list;
}

std::string labels_text(const Labels& labels, std::span<const Vertex> vertices) {
  std::string list;
  for (const Vertex v : vertices) list += (list.empty() ? "(" : ", ") + terminal_text(labels[v]);
  return list + ")";
}

void Subject::refute(const std::string& cause) const { fail(ExitStatus::refuted, "{}: {}", file_name, cause); }

}  // namespace dhom::detail::verify
