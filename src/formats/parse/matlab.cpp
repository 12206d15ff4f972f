// MATLAB's files of versions 5 to 7, through matio (version 7.3 is HDF5); and Octave's text format.
#include <array>
#include <bit>
#include <map>

#include "formats/infer/rules.hpp"
#include "formats/isolation/isolation.hpp"
#include "formats/limits.hpp"
#include "formats/parse/arrays.hpp"
#include "system/files.hpp"

#ifdef DHOM_WITH_MATIO
#include <matio.h>
#endif

namespace dhom::detail::formats {
namespace {

/// Comments give its name, type and size, and then come its rows.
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
  Draft draft(source,
              {.format = "Octave's sparse matrix", .lists_both_ends = true, .form = Account::Form::sparse_matrix},
              checked_vertex_count(*size, place));
  std::uint64_t entries = 0;
  for (std::string_view rest = variable.rows; !rest.empty();) {
    ++place.line;
    std::string_view line = trimmed(take_line(rest));
    if (line.empty()) continue;
    ++entries;
    const Edge edge = draft.take_ends(line, place);
    draft.add_entry(edge, weight_in(take_word(line), source.options(), place), place);
  }
  if (count_in(variable.facts["nnz"]) != entries)
    place.refuse("the matrix is cut short: it has only {} entries", entries);
  draft.number_from_one(source.at(variable.line));
  return draft;
}

#ifdef DHOM_WITH_MATIO
/// matio's handler of messages takes no pointer of ours. It runs only in a process that reads one file.
std::string& matio_complaint() {
  thread_local std::string complaint;
  return complaint;
}

/// matio fills what a damaged file lacks with zeros, so the frame and the checksums are checked first. Returns the
/// size of the variables when unpacked.
std::uint64_t checked_matlab_size(std::string_view image, const Source& source) {
  constexpr std::size_t header_bytes = 128;
  constexpr std::uint64_t compressed = 15;
  const Place place = source.file();
  if (image.size() < header_bytes) place.refuse("the MATLAB file is cut short");
  const auto word = [&](std::size_t at) { return bits_of(image.substr(at, 4), image[126] == 'M'); };
  std::uint64_t total = 0;
  for (std::size_t at = header_bytes; at < image.size(); at += 8 + word(at + 4)) {
    if (image.size() - at < 8 || word(at + 4) > image.size() - at - 8) place.refuse("the MATLAB file is cut short");
    if (word(at) != compressed) {
      total += word(at + 4);
      continue;
    }
    const auto bytes = gunzipped(
        held_bytes(std::string(place.file), std::string(image.substr(at + 8, word(at + 4))), source.bytes_read()));
    for (std::size_t count = bytes->peek().size(); count > 0; count = bytes->peek().size()) {
      bytes->skip(count);
      check_expansion(total += count, source.bytes_read(), place);
    }
  }
  return total;
}

ItemField field_of_matlab_type(matio_types type) {
  constexpr std::array types = {MAT_T_INT8,  MAT_T_INT16,  MAT_T_INT32,  MAT_T_INT64,
                                MAT_T_UINT8, MAT_T_UINT16, MAT_T_UINT32, MAT_T_UINT64};
  using enum ItemField::Type;
  constexpr bool is_big = std::endian::native == std::endian::big;
  if (type == MAT_T_SINGLE || type == MAT_T_DOUBLE) return {{}, real, type == MAT_T_SINGLE ? 4U : 8U, 0, is_big};
  const auto at = std::ranges::find(types, type) - types.begin();
  return at == 8 ? ItemField{} : ItemField{{}, at < 4 ? signed_integer : unsigned_integer, 1U << at % 4, 0, is_big};
}

class MatlabReader {
 public:
  MatlabReader(HeldArrays& arrays, std::uint64_t unpacked_bytes)
      : arrays_(arrays), library_(DHOM_MATIO_FILE, "a MATLAB file", arrays.place()), unpacked_bytes_(unpacked_bytes) {}

  void read(const std::string& location) {
    DHOM_FUNCTION(library_, Mat_LogInitFunc)("", [](int /*level*/, auto* message) { matio_complaint() = message; });
    const Watchdog watchdog(unpacked_bytes_);
    const std::unique_ptr<mat_t, int (*)(mat_t*)> file(
        DHOM_FUNCTION(library_, Mat_Open)(location.c_str(), MAT_ACC_RDONLY), DHOM_FUNCTION(library_, Mat_Close));
    if (!file) arrays_.place().refuse("the MATLAB file is damaged");
    while (const std::unique_ptr<matvar_t, void (*)(matvar_t*)> variable{
        DHOM_FUNCTION(library_, Mat_VarReadNextInfo)(file.get()), DHOM_FUNCTION(library_, Mat_VarFree)}) {
      const bool has_name = variable->name != nullptr && *variable->name != '\0';
      const std::string path =
          '/' + (has_name ? as_utf8(variable->name) : fmt::format("#{}", arrays_.datasets().size()));
      if (variable->class_type == MAT_C_OPAQUE || variable->class_type == MAT_C_OBJECT ||
          variable->class_type == MAT_C_FUNCTION) {
        matio_complaint().clear();
      } else {
        check_claims(*variable, path, 0);
        if (DHOM_FUNCTION(library_, Mat_VarReadDataAll)(file.get(), variable.get()) != 0 && matio_complaint().empty())
          matio_complaint() = "cannot read it";
      }
      check_complaint();
      hold(*variable, path);
    }
    check_complaint();
  }

 private:
  void check_complaint() const {
    if (!matio_complaint().empty())
      arrays_.place().refuse("the MATLAB file is damaged ({})", terminal_text(matio_complaint().substr(0, 120)));
  }

  static std::vector<std::uint64_t> shape_of(const matvar_t& variable) {
    return variable.dims == nullptr ? std::vector<std::uint64_t>{0}
                                    : std::vector<std::uint64_t>(variable.dims, variable.dims + variable.rank);
  }
  static std::uint64_t count_of(const matvar_t& variable) { return Dataset{.shape = shape_of(variable)}.size(); }
  /// The cells of a cell array, or the fields of a structure.
  static std::span<matvar_t*> parts_of(const matvar_t& variable) {
    if ((variable.class_type != MAT_C_CELL && variable.class_type != MAT_C_STRUCT) || variable.data == nullptr)
      return {};
    return {static_cast<matvar_t**>(variable.data), variable.nbytes / sizeof(matvar_t*)};
  }

  void check_claims(const matvar_t& variable, const std::string& path,
                    std::size_t depth) const {  // NOLINT(misc-no-recursion): bounded
    check_nesting(depth, arrays_.place());
    if (variable.class_type != MAT_C_SPARSE && count_of(variable) > unpacked_bytes_) {
      arrays_.refuse(path, "claims {} values, more than the file holds", count_of(variable));
    }
    for (const matvar_t* part : parts_of(variable)) {
      if (part != nullptr) check_claims(*part, path, depth + 1);
    }
  }

  void hold_values(const std::string& path, std::vector<std::uint64_t> shape, matio_types type, const void* values,
                   std::uint64_t count) {
    const ItemField field = field_of_matlab_type(type);
    std::string bytes = values == nullptr ? "" : std::string(static_cast<const char*>(values), count * field.width);
    arrays_.hold(path, {std::move(shape), {field}, field.width, true, std::move(bytes)});
  }

  void hold_sparse(const matvar_t& variable, const std::string& path) {
    const auto& sparse = *static_cast<const mat_sparse_t*>(variable.data);
    const std::uint64_t entries = sparse.njc > 0 && sparse.jc != nullptr ? sparse.jc[sparse.njc - 1] : 0;
    if (entries > sparse.nir || entries > sparse.ndata)
      arrays_.refuse(path, "is damaged: its pointers pass its values");
    arrays_.set_attribute(path, "MATLAB_sparse", static_cast<double>(shape_of(variable)[0]));
    hold_values(path + "/jc", {sparse.njc}, MAT_T_UINT32, sparse.jc, sparse.njc);
    hold_values(path + "/ir", {entries}, MAT_T_UINT32, sparse.ir, entries);
    hold_values(path + "/data", {entries}, variable.data_type, sparse.data, entries);
  }

  static std::string text_of(const matvar_t& variable) {
    if (variable.data == nullptr) return {};
    if (variable.data_type != MAT_T_UINT16 && variable.data_type != MAT_T_UTF16)
      return {static_cast<const char*>(variable.data), variable.nbytes};
    std::string text;
    for (const std::uint16_t unit : std::span(static_cast<const std::uint16_t*>(variable.data), variable.nbytes / 2))
      append_utf8(text, unit);
    return text;
  }

  /// A cell array of strings holds labels.
  void hold_strings(const matvar_t& variable, const std::string& path) {
    std::vector<std::string> texts;
    std::size_t width = 1;
    for (const matvar_t* cell : parts_of(variable)) {
      if (cell == nullptr || cell->class_type != MAT_C_CHAR || cell->nbytes > limits::label_bytes)
        return arrays_.hold_unread(path, {});
      width = std::max(width, texts.emplace_back(text_of(*cell)).size());
    }
    check_expansion(width * texts.size(), unpacked_bytes_, arrays_.place());
    HeldArray array{shape_of(variable), {{.type = ItemField::Type::bytes, .width = width}}, width, true};
    for (const std::string& text : texts) array.bytes.append(text).append(width - text.size(), '\0');
    arrays_.hold(path, std::move(array));
  }

  void hold(const matvar_t& variable, const std::string& path) {  // NOLINT(misc-no-recursion): bounded
    const matio_classes kind = variable.class_type;
    if (kind == MAT_C_STRUCT && count_of(variable) == 1) {
      for (const matvar_t* field : parts_of(variable)) {
        if (field != nullptr && field->name != nullptr) hold(*field, path + '/' + as_utf8(field->name));
      }
    } else if (kind == MAT_C_CELL) {
      hold_strings(variable, path);
    } else if (kind == MAT_C_OPAQUE || kind == MAT_C_OBJECT) {
      arrays_.hold_unread(
          path, "is an object of MATLAB's own, such as a graph or a table; save adjacency(G), or use writetable");
    } else if (variable.isComplex != 0) {
      arrays_.hold_unread(path, "is complex; save its absolute value");
    } else if (kind == MAT_C_SPARSE && variable.data != nullptr) {
      hold_sparse(variable, path);
    } else if (kind >= MAT_C_DOUBLE && kind <= MAT_C_UINT64) {
      const std::size_t width = std::max<std::size_t>(field_of_matlab_type(variable.data_type).width, 1);
      hold_values(path, shape_of(variable), variable.data_type, variable.data, variable.nbytes / width);
    }
  }

  HeldArrays& arrays_;
  SharedLibrary library_;
  std::uint64_t unpacked_bytes_;
};

#endif

}  // namespace

std::unique_ptr<ArrayCatalogue> open_matlab(Source& source) {
#ifdef DHOM_WITH_MATIO
  auto arrays = std::make_unique<HeldArrays>("MATLAB", source.file());
  std::string image = source.bytes().take_all();
  MatlabReader reader(*arrays, checked_matlab_size(image, source));
  // matio opens only by name, and the bytes may have come from a pipe or an archive.
  const system::NamedCopy copy(image);
  std::string().swap(image);
  reader.read(copy.name());
  return arrays;
#else
  refuse_without("matio", "a MATLAB file from before version 7.3", source.file());
#endif
}

bool starts_like_octave(Source& source) {
  const std::string_view head = source.head();
  return head.starts_with('#') && holds(head.substr(0, 300), "# name: ") && holds(head.substr(0, 600), "\n# type: ") &&
         holds(head, "\n# rows: ");
}

Draft read_octave(Source& source) {
  std::vector<OctaveVariable> variables = octave_variables(source);
  const std::string& wanted = source.options().dataset;
  std::vector<OctaveVariable*> matrices;
  std::vector<std::string> names;
  for (OctaveVariable& variable : variables) {
    if (!variable.facts["type"].ends_with("matrix")) continue;
    names.push_back(variable.facts["name"]);
    if (wanted.empty() || wanted == variable.facts["name"]) matrices.push_back(&variable);
  }
  if (names.empty()) source.refuse("there is no matrix in it");
  if (matrices.size() != 1) source.refuse("choose one of its matrices ({}) with --dataset", listing_of(names));
  OctaveVariable& matrix = *matrices[0];
  Draft draft = matrix.facts["type"].starts_with("sparse")
                    ? octave_sparse_matrix(matrix, source)
                    : draft_of_table(table_of(std::string(matrix.line, '\n') + matrix.rows, source));
  if (variables.size() > 1) draft.account.drop(counted(variables.size() - 1, "other variable"));
  return draft;
}

}  // namespace dhom::detail::formats
