"""`persist` reads every form of one filtration alike, and refuses what could mean two, with advice that works."""
import gzip
import io
import json
import math
import random
import struct
import unittest

import h5py
import numpy
import pandas

from harness import SystemTest

RANDOM = random.Random(5)
POINTS = numpy.array([[math.cos(k * math.tau / 14) + RANDOM.gauss(0, 0.05),
                       math.sin(k * math.tau / 14) + RANDOM.gauss(0, 0.05), RANDOM.gauss(0, 0.05)] for k in range(14)])
SIZE = len(POINTS)
NAMES = [f"p{k}" for k in range(SIZE)]
SERIES = numpy.array([[math.cos(t + k * math.tau / 12) + RANDOM.gauss(0, 0.2) for k in range(12)] for t in range(40)])


def pairwise(points, distance):
    return numpy.array([[distance(a, b) for b in points] for a in points], dtype=float)


MATRIX = pairwise(POINTS, math.dist)
LOWER = [list(MATRIX[i, :i]) for i in range(1, SIZE)]
UPPER = [list(MATRIX[i, i + 1:]) for i in range(SIZE - 1)]
WITH_DIAGONAL = [list(MATRIX[i, :i + 1]) for i in range(SIZE)]
TRIPLETS = [(i, j, MATRIX[i, j]) for i in range(SIZE) for j in range(i)]


def text(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def flat(rows):
    return [value for row in rows for value in row]


def named(rows, names):
    return [[name, *row] for name, row in zip(names, rows)]


def changed(rows, *cells):
    rows = [list(row) for row in rows]
    for i, j, value in cells:
        rows[i][j] = value
    return rows


class Inputs(SystemTest):
    def persist(self, content, *options, name="input.csv"):
        return self.record("persist", self.write(name, content).name, *options)

    def diagrams_of(self, matrix):
        return self.persist(text(matrix), "--format", "distance", name="plain.txt")["diagrams"]

    def assert_bars(self, record, expected, warning=None, tolerance=1e-9):
        def numbers(diagram):
            return [[birth, 1e9 if death is None else death] for birth, death in diagram]

        self.assertEqual(list(map(len, record["diagrams"])), list(map(len, expected)))
        for ours, theirs in zip(record["diagrams"], expected):
            numpy.testing.assert_allclose(numbers(ours), numbers(theirs), atol=tolerance)
        if warning:
            self.assertRegex("\n".join(record["warnings"]), warning)
        else:
            self.assertEqual(record["warnings"], [])

    def assert_refused(self, content, options, *parts, name="input.csv"):
        run = self.dhom("persist", self.write(name, content).name, *options, status=2)
        for part in (name, *parts):
            self.assertIn(part, run.stderr)
        self.assertEqual(run.stdout, "")

    def test_every_text_form_gives_the_same_bars(self):
        expected = self.diagrams_of(MATRIX)
        self.assertEqual(len(expected[1]), 1)
        named_edges = [("source", "target", "length"), *((NAMES[i], NAMES[j], d) for i, j, d in TRIPLETS)]
        forms = {
            "matrix": (text(MATRIX),),
            "matrix with CRLF and no last line end": (text(MATRIX, "\t").replace("\n", "\r\n").rstrip(),),
            "matrix with names": (text([["", *NAMES], *named(MATRIX, NAMES)]),),
            "matrix with reversed columns": (text([["", *NAMES[::-1]], *named(MATRIX[:, ::-1], NAMES)]),),
            "matrix under a counting header": (text([range(SIZE), *MATRIX]),),
            "matrix with decimal commas": (text(MATRIX, ";").replace(".", ","),),
            "matrix beside an index": (text(named(MATRIX, range(SIZE))),),
            "matrix beside ids, as told": (text(named(MATRIX, range(70, 70 + SIZE)), " "), "--format", "distance"),
            "matrix, packed": (gzip.compress(text(MATRIX).encode()),),
            "lower": (text(LOWER),),
            "lower as Ripser's examples": ("\n" + text(LOWER).replace("\n", ",\n"), "--format", "lower"),
            "lower as a matrix": ("\n" + text(LOWER), "--format", "distance"),
            "lower in one line": (text([flat(LOWER)], " "), "--format", "lower-distance"),
            "lower with its diagonal, as a matrix": (text(WITH_DIAGONAL), "--format", "distance"),
            "lower among empty cells": (text([*row, *[""] * (SIZE - len(row))] for row in WITH_DIAGONAL), "--diagonal"),
            "upper": (text(UPPER),),
            "upper in one column": (text(zip(flat(UPPER))), "--format=upper-distance"),
            "points": (text(POINTS, " "),),
            "points with names": (text([["name", "x", "y", "z"], *named(POINTS, NAMES)]),),
            "points with an id": (text([["id", "a", "b", "c"], *named(POINTS, range(SIZE))]), "--format", "point"),
            "sparse": (text(TRIPLETS, " "), "--format", "sparse"),
            "sparse both ways": (text(TRIPLETS + [(j, i, d) for i, j, d in TRIPLETS], " "), "--format", "sparse"),
            "edges": (text(TRIPLETS, " "),),
            "named edges": (text(named_edges),),
        }
        for form, arguments in forms.items():
            with self.subTest(form):
                self.assert_bars(self.persist(*arguments), expected)
        for form in ("matrix", "matrix with names", "named edges"):
            with self.subTest(f"{form}, piped"):
                self.assert_bars(self.record("persist", stdin=forms[form][0]), expected)

    def test_every_binary_form_gives_the_same_bars(self):
        expected = self.diagrams_of(MATRIX)
        dipha = struct.pack("<3q", 8067171840, 7, SIZE) + MATRIX.tobytes()
        self.assert_bars(self.persist(dipha, name="a.dipha"), expected)
        self.assert_refused(dipha[:-8], ["--format", "dipha"], "declares 14 points")
        floats = numpy.array(flat(LOWER), dtype="<f4").tobytes()
        self.assert_bars(self.persist(floats, "--format", "binary"), expected, tolerance=1e-6)
        self.assert_refused(floats[:-4], ["--format", "binary"], "not a triangle")
        numpy.save(self.folder / "matrix.npy", MATRIX)
        numpy.save(self.folder / "points.npy", numpy.asfortranarray(POINTS))
        numpy.save(self.folder / "condensed.npy", flat(UPPER))
        numpy.save(self.folder / "edges.npy", TRIPLETS)
        with h5py.File(self.folder / "two.h5", "w") as file:
            file["matrix"], file["points"] = MATRIX, POINTS
        for arguments in (["matrix.npy"], ["points.npy"], ["condensed.npy", "--format", "upper-distance"],
                          ["edges.npy"], ["two.h5", "--dataset", "matrix"], ["two.h5", "--dataset", "points"]):
            with self.subTest(arguments):
                self.assert_bars(self.record("persist", *arguments), expected)
        links = [{"source": i, "target": j, "cost": d, "age": 1} for i, j, d in TRIPLETS]
        graph = json.dumps({"nodes": [{"id": i} for i in range(SIZE)], "links": links})
        self.assert_bars(self.persist(graph, "--weight", "cost", name="graph.json"), expected)

    def test_numbers_that_pandas_puts_above_a_table_are_no_data(self):
        expected = self.diagrams_of(MATRIX)
        times = numpy.arange(SIZE) / 4
        for content in (pandas.DataFrame(MATRIX, times, times).to_csv(), pandas.DataFrame(MATRIX).stack().to_csv(),
                        pandas.DataFrame(POINTS, [*range(7)] * 2).to_string(float_format=str)):
            with self.subTest(content[:40]):
                self.assert_bars(self.persist(content), expected)

    def test_edges_between_numbers_are_not_points(self):
        expected = self.diagrams_of(MATRIX)
        for names in (["source", "target", "weight"], ["row", "col", "data"], ["id", "near", "distance"], [0, 1, 2]):
            frame = pandas.DataFrame(TRIPLETS, columns=names)
            frame.to_excel(self.folder / "edges.xlsx")
            with self.subTest(names):
                self.assert_bars(self.persist(frame.to_csv()), expected)
                self.assert_bars(self.persist(frame.to_json(double_precision=15), name="edges.json"), expected)
                self.assert_bars(self.record("persist", "edges.xlsx"), expected)
        weight_first = [(d, i, j) for i, j, d in TRIPLETS]
        self.assert_bars(self.persist(text([("cost", "u", "v"), *weight_first])), expected)
        advice = "--source 2 --target 3 --weight 1"
        self.assertIn(advice, self.persist(text(weight_first), "--dim", "0")["warnings"][0])
        self.assert_bars(self.persist(text(weight_first), *advice.split()), expected)
        columns = numpy.array(TRIPLETS).T
        numpy.savez(self.folder / "edges.npz", edge_index=columns[:2].astype(int), edge_weight=columns[2])
        self.assert_bars(self.record("persist", "edges.npz"), expected)
        people = [(20 + 5 * k % 17, 150 + k * k % 40, 50 + 7 * k % 30) for k in range(SIZE)]
        table = text([("age", "height", "mass"), *people])
        self.assertIn("--format point-cloud", "".join(self.persist(table)["warnings"]))
        self.assert_bars(self.persist(table, "--format", "point-cloud"), self.diagrams_of(pairwise(people, math.dist)))

    def test_ids_classes_and_times_are_no_measurements(self):
        expected = self.diagrams_of(MATRIX)
        points = pandas.DataFrame(POINTS, columns=["x", "y", "z"])
        gaps = points.set_axis(pandas.Index(range(10, 10 + 3 * SIZE, 3), name="point_id"))
        self.assert_bars(self.persist(gaps.to_csv()), expected)
        series = pandas.DataFrame(SERIES, columns=NAMES[:12])
        correlated = self.diagrams_of(1 - numpy.corrcoef(SERIES.T))
        cases = [(points.assign(cluster=numpy.arange(SIZE) % 3).to_csv(index=False), "cluster", [], expected),
                 (points.assign(**{"Sample ID": range(SIZE, 0, -1)}).to_csv(index=False), "4", [], expected),
                 (gaps.to_csv(header=False), "1", [], expected),
                 (points.sample(frac=1, random_state=1).to_csv(header=False), "1", [], expected),
                 (series.assign(ms=numpy.arange(40) * 2.5).to_csv(index=False), "ms", ["--format=series"], correlated)]
        for content, column, options, bars in cases:
            with self.subTest(content[:40]):
                self.assertIn(f"--ignore {column} ", "".join(self.persist(content, *options)["warnings"]))
                self.assert_bars(self.persist(content, *options, "--ignore", column), bars)

    def test_a_first_row_of_sizes_or_of_ids_is_no_data(self):
        expected = self.diagrams_of(MATRIX)
        for rows, *options in (([[SIZE], *MATRIX],), ([[SIZE, 3], *POINTS],), ([range(101, 101 + SIZE), *MATRIX],),
                               ([[SIZE, SIZE, len(TRIPLETS)], *TRIPLETS], "--format", "sparse")):
            with self.subTest(rows[0]):
                self.assert_bars(self.persist(text(rows, " "), *options), expected)
        off = "OFF\n" + text([[SIZE, 0, 0], *POINTS], " ")
        self.assert_bars(self.persist(off, "--format", "point-cloud"), expected)
        self.assert_bars(self.persist(off[4:], "--format", "point-cloud"), expected, "a line of sizes")
        self.assert_bars(self.persist(off[4:], "--format", "point-cloud", "--header"), expected)
        rows = [range(5, 65, 5), *SERIES]
        without, whole = (self.diagrams_of(1 - numpy.corrcoef(numpy.array(part).T)) for part in (SERIES, rows))
        self.assert_bars(self.persist(text(rows), "--format", "series"), without, "names of the columns")
        self.assert_bars(self.persist(text(rows), "--format", "series", "--header"), without)
        self.assert_bars(self.persist(text(rows), "--format", "series", "--no-header"), whole)

    def test_metrics_follow_their_definitions(self):
        def cosine(a, b):
            return min(a @ b / math.sqrt((a @ a) * (b @ b)), 1)

        points = POINTS + 0.1
        definitions = {
            "sqeuclidean": lambda a, b: sum((a - b) ** 2), "cityblock": lambda a, b: sum(abs(a - b)),
            "chebyshev": lambda a, b: max(abs(a - b)), "minkowski:3": lambda a, b: sum(abs(a - b) ** 3) ** (1 / 3),
            "cosine": lambda a, b: 1 - cosine(a, b), "angular": lambda a, b: math.acos(cosine(a, b)),
            "canberra": lambda a, b: sum(abs(a - b) / (abs(a) + abs(b))),
            "braycurtis": lambda a, b: sum(abs(a - b)) / sum(abs(a + b))}
        bits = (SERIES.T > 0).astype(int)
        on_bits = {"hamming": lambda a, b: numpy.mean(a != b), "jaccard": lambda a, b: sum(a != b) / sum(a | b)}
        for table, metrics in ((points, definitions), (bits, on_bits)):
            for metric, definition in metrics.items():
                with self.subTest(metric):
                    self.assert_bars(self.persist(text(table), "--metric", metric),
                                     self.diagrams_of(pairwise(table, definition)))

    def test_series_are_compared_by_correlation(self):
        header = [f"s{k}" for k in range(SERIES.shape[1])]
        correlations = numpy.corrcoef(SERIES.T)
        expected = self.diagrams_of(1 - correlations)
        table = text([header, *SERIES])
        self.assert_bars(self.persist(table, "--format", "series"), expected)
        for stamps in (range(40), [f"2020-01-01 00:{minute:02}" for minute in range(40)]):
            stamped = text([["time", *header], *named(SERIES, stamps)])
            self.assert_bars(self.persist(stamped, "--format", "series"), expected)
        self.assert_bars(self.persist(text(correlations), "--weights", "complement"), expected)
        self.assert_bars(self.persist(table, "--format", "series", "--weights", "absolute-complement"),
                         self.diagrams_of(1 - abs(correlations)))
        ranks = SERIES.argsort(axis=0).argsort(axis=0)
        self.assert_bars(self.persist(table, "--format", "series", "--metric", "spearman"),
                         self.diagrams_of(1 - numpy.corrcoef(ranks.T)))

        constant = text([["flat", *header], *named(SERIES, [0.1] * 40)])
        self.assert_refused(constant, ["--format", "series"], "column flat is constant", "--ignore flat")
        self.assert_bars(self.persist(constant, "--format", "series", "--ignore", "flat"), expected)

        gapped = text([header, *changed(SERIES, (3, 2, "NA"))])
        self.assert_refused(gapped, ["--format", "series"], "line 5, column 3", "--missing skip")
        correlations[2, :] = correlations[:, 2] = numpy.corrcoef(numpy.delete(SERIES, 3, axis=0).T)[2]
        self.assert_bars(self.persist(gapped, "--format", "series", "--missing", "skip"),
                         self.diagrams_of(1 - correlations))

    def test_a_table_with_two_meanings_is_refused(self):
        square = SERIES[:12]
        self.assert_refused(text(square), [], "--format point-cloud", "--format distance")
        self.assert_bars(self.persist(text(square), "--format", "point-cloud"),
                         self.diagrams_of(pairwise(square, math.dist)))
        self.assert_refused(text(SERIES), [], "--format point-cloud", "--format series")
        self.assert_refused(text([flat(LOWER)]), [], "--format lower-distance", "--format upper-distance")
        self.assert_refused(text(MATRIX), ["--format", "lower-distance"], "--format distance")
        self.assert_refused(text(UPPER), ["--format", "lower-distance"], "--format upper-distance")
        self.assertRegex(self.persist(text(MATRIX), "--format", "point-cloud")["warnings"][0], "--format distance")

        ring = text([[2 if (i - j) % 7 in (1, 6) else 0 for j in range(7)] for i in range(7)])
        self.assert_refused(ring, [], "--format matrix", "--format distance")
        self.assertEqual(self.persist(ring, "--format", "matrix")["diagrams"][1], [[2, None]])
        self.assertEqual(self.persist(ring, "--format", "distance")["diagrams"][0], [[0, None]])

    def test_a_triangle_with_its_diagonal_is_not_read_as_a_larger_one(self):
        expected = self.diagrams_of(MATRIX)
        upper = [MATRIX[i, i:] for i in range(SIZE)]
        for rows, form in ((WITH_DIAGONAL, "lower"), ([flat(WITH_DIAGONAL)], "lower"), (upper, "upper")):
            self.assert_refused(text(rows), ["--format", form], "line", "--diagonal", "--no-diagonal")
            self.assert_bars(self.persist(text(rows), "--format", form, "--diagonal"), expected)
            self.assertEqual(self.persist(text(rows), "--format", form, "--no-diagonal")["vertices"], SIZE + 1)
        self.assert_bars(self.persist(text(WITH_DIAGONAL)), expected, warning="diagonal")
        self.assert_refused(text(changed(WITH_DIAGONAL, (5, 2, -1))), ["--diagonal"], "line 6, column 3")

    def test_a_bad_value_is_refused_by_its_place_and_the_advice_works(self):
        lopsided = text(changed(MATRIX, (1, 0, 1.5)))
        self.assert_refused(lopsided, ["--format", "distance"], "line 2, column 1", "line 1, column 2", "--combine")
        for way, value in (("min", MATRIX[0, 1]), ("max", 1.5), ("mean", (1.5 + MATRIX[0, 1]) / 2)):
            expected = self.diagrams_of(changed(MATRIX, (0, 1, value), (1, 0, value)))
            self.assert_bars(self.persist(lopsided, "--format", "distance", "--combine", way), expected)
            self.assert_bars(self.persist(text([*TRIPLETS, (0, 1, 1.5)]), "--combine", way), expected)
        for options in ([], ["--format", "sparse"]):
            self.assert_refused(text([*TRIPLETS, (0, 1, 1.5)]), options, "line 92", "line 1", "twice", "--combine")
        self.assert_bars(self.persist(text(numpy.tril(MATRIX)), "--format", "distance"),
                         self.diagrams_of(MATRIX), "zeros")
        misprinted = text(changed(MATRIX, (0, 1, MATRIX[0, 1] * 0.99995)))
        self.assert_bars(self.persist(misprinted), self.diagrams_of(MATRIX), "last digits")

        self.assert_refused(text(changed(LOWER, (4, 1, -0.5))), [], "line 5, column 2", "negative", "--weights")
        self.assert_refused(text(MATRIX), ["--weights", "complement"], "beyond 1", "--weights inverse")
        gapped = text(changed(MATRIX, (0, 1, "nan"), (1, 0, "nan")))
        self.assert_refused(gapped, [], "line 1, column 2", "NaN", "--missing skip")
        self.assert_bars(self.persist(gapped, "--missing", "skip"), self.persist(text(TRIPLETS[1:]))["diagrams"])
        gapped_edges = text([("source", "target", "length"), *changed(TRIPLETS, (0, 2, "NA"))])
        self.assert_refused(gapped_edges, [], "line 2", "NaN", "--missing skip")
        self.assert_bars(self.persist(gapped_edges, "--missing", "skip"), self.persist(text(TRIPLETS[1:]))["diagrams"])
        self.assert_refused(text(changed(POINTS, (2, 1, "nan"))), [], "line 3, column 2", "--missing skip")
        self.assert_bars(self.persist(text(changed(POINTS, (0, 1, "nan"))), "--missing", "skip"),
                         self.diagrams_of(MATRIX[1:, 1:]))
        self.assert_refused(text(changed(POINTS, (6, 1, "oops"))), [], "line 7")
        self.assert_refused(text(changed(TRIPLETS, (6, 2, "oops"))), ["--format", "sparse"], "line 7")
        totalled = text([["name", "x", "y", "z"], *named(POINTS, NAMES), ["Total", *POINTS.sum(axis=0)]])
        self.assert_bars(self.persist(totalled), self.diagrams_of(MATRIX), "Total")
        self.assert_refused(text([*POINTS, [1.5, 2.5]]), ["--format", "point-cloud"], "line 15")
        self.assert_refused(text(LOWER)[:-60], ["--format", "lower-distance"], "not a triangle")
        self.assert_refused("a b\nb c\n", [], "no weights")
        self.assert_refused(text(MATRIX), ["--format", "distance", "--metric", "cosine"], "--metric")

    def test_similarities_get_a_warning_unless_the_user_says_what_they_are(self):
        closeness = numpy.exp(-MATRIX)
        forms = (closeness, [closeness[i, :i] for i in range(1, SIZE)],
                 [("source", "target", "similarity"), *((i, j, closeness[i, j]) for i, j, _ in TRIPLETS)])
        for rows in forms:
            self.assertRegex(self.persist(text(rows), "-q")["warnings"][0], "similarities.*--weights complement")
            self.assert_bars(self.persist(text(rows), "--weights", "complement"), self.diagrams_of(1 - closeness))
        self.assertEqual(self.persist(text(forms[2]), "--weights", "distance")["warnings"], [])
        self.assert_bars(self.persist(text((i, j, 1 / d) for i, j, d in TRIPLETS), "--weights", "inverse"),
                         self.diagrams_of(MATRIX))

    def test_an_edge_of_value_zero_is_an_edge(self):
        pentagon = text((i, (i + 1) % 5, 0) for i in range(5))
        self.assertEqual(self.persist(pentagon, "--format", "sparse")["diagrams"], [[[0, None]], [[0, None]], []])
        self.assertEqual(self.persist("0.5 0.25\n", "--format", "point-cloud")["diagrams"], [[[0, None]], [], []])

    def test_a_distance_in_front_and_ids_behind_are_doubted(self):
        expected = self.diagrams_of(MATRIX)
        for content, advice in (
                (text([("distance", "x", "y"), *((d, i, j) for i, j, d in TRIPLETS)]),
                 "--source 2 --target 3 --weight 1"),
                (text([("x", "y", "z", "specimen"), *((*point, 101 + k) for k, point in enumerate(POINTS))]),
                 "--ignore specimen")):
            self.assertIn(advice, "".join(self.persist(content, "--dim", 0)["warnings"]))
            self.assert_bars(self.persist(content, *advice.split()), expected)
        helix = text([("x", "y", "z"), *((x, y, k) for k, (x, y, _) in enumerate(POINTS))])
        self.assertEqual(self.persist(helix)["warnings"], [])

    def test_a_matrix_may_stand_anywhere_on_its_sheet(self):
        for labelled in (True, False):
            pandas.DataFrame(MATRIX, NAMES, NAMES).to_excel(self.folder / "moved.xlsx", startrow=2, startcol=3,
                                                            header=labelled, index=labelled)
            self.assert_bars(self.record("persist", "moved.xlsx"), self.diagrams_of(MATRIX))

    def test_the_rarer_advice_gives_the_bars_of_the_reading_that_it_names(self):
        plain = self.diagrams_of(MATRIX)
        whole = numpy.rint(50 * POINTS + 60).astype(int)
        gappy = [("x", "y", "z", "w"), *((*point, "NA" if k else 1.5) for k, point in enumerate(POINTS))]
        saved = io.BytesIO()
        numpy.save(saved, flat(LOWER))
        indexed = [("k", "x", "y", "z"), *((k, *point) for k, point in enumerate(POINTS))]
        padded = [(i, j, 0, d) for i, j, d in TRIPLETS]
        arrays = io.BytesIO()
        numpy.savez(arrays, shifted=POINTS + 1, halved=POINTS / 2)
        keyed = json.dumps({"points": POINTS.tolist(), "note": "a ring"})
        counted = [(0, 1, 2), *whole]
        wide = [(i, j, d, *[0.5] * 20) for i, j, d in TRIPLETS]
        flat_points = whole[:, :2]
        cases = [  # the content, the options tried, the words of the message, the options that it advises, the bars
            (text(MATRIX), "--format lower", "--format distance", "--format distance", plain),
            (text(POINTS), "--format lower", "for points --format point-cloud", "--format point-cloud", plain),
            (text(POINTS), "--format distance", "for points give", "--format point-cloud", plain),
            (text([flat(LOWER)]), "--format distance", "in one list", "--format lower-distance", plain),
            (text([flat(UPPER)]), "--format distance", "in one list", "--format upper-distance", plain),
            (text([range(50, 50 + SIZE), *(100 * MATRIX).round()]), "--format distance", "header of numbers",
             "--format distance --header", self.diagrams_of((100 * MATRIX).round())),
            (text(LOWER), "--format point-cloud", "for a triangle of distances", "--format distance", plain),
            (saved.getvalue(), "--format binary", "it is a NumPy array", "--format lower-distance", plain),
            (text(indexed), "--format point-cloud", "looks like an index", "--format point-cloud --ignore k", plain),
            (text(gappy), "--format point-cloud", "--ignore a column", "--format point-cloud --ignore w", plain),
            (text(padded), "--format sparse", "choose the distances' column", "--format sparse --weight 4", plain),
            (text((i + 1, j + 1, d) for i, j, d in TRIPLETS), "--format sparse", "counts from 0", "--format edgelist",
             plain),
            (text((i - 3, j - 3, d) for i, j, d in TRIPLETS), "--format sparse", "takes any labels",
             "--format edgelist", plain),
            (arrays.getvalue(), "--format point-cloud", "choose one of its arrays", "--dataset shifted", plain),
            (keyed, "--format point-cloud", "names a key", "--format point-cloud --dataset points", plain),
            (text(zip(*TRIPLETS)), "", "if each column is an edge", "--weight 3", plain),
            (text(wide), "", "name their --weight", "--source 1 --target 2 --weight 3", plain),
            (text([("x", "y", 1.5), *POINTS]), "--format point-cloud", "if this row names the columns",
             "--format point-cloud --header", plain),
            (text(counted), "--format point-cloud", "pandas writes such a header", "--format point-cloud --header",
             self.diagrams_of(pairwise(whole, math.dist))),
            (text(counted), "--format point-cloud", "pandas writes such a header", "--format point-cloud --no-header",
             self.diagrams_of(pairwise(counted, math.dist))),
            (text(flat_points), "", "if the rows are points", "--format point-cloud",
             self.diagrams_of(pairwise(flat_points, math.dist))),
            ("0,1,5\n1,2,6\n2,3,7\n", "", "or three edges", "--format edgelist",
             [[[0, 5], [0, 6], [0, 7], [0, None]], [], []]),
            (text(whole), "", "if they are coordinates", "--format point-cloud",
             self.diagrams_of(pairwise(whole, math.dist))),
        ]
        for content, tried, words, advised, expected in cases:
            with self.subTest(words, advised=advised):
                run = self.dhom("persist", self.write("input.csv", content).name, *tried.split(), status=None)
                self.assertIn(words, run.stderr)
                self.assert_bars(self.persist(content, *advised.split()), expected)


if __name__ == "__main__":
    unittest.main()
