"""The census of connected graphs, past the sizes that the quick tests reach."""
import shutil
import unittest

from test_collections import CensusTest


@unittest.skipUnless(shutil.which("nauty-geng"), "needs nauty")
class LargeCensus(CensusTest):
    def test_nine_vertices(self):
        for ranks in (1, 2):
            self.assertEqual(self.census(9, ranks), (261_080, 16_195, 167))

    def test_ten_vertices(self):
        self.assertEqual(self.census(10, 1), (11_716_571, 536_027, 17_101))


if __name__ == "__main__":
    unittest.main()
