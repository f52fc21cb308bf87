"""Turns an array of edges, or a NetworkX graph, into the arrays of python/bridge/given_options.hpp.

Nodes are numbered as they are for a file with the same edges, so both give the same results.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from weft._errors import ConfigError
from weft._options import GraphArrays, is_networkx_graph

_SHAPE = "`graph`: expected the name of a file, a NetworkX graph, or edges with two nodes and perhaps a weight"
_USUAL_NAMES = [("source", "target"), ("from", "to"), ("src", "dst")]


def graph_arrays(graph: Any) -> GraphArrays:
    """Raise `ConfigError` unless `graph` is a NetworkX graph, or has a row for each edge."""
    if is_networkx_graph(graph):
        return _from_networkx(graph)
    if isinstance(graph, np.ndarray):
        rows = np.asarray(graph)
    elif hasattr(graph, "iloc") and graph.ndim == 2:
        table = graph.iloc[:, _edge_columns([str(name).lower() for name in graph.columns])]
        rows = table.to_numpy(dtype=object if len(set(table.dtypes)) > 1 else None)
    elif isinstance(graph, Iterable):
        rows = _rows_of(graph)
    else:
        raise ConfigError(f"{_SHAPE}, not {graph!r}")
    if len(rows) == 0:
        raise ConfigError("`graph`: there are no edges")
    if rows.ndim != 2 or rows.shape[1] not in (2, 3):
        raise ConfigError(f"{_SHAPE}, not an array of shape {rows.shape}")
    return _arrays(rows[:, :2].ravel(), len(rows), rows[:, 2] if rows.shape[1] == 3 else None, False)


def _edge_columns(names: list[str]) -> list[int]:
    """Return the positions of a DataFrame's columns: those of the two nodes, and then any others to read."""
    weight = [names.index("weight")] if "weight" in names else []
    others = [position for position in range(len(names)) if position not in weight]
    for pair in _USUAL_NAMES:
        if set(pair) <= set(names):
            ends = [names.index(name) for name in pair]
            return ends + (weight or [other for other in others if other not in ends and len(names) == 3])
    if weight and len(others) != 2:
        raise ConfigError("`graph`: name the columns of the two nodes 'source' and 'target'")
    return others + weight


def _objects(items: list[Any]) -> NDArray[np.object_]:
    """Return a flat array, even if the items are tuples, as the nodes of a grid are."""
    return np.fromiter(items, dtype=object, count=len(items))


def _rows_of(edges: Iterable[Any]) -> NDArray[np.object_]:
    rows = list(edges)
    for row in rows:
        if isinstance(row, str) or not hasattr(row, "__len__") or len(row) != len(rows[0]):
            raise ConfigError(f"{_SHAPE}, and as many in each edge, not {row!r}")
    return _objects([cell for row in rows for cell in row]).reshape(len(rows), len(rows[0]) if rows else 0)


def _from_networkx(graph: Any) -> GraphArrays:
    edges = list(graph.edges(data="weight"))
    if not edges:
        raise ConfigError("`graph`: there are no edges")
    ends = [node for edge in edges for node in edge[:2]]
    has_weights = any(edge[2] is not None for edge in edges)
    weights = _objects([1 if edge[2] is None else edge[2] for edge in edges]) if has_weights else None
    return _arrays(_objects([*ends, *graph.nodes]), len(edges), weights, graph.is_directed())


def _arrays(nodes: NDArray[Any], edges: int, weights: NDArray[Any] | None, directed: bool) -> GraphArrays:
    """`nodes` has both ends of each edge, and then any further nodes."""
    numbers = _as_numbers(nodes)
    names: list[bytes] = []
    if numbers is not None:
        numbers, positions = np.unique(numbers, return_inverse=True)
    else:
        names, positions = _numbered_by_name(nodes)
    try:
        weight_bytes = b"" if weights is None else weights.astype(np.float64).tobytes()
    except (TypeError, ValueError) as error:
        raise ConfigError(f"`graph`: the weights must be numbers: {error}") from None
    edge_bytes = positions[: 2 * edges].astype(np.uint32).tobytes()
    return GraphArrays(edge_bytes, weight_bytes, b"" if numbers is None else numbers.tobytes(), names, directed)


def _as_numbers(nodes: NDArray[Any]) -> NDArray[np.uint64] | None:
    """Return None unless every node is a non-negative whole number."""
    if nodes.dtype == object:
        if not all(issubclass(kind, int | float | np.number) for kind in set(map(type, nodes))):
            return None
        nodes = np.array(nodes.tolist())
    if nodes.dtype.kind == "f":  # An array with weights has only floats.
        is_whole = np.isfinite(nodes) & (nodes == np.floor(nodes)) & (np.abs(nodes) <= 2**53)
        if not is_whole.all():
            raise ConfigError(f"`graph`: a node is a whole number or a name, not {nodes[~is_whole][0]}")
    return nodes.astype(np.uint64) if nodes.dtype.kind in "iuf" and nodes.min() >= 0 else None


def _name_of(node: object) -> bytes:
    if node is None or (isinstance(node, float) and not node.is_integer()):
        raise ConfigError(f"`graph`: a node is a whole number or a name, not {node}")
    return node if isinstance(node, bytes) else str(int(node) if isinstance(node, float) else node).encode()


def _numbered_by_name(nodes: NDArray[Any]) -> tuple[list[bytes], NDArray[np.intp]]:
    """Return the distinct names, shorter ones first and then by their bytes, and each node's position there."""
    texts = [_name_of(node) for node in nodes.tolist()]
    names = sorted(set(texts), key=lambda name: (len(name), name))
    position_of = {name: position for position, name in enumerate(names)}
    return names, np.array([position_of[text] for text in texts], dtype=np.intp)
