#include "cli/commands.hpp"
#include "cli/log.hpp"
#include "cli/memory_limit.hpp"
#include "cli/read_options.hpp"
#include "cli/topology/expression.hpp"
#include "export/output.hpp"
#include "support/escape.hpp"

namespace dhom::detail::cli {
namespace {

constexpr const char* families_help = R"help(Graphs whose vertices are numbered, unless --labels is given:
  gnp N P                   each pair of N vertices is an edge with probability P
  cycle N | path N | complete N
  hypercube D
  torus A B [C...]          the box product of cycles of those lengths
  greene-sphere [N]         with an equator of even length N (default: 8)
  box GRAPH GRAPH...        the box product
  union GRAPH GRAPH...      the disjoint union
  suspension LENGTH GRAPH   the poles are LENGTH edges apart
  FILE                      the graph in a file

With any of these, labels say what each vertex is, unless --no-labels is given:
  kneser N K | johnson N K  the K-subsets of N, joined if disjoint | if they differ in one element
  folded-cube D             the D-cube with opposite corners identified
  cayley CYCLES...          of the group that permutations such as '(1,2)(3,4)' generate
  permutahedron N           on N letters
  associahedron D           the flip graph of a polygon with D + 3 corners
  grid-boundary A B [C...]  the outside of a grid with so many points along each side
  face-poset FILE           the Hasse diagram of a simplicial complex, which has a facet on each line
  strong GRAPH GRAPH...     the strong product
  join GRAPH GRAPH...
  cone LENGTH GRAPH         the apex is LENGTH edges from the graph
  cylinder LENGTH SOURCE TARGET MAP
                            the mapping cylinder; the file MAP has a vertex and its image in each row
  quotient GRAPH PAIRS      the file PAIRS has a vertex and the one that it is identified with in each row
  power K GRAPH             joins the vertices that are at most K steps apart

Examples:
  dhom-mpi generate gnp 1000 0.03 --seed 1 -o random.h5
  dhom-mpi generate box cycle 5 greene-sphere -o product.txt
  dhom-mpi generate suspension 3 petersen.g6 | dhom-mpi -
  dhom-mpi generate cayley '(1,2)' '(1,2,3,4,5)' | dhom-mpi group -)help";

}  // namespace

ExitStatus run_generate(const Invocation& invocation) {
  GraphDescription description;
  std::string format;
  Arguments arguments("generate", "Write a graph of a named family, or one that is built from others.", families_help);
  arguments.required("GRAPH", description.words, "One of the descriptions below");
  arguments.option("-o,--output", description.output, "The file to write (default: an edge list on standard output)");
  arguments.choice("--to", format, output_formats(), "The output's format (default: from its extension)");
  arguments.flag("--labels,!--no-labels", description.keeps_labels, "Say what each vertex is, or number the vertices");
  arguments.option("--seed", description.seed, "The seed of gnp; a second gnp takes the next one (default: 1)");
  add_read_options(arguments, description.read);
  if (!arguments.parse(invocation) || !invocation.cluster.is_root()) return ExitStatus::done;

  Cluster alone(invocation.cluster.context());
  limit_memory(alone, {});
  format = output_format(description.output, format);
  const DescribedGraph built = build_described(alone.context(), description);
  write_graph(description.output, format, built.graph, built.labels);
  log::info("{}: wrote {} vertices and {} edges as {}",
            description.output == "-" ? "stdout" : terminal_text(description.output), built.graph.vertex_count(),
            built.graph.edge_count(), format);
  return ExitStatus::done;
}

}  // namespace dhom::detail::cli
