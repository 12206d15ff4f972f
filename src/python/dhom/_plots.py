"""Pictures, with matplotlib. Each draws on the axes that it is given, or on a new figure, and returns the axes."""
from __future__ import annotations

import dataclasses
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, Union

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import array_of, is_frame
from ._barcode import Persistence, alive, lengths
from ._calls import choice, needed, whole
from ._graph import Graph, graph_of
from ._results import Array, Chain, Generator

Diagrams = Union[Mapping[str, Any], Sequence[ArrayLike]]

# Okabe and Ito's, which stay apart for the colour-blind.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7")
_MARKERS = "o^sD"
_MOST_DRAWN_VERTICES = 400
_MOST_MARKS = 300


def _axes(ax: Any, size: tuple[float, float]) -> Any:
    if ax is not None:
        return ax
    return needed("matplotlib.pyplot", "a plot").subplots(figsize=size, constrained_layout=True)[1]


@dataclasses.dataclass
class _Shown:
    """The diagrams to draw, by degree, and the stretch of values that shows them."""

    diagrams: dict[int, Array]
    start: float
    end: float  # below the start if the values fall
    quantity: str

    def at(self, share: float) -> float:
        return self.start + share * (self.end - self.start)

    def clipped(self, values: Array) -> Array:
        """The bars that never end are drawn up to the end."""
        return np.asarray(np.clip(values, min(self.start, self.end), max(self.start, self.end)))


def _shown(result: Diagrams, degrees: Sequence[int] | None) -> _Shown:
    diagrams = [np.asarray(diagram, float) for diagram in (result["dgms"] if isinstance(result, Mapping) else result)]
    if any(diagram.size and (diagram.ndim != 2 or diagram.shape[1] != 2) for diagram in diagrams):
        raise ValueError("a result of persistence is needed, or a list with a k x 2 array for each degree")
    wanted = range(len(diagrams)) if degrees is None else [whole("a degree", k, 0, len(diagrams) - 1) for k in degrees]
    shown = {degree: diagrams[degree].reshape(-1, 2) for degree in wanted}
    sign = -1 if getattr(result, "superlevel", False) or any(np.isneginf(bars).any() for bars in shown.values()) else 1
    has_values = getattr(result, "has_vertex_values", False)
    # All vertices may be there from 0, long before anything happens.
    ends = sign * np.concatenate([[], *(bars[:, 1] if k == 0 and not has_values and not bars[:, 0].any()
                                        else bars.ravel() for k, bars in shown.items())])
    ends = ends[np.isfinite(ends)]
    first, last = (float(ends.min()), float(ends.max())) if ends.size else (0.0, 0.0)
    if 0 < first < last / 2 or 0 < first == last:
        first = 0.0
    span = last - first or max(abs(first), 1.0)
    if isinstance(result, Persistence) and np.isfinite(result.thresh):
        last = max(last, min(sign * result.thresh, last + span))
    return _Shown(shown, sign * (first - 0.04 * span if first else 0), sign * (last + 0.08 * (last - first or span)),
                  "value" if has_values else "distance")


def _style(degree: int) -> dict[str, str]:
    return {"color": _COLOURS[degree % len(_COLOURS)], "label": f"$H_{degree}$"}


def _legend_above(ax: Any) -> None:
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncol=6, frameon=False)


def _chosen(bars: Array, most: int) -> Array:
    """The longest bars; but those that never end leave two thirds of the room to the others."""
    endless, others = bars[np.isinf(bars[:, 1])], bars[np.isfinite(bars[:, 1])]
    count = min(len(endless), most - min(len(others), most - max(most // 3, 1)))
    return np.concatenate([others[np.argsort(-lengths(others), kind="stable")[:most - count]],
                           endless[np.arange(count) * len(endless) // max(count, 1)]])


def plot_diagram(result: Diagrams, *, degrees: Sequence[int] | None = None, ax: Any = None) -> Any:
    """Each bar as the point (birth, death). In a crowded degree all but the longest are dots.

    Args:
        result: That of `persistence`, or its list of diagrams.
        degrees: Those to draw; by default all.
        ax: The axes to draw on; by default those of a new figure.
    """
    shown = _shown(result, degrees)
    ax = _axes(ax, (4.5, 4.5))
    limits = (shown.at(-0.04), shown.at(1.05))
    ax.plot(limits, limits, color="0.6", linewidth=0.8)
    if any(np.isinf(bars).any() for bars in shown.diagrams.values()):
        ax.axhline(shown.end, color="0.6", linewidth=0.8, linestyle="--")
        ax.annotate("∞" if shown.start < shown.end else "−∞", (shown.at(0.06), shown.end), xytext=(0, 2),
                    textcoords="offset points", color="0.3")
    crowded = {degree: bars for degree, bars in shown.diagrams.items() if len(bars) > _MOST_MARKS}
    for degree, bars in shown.diagrams.items():
        marked = shown.clipped(_chosen(bars, _MOST_MARKS // 20) if degree in crowded else bars)
        ax.scatter(*marked.T, s=24, marker=_MARKERS[degree % len(_MARKERS)], alpha=0.8, linewidths=0.3,
                   edgecolors="white", zorder=3 + 1 / (2 + len(bars)), **_style(degree))
    if crowded:
        # At most one dot of a degree for a few pixels, and those in a mixed order, so that no degree buries another.
        pitch = (shown.end - shown.start) / 200
        dots = np.concatenate([np.column_stack([cells, np.full(len(cells), degree)]) for degree, bars in crowded.items()
                               for cells in [np.unique(np.round((shown.clipped(bars) - shown.start) / pitch), axis=0)]])
        dots = dots[np.random.default_rng(0).permutation(len(dots))]
        ax.scatter(*(shown.start + pitch * dots[:, :2]).T, s=2.5, linewidths=0, zorder=2.5, rasterized=True,
                   c=np.array(_COLOURS)[dots[:, 2].astype(np.int64) % len(_COLOURS)])
    ax.set(xlim=limits, ylim=limits, xlabel="birth", ylabel="death", aspect="equal")
    if getattr(result, "kinds", None) is None:
        ax.legend(loc="lower right")
    else:  # there are points on both sides of the diagonal
        _legend_above(ax)
    return ax


def plot_barcode(result: Diagrams, *, degrees: Sequence[int] | None = None, most: int = 50, ax: Any = None) -> Any:
    """The longest bars of each degree. An arrow marks one that never ends.

    Args:
        result, degrees, ax: As for `plot_diagram`.
        most: The bars of one degree. If there are more, the endless ones leave two thirds of the room to the others.
    """
    shown = _shown(result, degrees)
    most = whole("most", most, 1, 2**62)
    ax = _axes(ax, (6, 4.5))
    ticks, names, top = [], [], 0.0
    rows = sum(min(len(bars), most) for bars in shown.diagrams.values())
    gap = 1 + rows / 12
    for degree, bars in shown.diagrams.items():
        kept = _chosen(bars, most)
        kept = kept[np.lexsort(np.sign(shown.end - shown.start) * kept[:, ::-1].T)]
        heights, colour = top + np.arange(len(kept)), _style(degree)["color"]
        ax.hlines(heights, *shown.clipped(kept).T, colour, linewidth=np.clip(150 / (rows + 1), 0.6, 3))
        endless = heights[np.isinf(kept[:, 1])]
        ax.plot(np.full(len(endless), shown.end), endless, ">", color=colour,
                markersize=np.clip(300 / (rows + 1), 2, 5))
        ticks.append(top + (len(kept) - 1) / 2)
        names.append(f"$H_{degree}$" + (f"\n{len(kept)} of\n{len(bars):,}" if len(kept) < len(bars) else ""))
        top += len(kept) + gap
    ax.set(xlim=(shown.at(-0.02), shown.at(1.03)), ylim=(top, -gap), xlabel=shown.quantity, yticks=ticks,
           yticklabels=names)
    ax.tick_params(axis="y", length=0)
    return ax


def plot_betti_curves(result: Diagrams, *, degrees: Sequence[int] | None = None, ax: Any = None) -> Any:
    """The Betti numbers of the graph at each value, up to `thresh`. The scale is logarithmic above 20.

    Args:
        result, degrees, ax: As for `plot_diagram`.
    """
    shown = _shown(result, degrees)
    sign = 1 if shown.start < shown.end else -1
    known = sign * shown.end
    if isinstance(result, Persistence):
        result.betti([])  # refuses a barcode that does not tell them
        known = min(known, sign * result.thresh) if np.isfinite(result.thresh) else known
    ax = _axes(ax, (6, 4))
    greatest = 1
    for degree, bars in shown.diagrams.items():
        steps = np.unique(np.concatenate([[sign * shown.start, known], sign * shown.clipped(bars[np.isfinite(bars)])]))
        counts = alive(sign * bars, steps)
        greatest = max(greatest, int(counts.max()))
        ax.step(sign * steps, counts, where="post", **_style(degree) | {"label": f"$b_{degree}$"})
    ticker = needed("matplotlib.ticker", "a plot")
    if greatest > 20:
        ax.set_yscale("symlog", linthresh=2, linscale=0.6)
        ax.set_yticks([0, *(step * 10**k for k in range(12) for step in (1, 2, 5) if step * 10**k <= greatest)])
        ax.yaxis.set_major_formatter(ticker.ScalarFormatter())
    else:
        ax.yaxis.set_major_locator(ticker.MaxNLocator(integer=True))
    ax.set(xlim=(shown.start, shown.end), ylim=(-0.1, 1.1 * greatest), xlabel=shown.quantity, ylabel="Betti number")
    _legend_above(ax)
    return ax


def plot_windows(results: Sequence[Persistence], *, measure: str = "longest", degrees: Sequence[int] | None = None,
                 times: ArrayLike | None = None, ax: Any = None) -> Any:
    """Many barcodes against time, as a line for each degree. If they have a `null`, the twins' band is shaded.

    Args:
        results: Those of `persistence_many`.
        measure: Of the bars that end, the "longest" or the "sum"; or the "count" of all bars.
        degrees: Those to draw; by default all from 1, if there are such.
        times: One for each result. By default the names of the windows' first rows, if they are dates or numbers, or
            else those rows' numbers.
        ax: As for `plot_diagram`.
    """
    names = {"longest": "the longest bar that ends", "sum": "the sum of the bars that end", "count": "bars"}
    choice("measure", measure, *names)
    if isinstance(results, Mapping) or not results or not all(isinstance(one, Persistence) for one in results):
        raise ValueError("a list of results of persistence is needed, as persistence_many gives")
    last = min(len(one.dgms) for one in results) - 1
    along: Any = times
    label = ""
    if times is None and all(one.first_row is not None for one in results):
        is_timed = not any(one.note is None or isinstance(one.note, (str, tuple)) for one in results)
        along, label = [one.note if is_timed else one.first_row for one in results], "the window's first row"
    along = range(len(results)) if along is None else along
    ax = _axes(ax, (7, 3.5))
    wanted = range(min(last, 1), last + 1) if degrees is None else [whole("a degree", k, 0, last) for k in degrees]
    for degree in wanted:
        ending = [spans[np.isfinite(spans)] for spans in (lengths(one.dgms[degree]) for one in results)]
        values = ([len(one.dgms[degree]) for one in results] if measure == "count"
                  else [spans.sum() if measure == "sum" else spans.max(initial=0) for spans in ending])
        ax.plot(along, values, marker="o" if len(results) <= 60 else "", markersize=3, **_style(degree))
        nulls = [one.null for one in results if one.null is not None]
        if measure == "longest" and len(nulls) == len(results):
            band = [np.quantile([twin[degree] for twin in null.twins], [0.05, 0.95]) for null in nulls]
            ax.fill_between(along, *np.transpose(band), color=_style(degree)["color"], alpha=0.18, linewidth=0,
                            label="90% of its twins")
    ax.set(xlabel=label, ylabel=names[measure], ylim=(0, None))
    dates = needed("matplotlib.dates", "a plot")
    if isinstance(locator := ax.xaxis.get_major_locator(), dates.DateLocator):  # whole dates would overlap
        ax.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator))
    _legend_above(ax)
    return ax


def _name_vertices(ax: Any, places: Array, texts: list[str]) -> None:
    """Each name goes to the nearest free spot, and away from the middle if it can. One that is far gets a line."""
    size = 8
    ax.apply_aspect()
    points = ax.transData.transform(places) * 72 / ax.figure.dpi
    boxes = [np.array([*point, 3, 3]) for point in points]  # the middle, and half the sides
    turns = np.array([0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6]) * np.pi / 6
    for place, point, text in zip(places, points, texts):
        half = np.array([0.32 * size * len(text) + 2, 0.6 * size + 1])
        angles = np.arctan2(*(point - points.mean(axis=0))[::-1]) + turns
        ways = np.column_stack([np.cos(angles), np.sin(angles)])
        reach = np.min((half + 4) / np.maximum(np.abs(ways), 1e-9), axis=1)
        spots = np.concatenate([ways * (reach + further)[:, None] for further in range(0, 120, 8)])
        taken = np.array(boxes)
        overlaps = (np.abs(point + spots[:, None] - taken[:, :2]) < half + taken[:, 2:]).all(axis=2).sum(axis=1)
        best = int(np.argmin(overlaps))
        boxes.append(np.array([*(point + spots[best]), *half]))
        line = {"arrowstyle": "-", "color": "0.4", "linewidth": 0.5, "shrinkA": 0} if best >= len(turns) else None
        ax.annotate(text.replace("$", r"\$"), place, xytext=spots[best], textcoords="offset points", ha="center",
                    va="center", fontsize=size, zorder=5, arrowprops=line,
                    bbox={"boxstyle": "round,pad=0.1", "color": "white", "alpha": 0.7})


def _surroundings(edges: Array, count: int, marked: Array) -> Array:
    """Of a large graph, the marked vertices and those with the most neighbours among them."""
    if count <= _MOST_DRAWN_VERTICES:
        return np.arange(count)
    is_marked = np.isin(np.arange(count), marked)
    ties = np.bincount(np.concatenate([edges[is_marked[edges[:, 0]], 1], edges[is_marked[edges[:, 1]], 0]]),
                       minlength=count) * ~is_marked
    near = np.argsort(-ties, kind="stable")[:min(np.count_nonzero(ties), 2 * len(marked))]
    return np.asarray(np.union1d(marked, near))


def _layout(edges: Array, count: int) -> Array:
    """Places in the plane whose distances are near those in the graph: classical scaling, then less stress."""
    if count < 3:
        return np.eye(count, 2)
    hops = np.full((count, count), np.inf, np.float32)
    hops[edges[:, 0], edges[:, 1]] = hops[edges[:, 1], edges[:, 0]] = 1
    np.fill_diagonal(hops, 0)
    for via in range(count):
        np.minimum(hops, hops[:, via, None] + hops[via], out=hops)
    hops[np.isinf(hops)] = hops[np.isfinite(hops)].max() + 1
    centred = hops**2 - (hops**2).mean(axis=0)
    sizes, axes = np.linalg.eigh(-0.5 * (centred - centred.mean(axis=1, keepdims=True)))
    places = axes[:, -2:] * np.sqrt(np.abs(sizes[-2:])) + np.random.default_rng(0).normal(0, 0.05, (count, 2))
    pull = np.divide(1, hops**2, out=np.zeros_like(hops), where=hops > 0)
    for _ in range(100):
        apart = places[:, None] - places
        wanted = places + apart * (hops / np.maximum(np.linalg.norm(apart, axis=2), 1e-9))[:, :, None]
        places = (places + np.einsum("uv,uvk->uk", pull, wanted) / pull.sum(axis=1)[:, None]) / 2
    return np.asarray(places)


def _places(graph: Graph, pos: Any, marked: Array) -> Array:
    """A row for each vertex, which is NaN if it is not drawn."""
    places = np.full((graph.vertex_count, 2), np.nan)
    if pos is None:
        drawn = _surroundings(graph.edges, graph.vertex_count, marked)
        if len(drawn) > 5 * _MOST_DRAWN_VERTICES:
            raise ValueError(f"a cycle of {len(marked)} vertices is too large to lay out: give pos")
        inside = graph.edges[np.isin(graph.edges, drawn).all(axis=1)]
        places[drawn] = _layout(np.searchsorted(drawn, inside), len(drawn))
        return places
    if is_frame(pos) and set(graph.labels) <= set(getattr(pos, "index", ())):
        pos = dict(zip(pos.index, array_of(pos)))
    elif not isinstance(pos, Mapping) and set(graph.labels) <= set(range(len(pos))):
        pos = dict(enumerate(array_of(pos)))
    try:
        rows = [pos[label] for label in graph.labels] if isinstance(pos, Mapping) else pos
    except KeyError as error:
        raise ValueError(f"pos has no place for the vertex {error}") from None
    given = np.asarray(rows, float)
    if given.ndim != 2 or len(given) != len(places) or given.shape[1] < 2:
        raise ValueError(f"pos must have two coordinates for each of {len(places)} vertices")
    return given[:, :2]


def plot_cycle(graph: Any, cycle: Chain | Generator, *, pos: Mapping[Hashable, ArrayLike] | ArrayLike | None = None,
               labels: bool | None = None, ax: Any = None) -> Any:
    """A cycle on its graph: its edges in colour, and its triangles and squares shaded.

    Args:
        graph: Anything that `homology` takes. For a bar's cycle, the graph at its birth: `distances <= birth`.
        cycle: One of a result's `cycles`, up to degree 2, or a `Generator`.
        pos: Each vertex's place: a dict, or rows. Labels pick their rows by number or by a frame's index if they can,
            and otherwise in the order of the vertices. Without it the graph is laid out, or of a large graph just the
            cycle's surroundings.
        labels: Whether to name the cycle's vertices. By default, if there are at most 30.
        ax: As for `plot_diagram`.
    """
    cells = cycle.cycle if isinstance(cycle, Generator) else cycle
    if not isinstance(cells, Mapping):
        raise TypeError("cycle must be one cycle, such as result.cycles[1][0]")
    graph = graph_of(graph, {})
    index = {label: at for at, label in enumerate(graph.labels)}
    try:
        polygons = [[index[label] for label in cell] for cell in cells]
    except KeyError as error:
        raise ValueError(f"the cycle's vertex {error} is not in the graph") from None
    if any(len(polygon) > 4 for polygon in polygons):
        raise ValueError("cycles are drawn up to degree 2")
    marked = np.array(sorted({v for polygon in polygons for v in polygon}), np.int64)
    sides = {(min(u, v), max(u, v)) for polygon in polygons for u, v in zip(polygon, polygon[1:] + polygon[:1])}
    places = _places(graph, pos, marked)
    lines = places[graph.edges]

    ax = _axes(ax, (5, 5))
    collections = needed("matplotlib.collections", "a plot")
    faces = [places[polygon] for polygon in polygons if len(polygon) > 2]
    colour = _COLOURS[2 if faces else 1]
    ax.add_collection(collections.LineCollection(lines[np.isfinite(lines).all(axis=(1, 2))], colors="0.8",
                                                 linewidths=0.7, zorder=1))
    ax.add_collection(collections.PolyCollection(faces, facecolors=colour, alpha=0.15, zorder=2))
    ax.add_collection(collections.LineCollection([places[list(side)] for side in sides], colors=colour,
                                                 linewidths=1.4 if faces else 2.4, zorder=3))
    ax.scatter(*places.T, s=12, color="0.55", linewidths=0, zorder=2)
    ax.scatter(*places[marked].T, s=30, color=colour, linewidths=0, zorder=4)
    ax.set_aspect("equal")
    ax.margins(0.08)
    ax.set_axis_off()
    if len(marked) and (len(marked) <= 30 if labels is None else labels):
        ax.autoscale_view()
        _name_vertices(ax, places[marked], [str(graph.labels[v]) for v in marked.tolist()])
    return ax
