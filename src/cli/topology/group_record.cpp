#include <algorithm>

#include "cli/quantities.hpp"
#include "cli/topology/records.hpp"
#include "store/result.hpp"
#include "support/escape.hpp"
#include "topology/group/text.hpp"

namespace dhom::detail::cli {
namespace {

using topology::Presentation;

/// A summary has at most so many relators, loops and components, and cuts each after so many characters.
constexpr std::size_t most_listed = 20;
constexpr std::size_t most_line_length = 100;

template <class T>
void write_ragged(hdf5::Group& root, const std::string& name, const std::vector<std::vector<T>>& lists,
                  const std::string& description) {
  std::vector<std::uint64_t> offsets = {0};
  std::vector<T> values;
  for (const std::vector<T>& list : lists) {
    values.insert(values.end(), list.begin(), list.end());
    offsets.push_back(values.size());
  }
  hdf5::Group group = root.create_group(name, description);
  group.write("offsets", offsets, "Number i is values[offsets[i]:offsets[i + 1]]");
  group.write("values", values, "All of them, end to end");
}

/// No list may be empty.
template <class T>
bool read_ragged(const hdf5::Group& root, const std::string& name, std::vector<std::vector<T>>& lists) {
  const std::vector<std::uint64_t> offsets = root.read<std::uint64_t>(name + "/offsets");
  const std::vector<T> values = root.read<T>(name + "/values");
  for (std::size_t i = 1; i < offsets.size(); ++i) {
    if (offsets[i - 1] >= offsets[i] || offsets[i] > values.size()) return false;
    lists.emplace_back(values.data() + offsets[i - 1], values.data() + offsets[i]);
  }
  return true;
}

/// Whether the components share out the loops and the relators, and all of them name what exists.
bool hangs_together(const Presentation& group, std::uint64_t vertices) {
  std::uint64_t loops = 0;
  std::uint64_t relators = 0;
  for (const topology::GroupComponent& component : group.components) {
    if (component.base >= vertices || component.generators > group.loops.size() - loops ||
        component.relators > group.relators.size() - relators)
      return false;
    for (std::uint64_t i = 0; i < component.relators; ++i) {
      for (const std::int64_t letter : group.relators[relators + i]) {
        const auto generator = static_cast<std::uint64_t>(std::max(letter, -letter));
        if (generator <= loops || generator > loops + component.generators) return false;
      }
    }
    loops += component.generators;
    relators += component.relators;
  }
  for (const std::vector<Vertex>& loop : group.loops) {
    if (*std::max_element(loop.begin(), loop.end()) >= vertices) return false;
  }
  return loops == group.loops.size() && relators == group.relators.size();
}

void add_evident(JsonWriter& json, const Presentation& group) {
  const std::string name = topology::evident_group(group.loops.size(), group.relators);
  name.empty() ? json.member("evidently", nullptr) : json.member("evidently", name);
}

std::string presentation_words(const Presentation& group) {
  std::string name = topology::evident_group(group.loops.size(), group.relators);
  if (group.relators.empty()) return name;
  return fmt::format("{} and {}{}", amount_of(group.loops.size(), "generator"),
                     amount_of(group.relators.size(), "relator"), name.empty() ? "" : ": " + name);
}

}  // namespace

void GroupRecord::write_answer(hdf5::Group& root) const {
  write_labels(root, labels, graph.vertices, false);
  write_ragged(root, "loops", group.loops,
               "For each generator, a walk from its base and back, as indices into /labels");
  write_ragged(root, "relators", group.relators,
               "A letter is a generator's number from 1, or minus that for its inverse");
  std::vector<std::uint64_t> rows;
  for (const topology::GroupComponent& part : group.components)
    rows.insert(rows.end(), {part.base, part.vertices, part.generators, part.relators});
  root.write("components", rows,
             "A row for each component: its base, and its numbers of vertices, of generators and of relators", 4);
}

bool GroupRecord::read_answer(const hdf5::Group& root) {
  const std::vector<std::uint64_t> rows = root.read<std::uint64_t>("components");
  for (std::size_t i = 0; i + 4 <= rows.size(); i += 4) {
    const auto base = static_cast<Vertex>(std::min<std::uint64_t>(rows[i], no_vertex));
    group.components.push_back({base, rows[i + 1], rows[i + 2], rows[i + 3]});
  }
  labels = read_labels(root);
  return labels.names.size() + labels.numbers.size() == graph.vertices && read_ragged(root, "loops", group.loops) &&
         read_ragged(root, "relators", group.relators) && hangs_together(group, graph.vertices);
}

void GroupRecord::add_members(JsonWriter& json) const {
  json.member("generator_count", group.loops.size()).member("relators", group.relators).key("loops").begin_list();
  for (const std::vector<Vertex>& loop : group.loops) {
    json.begin_list();
    for (const Vertex v : loop) json.value(labels[v]);
    json.end_list();
  }
  add_evident(json.end_list(), group);
  json.key("components").begin_list();
  for (const Presentation& part : group.split()) {
    json.begin_object().member("base", labels[part.components[0].base]).member("vertices", part.components[0].vertices);
    add_evident(json.member("generator_count", part.loops.size()).member("relator_count", part.relators.size()), part);
    json.end_object();
  }
  json.end_list();
}

std::string GroupRecord::summary() const {
  std::string text;
  bool is_cut = false;
  const auto list = [&](std::size_t count, const auto& line_of) {
    const std::size_t shown = prints_all ? count : std::min(count, most_listed);
    for (std::size_t i = 0; i < shown; ++i) {
      std::string line = line_of(i);
      if (!prints_all && line.size() > most_line_length) {
        line = line.substr(0, line.rfind(' ', most_line_length)) + " ...";
        is_cut = true;
      }
      text += "    " + line + "\n";
    }
    if (shown < count) text += fmt::format("    and {} more\n", grouped(count - shown));
    is_cut |= shown < count;
  };

  std::vector<Presentation> parts = group.split();
  if (parts.size() == 1) {
    text += fmt::format("  A1 at {}: {}\n", terminal_text(labels[group.components[0].base]), presentation_words(group));
  } else {
    const std::size_t trivial = std::erase_if(parts, [](const Presentation& part) { return part.loops.empty(); });
    text += fmt::format("  A1 of {}, of which {} trivial\n", amount_of(group.components.size(), "component"),
                        amount_of(trivial, "is", "are"));
    std::size_t last = 0;
    list(parts.size(), [&](std::size_t i) {
      last += parts[i].loops.size();
      return fmt::format("at {}, x{} to x{}: {}", terminal_text(labels[parts[i].components[0].base]),
                         last - parts[i].loops.size() + 1, last, presentation_words(parts[i]));
    });
  }
  if (!group.relators.empty()) text += "  relators\n";
  list(group.relators.size(), [&](std::size_t i) { return topology::relator_text(group.relators[i]); });
  if (!group.loops.empty()) text += "  loops\n";
  list(group.loops.size(), [&](std::size_t i) {
    std::string line = fmt::format("x{} =", i + 1);
    for (const Vertex v : group.loops[i]) line += " " + terminal_text(labels[v]);
    return line;
  });
  return is_cut ? text + "  dhom-mpi show prints all of it\n" : text;
}

}  // namespace dhom::detail::cli
