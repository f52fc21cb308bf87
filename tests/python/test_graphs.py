"""Graphs that are given in memory."""

import pickle
import random
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from support import command_json, outcome

import weft


def random_edges(seed: int) -> list[tuple[int, int, float]]:
    """The nodes have gaps, and some edges are repeated or are loops."""
    draw = random.Random(seed)
    return [(7 * draw.randrange(30), 7 * draw.randrange(30), draw.uniform(0.1, 2)) for _ in range(120)]


def outcome_from_file(edges: list[Any], folder: Path, *flags: str, **options: object) -> dict[str, Any]:
    file = folder / "edges.txt"
    file.write_text("".join(" ".join(map(str, edge)) + "\n" for edge in edges))
    return outcome(command_json("run", "epidemic", file, "--header=no", *flags, **options))


@pytest.mark.parametrize("transmission", ["exponential", "edge"])
@pytest.mark.parametrize("named", [False, True])
def test_every_form_gives_the_result_of_the_file(named: bool, transmission: str, tmp_path: Path) -> None:
    edges: list[Any] = [(f"é{a}", f"é{b}", w) if named else (a, b, w) for a, b, w in random_edges(1)]
    options = {"transmission": transmission, "recovery_rate": 0.001}
    expected = outcome_from_file(edges, tmp_path, **options)
    assert expected["results"]["final_size"] > 10
    graph = nx.MultiGraph()
    graph.add_weighted_edges_from(edges)
    for form in (edges, iter(edges), np.array(edges), pd.DataFrame(edges), graph):
        assert outcome(weft.Simulation("epidemic", graph=form, **options).run()) == expected


def test_a_directed_graph_stays_directed(tmp_path: Path) -> None:
    edges = [edge[:2] for edge in random_edges(2)]
    expected = outcome_from_file(edges, tmp_path, "--directed", recovery_rate=0)
    assert expected != outcome_from_file(edges, tmp_path, recovery_rate=0)
    assert outcome(weft.Simulation("epidemic", graph=nx.DiGraph(edges), recovery_rate=0).run()) == expected
    assert (
        outcome(
            weft.Simulation("epidemic", graph=np.array(edges, np.int16), directed=True, recovery_rate=0).run()
        )
        == expected
    )


@pytest.mark.parametrize(
    "columns",
    [
        {"weight": 2, "source": 0, "target": 1},
        {"To": 1, "note": 0, "Weight": 2, "From": 0},
        {"days": 2, "dst": 1, "src": 0},
        {"weight": 2, "a": 0, "b": 1},
    ],
)
def test_the_columns_of_a_data_frame_are_found_by_name(columns: dict[str, int]) -> None:
    edges = random_edges(4)
    frame = pd.DataFrame({name: [edge[cell] for edge in edges] for name, cell in columns.items()})
    options = {"directed": True, "transmission": "edge", "recovery_rate": 0}
    by_name, in_order = (
        outcome(weft.Simulation("epidemic", graph=graph, **options).run()) for graph in (frame, edges)
    )
    assert by_name == in_order
    assert by_name["results"]["final_size"] > 10


def test_times_of_infection_are_the_shortest_paths_of_networkx() -> None:
    graph = nx.karate_club_graph()
    graph.add_node(99)
    sim = weft.Simulation("epidemic", graph=graph, source=5, transmission="edge", recovery_rate=0, records=True)
    assert sim.run()["results"]["nodes"] == 35
    records = sim.records()
    assert dict(zip(records["node"], records["time"], strict=True)) == nx.shortest_path_length(
        graph, 5, weight="weight"
    )


def test_nodes_may_be_tuples_or_negative_and_phold_takes_a_graph_too() -> None:
    assert (
        weft.Simulation("epidemic", graph=nx.grid_2d_graph(3, 3), source="(1, 1)").config()["source"]
        == "(1, 1)"
    )
    assert weft.Simulation("phold", graph=np.array([[-1, 0], [0, 1]])).config()["lps"] == 3


def test_a_pickle_holds_the_graph_and_a_checkpoint_asks_for_it(tmp_path: Path) -> None:
    edges = np.array(random_edges(3))
    sim = weft.Simulation("epidemic", graph=edges, recovery_rate=0.001)
    sim.run_until(0.5)
    sim.save(tmp_path / "saved")
    with pytest.raises(weft.CheckpointError, match="`graph`: give that option again"):
        weft.Simulation.load(tmp_path / "saved")
    with pytest.raises(weft.CheckpointError, match="another input"):
        weft.Simulation.load(tmp_path / "saved", graph=edges[1:])
    loaded = weft.Simulation.load(tmp_path / "saved", graph=edges)
    edges[:] = 0
    copies = [loaded, pickle.loads(pickle.dumps(sim))]
    assert [outcome(copy.run()) for copy in copies] == [outcome(sim.run())] * 2


def test_an_experiment_compares_graphs(tmp_path: Path) -> None:
    graphs = [nx.path_graph(5), np.array(nx.complete_graph(6).edges)]
    runs = weft.experiment("epidemic", graph=graphs, recovery_rate=0, replications=2, out=tmp_path).runs
    assert list(runs["final_size"]) == [5, 5, 6, 6]
    with pytest.raises(weft.ConfigError):
        weft.experiment("epidemic", graph=[nx.path_graph(4), graphs[1]], recovery_rate=0, out=tmp_path)
    assert list(weft.experiment("epidemic", graph=[(0, 1), (1, 2)], replications=1).runs["nodes"]) == [3]


@pytest.mark.parametrize(
    ("graph", "message"),
    [
        ([], "no edges"),
        (nx.empty_graph(3), "no edges"),
        (5, "expected the name of a file"),
        (np.arange(6), r"shape \(6,\)"),
        (pd.Series([1, 2]), "not 1"),
        (pd.DataFrame({"a": [1], "weight": [2]}), "'source' and 'target'"),
        (np.zeros((2, 9)), r"shape \(2, 9\)"),
        ([(0, 1), (1, 2, 3.0)], "as many in each edge"),
        (["ab", "cd"], "not 'ab'"),
        ([(0, 1.5)], "not 1.5"),
        ([("a", None)], "not None"),
        (np.array([[0, np.nan]]), "not nan"),
        ([(0, 1, {"weight": 1})], "weights must be numbers"),
        ([(0, 1, 1), (1, 2, -2)], "edge 1 has -2"),
    ],
)
def test_bad_graphs_are_refused(graph: object, message: str) -> None:
    with pytest.raises(weft.ConfigError, match=message):
        weft.Simulation("epidemic", graph=graph, transmission="edge")
