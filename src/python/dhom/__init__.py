"""Discrete (cubical) homology of graphs, and its barcodes.

    >>> import dhom
    >>> dhom.homology([(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)]).betti
    (1, 1, 0)

`homology` takes a graph, and `persistence` takes points, series, distances or weights.
"""
from __future__ import annotations

from typing import TYPE_CHECKING

from . import _core, constructions
from ._barcode import Persistence
from ._calls import InputWarning
from ._files import (Inspection, inspect, read_filtration, read_filtrations, read_graph, read_graphs, read_result,
                     write_graph)
from ._filtrations import Filtration
from ._graph import Graph
from ._homology import homology, homology_many
from ._persistence import persistence, persistence_many
from ._plots import plot_barcode, plot_betti_curves, plot_cycle, plot_diagram, plot_windows
from ._results import Chain, Collection, Generator, Homology, Null
from ._topology import (FundamentalGroup, InducedMap, LocalHomology, class_of, fundamental_group, fundamental_groups,
                        induced_map, local_homology)

__version__: str = _core.version
__all__ = [
    "Chain", "Collection", "Filtration", "FundamentalGroup", "Generator", "Graph", "Homology", "InducedMap",
    "InputWarning", "Inspection", "LocalHomology", "Null", "Persistence",
    "class_of", "constructions", "fundamental_group", "fundamental_groups", "homology", "homology_many", "induced_map",
    "inspect", "local_homology", "persistence", "persistence_many", "plot_barcode", "plot_betti_curves", "plot_cycle",
    "plot_diagram", "plot_windows", "read_filtration", "read_filtrations", "read_graph", "read_graphs", "read_result",
    "write_graph",
]

# Pickles and tracebacks name the package, and not its private modules.
for _class in (Collection, Filtration, FundamentalGroup, Generator, Graph, Homology, InducedMap, InputWarning,
               Inspection, LocalHomology, Null, Persistence):
    _class.__module__ = __name__

if TYPE_CHECKING:
    from .sklearn import HomologyTransformer as HomologyTransformer  # noqa: F401
    from .sklearn import PersistenceTransformer as PersistenceTransformer  # noqa: F401
else:
    def __getattr__(name: str) -> object:
        """scikit-learn is optional, and slow to import."""
        if name not in ("HomologyTransformer", "PersistenceTransformer"):
            raise AttributeError(f"module 'dhom' has no attribute {name!r}")
        from . import sklearn
        return getattr(sklearn, name)
