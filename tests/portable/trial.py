"""Tries an installed dhom, with only NumPy beside it. The arguments name the optional parts that it must have."""
import bz2
import gzip
import json
import lzma
import os
import sys
import tarfile
import tempfile
import zipfile
from pathlib import Path

import dhom
import numpy

RING = [(v, (v + 1) % 5) for v in range(5)]
TEXT = "".join(f"{u} {v}\n" for u, v in RING).encode()


def is_ring(name, content=None):
    if content is not None:
        Path(name).write_bytes(content)
    assert dhom.homology(dhom.read_graph(name)).betti == (1, 1, 0), name


def core():
    assert dhom.homology(numpy.array(RING), max_degree=3).betti == (1, 1, 0, 0)
    assert len(dhom.homology(RING, generators=True).cycles[1][0]) == 5
    assert dhom.persistence([[0], [3]]).dgms[0].tolist() == [[0, 3], [0, float("inf")]]
    assert [found.betti[1] for found in dhom.homology_many([RING, RING[:4]], threads=2)] == [1, 0]
    dhom.write_graph(RING, "Erdős.csv")
    is_ring("Erdős.csv")
    is_ring("wide.txt", TEXT.decode().encode("utf-16"))
    for packer in gzip, bz2, lzma:
        is_ring("packed.txt", packer.compress(TEXT))
    try:
        dhom.homology(RING, field=4)
    except ValueError as error:
        assert "prime" in str(error)
    else:
        raise AssertionError("4 passed for a prime")


def with_json():
    graph = {"nodes": [{"id": v} for v in range(5)], "links": [{"source": u, "target": v} for u, v in RING]}
    is_ring("ring.json", json.dumps(graph).encode())


def with_graphml():
    dhom.write_graph(RING, "ring.graphml")
    is_ring("ring.graphml")


def with_gzip():
    dhom.write_graph(RING, "ring.txt.gz")
    is_ring("unpacked.txt", gzip.decompress(Path("ring.txt.gz").read_bytes()))


def with_archives():
    Path("ring.txt").write_bytes(TEXT)
    with zipfile.ZipFile("ring.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write("ring.txt")
    with tarfile.open("ring.tar.xz", "w:xz") as tar:
        tar.add("ring.txt")
    numpy.savez_compressed("ring.npz", edges=RING)
    for name in "ring.zip", "ring.tar.xz", "ring.npz":
        is_ring(name)
    # A frame of zstd with one raw block.
    is_ring("ring.txt.zst", b"\x28\xb5\x2f\xfd\x20" + bytes([len(TEXT), 8 * len(TEXT) + 1, 0, 0]) + TEXT)


def with_torsion():
    """Each loop is twice the one before it, and the last one bounds."""
    loops = [[0, *range(4 * k + 1, 4 * k + 5)] for k in range(71)]
    walks = [loop + loop + [0, *following[:0:-1]] for loop, following in zip(loops, loops[1:])] + loops[-1:]
    edges, count = [], 4 * len(loops) + 1
    for walk in walks:
        size = len(walk)
        rings = [walk, range(count, count + size), range(count + size, count + 2 * size), [count + 2 * size] * size]
        count += 2 * size + 1
        for outer, inner in zip(rings, rings[1:]):
            edges += [(outer[i - 1], outer[i]) for i in range(size)] + list(zip(outer, inner))
    assert dhom.homology(edges, field=0).torsion[1] == (2**70,)


PARTS = {"json": with_json, "graphml": with_graphml, "gzip": with_gzip, "archives": with_archives,
         "torsion": with_torsion}

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        try:
            for part in [core, *(PARTS[name] for name in sys.argv[1:])]:
                part()
        finally:
            os.chdir(os.pardir)
    print(f"dhom {dhom.__version__} works on {sys.platform}, from {Path(dhom.__file__).parent}")
