"""Experiments, studies and explanations, new and stored."""

import json
import logging
import os
import pickle
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import FAST_NETWORK, NETWORK, ROOT, command, command_json

import probes
import weft
from probes import ticker


def test_an_experiment_equals_the_stored_one_of_the_command(tmp_path: Path) -> None:
    options = {"replications": 4, "end": 2000, "sample_every": 500}
    command("experiment", "queueing", file=f"{NETWORK},{FAST_NETWORK}", out=tmp_path, **options)
    stored = weft.read(tmp_path)
    new = weft.experiment("queueing", file=[NETWORK, FAST_NETWORK], out=None, progress=None, **options)
    assert isinstance(stored, weft.Experiment)
    assert new["settings"] == stored["settings"]
    for table in ("runs", "series", "estimates", "differences", "failures"):
        pd.testing.assert_frame_equal(getattr(new, table), getattr(pickle.loads(pickle.dumps(stored)), table))
    assert (len(new.runs), len(new.series), len(new.failures)) == (8, 32, 0)
    means = new.estimates.query("result == 'mean_response_time'").set_index("file")["mean"]
    assert dict(means) == pytest.approx(dict(new.runs.groupby("file")["mean_response_time"].mean()))
    assert set(new.differences["file"]) == {str(FAST_NETWORK)}


def test_the_seed_of_a_run_repeats_it() -> None:
    runs = weft.experiment("phold", lps=range(2, 4), remote=np.array([0.1, 0.9]), end=5, replications=3).runs
    assert len(runs) == 12
    for run in runs.itertuples():
        sim = weft.Simulation("phold", lps=run.lps, remote=run.remote, seed=run.seed)
        assert sim.run_until(5).committed_events == run.committed_events


def test_a_comma_in_a_value_does_not_split_it(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    names = ["a,b.toml", "=c.toml"]
    for name in names:
        shutil.copy(NETWORK, name)
    experiment = weft.experiment("queueing", file=names, end=100, replications=1)
    assert list(experiment.runs["file"]) == list(experiment.estimates["file"].unique()) == names
    assert sorted(os.listdir()) == sorted(names)


def test_an_experiment_starts_from_a_checkpoint_of_python(tmp_path: Path) -> None:
    sim = weft.Simulation("phold", lps=5)
    sim.run_until(4)
    sim.save(tmp_path / "warm")
    runs = weft.experiment("phold", from_=tmp_path / "warm", end=6, replications=1).runs
    sim.reseed(runs["seed"][0])
    assert sim.run_until(6).committed_events == runs["committed_events"][0]


def test_failed_runs_are_listed_and_warned_of() -> None:
    with pytest.warns(weft.WeftWarning, match="2 of the runs failed.*boom"):
        experiment = ticker.experiment(fail_at=[0, 2], replications=2)
    assert list(experiment.runs["fail_at"]) == [0, 0]
    assert list(experiment.failures["fail_at"]) == [2, 2]
    with pytest.raises(weft.ConfigError, match="sample_every"):
        _ = experiment.series


def test_stored_runs_are_checked_when_the_module_has_been_rebuilt(
    tmp_path: Path, caplog: pytest.LogCaptureFixture
) -> None:
    caplog.set_level(logging.INFO, "weft")
    for _ in range(2):
        ticker.experiment(replications=2, out=tmp_path)
    assert "already has 2 of these 2 runs" in caplog.text
    assert "rebuilt" not in caplog.text
    os.utime(probes.__file__)
    ticker.experiment(replications=2, out=tmp_path)
    assert "rebuilt" in caplog.text


@pytest.mark.filterwarnings("ignore::weft.WeftWarning")
def test_a_study_has_the_checksum_of_the_command_and_opens_again(tmp_path: Path) -> None:
    study = weft.study("phold", lps=32, end=5, threads=[1, 2], repeat=2, out=tmp_path)
    assert set(study.runs["checksum"]) == {command_json("run", "phold", lps=32, end=5)["checksum"]}
    assert list(study.points["threads"]) == [1, 1, 2]
    assert (len(study.runs), len(study.workers)) == (6, 4)
    stored = weft.read(tmp_path / "results.json")
    assert isinstance(stored, weft.Study)
    assert stored == study
    for table in ("runs", "points", "workers"):
        pd.testing.assert_frame_equal(getattr(study, table), getattr(stored, table))


@pytest.mark.parametrize("folder", ["study", "prediction"])
def test_the_results_of_a_release_open(folder: str) -> None:
    study = weft.read(ROOT / "tests" / "release" / "data" / folder)
    assert list(study.points["speedup"]) == [point["speedup"] for point in study["points"]]


def test_an_explanation_has_the_counts_of_the_command_and_opens_again(tmp_path: Path) -> None:
    expected = command_json("explain", "phold", lps=16, end=20)
    explanation = weft.explain("phold", lps=16, end=20, out=tmp_path)
    assert list(explanation) == list(expected)
    assert (explanation.events, explanation.critical_path_events) == (
        expected["events"],
        expected["critical_path_events"],
    )
    assert list(explanation.hottest["lp"]) == [row["lp"] for row in expected["hottest"]]
    stored = weft.read(tmp_path)
    assert isinstance(stored, weft.Explanation)
    for table in ("scaling", "hottest", "costliest", "critical", "over_time", "groups"):
        assert getattr(stored, table).to_dict("records") == explanation[table]


def test_a_table_that_a_spreadsheet_has_changed_is_refused_and_can_be_written_again(tmp_path: Path) -> None:
    runs = weft.experiment("phold", lps=2, end=2, replications=2, out=tmp_path).runs
    for changed in (runs.to_csv(index=False, sep=";"), runs.astype({"seed": float}).to_csv(index=False)):
        (tmp_path / "runs.csv").write_text(changed)
        with pytest.raises(weft.ConfigError, match=r"runs\.csv is not as Weft wrote it"):
            _ = weft.read(tmp_path).runs
    weft.experiment("phold", lps=2, end=2, replications=2, out=tmp_path)
    pd.testing.assert_frame_equal(weft.read(tmp_path).runs, runs)


def test_missing_damaged_and_newer_results_are_refused(tmp_path: Path) -> None:
    for path, message in [(tmp_path, "neither"), (tmp_path / "nothing", "no folder")]:
        with pytest.raises(weft.ConfigError, match=message):
            weft.read(path)
    newer = json.dumps({"format_version": 99, "kind": "experiment"})
    for name in ("results.json", "explanation.json"):
        for text, message in [('{"a": ', name), ("[]", name), (newer, "99")]:
            (tmp_path / name).write_text(text)
            with pytest.raises(weft.ConfigError, match=message):
                weft.read(tmp_path / name)
