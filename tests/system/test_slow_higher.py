"""Holds the theorem on cubes to the singular definition in degree 4, on the graphs that the cubical method reaches."""
import itertools
import random
import unittest

from harness import SystemTest


def cube_with_steps(weights):
    return [(u, v) for u, v in itertools.combinations(range(16), 2) if bin(u ^ v).count("1") in weights]


class AgainstTheDefinition(SystemTest):
    def compare(self, edges, field):
        self.write_edges("g.txt", edges)
        words = ("g.txt", "--max-degree", 4, "--field", field)
        self.assertEqual(self.record(*words)["betti"], self.record(*words, "--method", "cubical")["betti"], edges)

    def test_the_four_cube_and_the_clebsch_graph(self):
        self.compare(cube_with_steps({1}), 7)
        self.compare(cube_with_steps({1, 4}), 7)

    def test_seeded_parts_of_the_clebsch_graph(self):
        for seed in range(8):
            self.compare(random.Random(seed).sample(cube_with_steps({1, 4}), 26 + seed), (7, 11)[seed % 2])

    def test_a_pentagon_in_the_plain_complex(self):
        self.compare([(v, (v + 1) % 5) for v in range(5)], 2)


if __name__ == "__main__":
    unittest.main()
