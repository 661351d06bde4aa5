"""How the runner treats Slurm's controller, with scripts for Slurm's commands and a clock that only sleeping moves."""

import os

import pytest

import schedulers

HOUR = 3600


class Cluster:
    """Has one job, which writes its result at the time `ending`."""

    def __init__(self, folder, monkeypatch):
        self.folder, self.now, self.ending = folder, 0.0, HOUR
        monkeypatch.setattr(schedulers, "time", self)
        monkeypatch.setenv("PATH", f"{folder}{os.pathsep}{os.environ['PATH']}")
        for name, body in {"sbatch": ":", "squeue": "echo 1_1", "scancel": ":"}.items():
            self.command(name, body)

    def command(self, name, body):
        (self.folder / name).write_text(f"#!/bin/sh\ncd '{self.folder}'\necho {name} >>calls\n{body}\n")
        (self.folder / name).chmod(0o755)

    def monotonic(self):
        return self.now

    def sleep(self, seconds):
        self.now += seconds
        assert self.now <= 2 * HOUR, "the runner waits for ever"
        if self.now >= self.ending:
            (self.folder / "job.smt2.out").write_text(f"unsat\n{schedulers.END}\n")

    def run(self):
        """The outputs, and the commands that were called."""
        outputs = [output for _, output in schedulers.by_slurm([self.folder / "job.smt2"], ["cadsolve"], 2, [])]
        return outputs, (self.folder / "calls").read_text().split()


@pytest.fixture
def cluster(tmp_path, monkeypatch):
    return Cluster(tmp_path, monkeypatch)


def test_a_short_job_is_collected_without_asking_the_queue(cluster):
    cluster.ending = 5
    assert cluster.run() == (["unsat\n"], ["sbatch", "scancel"])
    assert cluster.now == 5


def test_a_long_job_costs_one_question_a_minute(cluster):
    outputs, calls = cluster.run()
    assert (outputs, cluster.now) == (["unsat\n"], HOUR)
    assert 55 <= calls.count("squeue") <= 65


def test_failed_questions_neither_cancel_a_job_nor_submit_it_again(cluster, capsys):
    cluster.command("squeue", "exit 1")
    cluster.ending = 100
    assert cluster.run() == (["unsat\n"], ["sbatch", "squeue", "squeue", "squeue", "scancel"])
    assert capsys.readouterr().err.count("still waiting") == 3


def test_a_job_that_died_is_noticed_when_the_controller_is_back(cluster):
    cluster.command("squeue", "test -e back || { touch back; exit 1; }")
    assert cluster.run() == ([], ["sbatch", "squeue", "squeue", "sbatch", "squeue", "scancel"])


def test_a_job_that_ends_during_a_question_is_not_lost(cluster):
    cluster.command("squeue", f"printf 'sat\\n{schedulers.END}\\n' >job.smt2.out")
    assert cluster.run() == (["sat\n"], ["sbatch", "squeue", "scancel"])


def test_the_users_filters_do_not_reach_the_commands(cluster, monkeypatch):
    monkeypatch.setenv("SQUEUE_PARTITION", "other")
    monkeypatch.setenv("SCANCEL_PARTITION", "other")
    cluster.command("squeue", 'test -n "$SQUEUE_PARTITION" || echo 1_1')
    cluster.command("scancel", 'test -n "$SCANCEL_PARTITION" || echo cancelled >>calls')
    cluster.ending = 20
    assert cluster.run() == (["unsat\n"], ["sbatch", "squeue", "scancel", "cancelled"])
