"""The estimate's clock, on given times."""

from pathlib import Path

import pytest

import estimate


def run_round(monkeypatch, results, deadline=100, expects_sat=True):
    def timed(_, job, limit):
        seconds, answer = results[job.name]
        return (seconds, answer) if seconds <= limit else (limit + 0.01, "unknown")

    monkeypatch.setattr(estimate, "timed", timed)
    cluster = estimate.Cluster([], deadline, expects_sat)
    for _, output in cluster.schedule([Path(name) for name in results], 50):
        if output == "sat":
            break
    return round(cluster.seconds)


def test_a_round_lasts_as_long_as_its_slowest_part(monkeypatch):
    assert run_round(monkeypatch, {"a": (10, "unsat"), "b": (30, "unsat"), "c": (20, "unsat")}) == 30
    assert run_round(monkeypatch, {"a": (10, "unsat"), "b": (70, "unsat")}) == 50


def test_the_fastest_sat_part_ends_a_round(monkeypatch):
    assert run_round(monkeypatch, {"a": (40, "unsat"), "b": (30, "sat"), "c": (20, "sat"), "d": (25, "sat")}) == 20


def test_it_stops_when_a_part_outlasts_an_unsatisfiable_whole(monkeypatch):
    with pytest.raises(estimate.OutOfTime):
        run_round(monkeypatch, {"a": (30, "unsat")}, deadline=20, expects_sat=False)
