"""The files that pass between the Python package and the program."""
import gzip
import os
import signal
import unittest

import h5py
import networkx as nx
import numpy as np
import scipy.sparse

from package import PackageTest, dhom
from dhom._isolation import isolated

TORUS = nx.relabel_nodes(nx.grid_2d_graph(5, 5, periodic=True), "{0[0]}é{0[1]}".format)
EDGES = np.array(nx.convert_node_labels_to_integers(TORUS).edges)


class Files(PackageTest):
    def test_the_program_reads_what_is_written_and_its_result_comes_back(self):
        lonely = TORUS.copy()
        lonely.add_node("alone")
        for graph, field in ((lonely, 3), (nx.relabel_nodes(nx.mycielski_graph(4), lambda v: 5 - v), 0)):
            dhom.write_graph(graph, self.folder / "graph.h5")
            self.dhom("graph.h5", "--generators", *(["--field", field] if field else ["--integers"]))
            stored, own = dhom.read_result(self.folder / "graph.dhom.h5"), dhom.homology(graph, 2, field, True)
            own.name = "graph"
            self.assertEqual(stored, own)
        self.assertEqual(self.listing(), ["graph.dhom.h5", "graph.h5"])

    def test_each_written_format_reads_back(self):
        for name in ("a.h5", "a.txt", "a.csv.gz", "a.graphml", "a.mtx", "a.g6", "a.s6"):
            dhom.write_graph(TORUS, self.folder / name)
            graph = dhom.read_graph(self.folder / name)
            self.assertEqual(dhom.homology(graph).betti, (1, 2, 1), name)
            if name[2:] not in ("mtx", "g6", "s6"):
                self.assertTrue(nx.utils.graphs_equal(graph.to_networkx(), nx.Graph(TORUS.edges)), name)
        self.refuses(ValueError, ["alike"], dhom.write_graph, nx.Graph([(1, "1")]), self.folder / "b.h5")
        self.refuses(ValueError, [".xyz"], dhom.write_graph, TORUS, self.folder / "b.xyz")
        self.refuses(FileNotFoundError, ["nowhere"], dhom.write_graph, TORUS, self.folder / "nowhere/b.h5")

    def test_hdf5_is_read_by_the_programs_rules(self):
        matrix = scipy.sparse.csr_matrix(nx.to_numpy_array(TORUS))
        with h5py.File(self.folder / "many.h5", "w") as file:
            file["pyg/edge_index"], file["pyg/x"] = EDGES.T.astype("f4"), np.zeros((27, 3))
            file["dense"], file["names"] = matrix.toarray() > 0, np.array(list(TORUS.edges), h5py.string_dtype())
            file["csr/indptr"], file["csr/indices"] = matrix.indptr, matrix.indices
            file["records"] = np.rec.fromarrays(EDGES.T, names="src,dst")
        self.write("many.h5.gz", gzip.compress((self.folder / "many.h5").read_bytes()))
        self.refuses(ValueError, ["/dense", "/csr", "dataset="], dhom.read_graph, self.folder / "many.h5")
        for dataset in ("pyg", "dense", "names", "csr", "records"):
            graph = dhom.read_graph(self.folder / "many.h5.gz", dataset=dataset)
            self.assertEqual(dhom.homology(graph).betti, (3 if dataset == "pyg" else 1, 2, 1))

    def test_a_bad_file_is_refused_by_name_and_a_crash_stays_in_the_child(self):
        dhom.write_graph(TORUS, self.folder / "whole.h5")
        cut = self.write("cut.h5", (self.folder / "whole.h5").read_bytes()[:900])
        for read in (dhom.read_graph, dhom.read_result):
            self.refuses(ValueError, ["cut.h5", "damaged"], read, cut)
            self.refuses(FileNotFoundError, ["absent"], read, self.folder / "absent")
        self.refuses(ValueError, ["not a result"], dhom.read_result, self.folder / "whole.h5")
        self.refuses(ValueError, ["x.h5", "damaged"], isolated, lambda: os.kill(os.getpid(), signal.SIGSEGV), "x.h5", 0)
        self.refuses(TypeError, ["delimiter"], dhom.read_graph, cut, delimiter=",")

    def test_hdf5_is_read_while_another_thread_uses_h5py_and_without_a_fork_under_mpi(self):
        dhom.write_graph(TORUS, self.folder / "a.h5")
        self.python("""if True:
            import dhom, h5py, os, sys, threading, types
            def list_for_ever():
                with h5py.File("a.h5") as file:
                    while True:
                        file.visit(lambda name: sum(range(20000)) and None)
            threading.Thread(target=list_for_ever, daemon=True).start()
            assert [dhom.read_graph("a.h5").edge_count for _ in range(5)] == [50] * 5
            sys.modules["mpi4py.MPI"] = types.SimpleNamespace(Is_initialized=lambda: True)
            os.fork = None
            assert dhom.read_graph("a.h5").edge_count == 50
            os._exit(0)""")

    def test_the_readers_options_are_keywords(self):
        path = self.write("pairs.csv", "ant,bee\ncat,dog\neel,fox\n")
        self.refuses(ValueError, ["header=True", "header=False"], dhom.read_graph, path)
        self.assertEqual([dhom.read_graph(path, header=header).edge_count for header in (True, False)], [2, 3])
        path = self.write("weights.csv", "source,target,weight\n1,2,0.5\n2,3,0.9\n3,4,0.7\n")
        self.assertEqual(dhom.read_graph(path, above=0.7).edge_count, 2)
        self.assertEqual(dhom.read_graph(path, below=0.5).edge_count, 1)

    def test_a_collection_and_its_result(self):
        lines = [nx.to_graph6_bytes(graph, header=False) for graph in (nx.cycle_graph(5), nx.mycielski_graph(4))]
        path = self.write("some.g6", lines[0] + lines[1][:4] + b"\n" + lines[1])
        self.refuses(ValueError, ["read_graphs"], dhom.read_graph, path)
        self.refuses(ValueError, ["some.g6"], list, dhom.read_graphs(path))
        with self.assertWarnsRegex(dhom.InputWarning, "some.g6"):
            own = dhom.homology_many(dhom.read_graphs(path, errors="warn"), field=0)
        self.dhom(path, "--integers", status=2)
        stored = dhom.read_result(self.folder / "some.dhom.h5")
        self.assertEqual((stored, stored.positions, list(stored.errors)), (own, [1, 3], [2]))
        self.assertEqual(own[1].torsion[1], (2,))

    def test_a_barcode_is_that_of_the_program(self):
        points = np.random.default_rng(0).random((60, 3))
        np.savetxt(self.folder / "points.txt", points)
        self.dhom("persist", "points.txt", "--generators", "--threshold", 0.6, "--field", 3)
        stored = dhom.read_result(self.folder / "points.dhom.h5")
        filtration = dhom.read_filtration(self.folder / "points.txt", format="point-cloud")
        for data in (points, filtration, filtration):
            own = dhom.persistence(data, 2, 0.6, 3, generators=True)
            self.assertEqual((own, own.cycles, own.thresh), (stored, stored.cycles, stored.thresh))
        self.assertEqual(stored.betti(0.3).tolist(), own.betti(0.3).tolist())
        self.dhom("persist", "points.txt", "--ratio", 1.5, "-o", "long.h5")
        self.refuses(ValueError, ["--ratio 1.5"], dhom.read_result(self.folder / "long.h5").betti, 0.3)

    def test_a_distance_of_32_bits_meets_its_threshold(self):
        np.full(3, 0.1, np.float32).tofile(self.folder / "tenths.bin")
        filtration = dhom.read_filtration(self.folder / "tenths.bin", format="binary")
        for thresh, components in ((0.1, 1), (0.09, 3)):
            self.assertEqual(np.isinf(dhom.persistence(filtration, 0, thresh)["dgms"][0]).sum(), components)


if __name__ == "__main__":
    unittest.main()
