"""The rarer refusals and warnings of the readers: each option that they advise gives the graph that they say."""
import io
import json
import unittest

import networkx as nx
import numpy
import pandas

from forms import GRAPH, NAMED, TREES, WITH_POINT, FormTest, lines, with_weights

EDGES = list(GRAPH.edges)
WORDS = list(NAMED.edges)
RING = [(v, (v + 1) % 8) for v in range(8)]
RING_NEIGHBOURS = [((v - 1) % 8, (v + 1) % 8) for v in range(8)]


def of_pairs(rows, source=0, target=1):
    graph = nx.Graph((row[source], row[target]) for row in rows)
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    return graph


def of_lists(rows):
    return of_pairs((row[0], other) for row in rows for other in row[1:])


def of_matrix(rows):
    graph = of_pairs(numpy.argwhere(numpy.array(rows)).tolist())
    graph.add_nodes_from(range(len(rows)))
    return graph


def of_two_sets(rows):
    graph = nx.empty_graph(len(rows) + len(rows[0]))
    graph.add_edges_from((i, len(rows) + j) for i, j in numpy.argwhere(numpy.array(rows)).tolist())
    return graph


def npy(rows):
    saved = io.BytesIO()
    numpy.save(saved, numpy.array(rows))
    return saved.getvalue()


class Advice(FormTest):
    def follow(self, name, content, words, readings, status=2):
        """The message has the words and each option, and the option settles the matter."""
        with self.subTest(name):
            self.write(name, content)
            message = self.convert(name, status=status).stderr
            self.assertIn(words, message)
            for flags, graph in readings.items():
                for option in (word for word in flags.split() if word.startswith("--")):
                    self.assertIn(option, message)
                run = self.convert(name, *flags.split())
                self.check_graph(run, graph)
                self.assertNotIn(words, run.stderr)

    def follow_warning(self, *arguments):
        self.follow(*arguments, status=0)

    def test_lines_that_may_be_edges_or_neighbours(self):
        def both(rows):
            return {"--format adjlist": of_lists(rows), "--format edgelist": of_pairs(rows)}

        ragged = [(1, 12, 13), (2, 13), (3, 14, 15, 12), (4, 15, 16), (5, 12)]
        self.follow("ragged.txt", lines(ragged), "from 2 to 4 integers", both(ragged))
        uneven = [(1, 12, 13), (2, 13), (3, 14, 15), (4, 15), (5, 12)]
        self.follow_warning("uneven.txt", lines(uneven), "start with different vertices", both(uneven))
        sides = [(1, 7, 8), (2, 8, 9), (3, 9, 10), (4, 7, 10), (5, 8, 10), (6, 7, 9)]
        self.follow_warning("sides.txt", lines(sides), "may be a vertex and its neighbours", both(sides))
        words = [("v1", "v2", "v3"), ("v4", "v3"), ("v5", "v4", "v2", "v6")]
        self.follow("words.txt", lines(words), "labels elsewhere", {"--format adjlist": of_lists(words)})
        colons = [("ash:", "elm", "fir"), ("oak:", "fir", "yew")]
        self.follow("colons.txt", lines(colons), "label and a colon", {"--format adjlist": nx.path_graph(5)})
        chain = nx.path_graph(TREES[:4])
        self.follow("chain.txt", "ash birch\nbirch cedar\ncedar elm\nelm\n", "unless these are adjacency lists",
                    {"--format adjlist": chain})
        wide = [(TREES[v], TREES[(v + 1) % 12], TREES[(v + 3) % 12]) for v in range(12)]
        self.follow("friends.csv", lines([("name", "friend1", "friend2"), *wide], ","), "are those under",
                    {"--format adjlist --header": of_lists(wide), "--source 2 --target 3": of_pairs(wide, 1, 2)})

    def test_first_lines_that_may_be_edges(self):
        def both(first, rows):
            return {"--header": of_pairs(rows), "--no-header": of_pairs([first, *rows])}

        self.follow("sizes.txt", lines([(12, 12, 30), *EDGES]), "looks like a line of sizes", both((12, 12), EDGES))
        self.follow_warning("near.txt", lines([(40, 22), *EDGES]), "not as sizes", {"--header": GRAPH})
        self.follow_warning("stale.txt", lines([(12, 30), *EDGES]), "if it gives sizes", {"--header": GRAPH})
        self.follow("count.txt", lines([(500,), *EDGES]), "skips a first line", {"--header": GRAPH})
        self.follow("odd.csv", lines([("hub", "spoke"), *WORDS], ","), "may be a header or an edge",
                    both(("hub", "spoke"), WORDS))

    def test_columns_that_may_be_the_ends(self):
        triples = [(f"<{u}>", "<knows>", f"<{v}>", ".") for u, v in WORDS]
        self.follow("triples.txt", lines(triples), "RDF triples", {"--source 1 --target 3": NAMED})
        alike = [(u, v, TREES[k % 12]) for k, (u, v) in enumerate(WORDS)]
        self.follow("alike.txt", lines(alike), "three columns hold the same labels",
                    {"--source 1 --target 2": NAMED, "--source 2 --target 3": of_pairs(alike, 1, 2)})
        wide = [(u, v, *(100.5 * k + u for k in range(1, 6))) for u, v in EDGES]
        self.follow_warning("wide.txt", lines(wide), "nothing names the ends", {"--source 1 --target 2": GRAPH})
        stars = [(tree, ("north", "south")[k % 2]) for k, tree in enumerate(TREES)]
        self.follow_warning("stars.txt", lines(stars), "table of vertices", {"--source 1 --target 2": of_pairs(stars)})
        noted = [("source", "target"), *WORDS[:-1], (*WORDS[-1], "doubtful")]
        self.follow("noted.csv", lines(noted, ","), "under a header of 2", {"--source 1 --target 2": NAMED})
        steiner = "33D32945 STP File, STP Format Version 1.0\n"
        self.follow("tree.stp", steiner, "keep its E lines, and give --source 2 --target 3", {})
        self.write("kept.txt", lines(("E", u + 1, v + 1, 7) for u, v in EDGES))
        self.assert_reads("kept.txt", GRAPH, "--source", 2, "--target", 3)

    def test_the_values_choose_among_pairs_of_names(self):
        clean = {
            "dates.csv": [("u", "v", "from", "to"), *((u, v, "2021-03-01", f"2022-01-1{u % 9}") for u, v in EDGES)],
            "spells.csv": [("who", "with", "start", "end"), *((*e, k + 0.5, k + 2.5) for k, e in enumerate(WORDS))],
            "linkage.csv": [("chr_a", "snp_a", "chr_b", "snp_b"), *((7, u, 7, v) for u, v in WORDS)],
            "groups.csv": [("g1", "g2", "from", "to"), *((u % 5, v % 5, u, v) for u, v in EDGES)],
            "games.csv": [("round", "home", "away", "crowd"),
                          *((k // 4, u, v, 900 + k) for k, (u, v) in enumerate(WORDS))]}
        self.assert_reads_texts(GRAPH, {name: lines(rows, ",") for name, rows in clean.items()})
        spells = [(u, v, 1990 + k % 5, 1994 + k % 7) for k, (u, v) in enumerate(EDGES)]
        towns = [(u, v, u // 2, v // 2) for u, v in EDGES]
        scores = [(u, v, k % 5, k % 7) for k, (u, v) in enumerate(EDGES)]
        for header, rows in {"node1,node2,start,end": spells, "u,v,city1,city2": towns, "who,whom,city1,city2": towns,
                             "side1,side2,pre,post": scores}.items():
            self.write("pairs.csv", f"{header}\n" + lines(rows, ","))
            self.assert_warns("pairs.csv", GRAPH,
                              {"--source 1 --target 2": GRAPH, "--source 3 --target 4": of_pairs(rows, 2, 3)})
        self.write("pairs.json", json.dumps([dict(zip(("node1", "node2", "start", "end"), row)) for row in spells]))
        self.check_graph(self.convert("pairs.json"), GRAPH)
        trials = [(1, k // 8, u, v) for k, (u, v) in enumerate(EDGES)]
        self.follow("trials.csv", "animal,trial,cell1,cell2\n" + lines(trials, ","), "the values of two ends",
                    {"--source 3 --target 4": GRAPH, "--source 1 --target 2": of_pairs(trials)})
        grades = [(u + 50, 7 + u % 3, v + 50) for u, v in EDGES]
        self.follow_warning("grades.csv", "pupil,grade,friend\n" + lines(grades, ","), "is like column 1",
                            {"--source 1 --target 3": GRAPH, "--source 1 --target 2": of_pairs(grades)})
        self.follow_warning("bins.csv", "chr1,bin1_no,chr2,bin2_no\n" + lines(((3, u, 3, v) for u, v in EDGES), ","),
                            "agree in each", {"--source 2 --target 4": GRAPH})

    def test_rows_that_may_be_no_edges(self):
        summed = [*WORDS, ("Total", "22")]
        self.follow("summed.csv", lines([("source", "target"), *summed], ","), "does not look like an edge",
                    {"--format edgelist": of_pairs(summed)})
        lying = [("source", "ash", 0.5, 7.5), ("target", "elm", 1.5, 8.5), ("ash", "elm", 2.5, 9.5)]
        self.follow("lying.csv", lines(lying, ","), "name rows, not columns", {"--format edgelist": of_pairs(lying)})
        self.follow("indented.txt", "ash elm 1\n    fir oak\nelm fir 2\n    oak ash\n", "lack their first field",
                    {"--format edgelist": nx.cycle_graph(4)})

    def test_tables_that_may_be_matrices(self):
        square = [(0, 2, 5, 7), (1, 0, 3, 4), (4, 6, 0, 2), (2, 3, 9, 0)]
        self.follow("square.txt", lines(square), "4 edges with extra columns",
                    {"--format matrix": of_matrix(square), "--format edgelist": of_pairs(square)})
        sparse = [(u, v, *[0] * 6) for u, v in EDGES]
        self.follow("sparse.txt", lines(sparse), "if it lists edges", {"--format edgelist": GRAPH})
        cells = [(0.5, 0, 0.2, 0), (0, 0.3, 0, 0.1), (0.4, 0, 0, 0.7), (0, 0.9, 0.6, 0), (0.3, 0, 0, 0.2)]
        for name, block in ("tall", cells), ("flat", list(zip(*cells))):
            for first in (0, 1):
                rows = [("", *range(first, first + len(block[0]))), *((k, *row) for k, row in enumerate(block, first))]
                self.follow(f"{name}{first}.csv", lines(rows, ","), "is not square",
                            {"--bipartite": of_two_sets(block)})
        measured = [(k, *((k + 0.25 * j) * (k % 3 == j % 3) for j in range(1, 5))) for k in range(40)]
        self.follow("measured.csv", lines([("", 0, 1, 2, 3), *measured], ","), "hold fractions",
                    {"--source 2 --target 3": of_pairs(measured, 1, 2)})
        margins = nx.to_numpy_array(nx.wheel_graph(7), nodelist=[*range(1, 7), 0], dtype=int)
        margins[-1], margins[:, -1] = [2] * 7, [2] * 6 + [12]
        self.follow("margins.txt", lines(margins), "sums up the others", {"--format matrix": nx.wheel_graph(7)})
        kite = nx.Graph([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4)])
        incidence = nx.incidence_matrix(kite).toarray().astype(int)
        self.follow_warning("incidence.txt", lines(incidence), "every column has two ones",
                            {"--format incidence": kite})
        far = numpy.where(nx.to_numpy_array(GRAPH) > 0, 2.5, numpy.inf)
        numpy.fill_diagonal(far, 0)
        far[0, 1] = far[1, 0] = 0
        self.follow_warning("far.txt", lines(far), "both zeros and infinities",
                            {"--threshold 2.5 --below": nx.restricted_view(GRAPH, [], [(0, 1)])})
        lower = [(0,), (1, 0), (1, 1, 0), (0, 1, 1, 0), (1, 0, 1, 1, 0)]
        strict = of_pairs((i + 1, j) for i, row in enumerate(lower) for j, cell in enumerate(row) if cell)
        strict.add_nodes_from(range(6))
        self.follow_warning("lower.txt", lines(lower), "taken to hold the diagonal",
                            {"--format strict-triangle": strict})

    def test_cross_tables_of_edges(self):
        for kind, edges in {"numbers": EDGES, "words": WORDS, "path": [(v, v + 1) for v in range(6)]}.items():
            frame = pandas.DataFrame(edges, columns=["one", "other"]).assign(weight=0.5)
            counts = pandas.crosstab(frame.one, frame.other)
            readings = {"--format matrix": nx.Graph(edges), "--bipartite": of_two_sets(counts.values)}
            self.follow(f"counts-{kind}.csv", counts.to_csv(), "share some labels", readings)
            self.follow(f"pivot-{kind}.csv", frame.pivot(index="one", columns="other", values="weight").to_csv(),
                        "share some labels", readings)

    def test_arrays(self):
        three = [(1, 2, 5), (2, 3, 6), (3, 4, 7)]
        self.follow_warning("three.npy", npy(three), "3 x 3 array", {"--format edgelist": nx.path_graph(4)})
        wide = [(k % 3, u, v, 0) for k, (u, v) in enumerate(EDGES)]
        self.follow("wide.npy", npy(wide), "neither m x 2 nor square",
                    {"--source 2 --target 3": GRAPH, "--bipartite": of_two_sets(wide)})
        matrices = {"ring": nx.cycle_graph(6), "wheel": nx.wheel_graph(6)}
        octave = "".join(f"# name: {name}\n# type: matrix\n# rows: 6\n# columns: 6\n"
                         f"{lines(nx.to_numpy_array(graph, dtype=int))}\n\n" for name, graph in matrices.items())
        self.follow("saved.mat", "# Created by Octave 7.3.0\n" + octave, "choose one of its matrices",
                    {f"--dataset {name}": graph for name, graph in matrices.items()})

    def test_json(self):
        self.follow_warning("ring.json", json.dumps(RING_NEIGHBOURS), "two neighbours of each vertex",
                            {"--format edgelist": of_pairs(RING_NEIGHBOURS)})
        ends = {"nodes": [{"id": v} for v in GRAPH], "links": [{"giver": u, "taker": v} for u, v in EDGES]}
        self.follow("ends.json", json.dumps(ends), "name other keys", {"--source giver --target taker": GRAPH})
        keyed = {"ash": [[1, 2], [2, 3]], "elm": [[1, 3], [3, 4], [4, 5]]}
        self.follow("keyed.json", json.dumps(keyed), "choose one key",
                    {"--dataset elm": nx.path_graph(4),
                     "--format adjlist": of_lists([("ash", 1, 2), ("elm", 1, 3, 4)])})
        teams = {"red": ["ash", "elm"], "blue": ["elm", "fir", "oak"]}
        self.follow_warning("teams.json", json.dumps(teams), "no neighbour is a key",
                            {"--format adjlist": nx.Graph(teams)})
        grid = nx.grid_2d_graph(3, 3)
        self.follow_warning("grid.json", json.dumps(list(grid.edges)), "between tuples", {"--format edgelist": grid})

    def test_paired_data_does_not_bar_ends_that_share_few_labels(self):
        for graph in (nx.star_graph(12), nx.complete_bipartite_graph(3, 4)):
            rows = [(u + 20, v + 20, k % 7, (k + 2) % 7) for k, (u, v) in enumerate(graph.edges)]
            self.write("partners.csv", "gene,partner,x1,x2\n" + lines(rows, ","))
            self.assert_warns("partners.csv", graph,
                              {"--source 1 --target 2": graph, "--source 3 --target 4": of_pairs(rows, 2, 3)})

    def test_u_and_v_are_not_passed_over_for_columns_that_share_few_labels(self):
        rows = [(20 + k // 4, 23 + k % 4, k % 7, (k + 2) % 7) for k in range(12)]
        self.follow("roads.csv", "way,lanes,u,v\n" + lines(rows, ","), "the names and the values of two ends",
                    {"--source 1 --target 2": of_pairs(rows, 0, 1), "--source 3 --target 4": of_pairs(rows, 2, 3)})

    def test_triples_of_integers(self):
        rows = [(u, k % 4, v) for k, (u, v) in enumerate(EDGES)]
        headers = ("h,r,t", "head,relation,tail", "s,p,o", "h_id,r_id,t_id")
        self.assert_reads_texts(GRAPH, {f"{header}.csv": f"{header}\n" + lines(rows, ",") for header in headers})

    def test_sections_that_comments_head(self):
        groups = lines((v, v % 3) for v in WITH_POINT)
        self.assert_reads_texts(WITH_POINT, {
            "groups.txt": f"# a club\n# Nodes\n# id group\n{groups}\n# Edges\n{lines(EDGES)}",
            "bare.txt": f"% 13 vertices:\n{lines(zip(WITH_POINT))}% edge list:\n{lines(EDGES)}"})
        self.assert_reads_texts(GRAPH, {
            "counts.txt": f"# nodes 12\n# edges 22\n{lines(EDGES[:1])}# more edges\n{lines(EDGES[1:])}"})
        self.follow("sections.csv", "# nodes\n1,7\n2,7\n3,8\n# edges\n1,2\n2,3\n", "keep only the edges",
                    {"--format edgelist": of_pairs([(1, 7), (2, 7), (3, 8), (1, 2), (2, 3)])})
        self.follow("club.nwb", f"*Nodes 13\nid*int group*int\n{groups}*UndirectedEdges\n{lines(EDGES)}", "NWB", {})

    def test_lists_of_neighbours_with_weights(self):
        def lists(graph, base, weight):
            return [[(v + base, weight(u, v)) for v in graph[u]] for u in graph]

        for graph in (WITH_POINT, nx.cycle_graph(8)):
            self.assert_reads_texts(graph, {
                "whole.json": json.dumps(lists(graph, 0, max)), "from_one.json": json.dumps(lists(graph, 1, max)),
                "printed.txt": str(lists(graph, 0, lambda u, v: (u + v) / 8))})
        self.assert_reads_texts(WITH_POINT, {"bare.json": str([[v + 1 for v in WITH_POINT[u]] for u in WITH_POINT])})
        arcs = nx.create_empty_copy(GRAPH).to_directed()
        arcs.add_edges_from(EDGES)
        self.assert_reads_texts(GRAPH, {"arcs.json": json.dumps(lists(arcs, 0, lambda u, v: 0.5))})
        self.assert_reads_texts(GRAPH, {"arcs.json": json.dumps(lists(arcs, 0, max))}, "--format", "adjlist")
        self.write("cycles.json", json.dumps([[(v, v % n + 1) for v in range(1, n + 1)] for n in (3, 4, 5, 3, 4)]))
        graphs = map(nx.from_sparse6_bytes, self.convert("cycles.json").stdout.encode().split())
        self.assertEqual([graph.size() for graph in graphs], [3, 4, 5, 3, 4])

    def test_a_mark_at_the_end(self):
        self.write("marked.txt", lines([*EDGES, (-1, -1)]))
        self.assert_warns("marked.txt", GRAPH, {"--format edgelist": WITH_POINT})
        self.assert_reads_texts(GRAPH, {"negative.txt": lines([*((u - 1, v - 1) for u, v in EDGES), (-1, -1)])})

    def test_three_long_rows(self):
        rows = list(zip(*GRAPH.edges(data="weight")))
        self.write("columns.txt", lines(rows))
        self.assert_warns("columns.txt", GRAPH, {"--format edgelist": of_pairs(rows), "--format edge_index": GRAPH})
        self.assert_reads("columns.txt", with_weights(GRAPH, lambda weight: weight >= 0.4),
                          "--weight", 3, "--threshold", 0.4, "--above")

    def test_files_that_may_be_of_two_formats(self):
        metis = [(8, 8), *((u + 1, v + 1) for u, v in RING_NEIGHBOURS)]
        self.follow("ring.txt", lines(metis), "both as METIS and as an edge list",
                    {"--format metis": nx.cycle_graph(8), "--format edgelist": of_pairs(metis[1:])})
        self.follow("edges.metis", lines(EDGES), "for an edge list", {"--format edgelist": GRAPH})
        self.follow("weights.sif", lines((u, v, 0.5) for u, v in WORDS), "where SIF has a target",
                    {"--format edgelist --source 1 --target 2": NAMED})
        self.follow("heads.txt", "# 1\n2 7\n3 8\n# 2\n3 9\n", "may name vertices or be comments",
                    {"--format lgl": nx.cycle_graph(3), "--format edgelist": of_pairs([(2, 7), (3, 8), (3, 9)])})
        nodes = "".join(f'<node id="é{v}"/>' for v in range(8))
        edges = "".join(f'<edge source="é{u}" target="é{v}"/>' for u, v in RING)
        self.follow("latin.graphml", f'<graphml><graph edgedefault="undirected">{nodes}{edges}</graph></graphml>'
                    .encode("latin-1"), "if it is not UTF-8", {"--encoding latin1": nx.cycle_graph(8)})
        self.write("latin.txt", lines((f"é{u}", f"é{v}") for u, v in RING).encode("latin-1"))
        self.assertIn("names another encoding", self.convert("latin.txt", "--encoding", "ascii", status=2).stderr)
        self.assert_reads("latin.txt", nx.cycle_graph(8), "--encoding", "latin1")


if __name__ == "__main__":
    unittest.main()
