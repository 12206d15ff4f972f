// Checks src/system/ and the dense kernels, and prints answers, seeded graphs and files' checksums. All systems must
// print the same. It writes in the current folder.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstdio>
#include <cstdlib>
#include <iterator>

#include "algebra/binary_kernels.hpp"
#include "dhom/dhom.hpp"
#include "graph/families.hpp"
#include "support/atomic_write.hpp"
#include "support/checksum.hpp"
#include "support/random.hpp"
#include "system/cores.hpp"
#include "system/files.hpp"
#include "system/memory.hpp"
#include "system/numbers.hpp"
#include "system/text_decoder.hpp"
#ifdef DHOM_READERS
#include "export/output.hpp"
#include "formats/input.hpp"
#endif

namespace dhom::detail {
namespace {

void expect(bool holds, int line = __builtin_LINE()) {
  if (holds) return;
  std::fprintf(stderr, "answers.cpp:%d: this does not hold\n", line);
  std::exit(1);
}

template <class Items>
std::uint64_t checksum_of(const Items& items) {
  return checksum(std::as_bytes(std::span(items)), 0);
}

std::string content_of(const std::string& path) {
  const int file = system::open_to_read(path);
  std::string bytes(system::regular_file_size(path).value_or(0), '\0');
  expect(system::read_some(file, bytes) == std::ssize(bytes) && system::close_file(file));
  return bytes;
}

void put_file(const std::string& path, std::string_view bytes) {
  const int file = system::open_to_write(path);
  expect(system::write_all(file, bytes) && system::close_file(file));
}

void check_files_and_memory() {
  const std::string_view bytes = "a\r\n\x1A\n";  // Windows would change them in a text file
  put_file("Erdős.old", "old");
  put_file("Erdős.part", bytes);
  put_in_place("Erdős.part", "Erdős.old");
  expect(content_of("Erdős.old") == bytes && !system::regular_file_size("Erdős.part"));
  expect(!system::create_new_file("Erdős.old") && system::remove_file("Erdős.old") && !system::regular_file_size("."));
  expect(content_of(system::NamedCopy(bytes).name()) == bytes);

  expect(system::usable_cores() >= 1 && system::available_bytes() > 0 && system::thread_cpu_seconds() >= 0);
  expect(system::resident_bytes() > 0 && system::resident_bytes() < system::physical_bytes());
}

void check_encodings() {
  using namespace std::string_view_literals;
  const auto decoded = [](const char* encoding, std::string_view coded) {
    std::string text(64, '\0');
    system::TextDecoder decoder(encoding);
    return decoder.is_known() ? text.substr(0, decoder.decode(coded, text).written) : "unknown";
  };
  expect(decoded("UTF-16LE", "a\0\x51\x01\x35\xD8\x3D\xDD\x35\xD8"sv) == "aő𝔽");
  expect(decoded("UTF-16", "\xFE\xFF\0a"sv) == "a" && decoded("UTF-32BE", "\0\x01\xD5\x3D"sv) == "𝔽");
  expect(decoded("latin1", "\xE9") == "é" && decoded("CP1252", "\x80") == "€" && decoded("none", "") == "unknown");
}

void print_numbers() {
  for (const std::string_view text :
       {"0.1", "-1.5e3x", "1e", "1e+", ".5", "5.", ".", "-", "+1", "0x10", "1e999", "1e-999", "0e999", "4.9e-324",
        "-INFINITY", "9007199254740993", "1,5", " 1", ""}) {
    double value = 7;
    double value_in_c = 7;
    const auto read = system::from_chars(text.data(), text.data() + text.size(), value);
    const auto in_c = system::real_from_chars_in_c(text.data(), text.data() + text.size(), value_in_c);
    expect(read.ptr == in_c.ptr && read.ec == in_c.ec && value == value_in_c);
    fmt::print("number '{}': {} from {} characters\n", text, value, read.ptr - text.data());
  }
}

template <class Line>
std::vector<Line> random_lines(std::size_t count, Scalar p, Random& random) {
  std::vector<Line> lines(count);
  for (Line& line : lines) {
    for (unsigned i = 0; i < Line::width; ++i)
      line.set(i, p > 2 && random.below(2) == 0 ? p - 1 : static_cast<Scalar>(random.below(p)));
  }
  return lines;
}

template <class Line>
void check_products(Scalar p) {
  Random random(p);
  const auto right = random_lines<Line>(Line::width, p, random);
  const auto left = random_lines<Line>(33, p, random);
  const auto start = random_lines<Line>(33, p, random);
  const auto check = [&](const std::vector<Line>& product) {
    for (const std::size_t row : {0U, 1U, 32U}) {
      for (unsigned i = 0; i < Line::width; ++i) {
        std::uint64_t sum = start[row][i];
        for (unsigned k = 0; k < Line::width; ++k) sum = (sum + std::uint64_t{left[row][k]} * right[k][i]) % p;
        expect(product[row][i] == sum);
      }
    }
  };
  if constexpr (std::is_same_v<Line, BinaryLine>) {
    for (const BinaryKernel& kernel : binary_kernels()) {
      auto product = start;
      kernel.multiply_add(product, left, right);
      check(product);
    }
    std::fprintf(stderr, "kernel: %s\n", std::string(fastest_binary_kernel().name).c_str());
  } else {
    auto product = start;
    multiply_add(PrimeField(p), std::span(product), left, right);
    check(product);
  }
}

dhom::Graph installed(const Graph& graph) {
  std::vector<dhom::Edge> edges;
  for (const auto [u, v] : graph.edges()) edges.emplace_back(u, v);
  return {graph.vertex_count(), edges};
}

void print_homology() {
  const std::array<std::uint64_t, 3> sides = {5, 5, 5};
  expect(dhom::homology(installed(families::torus(sides)), {.max_degree = 3}).betti ==
         std::vector<std::uint64_t>{1, 3, 3, 1});
  expect(dhom::homology(installed(families::greene_sphere()), {.method = dhom::Method::cubical}).betti[2] == 1);
  for (const std::uint64_t field : {2U, 3U, 5U, 1000003U, 0U}) {
    const Graph graph = families::gnp(90, 0.14, field + 1);
    const auto found = dhom::homology(installed(graph), {.field = field, .generators = true, .threads = 2});
    expect(found.generators[2].size() >= found.betti[2]);
    fmt::print("graph {:x} over {}: {} {}\n", checksum_of(graph.targets()), field, found.betti, found.torsion);
  }
  // Large enough for the waves, the dense phase and a second thread.
  fmt::print("large: {}\n", dhom::homology(installed(families::gnp(400, 0.07, 1)), {.threads = 2}).betti);
}

void print_barcodes() {
  Random random(7);
  std::vector<double> numbers(240);
  for (double& number : numbers) number = static_cast<double>(random.below(1 << 30)) / 1e9;
  for (const auto& filtration :
       {dhom::Filtration::from_points(numbers, 4), dhom::Filtration::from_series(numbers, 24)}) {
    for (const auto& diagram : dhom::persistence(filtration, {.threads = 2}).diagrams) {
      std::vector<double> ends;
      for (const dhom::Bar& bar : diagram) ends.insert(ends.end(), {bar.birth, bar.death});
      fmt::print("bars: {}, to the last bit {:x}\n", diagram.size(), checksum_of(ends));
    }
  }
}

#ifdef DHOM_READERS
void print_files() {
  const Graph graph = families::gnp(40, 0.3, 3);
  for (const std::string name : {"Erdős.txt", "Erdős.csv", "Erdős.g6", "Erdős.s6", "Erdős.mtx"}) {
    write_graph(name, "", graph, {});
    expect(read_graph(name, {}).graph.edge_count() == graph.edge_count());
    fmt::print("file {}: {:x}\n", name, checksum_of(content_of(name)));
    system::remove_file(name);
  }
  put_file("names.csv", "Größe,Quelle,Ziel\r\n0.5,é,ő\r\n1.5e0,ő,ü\r\n");
  const InputGraph named = read_graph("names.csv", {.source = "Quelle", .target = "Ziel"});
  fmt::print("file names.csv: {}\n", fmt::join(named.labels.names, " "));
  system::remove_file("names.csv");
}
#endif

}  // namespace
}  // namespace dhom::detail

int main(int argument_count, char** arguments) {
  using namespace dhom::detail;
  check_files_and_memory();
  if (argument_count < 2 || std::string_view(arguments[1]) != "--no-encodings") check_encodings();
  print_numbers();
  check_products<BinaryLine>(2);
  check_products<TernaryLine>(3);
  for (const Scalar p : {5U, 127U}) check_products<ByteLine>(p);
  for (const Scalar p : {257U, 2147483647U}) check_products<WordLine>(p);
  print_homology();
  print_barcodes();
#ifdef DHOM_READERS
  print_files();
#endif
}
