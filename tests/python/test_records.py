"""Records as columns, and as files."""

import pickle
import shutil
from pathlib import Path
from typing import Any

import pandas as pd
import pytest
from support import NETWORK, ROOT, command

import weft
from probes import ticker

RUNS: list[tuple[str, dict[str, Any]]] = [
    ("phold", {"lps": 10, "end": 20}),
    ("queueing", {"file": NETWORK, "end": 5000}),
    ("epidemic", {"graph": ROOT / "tests" / "release" / "data" / "contacts.txt", "recovery_rate": 0.001}),
]


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize(("model", "options"), RUNS)
def test_records_equal_those_of_the_command(
    model: str, options: dict[str, Any], threads: int, tmp_path: Path
) -> None:
    command("run", model, records=tmp_path / "records.csv", **options)
    sim = weft.Simulation(model, records=True, threads=threads, **options)
    sim.run()
    records = sim.records()
    assert len(records) > 5
    assert all(dtype.kind in "if" or dtype == "category" for dtype in records.dtypes)
    assert records.to_numpy().tolist() == (
        pd.read_csv(tmp_path / "records.csv", float_precision="round_trip").to_numpy().tolist()
    )


def test_each_kind_of_cell_has_its_type_and_agrees_with_the_file(tmp_path: Path) -> None:
    sim = ticker.Simulation(ticks=2, records=True)
    sim.run()
    records = sim.records()
    assert list(map(str, records.dtypes)) == ["float64", "int64", "uint64", "float64", "category", "bool"]
    assert list(records.itertuples(index=False))[-1] == (2.0, -2, 2**64 - 3, 1.0, "even", True)
    ticker.Simulation(ticks=2, records=tmp_path / "file").run()
    assert (tmp_path / "file").read_text().splitlines()[-1] == f"2,-2,{2**64 - 3},1,even,true"


def test_frames_are_independent_and_clear_hands_each_record_over_once() -> None:
    sim = weft.Simulation("queueing", file=NETWORK, records=True)
    assert sim.records().shape == (0, 4)
    sim.run_until(500)
    changed = sim.records()
    changed.loc[0, "time"] = -1.0
    first = sim.records(clear=True)
    assert list(map(str, sim.records().dtypes)) == list(map(str, first.dtypes))
    copies = [sim.clone(), pickle.loads(pickle.dumps(sim))]
    for each in [sim, *copies]:
        each.run_until(1000)
    second = sim.records(clear=True)
    del sim
    whole = weft.Simulation("queueing", file=NETWORK, records=True)
    whole.run_until(1000)
    assert pd.concat([first, second]).to_numpy().tolist() == whole.records().to_numpy().tolist()
    for copy in copies:
        pd.testing.assert_frame_equal(copy.records(), second)


def test_a_cell_that_throws_leaves_no_part_of_its_row() -> None:
    sim = ticker.Simulation(ticks=999, records=True)
    sim.inject(0, 999.5, 1)
    with pytest.raises(RuntimeError, match="no label"):
        sim.run()
    assert len(sim.records()) == 2 * 999


def test_files_are_complete_after_each_run(tmp_path: Path) -> None:
    command("run", "queueing", NETWORK, end=900, records=tmp_path / "records", trace=tmp_path / "trace")
    (tmp_path / "own records").write_text("older and longer text\n" * 1000)
    sim = weft.Simulation(
        "queueing", file=NETWORK, records=tmp_path / "own records", trace=tmp_path / "own trace"
    )
    sim.run_until(300)
    sim.run_until(900)
    for copy in (sim.clone(), pickle.loads(pickle.dumps(sim))):
        copy.run_until(2000)
    for name in ("records", "trace"):
        assert (tmp_path / f"own {name}").read_text() == (tmp_path / name).read_text()


def test_bad_outputs_destroy_no_file(tmp_path: Path) -> None:
    file = Path(shutil.copy(NETWORK, tmp_path))
    with pytest.raises(weft.ConfigError, match="would replace the input"):
        weft.Simulation("queueing", file=file, records=file)
    with pytest.raises(weft.ConfigError, match="cannot write"):
        weft.Simulation("phold", records=file, trace=tmp_path / "no folder" / "trace")
    assert file.read_text() == NETWORK.read_text()


def test_phold_with_records_can_be_continued_without_them(tmp_path: Path) -> None:
    sim = weft.Simulation("phold", lps=4, records=tmp_path / "records")
    sim.run_until(2)
    sim.save(tmp_path / "saved")
    command("run", "phold", lps=4, end=2, records=tmp_path / "other", checkpoint=tmp_path / "of command")
    copies = [weft.Simulation.load(tmp_path / name) for name in ("saved", "of command")]
    copies.append(pickle.loads(pickle.dumps(copies[0])))
    assert {copy.run_until(4).checksum for copy in copies} == {sim.run_until(4).checksum}
