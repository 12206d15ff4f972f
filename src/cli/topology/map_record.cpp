#include <algorithm>

#include "cli/record_text.hpp"
#include "cli/topology/records.hpp"
#include "store/result.hpp"
#include "support/memory.hpp"

namespace dhom::detail::cli {
namespace {

/// A summary shows a matrix with at most so many rows and columns.
constexpr std::size_t most_shown_side = 12;

void write_wholes(hdf5::Group& group, const std::string& name, const std::vector<Integer>& numbers,
                  const std::string& description) {
  std::vector<std::int64_t> words;
  for (const Integer& number : numbers) {
    if (!number.is_word()) return group.write_strings(name + "_text", texts_of(numbers), description + ", in decimal");
    words.push_back(number.word());
  }
  group.write(name, words, description);
}

bool read_wholes(const hdf5::Group& group, const std::string& name, std::vector<Integer>& numbers) {
  if (group.has(name)) {
    for (const std::int64_t word : group.read<std::int64_t>(name)) {
      if (word == INT64_MIN) return false;
      numbers.emplace_back(word);
    }
    return true;
  }
  for (const std::string& text : group.read_strings(name + "_text")) {
    const std::optional<Integer> number = Integer::parse(text);
    if (!number) return false;
    numbers.push_back(*number);
  }
  return true;
}

bool read_matrix(const hdf5::Group& group, IntegerMatrix& matrix) {
  const std::vector<Row> shape = group.read<Row>("shape");
  const std::vector<Row> places = group.read<Row>("places");
  std::vector<Integer> values;
  if (shape.size() != 2 || !read_wholes(group, "values", values) || places.size() != 2 * values.size()) return false;
  MemoryAccount().require(std::uint64_t{shape[1]} * sizeof(IntegerColumn), "a map's matrix", 0);
  matrix = {shape[0], std::vector<IntegerColumn>(shape[1])};
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (places[2 * i] >= shape[0] || places[2 * i + 1] >= shape[1]) return false;
    matrix.columns[places[2 * i + 1]].push_back({places[2 * i], values[i]});
  }
  for (IntegerColumn& column : matrix.columns) column = collected(std::move(column));
  return true;
}

std::string entry_words(const IntegerColumn& column, Row row) {
  const Integer* const entry = entry_at(column, row);
  return entry == nullptr ? "0" : entry->text();
}

std::string matrix_lines(const IntegerMatrix& matrix) {
  if (matrix.columns.empty() || std::max<std::size_t>(matrix.row_count, matrix.columns.size()) > most_shown_side)
    return {};
  std::size_t width = 1;
  for (const IntegerColumn& column : matrix.columns) {
    for (const IntegerEntry& entry : column) width = std::max(width, entry.value.text().size());
  }
  std::string text;
  for (Row row = 0; row < matrix.row_count; ++row) {
    text += "        [";
    for (const IntegerColumn& column : matrix.columns) text += fmt::format(" {:>{}}", entry_words(column, row), width);
    text += " ]\n";
  }
  return text;
}

/// `orders` is null over a field.
std::string space_words(std::size_t generators, const std::vector<Integer>* orders) {
  if (orders == nullptr) return fmt::format("dimension {}", generators);
  std::vector<Integer> finite = *orders;
  std::erase(finite, Integer());
  return group_text(generators - finite.size(), texts_of(finite));
}

void add_orders(JsonWriter& json, std::string_view key, const std::vector<std::vector<Integer>>& by_degree) {
  json.key(key).begin_list();
  for (const std::vector<Integer>& orders : by_degree) json.value(texts_of(orders));
  json.end_list();
}

}  // namespace

void MapRecord::write_answer(hdf5::Group& root) const {
  root.set_text_attribute("target_name", target.name);
  root.write_scalar("counts/target_vertices", target.vertices, "Vertices of the target");
  root.write_scalar("counts/target_edges", target.edges, "Edges of the target");
  root.write_scalar("field", field, field_description);
  root.write("map_ranks", map_ranks, "The rank of the map in each degree");
  hdf5::Group all = root.create_group("matrices", "By degree. Column j is the image of the source's generator j");
  for (std::size_t degree = 0; degree < matrices.size(); ++degree) {
    const IntegerMatrix& matrix = matrices[degree];
    std::vector<Row> places;
    std::vector<Integer> values;
    for (Row column = 0; column < matrix.columns.size(); ++column) {
      for (const IntegerEntry& entry : matrix.columns[column]) {
        places.insert(places.end(), {entry.row, column});
        values.push_back(entry.value);
      }
    }
    hdf5::Group group = all.create_group(std::to_string(degree), "The entries that are not zero");
    group.write("shape", std::vector{matrix.row_count, static_cast<Row>(matrix.columns.size())},
                "The numbers of the target's and of the source's generators");
    group.write("places", places, "For each entry, its row and its column", 2);
    write_wholes(group, "values", values, "Each entry");
    if (field != the_integers) continue;
    write_wholes(group, "source_orders", source_orders[degree], "The order of each column's generator, or 0");
    write_wholes(group, "target_orders", target_orders[degree], "The order of each row's generator, or 0");
  }
}

bool MapRecord::read_answer(const hdf5::Group& root) {
  target = {root.text_attribute("target_name"), read_single(root, "counts/target_vertices"),
            read_single(root, "counts/target_edges")};
  field = read_single(root, "field");
  map_ranks = root.read<std::uint64_t>("map_ranks");
  for (std::size_t degree = 0; degree < map_ranks.size(); ++degree) {
    const hdf5::Group group = root.open_group(fmt::format("matrices/{}", degree));
    if (!read_matrix(group, matrices.emplace_back())) return false;
    if (field != the_integers) continue;
    if (!read_wholes(group, "source_orders", source_orders.emplace_back()) ||
        !read_wholes(group, "target_orders", target_orders.emplace_back()) ||
        source_orders.back().size() != matrices.back().columns.size() ||
        target_orders.back().size() != matrices.back().row_count)
      return false;
  }
  return !map_ranks.empty();
}

void MapRecord::add_members(JsonWriter& json) const {
  json.member("target_name", target.name)
      .member("target_vertices", target.vertices)
      .member("target_edges", target.edges);
  json.member("field", field).member("map_ranks", map_ranks).key("shapes").begin_list();
  std::uint64_t entries = 0;
  for (const IntegerMatrix& matrix : matrices) {
    json.begin_list().value(matrix.row_count).value(matrix.columns.size()).end_list();
    entries += std::min(std::uint64_t{matrix.row_count} * (matrix.columns.size() + 1), std::uint64_t{1} << 56);
  }
  MemoryAccount().require(6 * entries, "the matrices as JSON, with their zeros (the result file has them without)", 0);
  json.end_list().key("matrices").begin_list();
  for (const IntegerMatrix& matrix : matrices) {
    json.begin_list();
    for (Row row = 0; row < matrix.row_count; ++row) {
      json.begin_list();
      for (const IntegerColumn& column : matrix.columns) json.literal(entry_words(column, row));
      json.end_list();
    }
    json.end_list();
  }
  json.end_list();
  if (field != the_integers) return;
  add_orders(json, "source_orders", source_orders);
  add_orders(json, "target_orders", target_orders);
}

std::string MapRecord::summary() const {
  std::string text = fmt::format("  to {}\n  the map {}\n", target.text(), ring_words(field));
  for (std::size_t degree = 0; degree < matrices.size(); ++degree) {
    const IntegerMatrix& matrix = matrices[degree];
    const bool has_orders = field == the_integers;
    text += fmt::format("  H{}    rank {}, from {} to {}\n", degree, map_ranks[degree],
                        space_words(matrix.columns.size(), has_orders ? &source_orders[degree] : nullptr),
                        space_words(matrix.row_count, has_orders ? &target_orders[degree] : nullptr));
    text += matrix_lines(matrix);
  }
  return text;
}

}  // namespace dhom::detail::cli
