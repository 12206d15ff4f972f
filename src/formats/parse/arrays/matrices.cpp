// Adjacency matrices in arrays, sparse and dense.
#include <algorithm>
#include <cmath>

#include "formats/parse/arrays/reader.hpp"
#include "formats/parse/matrix_cells.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {

std::optional<std::uint64_t> ArrayReader::declared_size() const {
  std::optional<std::vector<double>> shape;
  for (const char* name : {"shape", "h5sparse_shape", "MATLAB_sparse"}) {
    if (!shape) shape = catalogue_.attribute(graph_.path, name);
  }
  const Dataset* stored = catalogue_.find(graph_.path + "/shape");
  if (!shape && stored != nullptr && stored->size() == 2) shape = catalogue_.reals(*stored);
  if (shape && shape->front() != shape->back()) {
    refuse(fmt::format("is a {} x {} matrix; an adjacency matrix is square", shape->front(), shape->back()));
  }
  return shape ? std::optional(as_count(shape->front())) : std::nullopt;
}

void ArrayReader::read_compressed() {
  set_format("a sparse matrix");
  const Numbers pointers = catalogue_.integers(*graph_.first);
  const Numbers indices = graph_.second != nullptr ? catalogue_.integers(*graph_.second) : Numbers();
  const std::int64_t base = !pointers.empty() && pointers[0] == 1 ? 1 : 0;  // Julia counts from 1
  if (pointers.empty() || pointers[0] != base || !std::ranges::is_sorted(pointers) ||
      pointers.back() - base != std::ssize(indices)) {
    refuse("is damaged: its pointers do not rise from 0 to the number of its indices");
  }
  draft_.vertex_count = checked_vertex_count(pointers.size() - 1, source_.file());
  if (const auto size = declared_size(); size && *size != draft_.vertex_count) {
    refuse(fmt::format("is a {} x {} matrix; an adjacency matrix is square", *size, draft_.vertex_count));
  }
  for (Vertex v = 0; v < draft_.vertex_count; ++v) {
    while (std::ssize(draft_.edges) < pointers[v + 1] - base)
      draft_.edges.push_back({v, index(indices[draft_.edges.size()], base)});
  }
  drop_stored_zeros();
}

void ArrayReader::drop_stored_zeros() {
  draft_.account.form = Account::Form::sparse_matrix;
  draft_.account.lists_both_ends = true;
  const Dataset* data = catalogue_.find(graph_.path + "/data");
  if (data == nullptr) data = catalogue_.find(graph_.path + "/nzval");
  if (data == nullptr || data->kind == Dataset::Kind::record) return;
  if (data->size() != draft_.edges.size()) refuse("is damaged: its values and its indices differ in number");
  const std::vector<double> values = catalogue_.reals(*data);
  std::size_t kept = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (std::isnan(values[i]) && !source_.options().keeps_missing_weights)
      refuse("holds NaN, which is neither an edge nor its absence");
    if (values[i] == 0 && !source_.options().keeps_entries) continue;  // in a filtration, it is an edge of length 0
    draft_.account.weighted = draft_.account.weighted || values[i] != 1;
    if (source_.options().wants_weights()) draft_.weights.push_back(values[i]);
    draft_.edges[kept++] = draft_.edges[i];
  }
  if (kept < values.size())
    draft_.account.dropped.emplace_back(counted(values.size() - kept, "entry of zero", "entries of zero"));
  draft_.edges.resize(kept);
}

void ArrayReader::read_dense(const Dataset& matrix) {
  set_format("an adjacency matrix");
  draft_.vertex_count = checked_vertex_count(matrix.shape[0], source_.file());
  Edge cell{0, 0};
  MatrixCells cells;
  catalogue_.for_each_block(matrix, [&](std::span<const double> entries) {
    for (const double entry : entries) {
      cells.add(cell, entry);
      if (++cell.second == draft_.vertex_count) cell = {cell.first + 1, 0};
    }
  });

  std::move(cells).move_to(draft_, source_.options());
}

}  // namespace dhom::detail::formats
