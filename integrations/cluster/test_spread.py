"""The runner, with the real GNU parallel, SSH and Slurm. Needs cadsolve on the PATH."""

import shutil
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from conftest import kill_tree, wait_until

DISC = "(declare-const x Real)(declare-const |y 2| Real)(assert (< (+ (* x x) (* |y 2| |y 2|)) 1))"
SAT = DISC + "(assert (> (* x |y 2|) 0.4))(assert (< x 0))"
UNSAT = DISC + "(assert (> (* x |y 2|) 1))"


@pytest.fixture(params=["hosts", "slurm"])
def scheduler(request):
    found = request.getfixturevalue(request.param)
    return found[0] if request.param == "hosts" else found


def start(folder, flags, problem, before=":"):
    """Runs `before` in a shell at the start of each job."""
    wrapper = folder / "solver"
    wrapper.write_text(f'#!/bin/sh\nif [ "$1" != split ]; then {before}; fi\nexec {shutil.which("cadsolve")} "$@"\n')
    wrapper.chmod(0o755)
    if isinstance(problem, str):
        (folder / "problem.smt2").write_text(problem + "(check-sat)")
        problem = "problem.smt2"
    command = [sys.executable, Path(__file__).parent / "spread.py", problem, "--parts=4", "--cadsolve", wrapper, *flags]
    return subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def finish(process):
    output, errors = process.communicate(timeout=200)
    assert process.returncode == 0, errors
    return output, errors


def test_the_first_sat_wins_with_a_model_of_the_whole(tmp_path, scheduler):
    # One of the parts without a solution never ends, and has to be cancelled.
    is_unsat = f'{shutil.which("cadsolve")} "$3" | grep -q ^unsat'
    hang = f"if {is_unsat} && mkdir {tmp_path}/once; then echo $$ >{tmp_path}/pid; exec sleep 300; fi"
    output, _ = finish(start(tmp_path, scheduler, SAT, f"{hang}; until [ -s {tmp_path}/pid ]; do sleep 0.1; done"))
    wait_until(lambda: not psutil.pid_exists(int((tmp_path / "pid").read_text())))
    answer, model = output.split("\n", 1)
    assert answer == "sat"
    negation = SAT[SAT.index("(assert") :].replace("(assert", "(not")
    script = f"{model.strip()[1:-1]}(assert (or {negation}))(check-sat)"
    assert subprocess.run(["cadsolve"], input=script, text=True, capture_output=True).stdout == "unsat\n"


def test_a_part_that_is_always_lost_makes_the_answer_unknown(tmp_path, scheduler):
    die = f"case $3 in *2.smt2) echo unsat; echo >>{tmp_path}/tries; kill -9 $$;; esac"
    output, errors = finish(start(tmp_path, [*scheduler, "--tries=2"], UNSAT, die))
    assert (output, (tmp_path / "tries").read_text()) == ("unknown\n", "\n\n")
    assert errors.count(": lost") == errors.count("part-00002.smt2: lost") == 1


def time_out(names):
    return f"case $3 in {names}) echo unknown; echo '(:reason-unknown timeout)'; exit;; esac"


def test_slow_parts_are_cut_again_and_get_more_time(tmp_path, scheduler):
    slow = time_out("*part-0000[13].smt2|*part-00003-00002.smt2")
    process = start(tmp_path, [*scheduler, "--slice=20"], UNSAT, f"echo $2 $(basename $3) >>{tmp_path}/done; {slow}")
    assert finish(process)[0] == "unsat\n"
    rounds = {20: ["1", "2", "3", "4"], 40: ["1-1", "1-2", "3-1", "3-2"], 80: ["3-2-1", "3-2-2", "3-2-3", "3-2-4"]}
    expected = [f"--timeout={limit}.0 part-{name}.smt2" for limit, names in rounds.items() for name in names]
    assert sorted((tmp_path / "done").read_text().replace("-0000", "-").splitlines()) == expected


def test_a_part_that_is_lost_or_slow_to_the_end_makes_the_answer_unknown(tmp_path):
    slow = time_out("*part-00001.smt2|*part-00001-00004.smt2")
    before = f"{slow}; case $3 in *part-00002.smt2) kill -9 $$;; esac"
    output, errors = finish(start(tmp_path, ["--hosts=:", "--slice=20", "--timeout=30"], UNSAT, before))
    assert output == "unknown\n"
    assert errors.endswith("part-00002.smt2: lost\npart-00001-00004.smt2: timeout\n")


def test_real_timeouts_lead_to_more_rounds(tmp_path):
    count = f"echo $2 >>{tmp_path}/limits"
    output, _ = finish(start(tmp_path, ["--hosts=:", "--slice=0.001", "--timeout=0.004"], pigeons(), count))
    assert output == "unknown\n"
    assert set((tmp_path / "limits").read_text().split()) == {f"--timeout=0.00{ms}" for ms in (1, 2, 4)}


def pigeons():
    names = [f"p{number}" for number in range(14)]
    choices = (f"(assert (or {' '.join(f'(= {name} {hole})' for hole in range(13))}))" for name in names)
    declarations = (f"(declare-const {name} Real)" for name in names)
    return "".join([*declarations, *choices, f"(assert (distinct {' '.join(names)}))"])


def test_a_folder_gives_a_row_for_each_problem(tmp_path, scheduler):
    (tmp_path / "all" / "deeper").mkdir(parents=True)
    (tmp_path / "all" / "it's $here.smt2").write_text(SAT + "(check-sat)")
    (tmp_path / "all" / "deeper" / "b.smt2").write_text(UNSAT + "(check-sat)")
    (tmp_path / "all" / "c.smt2").write_text("(oops")
    rows = finish(start(tmp_path, scheduler, Path("all")))[0].splitlines()
    assert sorted(rows) == ["all/c.smt2,error", "all/deeper/b.smt2,unsat", "all/it's $here.smt2,sat"]


def test_the_parts_of_a_killed_host_run_on_the_other(tmp_path, hosts):
    flags, servers = hosts
    stall = f"if [ $WORKER = one ]; then touch {tmp_path}/busy; exec sleep 300; fi; echo $3 >>{tmp_path}/done"
    process = start(tmp_path, flags, UNSAT, stall)
    wait_until((tmp_path / "busy").exists)
    kill_tree(servers["one"].pid)
    assert finish(process)[0] == "unsat\n"
    assert len(set((tmp_path / "done").read_text().split())) == 4


def test_a_killed_slurm_task_is_submitted_again(tmp_path, slurm):
    stall = f"if mkdir {tmp_path}/once; then echo $$ >{tmp_path}/new; mv {tmp_path}/new {tmp_path}/pid; sleep 300; fi"
    process = start(tmp_path, slurm, UNSAT, f"{stall}; echo $3 >>{tmp_path}/done")
    wait_until((tmp_path / "pid").exists)
    kill_tree(int((tmp_path / "pid").read_text()))
    assert finish(process)[0] == "unsat\n"
    assert len(set((tmp_path / "done").read_text().split())) == 4
