// usage: fuzz_readers SEED ROUNDS
// Mutates the files of seeds.txt and reads them. A reader must give a sound graph or refuse the input by name.
// After a failure, the input is still in the folder that is printed first.
#include <zlib.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <iostream>

#include "formats/distances/filtration_input.hpp"
#include "formats/input.hpp"
#include "formats/number_table.hpp"
#include "fuzz/binary_samples.hpp"
#include "store/hdf5.hpp"
#include "support/error.hpp"
#include "support/escape.hpp"
#include "support/random.hpp"

namespace dhom::detail {
namespace {

struct Sample {
  std::string name;
  std::string text;
};

std::vector<Sample> load_samples() {
  std::vector<Sample> samples;
  std::ifstream file(DHOM_FUZZ_SEEDS);
  for (std::string line; std::getline(file, line);) {
    if (line.starts_with("=== ")) {
      samples.push_back({line.substr(4), {}});
    } else {
      samples.back().text += line + '\n';
    }
  }
  return samples;
}

/// Long enough for the fast path.
Sample long_edge_list() {
  Sample sample{"long.txt", "1101 1100\n"};
  for (int v = 0; v < 1100; ++v) sample.text += std::to_string(v) + ' ' + std::to_string(v + 1) + '\n';
  return sample;
}

void mutate(std::string& text, Random& random, const std::vector<Sample>& samples) {
  static constexpr std::array tokens = {"0",
                                        "1",
                                        "-1",
                                        "2147483647",
                                        "4294967296",
                                        "18446744073709551615",
                                        "1e999",
                                        "nan",
                                        "\n",
                                        "\r",
                                        "\t",
                                        " ",
                                        ",",
                                        ";",
                                        "\"",
                                        "'",
                                        "#",
                                        "%",
                                        "[",
                                        "]",
                                        "{",
                                        "}",
                                        "(",
                                        "<",
                                        ">",
                                        "*",
                                        "~",
                                        "\\",
                                        "&",
                                        "\xFF",
                                        "\xEF\xBB\xBF",
                                        "null",
                                        "[]",
                                        "{}"};
  const std::size_t at = random.below(text.size() + 1);
  const std::size_t length = 1 + random.below(random.below(2) == 0 ? 3 : 40);
  const std::string& other = samples[random.below(samples.size())].text;
  switch (random.below(8)) {
    case 0:
      text.erase(at, length);
      break;
    case 1:
      text.resize(at);
      break;
    case 2:
      text.insert(random.below(text.size() + 1), text.substr(at, length));
      break;
    case 3:
      text.insert(at, other.substr(random.below(other.size()), length));
      break;
    case 4:
      text.replace(at, 1, 1, static_cast<char>(random.next()));
      break;
    case 5:
      text.insert(at, tokens[random.below(tokens.size())]);
      break;
    default:
      text.replace(at, 1, tokens[random.below(tokens.size())]);
  }
}

std::string as_utf16(const std::string& text) {
  std::string wide = "\xFF\xFE";
  for (const char c : text) wide.append({c, '\0'});
  return wide;
}

/// Sometimes packed or widened, and then sometimes damaged again.
void save(const std::string& path, std::string text, Random& random) {
  const std::uint64_t wrapping = random.below(24);
  if (wrapping == 0) text = as_utf16(text);
  gzFile file = gzopen(path.c_str(), wrapping == 1 ? "wb" : "wbT");
  gzfwrite(text.data(), 1, text.size(), file);
  gzclose(file);
  if (wrapping > 1 || random.below(2) == 0) return;
  const std::uint64_t at = random.below(std::filesystem::file_size(path));
  if (random.below(2) == 0) return std::filesystem::resize_file(path, at);
  std::fstream(path).seekp(static_cast<std::streamoff>(at)).put(static_cast<char>(random.next()));
}

/// Sound HDF5 with unsound contents. Damage to the format itself is for the library, which we did not write.
void save_hdf5(const std::string& path, Random& random) {
  static const std::vector<std::vector<std::string>> layouts = {{"edges", "labels"},
                                                                {"edge_index", "x"},
                                                                {"adjacency", "names"},
                                                                {"indptr", "indices", "data", "shape"},
                                                                {"colptr", "rowval"},
                                                                {"jc"},
                                                                {"row", "col", "data", "shape"},
                                                                {"E", "num_nodes"}};
  const auto number = [&] {
    return static_cast<std::int64_t>(random.below(16) == 0 ? random.next() : random.below(4));
  };
  auto file = hdf5::File::create(path);
  for (const char* name : {"vertex_count", "shape", "MATLAB_sparse"}) {
    if (random.below(5) == 0) file.set_attribute(name, number());
  }
  for (const std::string& name : layouts[random.below(layouts.size())]) {
    const std::size_t width = name.starts_with('e') || name == "E" || name == "adjacency" ? 1 + random.below(4) : 0;
    std::vector<std::int64_t> values(random.below(5) * std::max<std::size_t>(width, 1));
    std::ranges::generate(values, number);
    if (random.below(2) == 0) std::ranges::sort(values);
    if (random.below(8) == 0) {
      file.write_strings(name, std::vector<std::string>(values.size(), "a"));
    } else if (random.below(4) == 0) {
      file.write(name, std::vector<double>(values.begin(), values.end()), {}, width);
    } else {
      file.write(name, values, {}, width);
    }
  }
  file.close();
}

ReadOptions random_options(Random& random) {
  static const std::vector<std::string> formats = input_formats();
  ReadOptions options;
  if (random.below(8) == 0) options.format = formats[random.below(formats.size())];
  if (random.below(8) == 0) options.header = random.below(2) == 0;
  if (random.below(16) == 0)
    std::tie(options.source, options.target) = std::pair("2", random.below(2) == 0 ? "3" : "to");
  if (random.below(8) == 0) options.threshold = {1, random.below(2) == 0};
  if (random.below(16) == 0) options.weight = random.below(2) == 0 ? "3" : "weight";
  if (random.below(16) == 0) options.bipartite = true;
  options.keeps_entries = random.below(8) == 0;
  options.keeps_attributes = options.keeps_account = random.below(2) == 0;
  if (random.below(16) == 0) options.header_rows = random.below(4);
  return options;
}

void require(bool condition, const std::string& what) {
  if (!condition) throw std::logic_error(what);
}

void check_message(const std::string& message, const std::string& path) {
  require(message.starts_with(path + ": ") && terminal_text(message) == message, "a bad message: " + message);
  require(message.find("the HDF5 library") == std::string::npos, "the reader died: " + message);
}

void check_graph(const InputGraph& input) {
  const Graph& graph = input.graph;
  const std::size_t labels = input.labels.names.size() + input.labels.numbers.size();
  require(labels == 0 || labels == graph.vertex_count(), "labels and vertices differ in number");
  require(is_utf8(input.name) && std::ranges::all_of(input.labels.names, is_utf8), "a label is not UTF-8");
  require(terminal_text(input.how_read) == input.how_read, "a bad account: " + input.how_read);
  for (const std::string& warning : input.warnings)
    require(terminal_text(warning) == warning, "a bad warning: " + warning);
  if (const auto& entries = input.entries) {
    require(entries->weights.empty() || entries->weights.size() == entries->edges.size(),
            "weights and edges differ in number");
    require(Graph::from_edges(graph.vertex_count(), entries->edges) == graph, "the entries are not those of the graph");
  }
  require(Graph::from_edges(graph.vertex_count(), graph.edges()) == graph, "the lists are not those of a graph");
}

/// Whether any graph came of it.
bool read_all(const std::string& path, const ReadOptions& options) {
  bool any = false;
  try {
    for (const auto stream = open_graphs(path, options); const auto input = stream->next();) {
      input->error.empty() ? check_graph(*input) : check_message(input->error, path);
      any = any || input->error.empty();
    }
  } catch (const Error& error) {
    require(error.status() == ExitStatus::bad_input, error.what());
    check_message(error.what(), path);
  }
  return any;
}

void read_numbers(const std::string& path) {
  try {
    const NumberTable table = read_number_table(path, {});
    require(std::ranges::is_sorted(table.row_starts) && table.row_starts.back() == table.values.size(), "bad rows");
  } catch (const Error& error) {
    check_message(error.what(), path);
  }
}

void read_distances(const std::string& path, Random& random) {
  static const std::vector<std::string> formats = filtration_formats();
  FiltrationOptions options;
  if (random.below(2) == 0) options.read.format = formats[random.below(formats.size())];
  if (random.below(4) == 0) options.missing = "skip";
  options.read.keeps_account = random.below(2) == 0;
  try {
    const InputFiltration input = read_filtration(path, options);
    for (const ValuedEdge& edge : input.filtration.edges)
      require(std::max(edge.first, edge.second) < input.filtration.vertex_count && edge.value >= 0, "a bad edge");
  } catch (const Error& error) {
    require(error.status() == ExitStatus::bad_input, error.what());
    std::string message = error.what();
    std::ranges::replace(message, '\n', ' ');  // it may have a line for each reading that was tried
    check_message(message, path);
  }
}

ArchiveParts data_set_parts(bool is_ogb) {
  if (is_ogb) {
    return {{"raw/edge.csv", "0,1\n1,2\n0,1\n"},
            {"raw/num-node-list.csv", "3\n4\n"},
            {"raw/num-edge-list.csv", "2\n1\n"},
            {"raw/node-feat.csv", "1,2\n1,2\n1,2\n1,2\n1,2\n1,2\n1,2\n"},
            {"raw/edge-feat.csv", "1\n2\n3\n"}};
  }
  return {{"S_A.txt", "1, 2\n2, 1\n3, 4\n"},
          {"S_graph_indicator.txt", "1\n1\n2\n2\n2\n"},
          {"S_graph_labels.txt", "1\n-1\n"},
          {"S_node_labels.txt", "0\n1\n0\n1\n2\n"},
          {"S_edge_attributes.txt", "0.5\n0.5\n2\n"}};
}

/// The parts are damaged before they are packed, or the checksums would stop all but a few.
std::string binary_sample(std::uint64_t kind, bool intact, Random& random, const std::vector<Sample>& samples) {
  ArchiveParts parts =
      kind < binary_sample_count ? binary_sample_parts(kind) : data_set_parts(kind == binary_sample_count);
  if (!intact) mutate(parts[random.below(parts.size())].second, random, samples);
  return parts.size() == 1 ? parts[0].second : stored_zip(parts);
}

void fuzz(std::uint64_t seed, std::uint64_t rounds) {
  std::string folder = std::filesystem::temp_directory_path() / "dhom-fuzz-XXXXXX";
  require(mkdtemp(folder.data()) != nullptr, "cannot make a folder");
  std::cout << folder << std::endl;
  const std::vector<Sample> samples = load_samples();
  const Sample long_sample = long_edge_list();
  std::uint64_t accepted = 0;
  for (std::uint64_t round = 0; round < rounds; ++round) {
    Random random(seed, round);
    Sample sample = round % 300 == 299 ? long_sample : samples[round % samples.size()];
    const bool intact = round < samples.size();
    const std::string path = folder + '/' + (intact || random.below(2) == 0 ? sample.name : "unnamed");
    for (std::uint64_t i = intact ? 0 : 1 + random.below(1 + random.below(6)); i > 0; --i)
      mutate(sample.text, random, samples);
    if (intact) {
      std::ofstream(path) << sample.text;
    } else if (round % 10 == 1) {
      std::ofstream(path) << binary_sample(random.below(binary_sample_count + 2), false, random, samples);
    } else if (round % 50 == 0) {
      save_hdf5(path, random);
    } else {
      save(path, sample.text, random);
    }
    const bool read = read_all(path, intact ? ReadOptions() : random_options(random));
    const bool has_values = sample.name.starts_with("values");
    if (intact && has_values)
      require(open_filtrations(path, {})->next().has_value(), "the seed " + sample.name + " is empty");
    require(read || has_values || !intact, "the seed " + sample.name + " is refused");
    if (random.below(4) == 0) read_numbers(path);
    if (has_values || random.below(4) == 0) read_distances(path, random);
    accepted += read ? 1 : 0;
    std::filesystem::remove(path);
  }
  for (std::uint64_t kind = 0; kind < binary_sample_count + 2; ++kind) {
    Random random(seed);
    const std::string path = folder + "/binary";
    std::ofstream(path) << binary_sample(kind, true, random, samples);
    require(read_all(path, {}), "the binary seed " + std::to_string(kind) + " is refused");
  }
  std::filesystem::remove_all(folder);
  std::cout << rounds << " inputs, of which " << accepted << " gave a graph\n";
}

}  // namespace
}  // namespace dhom::detail

int main(int argc, char** argv) {
  try {
    dhom::detail::require(argc == 3, "usage: fuzz_readers SEED ROUNDS");
    dhom::detail::fuzz(std::stoull(argv[1]), std::stoull(argv[2]));
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
