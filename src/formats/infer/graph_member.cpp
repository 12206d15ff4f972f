#include "formats/infer/graph_member.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

#include "support/escape.hpp"
#include "support/words.hpp"

namespace dhom::detail::formats {
namespace {

/// The runs of letters in the last part of a path, in lower case.
std::vector<std::string> words_in_name(std::string_view path) {
  std::string name = lower_case(unpacked_name(path));
  for (char& c : name) c = c >= 'a' && c <= 'z' ? c : ' ';
  const auto words = words_of(name);
  return {words.begin(), words.end()};
}

bool name_has(std::string_view path, std::initializer_list<std::string_view> wanted) {
  return std::ranges::any_of(words_in_name(path), [&](const std::string& word) { return is_one_of(word, wanted); });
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

/// Most of its lines are sentences.
bool is_prose(std::string_view text) {
  std::size_t lines = 0;
  std::size_t sentences = 0;
  for (text = text.substr(0, 4096); !text.empty();) {
    const std::string_view line = trimmed(take_line(text));
    if (line.empty() || line[0] == '#' || line[0] == '%') continue;
    const auto words = words_of(line);
    const auto plain = std::ranges::count_if(words, [](std::string_view word) {
      return is_one_of(lower_case(word), {"the", "of", "and", "is", "are", "this", "for", "from", "with", "by", "in"});
    });
    ++lines;
    sentences += words.size() > 3 && plain > 0 ? 1U : 0U;
  }
  return 2 * sentences >= lines && sentences > 0;
}

/// Unless that would leave nothing.
void drop_members(std::vector<std::size_t>& members, const std::function<bool(std::size_t)>& is_unwanted) {
  std::vector<std::size_t> kept = members;
  if (members.size() > 1) std::erase_if(kept, is_unwanted);
  if (!kept.empty()) members = std::move(kept);
}

std::string listing_of(const Archive& archive, const std::vector<std::size_t>& members) {
  constexpr std::size_t most = 8;
  std::string text;
  for (std::size_t i = 0; i < std::min(members.size(), most); ++i) {
    text += (i == 0 ? "" : ", ") + terminal_text(archive.names()[members[i]].substr(0, 120));
  }
  return members.size() > most ? text + ", ..." : text;
}

}  // namespace

Content content_of_archive(const Archive& archive) {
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
  return Content::text;
}

GraphMember graph_member_of(const Archive& archive, const std::string& wanted) {
  const std::vector<std::string>& names = archive.names();
  if (const auto index = archive.find(wanted)) return {*index, true};
  std::vector<std::size_t> members(names.size());
  std::iota(members.begin(), members.end(), 0);
  std::vector<std::size_t> named = members;
  std::erase_if(named, [&](std::size_t at) { return wanted.empty() || !names[at].ends_with('/' + wanted); });
  if (named.size() == 1) return {named[0], true};
  std::erase_if(members, [&](std::size_t at) { return is_notes(names[at]); });
  if (members.empty())
    archive.place().refuse("there is no graph in the archive{}", names.empty() ? "" : ", only notes");
  drop_members(members, [&](std::size_t at) { return is_companion(names[at]); });
  constexpr std::size_t few = 8;
  if (members.size() <= few) drop_members(members, [&](std::size_t at) { return is_prose(archive.extract(at, 4096)); });
  const bool has_datasets = is_one_of(extension_of(names[members[0]]), {"h5", "hdf5", "mat", "npz", "xlsx", "zip"});
  if (members.size() > 1 || (!wanted.empty() && !has_datasets)) {
    archive.place().refuse(
        "{} ({}); choose one with --dataset",
        wanted.empty() ? "several files in the archive may be the graph" : "the archive has no file " + cited(wanted),
        listing_of(archive, members));
  }
  GraphMember member{members[0], false};
  const auto vertices = std::ranges::find_if(names, lists_vertices);
  if (vertices != names.end() && *vertices != names[member.index]) {
    member.warning = fmt::format("{} was not read, so a vertex that is in no edge is not counted", cited(*vertices));
  }
  return member;
}

}  // namespace dhom::detail::formats
