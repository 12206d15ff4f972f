"""`verify` on collections, and on the results of local, group and map."""
import shutil
import unittest

import h5py
import networkx as nx

from harness import SystemTest
from test_certificates import put
from test_topology import presentation_edges


def replace(name, values):
    def change(file):
        del file[name]
        file[name] = values
    return change


class Kinds(SystemTest):
    def generate(self, name, description):
        self.dhom("generate", *description.split(), "-o", name)

    def refuted(self, inputs, change, message):
        shutil.copy(self.folder / "r.h5", self.folder / "false.h5")
        with h5py.File(self.folder / "false.h5", "r+") as file:
            change(file)
        self.assertIn(message, self.dhom("verify", *inputs, "false.h5", status=4).stderr)

    def test_a_collection_and_its_shards(self):
        graphs = [nx.cycle_graph(5), nx.mycielski_graph(4), nx.empty_graph(2), nx.petersen_graph()]
        self.write("a.g6", "".join(nx.to_graph6_bytes(graph, header=False).decode() for graph in graphs))
        self.generate("b.txt", "greene-sphere")
        inputs = ["a.g6", "b.txt"]
        self.dhom(*inputs, "--shard", "1/2", "-o", "r.h5")
        self.assertIn("exact groups of 2 members", self.dhom("verify", *inputs, "r.h5").stdout)
        self.dhom(*inputs, "--integers", "--max-degree", 3, "-o", "r.h5")
        verdict = self.record("verify", *inputs, "r.h5", ranks=2)
        self.assertTrue(verdict["exact"])
        self.assertLessEqual({"betti/3", "torsion/1", "rank_d4"}, set(verdict["checked"]))
        self.refuted(inputs, put("graphs/betti", (4, 2), 0), "member 5: it claims b2 = 0")
        self.assertIn("member 1 differs", self.dhom("verify", *reversed(inputs), "r.h5", status=4).stderr)
        self.assertIn("6 members, not 5", self.dhom("verify", *inputs, "b.txt", "r.h5", status=4).stderr)
        self.assertIn("betti/1 of 4 members", self.record("verify", *inputs, "r.h5", "--effort", 1e-6)["unchecked"])

    def test_local_homology(self):
        self.write_edges("plane.txt", nx.mycielski_graph(4).edges)
        self.generate("g.txt", "cone 2 plane.txt")
        self.dhom("local", "g.txt", "--integers", "-o", "r.h5")
        verdict = self.record("verify", "g.txt", "r.h5", ranks=3)
        self.assertEqual((verdict["exact"], verdict["unchecked"]), (True, []))
        self.refuted(["g.txt"], put("local", (3, 2), 9), "the local H2 at")
        self.refuted(["g.txt"], put("torsion/places", (0, 1), 1), "at (apex)")
        self.assertIn("local/1", self.record("verify", "g.txt", "r.h5", "--effort", 0)["unchecked"])
        self.dhom("verify", "plane.txt", "r.h5", status=4)

    def test_a_group(self):
        self.write_edges("g.txt", [*presentation_edges(["aaa"]), *nx.cycle_graph(6).edges])
        loops = self.record("group", "g.txt", "-o", "r.h5")["loops"]
        verdict = self.record("verify", "g.txt", "r.h5", ranks=3)
        self.assertEqual((verdict["exact"], verdict["unchecked"]), (True, ["the group beyond its abelianisation"]))
        self.refuted(["g.txt"], put("relators/values", 0, -1), "the abelianised group")
        self.refuted(["g.txt"], put("components", (0, 1), 3), "vertices, not 3")

        def stay_at_base(file):
            file["loops/values"][:len(loops[0])] = file["loops/values"][0]
        self.refuted(["g.txt"], stay_at_base, "H1 modulo the loops")
        self.refuted(["g.txt"], lambda file: put("loops/values", 1, file["components"][1, 0])(file), "no edge")

    def test_a_relator_on_the_wrong_generator(self):
        self.write_edges("g.txt", [*presentation_edges(["aaa"]), *nx.cycle_graph(["o", *"vwxyz"]).edges])
        self.assertEqual(self.record("group", "g.txt", "-o", "r.h5")["relators"], [[1, 1, 1]])
        self.refuted(["g.txt"], put("relators/values", slice(None), 2), "H1 modulo the relators")

    def test_a_map(self):
        self.generate("ten.txt", "torus 10 5")
        self.generate("five.txt", "torus 5 5")
        self.write_edges("f.txt", [(v, v % 25) for v in range(50)])
        inputs = ["ten.txt", "five.txt", "f.txt"]
        for ring, ranks in (["--integers"], [1, 2, 1]), ([], [1, 1, 0]):
            self.assertEqual(self.record("map", *inputs, *ring, "-o", "r.h5")["map_ranks"], ranks)
            self.assertTrue(self.record("verify", *inputs, "r.h5", ranks=3)["exact"])
        self.refuted(inputs, put("map_ranks", 2, 1), "the rank 1 in degree 2, but the map has 0")
        self.refuted(inputs, put("matrices/1/values", slice(None), 2), "matrix of degree 1")
        self.refuted(inputs, replace("matrices/2/shape", [2, 1]), "the target's H2")
        self.assertIn("SOURCE TARGET [MAP] RESULT", self.dhom("verify", "ten.txt", "r.h5", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
