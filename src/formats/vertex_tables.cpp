#include "formats/vertex_tables.hpp"

#include <cmath>

#include "formats/infer/rules.hpp"

namespace dhom::detail {
namespace formats {
namespace {

/// Finds a vertex by its label, however a whole number is spelled.
class VertexFinder {
 public:
  VertexFinder(const Labels& labels, Vertex count) {
    for (Vertex v = 0; v < count; ++v) {
      if (names_.add(labels[v], {}) == vertices_.size()) vertices_.push_back(v);
    }
  }

  Vertex operator()(std::string_view label) const {
    auto found = names_.find(label);
    if (const auto number = found ? std::nullopt : whole_number(label)) found = names_.find(std::to_string(*number));
    return found ? vertices_[*found] : no_vertex;
  }

 private:
  Names names_;
  std::vector<Vertex> vertices_;
};

/// 1 if the labels stand beside a data frame's index.
std::size_t column_of_labels(const Table& table) {
  const Row& top = table.sample()[0];
  return top.fields.size() > 2 && top[0].empty() &&
                 is_one_of(lower_case(top[1]), {"id", "node", "vertex", "label", "name", "source", "from"})
             ? 1
             : 0;
}

std::size_t column_of_values(const Table& table, bool has_header, std::size_t labels, const std::string& choice) {
  const Row& top = table.sample()[0];
  std::vector<std::size_t> columns;
  for (std::size_t column = labels + 1; column < table.dialect().width; ++column) {
    const auto has_number = [&](const Row& row) {
      return !std::isnan(Notation{}.value_of(row[column]).value_or(no_weight));
    };
    const bool is_chosen = count_in(choice) == column + 1 || (has_header && top[column] == choice);
    if (choice.empty() ? any_of(table.sample().subspan(has_header ? 1 : 0), has_number) : is_chosen)
      columns.push_back(column);
  }
  if (columns.size() == 1) return columns[0];
  if (!choice.empty()) table.source().refuse("there is no column {}", cited(choice));
  table.source().refuse("expected a label and one value in each row, but {} columns hold numbers", columns.size());
}

}  // namespace
}  // namespace formats

VertexValues read_vertex_values(const std::string& path, const Labels& labels, Vertex count,
                                const std::string& column) {
  using namespace formats;
  const VertexFinder vertex_of(labels, count);
  VertexValues found{std::vector<double>(count, no_weight), {}, {}};
  Source file(path, {});
  with_table_of(file, [&](const Table& table) {
    const formats::Row& top = table.sample()[0];
    const std::size_t key = column_of_labels(table);
    const bool has_header =
        top[0].empty() || (vertex_of(top[key]) == no_vertex && !Notation{}.value_of(top.fields.back()));
    const std::size_t values = column_of_values(table, has_header, key, column);
    Account account = table.account();
    const Notation notation = notation_of(table, table.sample().subspan(has_header ? 1 : 0), {values}, account);
    formats::Row row;
    RowReader rows = table.rows_from(top);
    if (has_header) rows.next(row);
    while (rows.next(row)) {
      const auto value = notation.value_of(row[values]);
      if (!value) table.refuse(row, "{} is not a number", cited(row[values]));
      const Vertex v = vertex_of(row[key]);
      if (v == no_vertex) {
        found.strangers.emplace_back(as_utf8(row[key]), *value);
      } else if (std::isnan(found.values[v]) || found.values[v] == *value) {
        found.values[v] = *value;
      } else {
        table.refuse(row, "{} has a second value, {} after {}", cited(row[key]), *value, found.values[v]);
      }
    }
    found.warnings = account.close();
    return true;
  });
  return found;
}

std::vector<Vertex> read_vertex_map(const std::string& path, const Labels& source, Vertex source_count,
                                    const Labels& target, Vertex target_count) {
  using namespace formats;
  const VertexFinder vertex_of(source, source_count);
  const VertexFinder image_of(target, target_count);
  std::vector<Vertex> images(source_count, no_vertex);
  Source file(path, {});
  with_table_of(file, [&](const Table& table) {
    const formats::Row& top = table.sample()[0];
    const std::size_t key = column_of_labels(table);
    formats::Row row;
    RowReader rows = table.rows_from(top);
    if (top[0].empty() ||
        (vertex_of(top[key]) == no_vertex && image_of(top[key + 1]) == no_vertex && !real_number(top[key])))
      rows.next(row);
    while (rows.next(row)) {
      const Place place = table.place_of(row);
      if (row.filled().size() != key + 2)
        place.refuse("expected a vertex and its image, not {}", counted(row.filled().size(), "field"));
      const Vertex v = vertex_of(row[key]);
      const Vertex image = image_of(row[key + 1]);
      if (v == no_vertex) place.refuse("{} is not a vertex of the source", cited(row[key]));
      if (image == no_vertex) place.refuse("{} is not a vertex of the target", cited(row[key + 1]));
      if (images[v] != no_vertex && images[v] != image) place.refuse("{} has a second image", cited(row[key]));
      images[v] = image;
    }
    return true;
  });
  return images;
}

}  // namespace dhom::detail
