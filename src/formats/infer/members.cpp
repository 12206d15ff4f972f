// Finds the graph among the files of an archive.

#include "formats/readers.hpp"

namespace dhom::detail::formats {
namespace {

/// Whether a run of letters in the last part of the path is one of these.
bool name_has(std::string_view path, std::initializer_list<std::string_view> wanted) {
  std::string name = lower_case(unpacked_name(path));
  for (char& c : name) c = c >= 'a' && c <= 'z' ? c : ' ';
  return any_of(words_of(name), [&](std::string_view word) { return is_one_of(word, wanted); });
}

bool is_notes(std::string_view path) {
  const std::string_view name = unpacked_name(path);
  if (name.starts_with("out.")) return false;  // KONECT's edges, whatever follows
  return name.starts_with('.') || path.starts_with("__MACOSX/") || name.starts_with("meta.") ||
         name_has(path, {"readme", "license", "licence", "copying", "changelog", "notes", "manifest", "release"}) ||
         is_one_of(extension_of(path),
                   {"md",  "rst",  "html", "htm", "pdf", "bib", "cff", "tex", "doc",   "docx", "rtf", "png",
                    "jpg", "jpeg", "gif",  "svg", "py",  "r",   "m",   "sh",  "ipynb", "log",  "yml", "yaml"});
}

bool lists_vertices(std::string_view path) { return name_has(path, {"nodes", "nodelist", "vertices"}); }

/// Data on the vertices or on the edges, beside the graph.
bool is_companion(std::string_view path) {
  const std::string_view name = unpacked_name(path);
  if (name.starts_with("out.")) return false;
  return name.starts_with("ent.") || name.starts_with("rel.") ||
         name_has(path, {"feat", "features", "label", "labels", "attributes", "metadata", "gprops", "coord", "coords",
                         "nodename", "names", "num", "types", "classes", "content", "target", "mapping"}) ||
         ((lists_vertices(path) || name_has(path, {"node"})) && !name_has(path, {"edges", "links", "link"}));
}

/// Half its lines are sentences.
bool is_prose(std::string_view text) {
  const auto is_plain = [](std::string_view word) {
    return is_one_of(lower_case(word), {"the", "of", "and", "is", "are", "this", "for", "from", "with", "by", "in"});
  };
  const Fields lines = first_lines(text.substr(0, 4096), 4096);
  return !lines.empty() && !most_of(lines, [&](std::string_view line) {
    return words_of(line).size() <= 3 || none_of(words_of(line), is_plain);
  });
}

}  // namespace

Content content_of_archive(const Archive& archive, const ReadOptions& options) {
  const std::vector<std::string>& names = archive.names();
  const auto has_ending = [&](std::string_view ending) {
    return std::ranges::count_if(names, [&](const std::string& name) { return name.ends_with(ending); });
  };
  if (archive.find("xl/workbook.xml")) return Content::workbook;
  if (!names.empty() && has_ending(".npy") == std::ssize(names)) return Content::numpy_archive;
  if (has_ending("/data.pkl") > 0) {
    archive.place().refuse(
        "this is a PyTorch file, whose pickle is never loaded, since that could run any code; load it in Python, and "
        "save edge_index with numpy.save");
  }
  if (archive.find("xl/workbook.bin") || (archive.find("mimetype") && archive.find("content.xml"))) {
    archive.place().refuse("this is an .xlsb or OpenDocument file, which dhom does not read: save it as .xlsx or CSV");
  }
  return options.dataset.empty() && !data_sets_among(names).empty() ? Content::data_set : Content::text;
}

std::size_t graph_member_of(const Archive& archive, std::string& wanted, Account& account) {
  const std::vector<std::string>& names = archive.names();
  if (names.size() > 1) account.drop(counted(names.size() - 1, "other file") + " of the archive");
  const auto is_named = [&](const std::string& name) { return !wanted.empty() && name.ends_with('/' + wanted); };
  std::optional<std::size_t> index = archive.find(wanted);
  if (!index && how_many(names, is_named) == 1) index = std::ranges::find_if(names, is_named) - names.begin();
  if (index) {
    wanted.clear();
    return *index;
  }
  std::vector<std::string> members = names;
  std::erase_if(members, is_notes);
  if (members.empty())
    archive.place().refuse("there is no graph in the archive{}", names.empty() ? "" : ", only notes");
  if (!all_of(members, is_companion)) std::erase_if(members, is_companion);
  const auto index_of = [&](const std::string& name) { return archive.find(name).value_or(0); };
  const auto has_prose = [&](const std::string& name) { return is_prose(archive.extract(index_of(name), 4096)); };
  constexpr std::size_t few = 8;
  if (members.size() > 1 && members.size() <= few && !all_of(members, has_prose)) std::erase_if(members, has_prose);
  const bool has_datasets = is_one_of(extension_of(members[0]), {"h5", "hdf5", "mat", "npz", "xlsx", "zip"});
  if (members.size() > 1 || (!wanted.empty() && !has_datasets)) {
    const std::string cause =
        wanted.empty() ? "several files in the archive may be the graph" : "the archive has no file " + cited(wanted);
    archive.place().refuse("{} ({}); choose one with --dataset", cause, listing_of(members));
  }
  if (const auto vertices = std::ranges::find_if(names, lists_vertices);
      vertices != names.end() && *vertices != members[0])
    account.doubt("{} was not read, so a vertex that is in no edge is not counted", cited(*vertices));
  return index_of(members[0]);
}

}  // namespace dhom::detail::formats
