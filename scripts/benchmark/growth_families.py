"""The inputs of growth.py. Each takes a size, and ten times the size gives about ten times the edges."""
import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy
from scipy.spatial import Delaunay, cKDTree

Array = Any


def chance() -> numpy.random.RandomState:
    return numpy.random.RandomState(1)


def root(size: int, power: int = 2) -> int:
    return int(round(size ** (1 / power)))


def ring(count: int, steps: tuple[int, ...] = (1,)) -> Array:
    return numpy.vstack([numpy.c_[numpy.arange(count), (numpy.arange(count) + step) % count] for step in steps])


def bipartite(left: int, right: int) -> Array:
    return numpy.argwhere(numpy.ones((left, right))) + [0, left]


def multipartite(count: int, part: int) -> Array:
    return numpy.argwhere(numpy.arange(count)[:, None] // part < numpy.arange(count) // part)


def lattice(dimension: int, side: int, diagonals: bool = False) -> Array:
    """The box product of cycles, or their strong product."""
    shape = (side,) * dimension
    places = numpy.indices(shape).reshape(dimension, -1)
    steps = [step for step in itertools.product((-1, 0, 1), repeat=dimension)
             if step > (0,) * dimension and (diagonals or step.count(0) == dimension - 1)]
    ends = [numpy.ravel_multi_index(places + numpy.c_[list(step)], shape, mode="wrap") for step in steps]
    return numpy.vstack([numpy.c_[numpy.arange(side ** dimension), end] for end in ends])


def hypercube(dimension: int) -> Array:
    corners = numpy.arange(2 ** dimension)
    return numpy.vstack([numpy.c_[corners, corners ^ 1 << bit] for bit in range(dimension)])


def rook(side: int) -> Array:
    line = multipartite(side, 1)
    return numpy.vstack([edges for i in range(side) for edges in (line + i * side, line * side + i)])


def random_pairs(count: int, edges: int) -> Array:
    return chance().randint(count, size=(edges, 2))


def preferential(count: int, links: int) -> Array:
    random, ends = chance(), [0]
    for v in range(1, count):
        ends += [end for place in random.randint(len(ends), size=links) for end in (v, ends[place])]
    return numpy.reshape(ends[1:], (-1, 2))


def communities(count: int) -> Array:
    random = chance()
    members = (8 * numpy.arange(count // 8)[:, None] + random.randint(60, size=(count // 8, 9))) % count
    edges = numpy.vstack([members[:, pair] for pair in itertools.combinations(range(9), 2)])
    return edges[random.random_sample(len(edges)) < 0.6]


def mesh(dimension: int, count: int) -> Array:
    simplices = Delaunay(uniform(dimension, count)).simplices
    return numpy.vstack([simplices[:, pair] for pair in itertools.combinations(range(dimension + 1), 2)])


def nearest(points: Array, neighbours: int) -> Array:
    others = cKDTree(points).query(points, neighbours + 1)[1][:, 1:]
    return numpy.c_[numpy.repeat(numpy.arange(len(points)), neighbours), others.ravel()]


def within_reach(points: Array, degree: int) -> Array:
    tree = cKDTree(points)
    return tree.query_pairs(numpy.median(tree.query(points, degree + 1)[0][:, -1]), output_type="ndarray")


def uniform(dimension: int, count: int) -> Array:
    return chance().random_sample((count, dimension))


def sphere(dimension: int, count: int) -> Array:
    points = chance().normal(size=(count, dimension + 1))
    return points / numpy.linalg.norm(points, axis=1)[:, None]


def flat_torus(count: int) -> Array:
    angles = 2 * math.pi * uniform(2, count)
    return numpy.c_[numpy.cos(angles), numpy.sin(angles)]


def gaussian(dimension: int, count: int) -> Array:
    return chance().normal(size=(count, dimension))


def clusters(count: int, kinds: int, dimension: int) -> Array:
    return gaussian(dimension, count) + 30 * uniform(dimension, kinds)[numpy.arange(count) % kinds]


def ring_torus(count: int) -> Array:
    first, second = 2 * math.pi * uniform(2, count).T
    radius = 2 + numpy.cos(first)
    return numpy.c_[radius * numpy.cos(second), radius * numpy.sin(second), numpy.sin(first)]


def rolled_sheet(count: int) -> Array:
    turn, height = (uniform(2, count) * [3 * math.pi, 20] + [4, 0]).T
    return numpy.c_[turn * numpy.cos(turn), turn * numpy.sin(turn), height]


def grid(dimension: int, count: int) -> Array:
    return numpy.indices((root(count, dimension) + 1,) * dimension).reshape(dimension, -1).T[:count]


def polygon(count: int) -> Array:
    angles = 2 * math.pi * numpy.arange(count) / count
    return numpy.c_[numpy.cos(angles), numpy.sin(angles)]


@dataclass
class Family:
    make: Callable[[int], Array]
    size: int
    power: float = 1  # the job needs about this power of the edges
    is_cloud: bool = False


def cloud(make: Callable[[int], Array], power: float = 1.5) -> Family:
    """`make` takes the number of points, and the size is that of their pairs."""
    return Family(lambda pairs: make(root(2 * pairs)), 20000, power, True)


FAMILIES = {
    "path": Family(lambda n: ring(n)[:-1], 3000),
    "cycle": Family(ring, 3000),
    "ladder": Family(lambda n: ring(2 * n, (1, n)), 1500),
    "tree": Family(lambda n: preferential(n, 1), 3000),
    "triangles": Family(lambda n: numpy.vstack([ring(3) + 3 * i for i in range(n)]), 1000),
    "two hubs": Family(lambda n: bipartite(2, n), 1500),
    "ten hubs": Family(lambda n: bipartite(10, n), 300),
    "wheel": Family(lambda n: numpy.vstack([ring(n) + 2, bipartite(2, n)]), 1000),
    "thick ring": Family(lambda n: ring(n, tuple(range(1, 11))), 300),
    "circulant": Family(lambda n: ring(n, (1, 7, 50)), 1000),
    "complete": Family(lambda n: multipartite(root(2 * n), 1), 3000, 1.5),
    "cocktail": Family(lambda n: multipartite(2 * root(n // 2), 2), 1500, 1.5),
    "bipartite": Family(lambda n: bipartite(root(n), root(n)), 3000, 1.5),
    "rook": Family(lambda n: rook(root(n, 3)), 1000, 1.5),
    "torus": Family(lambda n: lattice(2, root(n)), 1500),
    "3-torus": Family(lambda n: lattice(3, root(n, 3)), 500),
    "king": Family(lambda n: lattice(2, root(n), True), 700),
    "3-king": Family(lambda n: lattice(3, root(n, 3), True), 125),
    "hypercube": Family(lambda n: hypercube(round(math.log2(n))), 128, 1.5),
    "sparse random": Family(lambda n: random_pairs(n, 4 * n), 1000),
    "dense random": Family(lambda n: random_pairs(root(5 * n), n), 400, 2),
    "preferential": Family(lambda n: preferential(n, 3), 500, 1.3),
    "communities": Family(communities, 800),
    "2-mesh": Family(lambda n: mesh(2, n), 1000),
    "3-mesh": Family(lambda n: mesh(3, n), 120),
    "neighbours": Family(lambda n: nearest(uniform(3, n), 10), 200),
    "thick sphere": Family(lambda n: within_reach(sphere(2, n), 30), 200),
    "3-sphere": Family(lambda n: within_reach(sphere(3, n), 24), 100),
    "line cloud": cloud(lambda n: uniform(1, n)),
    "square cloud": cloud(lambda n: uniform(2, n)),
    "solid cloud": cloud(lambda n: uniform(3, n)),
    "cube cloud": cloud(lambda n: uniform(10, n)),
    "wide cloud": cloud(lambda n: gaussian(100, n)),
    "circle cloud": cloud(lambda n: sphere(1, n)),
    "noisy circle": cloud(lambda n: sphere(1, n) + 0.1 * uniform(2, n)),
    "polygon": cloud(polygon),
    "sphere cloud": cloud(lambda n: sphere(2, n)),
    "noisy sphere": cloud(lambda n: sphere(2, n) + 0.2 * uniform(3, n)),
    "3-sphere cloud": cloud(lambda n: sphere(3, n)),
    "torus cloud": cloud(flat_torus),
    "ring torus": cloud(ring_torus),
    "rolled sheet": cloud(rolled_sheet),
    "clusters": cloud(lambda n: clusters(n, 12, 5)),
    "grid cloud": cloud(lambda n: grid(3, n)),
    "binary cloud": cloud(lambda n: (uniform(30, n) < 0.5) * 1.0),
    "heavy tails": cloud(lambda n: chance().standard_cauchy((n, 3))),
    "random walk": cloud(lambda n: numpy.cumsum(gaussian(3, n), axis=0)),
    "repeated cloud": cloud(lambda n: numpy.repeat(sphere(2, 50), n // 50, axis=0), 1),
}
