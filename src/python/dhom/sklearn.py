"""Transformers for scikit-learn. A sample is a whole graph, point cloud, distance matrix or time series."""
from __future__ import annotations

import functools
import inspect
import itertools
import math
from collections.abc import Callable, Hashable, Iterable
from typing import Any

import numpy as np

from ._arrays import is_frame
from ._barcode import Persistence, alive
from ._calls import Progress, choice, is_from, is_sparse, needed, thread_count, whole
from ._filtrations import Metric
from ._homology import homology_many
from ._persistence import barcodes_of
from ._results import Array

__all__ = ["HomologyTransformer", "PersistenceTransformer"]

_base = needed("sklearn.base", "a transformer", "scikit-learn")
_validation = needed("sklearn.utils.validation", "a transformer", "scikit-learn")


def _samples(X: Any, advice: str) -> list[Any]:
    is_table = is_frame(X) or is_sparse(X) or getattr(X, "ndim", 0) == 2
    if is_table or isinstance(X, (str, bytes)) or is_from(X, "networkx", "Graph") or not isinstance(X, Iterable):
        raise ValueError(f"X must be a list or a stack of samples, and not one {type(X).__name__}: {advice}")
    return list(X)


def _threads(n_jobs: int | None) -> int:
    """As in scikit-learn, -1 is all cores and -2 all but one."""
    if n_jobs is not None and n_jobs < 0:
        return max(1, thread_count(None) + 1 + n_jobs)
    return 1 if n_jobs is None else whole("n_jobs", n_jobs, 1, 4096)


class _Transformer(_base.TransformerMixin, _base.BaseEstimator):  # type: ignore[misc,name-defined]
    def _takes_tables(self) -> bool:
        return False

    def __setstate__(self, state: dict[str, Any]) -> None:
        """An older pickle lacks the later parameters."""
        parameters = inspect.signature(type(self)).parameters.values()
        super().__setstate__({**{one.name: one.default for one in parameters if one.default is not one.empty}, **state})

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.two_d_array = self._takes_tables()
        tags.input_tags.three_d_array = not self._takes_tables()
        tags.transformer_tags.preserves_dtype = []
        return tags

    def _more_tags(self) -> dict[str, object]:
        """The same, before scikit-learn 1.6."""
        return {"X_types": ["2darray" if self._takes_tables() else "3darray"], "preserves_dtype": []}


class HomologyTransformer(_Transformer):
    """Turns each graph into its Betti numbers.

    X is a list of what `dhom.homology` takes, or a stack of adjacency matrices. `n_jobs` is the number of
    threads, and the other parameters are that call's.
    """

    def __init__(self, max_degree: int = 2, field: int = 2, n_jobs: int | None = None, *, method: str = "shapes",
                 seed: int = 1, format: str | None = None, source: Hashable = None, target: Hashable = None,
                 bipartite: bool | None = None, vertices: Any = None, strict: bool = False,
                 memory_limit: int | None = None) -> None:
        self.max_degree = max_degree
        self.field = field
        self.n_jobs = n_jobs
        self.method = method
        self.seed = seed
        self.format = format
        self.source = source
        self.target = target
        self.bipartite = bipartite
        self.vertices = vertices
        self.strict = strict
        self.memory_limit = memory_limit

    def fit(self, X: Any, y: Any = None) -> HomologyTransformer:
        """There is nothing to learn."""
        self.n_features_out_ = whole("max_degree", self.max_degree, 0, 30) + 1
        return self

    def transform(self, X: Any) -> Array:
        """A row of Betti numbers for each graph."""
        _validation.check_is_fitted(self)
        reading = {name: value for name in ("format", "source", "target", "bipartite", "vertices")
                   if (value := getattr(self, name)) is not None} | ({"strict": self.strict} if self.strict else {})
        results = homology_many(_samples(X, "pass [graph] for one graph"), self.max_degree, self.field,
                                method=self.method, seed=self.seed, threads=_threads(self.n_jobs),
                                memory_limit=self.memory_limit, **reading)
        return np.array([result.betti for result in results], np.int64).reshape(-1, self.max_degree + 1)

    def get_feature_names_out(self, input_features: Any = None) -> Array:
        _validation.check_is_fitted(self)
        return np.array([f"b{degree}" for degree in range(self.n_features_out_)], object)


class PersistenceTransformer(_Transformer):
    """Turns each sample into its Betti curves, or its diagrams.

    X is a list of what `dhom.persistence` takes, or a stack of arrays. With `window`, it is a table with a time series
    in each row.

    Args:
        window: The length of the sliding window, whose positions along a row are that sample's points.
        output: "betti" gives each degree's Betti numbers at `n_bins` distances, spread over those that `fit` saw.
            With `extended`, each degree has one curve for the bars that rise, and one for those that fall.
            "diagrams" gives a list of diagrams for each sample, as GUDHI's DimensionSelector takes them: each bar has
            its lesser end first. "results" gives what `dhom.persistence` does.
        infinity: In "diagrams", a bar that never ends is cut off a little beyond the values that `fit` saw ("cap"),
            or left out ("drop"), or left as it is ("keep"). By default it is cut off with `vertex_values`, where most
            bars are endless, and otherwise kept.
        n_jobs: The number of samples that are worked on at once.

    The other parameters are those of `dhom.persistence`. `vertex_values` is a name, or a function of a sample.

    Attributes:
        distances_: For "betti", the distances at which the curves are read: a row for each curve.
        cap_: For "diagrams", where the bars that never end are cut off.
    """

    def __init__(self, maxdim: int = 1, thresh: float = math.inf, coeff: int = 2, distance_matrix: bool | None = None,
                 metric: str | Metric | None = None, n_perm: int | None = None, series: bool = False,
                 weights: str | None = None, window: int | None = None, output: str = "betti", n_bins: int = 20,
                 n_jobs: int | None = None, *, infinity: str | None = None, combine: str = "refuse",
                 missing: str = "refuse", weight: Hashable = None, source: Hashable = None, target: Hashable = None,
                 vertex_values: Any = None, superlevel: bool = False, extended: bool = False, unweighted: bool = False,
                 neighbours: int | None = None, neighbors: int | None = None, epsilon: float | None = None,
                 strict: bool = False, ignore: Any = None, diagonal: bool | None = None,
                 generators: bool | int = False, do_cocycles: bool = False, pairs: bool = False,
                 null: int | None = None, seed: int = 1, progress: Progress = None,
                 memory_limit: int | None = None) -> None:
        self.maxdim = maxdim
        self.thresh = thresh
        self.coeff = coeff
        self.distance_matrix = distance_matrix
        self.metric = metric
        self.n_perm = n_perm
        self.series = series
        self.weights = weights
        self.window = window
        self.output = output
        self.n_bins = n_bins
        self.n_jobs = n_jobs
        self.infinity = infinity
        self.combine = combine
        self.missing = missing
        self.weight = weight
        self.source = source
        self.target = target
        self.vertex_values = vertex_values
        self.superlevel = superlevel
        self.extended = extended
        self.unweighted = unweighted
        self.neighbours = neighbours
        self.neighbors = neighbors
        self.epsilon = epsilon
        self.strict = strict
        self.ignore = ignore
        self.diagonal = diagonal
        self.generators = generators
        self.do_cocycles = do_cocycles
        self.pairs = pairs
        self.null = null
        self.seed = seed
        self.progress = progress
        self.memory_limit = memory_limit

    def _takes_tables(self) -> bool:
        return self.window is not None

    def _windows(self, X: Any, is_fitting: bool) -> list[Any]:
        window = whole("window", self.window, 1, 2**31)
        if self.distance_matrix or self.series:
            raise ValueError("window makes points, so it does not go with distance_matrix or series")
        checks = {"reset": is_fitting, "dtype": np.float64, "ensure_min_features": window if is_fitting else 1}
        if hasattr(_validation, "validate_data"):
            table = _validation.validate_data(self, X, **checks)
        else:
            table = self._validate_data(X, **checks)
        return list(np.lib.stride_tricks.sliding_window_view(table, window, axis=1))

    def _results(self, X: Any, is_fitting: bool) -> list[Persistence]:
        own = ("window", "output", "n_bins", "n_jobs", "infinity")
        arguments = {name: getattr(self, name) for name in inspect.signature(PersistenceTransformer).parameters
                     if name not in own}
        if self.window is None:
            samples = _samples(X, "pass [points] for one point cloud, or set window if each row is a time series")
        else:
            samples, arguments["distance_matrix"] = self._windows(X, is_fitting), False
        return barcodes_of(samples, {**arguments, "threads": _threads(self.n_jobs)}, noun="sample")

    @property
    def _sign(self) -> int:
        return -1 if self.superlevel else 1

    def _rising(self, result: Persistence) -> list[Array]:
        """For each curve, its bars in a scale along which the filtration grows."""
        diagrams = [self._sign * bars for bars in result.dgms]
        if not self.extended:
            return diagrams
        return [part for bars in diagrams
                for part in (bars[bars[:, 0] < bars[:, 1]], bars[bars[:, 0] > bars[:, 1], ::-1])]

    def _finite(self, bars: Array) -> Array:
        is_endless = np.isinf(bars[:, 1])
        infinity = self.infinity or ("keep" if self.vertex_values is None else "cap")
        if infinity == "drop":
            bars = bars[~is_endless]
        elif infinity == "cap":
            bars = bars.copy()
            bars[is_endless, 1] = self._sign * np.maximum(self._sign * self.cap_,
                                                          self._sign * bars[is_endless, 0] + self._margin)
        return np.sort(bars, axis=1)

    def _features(self, results: list[Persistence]) -> Any:
        if self.output == "results":
            return results
        if self.output == "diagrams":
            return [[self._finite(bars) for bars in result.dgms] for result in results]
        places = self._sign * self.distances_
        curves = [[alive(bars, at) for bars, at in zip(self._rising(result), places)] for result in results]
        return np.array(curves, np.float64).reshape(len(results), self.distances_.size)

    def fit_transform(self, X: Any, y: Any = None) -> Any:
        """`fit` and `transform`, with each barcode computed once."""
        choice("output", self.output, "betti", "diagrams", "results")
        choice("infinity", self.infinity, None, "cap", "drop", "keep")
        bins = whole("n_bins", self.n_bins, 1, 2**31)
        results = self._results(X, True)
        if not results:
            raise ValueError("X has no samples")
        rows, seen = [], []
        for of_curve in zip(*map(self._rising, results)):
            bars = np.concatenate(of_curve)
            ends = bars[np.isfinite(bars)]
            first, last = (ends.min(), ends.max()) if ends.size else (0, 0)
            seen += [first, last] if ends.size else []
            rows.append(first + (last - first) * (np.arange(bins) + 0.5) / bins)
            rows[-1][-1] = bars[np.isinf(bars[:, 1]), 0].max(initial=rows[-1][-1])  # or it would pass unseen
        self.distances_ = self._sign * np.array(rows) + 0.0
        self._margin = float(max(seen, default=0) - min(seen, default=0)) / 10 or 1.0
        self.cap_ = self._sign * (float(max(seen, default=0)) + self._margin)
        return self._features(results)

    def fit(self, X: Any, y: Any = None) -> PersistenceTransformer:
        """Finds the range of values in which each degree's bars lie."""
        self.fit_transform(X)
        return self

    def transform(self, X: Any) -> Any:
        """A row of Betti curves, a list of diagrams or a result, for each sample."""
        _validation.check_is_fitted(self, "distances_")
        return self._features(self._results(X, False))

    def get_feature_names_out(self, input_features: Any = None) -> Array:
        _validation.check_is_fitted(self, "distances_")
        curves = [f"b{curve // 2}_{'down' if curve % 2 else 'up'}" if self.extended else f"b{curve}"
                  for curve in range(len(self.distances_))]
        return np.array([f"{curve}_{step}" for curve in curves for step in range(self.distances_.shape[1])], object)


def _framed_only_as_table(method: Callable[..., Any]) -> Callable[..., Any]:
    """scikit-learn wraps the method, to make a data frame on request. Diagrams make none."""
    @functools.wraps(method)
    def call(self: _Transformer, X: Any, *others: Any, **named: Any) -> Any:
        if isinstance(X, (list, tuple)) and not self._takes_tables():
            X = iter(X)  # or version 1.2 would take the list's method `index` for the frame's index
        is_table = getattr(self, "output", "betti") == "betti"
        return (method if is_table else inspect.unwrap(method))(self, X, *others, **named)
    return call


for _kind, _name in itertools.product((HomologyTransformer, PersistenceTransformer), ("transform", "fit_transform")):
    if _name in vars(_kind):
        setattr(_kind, _name, _framed_only_as_table(getattr(_kind, _name)))
