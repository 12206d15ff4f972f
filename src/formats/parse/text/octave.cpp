// Octave's text format: for each variable, comments that give its name, type and size, and then its rows.
#include <map>

#include "formats/infer/rules.hpp"
#include "formats/readers.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

struct OctaveVariable {
  std::map<std::string, std::string> facts;
  std::string rows;
  std::uint64_t line = 0;  ///< of the last comment
};

std::vector<OctaveVariable> octave_variables(Source& source) {
  std::vector<OctaveVariable> variables;
  while (const auto line = source.next_line()) {
    if (line->starts_with("# name:")) variables.emplace_back();
    if (variables.empty()) continue;
    OctaveVariable& variable = variables.back();
    const std::size_t colon = line->find(':');
    if (line->starts_with("# ") && colon != std::string_view::npos) {
      variable.facts[std::string(line->substr(2, colon - 2))] = trimmed(line->substr(colon + 1));
      variable.line = source.here().line;
    } else {
      variable.rows.append(*line).push_back('\n');
    }
  }
  return variables;
}

Draft octave_sparse_matrix(OctaveVariable& variable, const Source& source) {
  Place place = source.at(variable.line);
  const auto size = count_in(variable.facts["rows"]);
  if (!size || size != count_in(variable.facts["columns"]))
    place.refuse("the matrix is not square, so it is no adjacency matrix");
  Draft draft{{"Octave's sparse matrix"}, checked_vertex_count(*size, place)};
  draft.account.form = Account::Form::sparse_matrix;
  draft.account.lists_both_ends = true;
  std::uint64_t entries = 0;
  for (std::string_view rest = variable.rows; !rest.empty();) {
    ++place.line;
    std::string_view line = trimmed(take_line(rest));
    if (line.empty()) continue;
    ++entries;
    const Edge edge{vertex_from_one(take_word(line), *size, place), vertex_from_one(take_word(line), *size, place)};
    const double value = weight_in(take_word(line), source.options(), place);
    if (value == 0 && !source.options().keeps_entries) continue;
    draft.account.weighted = draft.account.weighted || value != 1;
    draft.edges.push_back(edge);
    draft.weigh_last_edge(value, place.line, source.options());
  }
  if (count_in(variable.facts["nnz"]) != entries)
    place.refuse("the matrix is cut short: it has only {} entries", entries);
  draft.number_from_one(source.at(variable.line));
  return draft;
}

}  // namespace

bool starts_like_octave(std::string_view head) {
  return head.starts_with('#') && head.substr(0, 300).find("# name: ") != std::string_view::npos &&
         head.substr(0, 600).find("\n# type: ") != std::string_view::npos &&
         head.find("\n# rows: ") != std::string_view::npos;
}

InputGraph read_octave(Source& source) {
  std::vector<OctaveVariable> variables = octave_variables(source);
  const std::size_t count = variables.size();
  const std::string& wanted = source.options().dataset;
  std::vector<OctaveVariable> matrices;
  std::string names;
  for (OctaveVariable& variable : variables) {
    if (!variable.facts["type"].ends_with("matrix")) continue;
    if (names.size() < 300) names += (names.empty() ? "" : ", ") + cited(variable.facts["name"]);
    if (wanted.empty() || wanted == variable.facts["name"]) matrices.push_back(std::move(variable));
  }
  if (names.empty()) source.file().refuse("there is no matrix in it");
  if (matrices.size() != 1) source.file().refuse("choose one of its matrices ({}) with --dataset", names);
  OctaveVariable& matrix = matrices[0];
  Draft draft = matrix.facts["type"].starts_with("sparse")
                    ? octave_sparse_matrix(matrix, source)
                    : draft_of_table(table_of(std::string(matrix.line, '\n') + matrix.rows, source));
  if (count > 1) draft.account.dropped.emplace_back(counted(count - 1, "other variable"));
  return std::move(draft).finish(source);
}

}  // namespace dhom::detail::formats
