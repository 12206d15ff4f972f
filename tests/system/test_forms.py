"""The forms in which people have graphs, saved by the real writers where those are at hand."""
import bz2
import gzip
import io
import json
import lzma
import pickle
import subprocess
import tarfile
import unittest
import zipfile

import h5py
import networkx as nx
import numpy as np
import pandas as pd
import scipy.io
import scipy.sparse

from forms import GRAPH, NAMED, TREES, WITH_POINT, FormTest, lines, with_weights
from harness import records

EDGES = np.array(GRAPH.edges)
WEIGHTS = nx.to_numpy_array(GRAPH)
BITS = (WEIGHTS > 0).astype(int)
PLAIN = lines(EDGES).encode()
FRAME = nx.to_pandas_edgelist(NAMED)
HEAVY = with_weights(GRAPH, lambda weight: weight >= 0.25)
LIGHT = with_weights(GRAPH, lambda weight: weight <= 0.25)


class Tables(FormTest):
    def test_data_frames_in_every_orientation(self):
        frames = {"named": FRAME, "unnamed": pd.DataFrame(EDGES), "matrix": nx.to_pandas_adjacency(NAMED),
                  "numbered": pd.DataFrame(BITS), "sparse": FRAME.set_axis(["row", "col", "data"], axis=1)}
        for kind, frame in frames.items():
            for orient in ("columns", "index", "records", "split", "table", "values"):
                self.assert_reads_texts(GRAPH, {f"{kind}-{orient}.json": frame.to_json(orient=orient)})
        self.assert_reads_texts(GRAPH, {"lines.jsonl": FRAME.to_json(orient="records", lines=True),
                                        "lists.json": json.dumps(FRAME.to_dict("list"))})

    def test_tables_of_databases(self):
        pairs = list(NAMED.edges)
        ids = {name: 500 + 7 * v for v, name in enumerate(TREES)}
        self.assert_reads_texts(GRAPH, {
            "biogrid.txt": "#Interaction ID\tOrganism Interactor A\tOrganism Interactor B\tBioGRID ID Interactor A\t"
                           "BioGRID ID Interactor B\n" + lines([(k, 9606, 9606, ids[u], ids[v])
                                                                for k, (u, v) in enumerate(pairs)], "\t"),
            "contacts.csv": "# t,user_a,user_b,rssi\n" + lines([(30 * k, *e, -70) for k, e in enumerate(EDGES)], ","),
            "cytoscape.csv": "SUID,name,selected\n" + lines([(k, f"{u} (pp) {v}", "false")
                                                             for k, (u, v) in enumerate(pairs)], ","),
            "blanks.txt": pd.DataFrame(EDGES).to_csv(sep=" "),
            "twice.csv": pd.read_csv(io.StringIO(pd.DataFrame(EDGES).to_csv())).to_csv(index=False),
            "rows.csv": pd.DataFrame(EDGES.T).to_csv(),
            "dates.csv": lines([(f"2024-05-{k + 1:02}", *e) for k, e in enumerate(EDGES)], ","),
            "markdown": "| from | to |\n|---|---|\n" + lines([("", *pair, "") for pair in pairs], "|"),
            "dashes.txt": lines(EDGES, "-")})

    def test_matrices(self):
        correlations = np.where(WEIGHTS > 0, WEIGHTS - 0.3, np.nan)
        np.fill_diagonal(correlations, 1)
        distances = np.where(WEIGHTS > 0, WEIGHTS, np.inf)
        np.fill_diagonal(distances, 0)
        from_r = pd.DataFrame(np.triu(BITS), index=range(1, 13), columns=[f"V{v}" for v in range(1, 13)])
        self.assert_reads_texts(GRAPH, {
            "blanks.csv": pd.DataFrame(correlations).to_csv(header=False, index=False),
            "no-diagonal.csv": pd.DataFrame(WEIGHTS).replace(0, np.nan).to_csv(header=False, index=False),
            "nan.txt": lines(correlations), "infinite.txt": lines(distances), "bits.txt": lines(BITS, ""),
            "laplacian.txt": lines(np.diag(BITS.sum(0)) - BITS), "from-r.csv": from_r.to_csv(),
            "lower.csv": lines([BITS[i, :i] for i in range(1, 12)], ","),
            "upper.txt": lines([(WEIGHTS + np.eye(12))[i, i:] for i in range(12)])})

    def test_lists_of_neighbours(self):
        for name, delimiter in [("blanks.txt", " "), ("commas.adjlist", ","), ("semicolons.csv", ";")]:
            nx.write_adjlist(WITH_POINT, self.path(name), delimiter=delimiter)
            self.assert_reads(name, WITH_POINT)
        nx.write_multiline_adjlist(WITH_POINT, self.path("multiline"))
        self.assert_reads("multiline", WITH_POINT)
        cube = nx.convert_node_labels_to_integers(nx.hypercube_graph(3))
        self.assert_reads_texts(cube, {
            "regular.txt": lines([v, *cube[v]] for v in cube), "positions.txt": lines(cube[v] for v in cube),
            "cells.csv": "node,neighbours\n" + lines([(v, f'"{list(cube[v])}"') for v in cube], ","),
            "semicolons in cells.csv": lines([(v, ";".join(map(str, cube[v]))) for v in cube], ","),
            "arrows.txt": lines([v, "->", *cube[v]] for v in cube),
            "colons.lst": lines([f"{v}:", *cube[v]] for v in cube),
            "positions.json": json.dumps([list(cube[v]) for v in cube])})

    def test_neighbours_in_frames_and_records(self):
        for kind, graph in {"point": WITH_POINT, "named": NAMED, "regular": nx.petersen_graph()}.items():
            lists = nx.to_dict_of_lists(graph)
            records = {v: {"colour": "red", "neighbors": others} for v, others in lists.items()}
            self.assert_reads_texts(graph, {f"{kind}.csv": pd.DataFrame.from_dict(lists, orient="index").to_csv(),
                                            f"{kind}.json": json.dumps(records),
                                            f"{kind}.txt": str((list(graph), list(graph.edges))),
                                            f"{kind}-sets.json": json.dumps({"V": [*graph], "E": [*graph.edges]})})

    def test_a_comma_before_a_list_is_no_decimal_comma(self):
        for size in (5, 30, 500):
            for name, steps in ("mutual", (1, -1)), ("one way", (1, 2)):
                rows = [(v, ";".join(str((v + step) % size) for step in steps)) for v in range(size)]
                self.write(f"{name}.csv", lines(rows, ","))
                if (name, size) == ("one way", 500):  # its first lines name vertices whose lines come later
                    self.assertIn("warning", self.convert(f"{name}.csv").stderr)
                else:
                    self.assert_reads(f"{name}.csv", nx.circulant_graph(size, steps))

    def test_printed_lists(self):
        pairs = [tuple(edge) for edge in EDGES.tolist()]
        arrows = ", ".join(f"{u} <-> {v}" for u, v in pairs)
        self.assert_reads_texts(GRAPH, {
            "tuples": f"edges = {pairs}\n", "view": repr(NAMED.edges(data=True)), "set": str(set(pairs)),
            "array": repr(EDGES.astype(float)), "index": str(EDGES.T), "sage": lines([[str(row)] for row in BITS]),
            "dictionary": str(nx.to_dict_of_dicts(NAMED)), "arrows": f"{{{arrows}}}", "tight": lines(pairs, "->"),
            "matlab": "[" + "; ".join(f"{u} {v}" for u, v in pairs) + "]"})
        self.assert_reads_texts(WITH_POINT, {"graph": f"Graph[{{{', '.join(map(str, WITH_POINT))}}}, {{{arrows}}}]"})
        grid = nx.grid_2d_graph(3, 3)
        self.assert_reads_texts(grid, {"grid": str(list(grid.edges)), "lists": str(nx.to_dict_of_lists(grid))})
        self.write("abridged", str(np.arange(4000).reshape(-1, 2)))
        self.assert_refuses("abridged", "abridged when it was printed")

    def test_the_count_of_rows_under_a_printout_is_no_edge(self):
        self.assert_reads_texts(GRAPH, {"frame.txt": FRAME.to_string(show_dimensions=True),
                                        "query.txt": f" src | dst\n-----+-----\n{lines(EDGES, ' | ')}(22 rows)\n"})

    def test_brackets_that_a_comma_splits_are_no_labels(self):
        self.write("which.txt", "     row col\n" + lines((f"[{k + 1},]", u, v) for k, (u, v) in enumerate(EDGES)))
        self.assert_refuses("which.txt", "how R prints a matrix")
        self.write("lists.txt", lines((v, list(others)) for v, others in nx.petersen_graph().adj.items()))
        self.assert_refuses("lists.txt", "opens a bracket")

    def test_several_graphs_in_a_file(self):
        graphs = [nx.cycle_graph(5), GRAPH, nx.path_graph(3)]
        for name, text_of in {
            "many.lst": lambda g: lines([f"{v + 1}:", *(w + 1 for w in g[v])] for v in g),
            "many.mat": lambda g: lines(nx.to_numpy_array(g, dtype=int, weight=None)),
            "many.lg": lambda g: f"{len(g)},{g.size()},u,g,2,Int64,simplegraph\n" + lines(np.array(g.edges) + 1, ","),
            "many.dot": lambda g: "graph {" + "".join(f"{u} -- {v};" for u, v in g.edges) + "}",
        }.items():
            self.write(name, "\n".join(map(text_of, graphs)))
            self.assert_reads(name, GRAPH, "--member", 2)


class Doubts(FormTest):
    def test_a_refusal_names_each_reading_and_its_option(self):
        kept = np.arange(len(EDGES)) * 3 + 40
        for name, first in [("index.csv", kept), ("times.csv", 86_400 + 20 * (kept // 9))]:
            self.write(name, lines(np.c_[first, EDGES], ","))
            self.assert_refuses(name, readings={"--source 2 --target 3": GRAPH,
                                                "--source 1 --target 2": nx.Graph(zip(first, EDGES[:, 0]))})
        kinds = [(u, ["near", "shades"][len(v) % 2], v) for u, v in NAMED.edges]
        self.write("triples.tsv", lines(kinds, "\t"))
        self.assert_refuses("triples.tsv", readings={"--source 1 --target 3": GRAPH,
                                                     "--source 1 --target 2": nx.Graph(row[:2] for row in kinds)})
        self.write("targets.txt", lines([u, "pp", *NAMED[u]] for u in NAMED))
        self.assert_refuses("targets.txt", readings={"--format sif": GRAPH})
        nearest = [[v, (v + 1) % 9, (v + 3) % 9, (v + 4) % 9] for v in range(9)]
        self.write("nearest.txt", lines(nearest))
        self.assert_refuses("nearest.txt", readings={"--format adjlist": nx.circulant_graph(9, [1, 3, 4]),
                                                     "--format edgelist": nx.cycle_graph(9)})
        self.write("ragged.json", "[[1, 2], [2, 3, 4], [3, 4], [4, 0], [0, 1]]")
        self.assert_refuses("ragged.json", readings={
            "--format adjlist": nx.complete_graph(5), "--format edgelist": nx.cycle_graph(5)})
        self.write("two.json", '{"p": ["a", "b", "c"], "q": ["b", "c", "a"]}')
        self.assert_refuses("two.json", readings={"--source 1 --target 2": nx.cycle_graph(3),
                                                  "--format adjlist": nx.complete_bipartite_graph(2, 3)})

    def test_a_matrix_of_another_shape_is_refused_with_its_options(self):
        incidence = nx.incidence_matrix(GRAPH).toarray().astype(int)
        self.write("incidence.txt", lines(incidence))
        subdivided = nx.Graph((v, edge) for edge in GRAPH.edges for v in edge)
        self.assert_refuses("incidence.txt", "not square", {"--format incidence": GRAPH, "--bipartite": subdivided})
        sides = pd.DataFrame(np.triu(np.ones((4, 4), int)), index=list("abcd"), columns=list("wxyz"))
        self.write("sides.csv", sides.to_csv())
        self.assert_refuses("sides.csv", readings={
            "--bipartite": nx.Graph((r, c) for r in sides.index for c in sides if sides[c][r]),
            "--format matrix": nx.complete_graph(4)})
        self.write("triangle.txt", "0\n0 0\n1 0 0\n0 0 0 0\n")
        self.assert_refuses("triangle.txt", readings={
            "--format triangle": nx.Graph({0: [2], 1: [], 3: []}),
            "--format strict-triangle": nx.Graph({0: [3], 1: [], 2: [], 4: []})})

    def test_a_likelier_reading_is_answered_with_a_warning(self):
        shifted = nx.Graph((EDGES + 2).tolist())
        with_header = nx.Graph([(0, 1), *shifted.edges])
        self.write("pandas.csv", pd.DataFrame(EDGES + 2).to_csv(index=False))
        self.assert_warns("pandas.csv", with_header, {"--header": shifted, "--no-header": with_header})
        self.write("words.txt", "TF Gene\n" + lines(NAMED.edges))
        self.assert_warns("words.txt", with_header, {"--header": GRAPH, "--no-header": with_header})
        two_sets = nx.Graph((u, -1 - v) for u, v in EDGES)
        readings = {"--bipartite": two_sets, "--no-bipartite": GRAPH}
        for header, graph in [("userId,movieId", two_sets), ("hive_id,flower_id", GRAPH)]:
            self.write("sets.csv", header + "\n" + lines(EDGES, ","))
            self.assert_warns("sets.csv", graph, readings)
        self.assert_reads_texts(GRAPH, {"friends.csv": "user_id,friend_id\n" + lines(EDGES, ",")})
        self.write("rows.txt", "0 0 1 2 3\n1 4 2 3 4\n")
        self.assert_warns("rows.txt", nx.cycle_graph(5), {"--format edgelist": nx.Graph({0: [], 1: [4]}),
                                                          "--format edge_index": nx.cycle_graph(5)})

    def test_weights_of_zero_and_complete_matrices(self):
        self.write("melted.csv", nx.to_pandas_adjacency(NAMED).stack().to_csv())
        self.assert_warns("melted.csv", GRAPH, {})
        self.assert_reads("melted.csv", nx.complete_graph(12), "--threshold", 0, "--above")
        self.write("zeros.csv", FRAME.assign(weight=FRAME.weight * (FRAME.weight >= 0.25)).to_csv(index=False))
        self.assert_warns("zeros.csv", GRAPH, {})
        self.assert_reads("zeros.csv", HEAVY, "--threshold", 0.25, "--above")
        self.write("complete.txt", lines(WEIGHTS + 0.001))
        self.assert_warns("complete.txt", nx.complete_graph(12), {})
        self.assert_reads("complete.txt", HEAVY, "--threshold", 0.25, "--above")

    def test_what_is_known_but_not_read_is_refused_by_name(self):
        for name, content, words in [
            ("a", pickle.dumps(GRAPH), "pickle"), ("b", "nodedef>name VARCHAR\n0\n", "GDF"),
            ("c", gzip.compress(b"X\n\0\0\0\3\0\4"), "R object"), ("d", "OFF\n3 1 0\n", "mesh"),
            ("e", "red ash blue fir\nblue fir old oak\nold oak red ash\n", "quote labels"),
            ("f", '{"server": {"host": "here"}, "client": {"name": "me"}}', "not a graph"),
        ]:
            self.write(name, content)
            self.assert_refuses(name, words)
        np.save(self.path("objects.npy"), np.array([{0: 1}]))
        self.assert_refuses("objects.npy", "pickle is never loaded")

    def test_warnings_reach_the_record_the_result_and_show(self):
        self.write("doubtful.csv", "0,1\n1,2\n2,3\n")
        self.write("clean.txt", PLAIN)
        for ranks in (1, 2):
            run = self.dhom("doubtful.csv", "--json", "-q", "-o", "one.h5", ranks=ranks)
            (warning,) = json.loads(run.stdout)["warnings"]
            self.assertEqual(run.stderr, "")
        with h5py.File(self.folder / "one.h5") as result:
            self.assertEqual(list(result.attrs["warnings"]), [warning])
        self.assertIn(warning, self.dhom("show", "one.h5").stdout)
        self.assertEqual(self.record("show", "one.h5")["warnings"], [warning])
        for shard in (0, 1):
            self.dhom("clean.txt", "doubtful.csv", "--shard", f"{shard}/2", "-o", f"{shard}.h5")
        self.dhom("merge", "0.h5", "1.h5", "-o", "both.h5")
        shown = records(self.dhom("show", "both.h5", "--json"))
        self.assertEqual([record.get("warnings") for record in shown], [None, [warning]])

    def test_ranks_that_share_a_long_list_see_a_weight_of_zero(self):
        self.write("long.txt", lines((v, v + 1, int(v != 90_000)) for v in range(1, 100_000)))
        self.assertIn("weights are 0", self.record("long.txt", ranks=2)["warnings"][0])


class Containers(FormTest):
    def archive(self, name, members):
        if name.endswith(".zip"):
            with zipfile.ZipFile(self.folder / name, "w", zipfile.ZIP_DEFLATED) as archive:
                for member, content in members.items():
                    archive.writestr(member, content)
            return name
        with tarfile.open(self.folder / name, "w:" + name.partition(".tar")[2].lstrip(".")) as archive:
            for member, content in members.items():
                info = tarfile.TarInfo(member)
                info.size = len(content)
                archive.addfile(info, io.BytesIO(content))
        return name

    def test_compression(self):
        zstd = subprocess.run(["zstd", "-c"], input=PLAIN, capture_output=True, check=True).stdout
        for name, packed in {"bzip2": bz2.compress(PLAIN), "xz": lzma.compress(PLAIN), "zstd": zstd}.items():
            self.assert_reads_texts(GRAPH, {name: packed})
            self.write(name, packed[:-5])
            self.assert_refuses(name, "cut short")
        self.write("bomb.bz2", bz2.compress(b"#" + b" " * 4_000_000 + b"\n") * 40)
        self.assert_refuses("bomb.bz2", "expands more than 1000 times")

    def test_an_archive_holds_one_graph_beside_its_notes(self):
        notes = {"d/README": b"1 2", "d/about.txt": b"This is the network of the wood.\n", "d/node_labels.txt": b"1\n"}
        for name in ("a.zip", "a.tar", "a.tar.xz"):
            self.assert_reads(self.archive(name, notes | {"d/wood.txt.gz": gzip.compress(PLAIN)}), GRAPH)
        self.archive("two.zip", {"d/old.txt": b"1 2\n", "d/new.txt": PLAIN})
        self.assert_refuses("two.zip", "d/old.txt, d/new.txt", {"--dataset new.txt": GRAPH})
        self.assert_warns(self.archive("parts.zip", {"edges.txt": PLAIN, "nodes.txt": b"1\n"}), GRAPH, {})
        self.write("cut.zip", (self.folder / "a.zip").read_bytes()[:-30])
        self.assert_refuses("cut.zip", "cut short")

    def test_numpy(self):
        table = np.array([(0.5, u, v) for u, v in NAMED.edges], [("weight", "f8"), ("source", "U6"), ("target", "S6")])
        for name, array in {"rows": EDGES.astype(">i2"), "columns": EDGES.T, "half": EDGES.astype("f2"),
                            "names": np.array(NAMED.edges), "records": table, "bits": BITS > 0}.items():
            np.save(self.path(name), array)
            self.assert_reads(name + ".npy", GRAPH)
        np.savez_compressed(self.path("data"), edge_index=EDGES.T, x=np.ones((13, 2)))
        self.assert_reads("data.npz", WITH_POINT)
        for kind in ("csr", "csc", "coo"):
            scipy.sparse.save_npz(self.path(kind), nx.to_scipy_sparse_array(WITH_POINT, format=kind))
            self.assert_reads(kind + ".npz", WITH_POINT)
        scipy.sparse.save_npz(self.path("dia"), scipy.sparse.eye(4))
        self.assert_refuses("dia.npz", "tocsr")
        self.write("cut.npy", (self.folder / "rows.npy").read_bytes()[:-1])
        self.assert_refuses("cut.npy", "cut short")

    def test_vertices_beside_the_edges_count_though_isolated(self):
        size = len(WITH_POINT)
        for name, arrays in {"count": dict(edges=EDGES, n_nodes=size),
                             "list": dict(edges=EDGES * 3, nodes=np.r_[:size] * 3),
                             "names": dict(edges=list(NAMED.edges), nodes=[*TREES, "box"])}.items():
            np.savez(self.path(f"{name}.npz"), **arrays)
            self.assert_reads(f"{name}.npz", WITH_POINT)
        scipy.io.savemat(self.path("count.mat"), dict(s=EDGES[:, 0] + 1, t=EDGES[:, 1] + 1, numNodes=float(size)))
        self.assert_reads("count.mat", WITH_POINT)
        self.assert_reads_texts(WITH_POINT, {"zero.json": json.dumps({"nv": size, "edges": EDGES.tolist()}),
                                             "one.json": json.dumps({"n_nodes": size, "edges": (EDGES + 1).tolist()})})
        self.assert_reads_texts(GRAPH, {"other.json": json.dumps({"n": 3, "edges": EDGES.tolist()}),
                                        "same.json": json.dumps({"n": len(GRAPH), "edges": EDGES.tolist()})})
        np.savez(self.path("n.npz"), edges=EDGES, n=size)
        self.write("n.json", json.dumps({"n": size, "edges": EDGES.tolist()}))
        for name in ("n.npz", "n.json"):
            self.assert_warns(name, WITH_POINT, {})

    def test_matlab(self):
        sparse = scipy.sparse.csc_matrix(WEIGHTS)
        for name, variables in {"sparse": {"A": sparse}, "logical": {"A": sparse > 0}, "dense": {"W": WEIGHTS, "n": 12},
                                "edges": {"E": EDGES + 1.0}, "ends": {"s": EDGES[:, 0], "t": EDGES[:, 1]},
                                "cells": {"E": np.array(NAMED.edges, object)},
                                "nested": {"Problem": {"A": sparse, "title": "a wood"}}}.items():
            scipy.io.savemat(self.path(name + ".mat"), variables, do_compression=name != "dense")
            self.assert_reads(name + ".mat", GRAPH)
        scipy.io.savemat(self.path("two.mat"), {"A": sparse, "B": np.eye(3)})
        self.assert_refuses("two.mat", readings={"--dataset A": GRAPH})
        self.write("cut.mat", (self.folder / "dense.mat").read_bytes()[:500])
        self.assert_refuses("cut.mat", "cut short")

    def test_workbooks(self):
        FRAME.to_excel(self.path("edges.xlsx"), startrow=2, startcol=1)
        nx.to_pandas_adjacency(NAMED).replace(0, np.nan).to_excel(self.path("matrix.xlsx"))
        for name in ("edges.xlsx", "matrix.xlsx"):
            self.assert_reads(name, GRAPH)
        for labelled, row, column in ((True, 2, 3), (False, 2, 3), (True, 0, 1), (True, 3, 0), (False, 3, 0)):
            name = f"moved-{labelled}-{row}-{column}.xlsx"
            nx.to_pandas_adjacency(NAMED).to_excel(self.path(name), startrow=row, startcol=column, header=labelled,
                                                   index=labelled)
            self.assert_reads(name, GRAPH)
        with pd.ExcelWriter(self.path("two.xlsx")) as book:
            FRAME[:3].to_excel(book, sheet_name="May")
            FRAME.to_excel(book, sheet_name="June")
        self.assert_refuses("two.xlsx", readings={"--dataset June": GRAPH})


class Weights(FormTest):
    def test_a_threshold_sees_the_weights_of_every_format(self):
        triples = list(GRAPH.edges(data="weight"))
        from_one = [(u + 1, v + 1, weight) for u, v, weight in triples]
        texts = {
            "frame.csv": FRAME.to_csv(), "frame.json": FRAME.to_json(), "triples": str(triples),
            "matrix": lines(WEIGHTS),
            "links.json": json.dumps(nx.node_link_data(GRAPH)), "dicts.json": json.dumps(nx.to_dict_of_dicts(GRAPH)),
            "dimacs": "p sp 12 22\n" + lines(("a", *row) for row in from_one),
            "g.sif": lines((u, weight, v) for u, v, weight in triples),
            "g.lgl": lines(row for u, v, weight in triples for row in [("#", u), (v, weight)]),
            "g.dot": "graph {" + "".join(f"{u} -- {v} [weight={weight}];" for u, v, weight in triples) + "}",
            "g.lg": "SimpleWeightedGraph,12,22,u,g\n" + lines(from_one, ",")}
        for name, text in texts.items():
            self.write(name, text)
        writers = [nx.write_edgelist, nx.write_weighted_edgelist, nx.write_gml, nx.write_graphml, nx.write_gexf,
                   nx.write_pajek, nx.write_multiline_adjlist]
        for write in writers:
            write(GRAPH, self.path(write.__name__))
        np.save(self.path("triples.npy"), np.array(triples))
        scipy.io.mmwrite(self.path("dense.mtx"), WEIGHTS)
        scipy.io.savemat(self.path("sparse.mat"), {"A": scipy.sparse.csc_matrix(WEIGHTS)})
        for name in [*texts, *(write.__name__ for write in writers), "triples.npy", "dense.mtx", "sparse.mat"]:
            self.assert_reads(name, HEAVY, "--threshold", 0.25, "--above")
        self.assert_reads("matrix", LIGHT, "--threshold", 0.25, "--below")
        self.assertEqual(self.record("frame.csv", "--threshold", 0.25, "--below")["edges"], LIGHT.size())

    def test_the_weight_is_never_guessed(self):
        above = ["--threshold", 0.25, "--above"]
        self.write("two.csv", FRAME.rename(columns={"weight": "score"}).assign(cost=1).to_csv())
        self.assertIn("--weight", self.convert("two.csv", *above, status=2).stderr)
        self.assert_reads("two.csv", HEAVY, *above, "--weight", "score")
        self.write("gap.csv", "from,to,weight\na,b,1\nb,c,\n")
        self.assert_refuses("gap.csv", "line 3", flags=above)
        self.write("none.txt", PLAIN)
        self.assertIn("no weights", self.convert("none.txt", *above, status=2).stderr)
        self.assertIn("--above", self.convert("two.csv", "--threshold", 1, status=2).stderr)


if __name__ == "__main__":
    unittest.main()
