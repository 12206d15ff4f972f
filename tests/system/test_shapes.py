"""The `shapes` command, and the files in shapes/."""
import copy
import json
import unittest
import xml.etree.ElementTree as ElementTree

from harness import SOURCE, SystemTest

SHIPPED = SOURCE / "shapes"


def contents(folder):
    return {str(path.relative_to(folder)): path.read_text("utf-8") for path in folder.rglob("*") if path.is_file()}


def five():
    return json.loads((SHIPPED / "dim3-cellular.json").read_text())


class Derivation(SystemTest):
    def test_the_shipped_files_are_the_commands_output(self):
        for dimension, model in [(2, "cellular"), (3, "cellular"), (3, "singular")]:
            stem = f"dim{dimension}-{model}"
            self.dhom("shapes", "--dim", dimension, "--model", model, "-o", f"{stem}.json", "--pictures", stem)
        self.assertEqual(contents(self.folder), contents(SHIPPED))
        for picture in self.folder.rglob("*.svg"):
            self.assertIn(picture.stem, ElementTree.parse(picture).find("{*}title").text)

    def test_json_is_one_object_at_any_number_of_ranks(self):
        record = self.record("shapes", "--dim", 3, ranks=2)
        self.assertEqual(record, five())
        self.assertEqual(record["partitions"], 4140)
        self.assertEqual([(shape["vertices"], shape["edges"]) for shape in record["basic"]],
                         [(4, 5), (5, 6), (6, 9), (7, 11), (8, 12)])

    def test_a_seed_fixes_the_shuffled_order(self):
        first, again, other = (self.record("shapes", "--order", "shuffled", "--seed", seed) for seed in (1, 1, 2))
        self.assertEqual(first, again)
        self.assertNotEqual(first["basic"], other["basic"])
        self.assertTrue(self.record("shapes", "--check", self.write("list.json", json.dumps(first)))["universal"])

    def test_dimension_four_is_refused_with_its_size(self):
        self.assertIn("10480142147", self.dhom("shapes", "--dim", 4, status=3).stderr)
        self.assertIn("more than", self.dhom("shapes", "--dim", 4000000000, status=3).stderr)

    def test_bad_usage_is_refused(self):
        for words in (["--dim", 1], ["--field", 4], ["--order", "size", "--seed", 1], ["-o", "."],
                      ["--check", SHIPPED / "dim2-cellular.json", "--dim", 3]):
            self.assertEqual(self.dhom("shapes", *words, status=2).stdout, "")


class Check(SystemTest):
    def check(self, content, *words, status):
        text = content if isinstance(content, (str, bytes)) else json.dumps(content)
        return self.dhom("shapes", "--check", self.write("list.json", text), *words, status=status)

    def test_the_shipped_lists_are_universal_over_several_fields(self):
        for path in SHIPPED.glob("*.json"):
            for field in (2, 3, 2147483647):
                self.assertTrue(self.record("shapes", "--check", path, "--field", field)["universal"])

    def test_removing_any_of_the_five_fails_and_names_it(self):
        for index in range(5):
            four = five()
            name = four["basic"].pop(index)["name"]
            run = self.check(four, "--json", status=4)
            self.assertIn(f"does not span the shape {name} ", run.stderr)
            self.assertEqual(json.loads(run.stdout)["unspanned"]["name"], name)

    def test_quotient_maps_are_enough(self):
        basic = [{"quotient_map": shape["quotient_map"]} for shape in five()["basic"]]
        self.check({"dimension": 3, "model": "cellular", "basic": basic}, status=0)
        self.check({"dimension": 3, "model": "singular", "basic": basic}, status=4)

    def test_nothing_stated_about_a_shape_is_trusted(self):
        other = five()["basic"][0]
        for key in ("vertices", "edges", "edge_list", "boundary"):
            altered = five()
            altered["basic"][2][key] = other[key]
            self.assertIn(f"shape 3: {key} is not what", self.check(altered, status=2).stderr)

    def test_a_malformed_file_is_refused(self):
        good = five()
        cases = ["", "[]", "{", b"\xff\xfe", "[" * 100000, '{"dimension": 1e999}', good | {"dimension": 4},
                 good | {"model": 1}, good | {"field": 6}, good | {"basic": {}}, good | {"basic": [7]},
                 good | {"format_version": 2}]
        for key, value in [("quotient_map", [0] * 7), ("quotient_map", [0] * 7 + [2]), ("quotient_map", [-1] * 8),
                           ("quotient_map", [2**63] * 8), ("name", "../up"), ("boundary", [[]])]:
            cases.append(copy.deepcopy(good))
            cases[-1]["basic"][0][key] = value
        for case in cases:
            self.assertIn("list.json: ", self.check(case, status=2).stderr)
        for path in ("missing.json", "."):
            self.assertIn("cannot read", self.dhom("shapes", "--check", path, status=2).stderr)


if __name__ == "__main__":
    unittest.main()
