#include <array>
#include <numeric>

#include "formats/limits.hpp"
#include "formats/parse/arrays.hpp"
#include "formats/readers.hpp"

namespace dhom::detail::formats {
namespace {

NumberTable stated_table(std::string format, std::string kind, const Source& source) {
  if (!source.wrapping().empty()) format += fmt::format(" ({})", source.wrapping());
  return {.file = std::string(source.file().file), .account = {std::move(format)}, .stated_format = std::move(kind)};
}

double number_in(std::string_view word, const Place& place) {
  if (word.empty()) place.refuse("the line is cut short");
  std::string spelling(word);
  std::ranges::replace(spelling, 'D', 'E');  // as Fortran writes an exponent
  const auto value = numeric_value(spelling);
  if (!value) place.refuse("{} is not a number", cited(word));
  return *value;
}

/// The next line of `count` points, of which those at `columns` are the coordinates.
void read_point(std::optional<std::string_view> line, std::span<const std::size_t> columns, std::uint64_t count,
                Source& source, NumberTable& table) {
  if (!line)
    source.here().refuse("the file is cut short: it has {} of its {}", table.row_count(), counted(count, "point"));
  const auto words = words_of(*line);
  for (const std::size_t column : columns)
    table.values.push_back(number_in(column < words.size() ? words[column] : "", source.here()));
  for (std::size_t column = 0; table.row_count() == 0 && column < words.size(); ++column) {
    const bool is_used = has(columns, column);
    table.account.columns.push_back({{}, is_used ? "coordinate" : "dropped"});
    if (is_used) continue;
    table.skipped_columns.push_back(column);
    table.account.drop(fmt::format("column {}", column + 1), Ground::format, source.here().line).column = column + 1;
  }
  table.end_row(source.here().line);
}

/// A count, a comment, and then a symbol or an atomic number and three coordinates on each line.
bool starts_like_xyz(std::string_view head, std::string_view extension) {
  const auto count = count_in(trimmed(take_line(head)));
  const std::string_view comment = take_line(head);
  const auto atom = words_of(take_line(head));
  if (!count || atom.size() < 4) return false;
  if (holds(comment, "Properties=")) return true;
  const bool has_symbol = !real_number(atom[0]) && atom[0].size() <= 3;
  // Without a comment, the atom would be the second point, and the last line would be missing.
  const bool lacks_comment = (words_of(comment).size() == atom.size() || !extension.ends_with("xyz")) &&
                             head.size() + 1000 < head_bytes && first_lines(head, *count).size() + 2 == *count;
  return real_number(atom[1]) && real_number(atom[3]) && !lacks_comment &&
         (extension.ends_with("xyz") ? !real_number(atom[0]) || count_in(atom[0])
                                     : has_symbol && atom.size() == 4 && *count != 3);
}

/// Extended XYZ lists its columns as name:type:count.
std::size_t first_coordinate_in(std::string_view comment, const Place& place) {
  const std::size_t at = lower_case(comment).find("properties=");
  if (at == std::string::npos) return 1;
  comment.remove_prefix(at + 11);
  std::string list(take_word(comment));
  for (const char mark : {':', '"'}) std::ranges::replace(list, mark, ' ');
  const auto words = words_of(list);
  for (std::size_t column = 0, next = 0; next + 2 < words.size();
       column += count_in(words[next + 2]).value_or(0), next += 3) {
    if (is_one_of(words[next], {"pos", "positions"})) return column;
  }
  place.refuse("its properties have no positions");
}

void read_xyz(Source& source, std::deque<NumberTable>& tables) {
  while (const auto line = source.next_content()) {
    const std::uint64_t count = count_in(*line).value_or(0);
    if (count == 0) source.here().refuse("expected the number of atoms of a frame of XYZ");
    NumberTable& table = tables.emplace_back(stated_table("XYZ", "point-cloud", source));
    const std::string comment(source.next_line().value_or(""));
    table.account.drop_line("the comment", source.here().line);
    const std::size_t first = first_coordinate_in(comment, source.here());
    const std::size_t pbc = comment.find("pbc=");
    const bool is_periodic =
        pbc == std::string::npos ? holds(comment, "Lattice=") : holds(comment.substr(pbc + 4, 7), 'T');
    if (is_periodic) table.account.doubt("its cell is periodic, but no distance was taken across the cell's faces");
    while (table.row_count() < count)
      read_point(source.next_line(), std::array{first, first + 1, first + 2}, count, source, table);
  }
}

/// The keyword is [ST][C][N][4][n]OFF. ModelNet's files have the counts right after it.
void read_off(Source& source, std::deque<NumberTable>& tables) {
  std::string header(source.next_content().value_or(""));
  const std::string keyword = header.substr(0, header.find("OFF"));
  header.erase(0, keyword.size() + 3);
  if (holds(header, "BINARY")) source.here().refuse("this is binary OFF, which dhom does not read: save it as text");
  const std::size_t at = keyword.ends_with('n') ? 1 : 0;
  while (words_of(header).size() <= at) header.append(" ").append(source.next_content().value_or("?"));
  const auto words = words_of(header);
  const std::uint64_t dimension = at == 1 ? count_in(words[0]).value_or(0) : keyword.ends_with('4') ? 4 : 3;
  const std::uint64_t count = count_in(words[at]).value_or(0);
  if (count == 0 || dimension == 0 || dimension > limits::label_bytes)
    source.here().refuse("expected OFF's numbers of vertices, faces and edges");
  NumberTable& table = tables.emplace_back(stated_table("OFF", "point-cloud", source));
  table.account.drop("the counts", Ground::format, 1, source.here().line).is_minor = true;
  std::vector<std::size_t> columns(dimension);
  std::iota(columns.begin(), columns.end(), 0);
  while (table.row_count() < count) read_point(source.next_content(), columns, count, source, table);
  if (source.next_content()) {
    const bool has_faces = at + 1 < words.size() && words[at + 1] != "0";
    table.account.drop(has_faces ? "the faces" : "the lines after the points",
                       has_faces ? Ground::format : Ground::guess, source.here().line);
  }
}

ItemField ply_field(std::string_view type, std::string_view name, const Place& place) {
  using enum ItemField::Type;
  if (is_one_of(type, {"float", "float32"})) return {std::string(name), real, 4};
  if (is_one_of(type, {"double", "float64"})) return {std::string(name), real, 8};
  const bool is_unsigned = type.starts_with('u');
  const Fields integers = {"char", "int8", "short", "int16", "int", "int32"};
  const auto at = std::ranges::find(integers, type.substr(is_unsigned ? 1 : 0)) - integers.begin();
  if (at == 6) place.refuse("a vertex has a property of the type {}, which dhom does not read", cited(type));
  return {std::string(name), is_unsigned ? unsigned_integer : signed_integer, std::size_t{1} << (at / 2)};
}

void read_ply(Source& source, std::deque<NumberTable>& tables) {
  NumberTable& table = tables.emplace_back(stated_table("PLY", "point-cloud", source));
  HeldArray vertices;
  std::string encoding;
  std::string element;
  for (auto words = words_of(source.next_line().value_or("")); words.empty() || words[0] != "end_header";) {
    const auto line = source.next_line();
    if (!line) source.here().refuse("the file is cut short in its header");
    words = words_of(*line);
    if (words.size() < 3) continue;
    if (words[0] == "format") encoding = words[1];
    if (words[0] == "element") element = words[1];
    if (words[0] == "element" && element == "vertex") vertices.shape = {count_in(words[2]).value_or(0)};
    if (words[0] == "element" && element != "vertex" && words[2] != "0") {
      if (vertices.shape.empty()) source.here().refuse("its vertices are not its first element, which dhom needs");
      table.account.drop("the element " + cited(element));
    }
    if (words[0] != "property" || element != "vertex") continue;
    ItemField& field = vertices.fields.emplace_back(ply_field(words[1], words[2], source.here()));
    field.big_endian = encoding == "binary_big_endian";
    field.offset = std::exchange(vertices.item_bytes, vertices.item_bytes + field.width);
  }
  std::vector<std::size_t> columns;
  for (const char* const name : {"x", "y", "z"}) {
    const auto field = std::ranges::find(vertices.fields, name, &ItemField::name);
    if (field != vertices.fields.end()) columns.push_back(static_cast<std::size_t>(field - vertices.fields.begin()));
  }
  const std::uint64_t count = vertices.shape.empty() ? 0 : vertices.shape[0];
  if (count == 0 || columns.size() < 2) source.refuse("it has no vertices with the properties x and y");
  table.account.drop("the header", Ground::format, 1, source.here().line).is_minor = true;
  if (encoding == "ascii") {
    while (table.row_count() < count) read_point(source.next_content(), columns, count, source, table);
  } else {
    if (vertices.fields.size() > columns.size()) table.account.drop("the other properties of the vertices");
    const std::vector<ItemField> fields = vertices.fields;
    vertices.bytes = source.bytes().take_all();
    HeldArrays arrays("PLY", source.file());
    arrays.hold("/vertex", std::move(vertices));
    for (const std::size_t column : columns) {
      const std::vector<double> values = arrays.reals(*arrays.find("/vertex"), fields[column].name);
      table.values.insert(table.values.end(), values.begin(), values.end());
    }
    table.set_width(count);
    table.transpose();
  }
}

/// A count, and then a name with its distance 0 from itself, or with none.
bool starts_like_phylip(std::string_view head) {
  const auto lines = first_lines(head, 3);
  if (lines.size() < 3 || count_in(lines[0]).value_or(0) < 2) return false;
  const auto first = words_of(lines[1].substr(0, 200));
  const auto next = words_of(lines[2].substr(0, 200));
  if (real_number(first[0]) || lines[1].find_first_of(",;") != std::string_view::npos) return false;
  const auto number = std::ranges::find_if(first, is_number);
  if (number == first.end())
    return lines[1].size() <= 10 + (first.size() == 1 ? 200 : 0) && next.size() >= 2 && real_number(next.back()) &&
           !real_number(next[next.size() - 2]);
  const auto values = static_cast<std::uint64_t>(first.end() - number);
  // The second row of a square has its 0 second, and a long row goes on in the next line.
  return real_number(*number) == 0 &&
         (values == 1 || values == count_in(lines[0]) || lines[1].size() > 200 || real_number(next[0]));
}

/// A row may go on over several lines. A name has ten characters, or else no blank.
void read_phylip(Source& source, std::deque<NumberTable>& tables) {
  auto line = source.next_content();
  while (line) {
    const std::uint64_t count = checked_vertex_count(count_in(*line).value_or(0), source.here());
    if (count == 0) source.here().refuse("expected the number of species of a matrix of PHYLIP's");
    NumberTable& table = tables.emplace_back(stated_table("PHYLIP", "distance", source));
    table.account.drop_line("the count", source.here().line).is_minor = true;
    line = source.next_content();
    for (std::uint64_t row = 0; row < count; ++row) {
      if (!line) source.here().refuse("the file is cut short: it has {} of its {}", row, counted(count, "row"));
      const std::uint64_t start = source.here().line;
      std::string_view rest = *line;
      std::string name(take_word(rest));
      if (std::string_view after = rest;
          !numeric_value(take_word(after)) || (name.size() > 10 && name.ends_with("0.0000") && row == 0)) {
        name = trimmed(line->substr(0, 10));
        rest = line->substr(std::min<std::size_t>(10, line->size()));
      }
      table.row_names.push_back(as_utf8(name));
      // The first row shows the shape: all n values, none, or only the diagonal's.
      const std::size_t first = row == 0 ? 0 : table.row(0).size();
      const auto is_short = [&] {
        const std::size_t size = table.values.size() - table.row_starts.back();
        return row == 0 ? size > 1 && size < count : size < (first == count ? count : first + row);
      };
      do {
        for (const std::string_view word : words_of(rest)) table.values.push_back(number_in(word, source.here()));
        line = source.next_content();
        rest = line.value_or("");
      } while (line && is_short());
      if (is_short()) source.here().refuse("the file is cut short in the row of {}", cited(name));
      table.end_row(start);
    }
  }
}

}  // namespace

bool read_stated_tables(const std::string& path, const ReadOptions& options, std::deque<NumberTable>& tables) {
  if (is_folder(path)) return false;
  Source source(path, options);
  const std::string_view head = source.content() == Content::text ? source.head() : "";
  const auto top = first_lines(head, 1);
  if (top.empty()) return false;
  const std::size_t off = top[0].find("OFF");
  if (top[0] == "ply") {
    read_ply(source, tables);
  } else if (off <= 6 && top[0].find_first_not_of("STCN4n") == off &&
             top[0].find_first_not_of("0123456789 \tBINARY", off + 3) == std::string_view::npos) {
    read_off(source, tables);
  } else if (starts_like_phylip(head) && !source.extension().ends_with("xyz")) {
    read_phylip(source, tables);
  } else if (starts_like_xyz(head, source.extension())) {
    read_xyz(source, tables);
  }
  return !tables.empty();
}

}  // namespace dhom::detail::formats
