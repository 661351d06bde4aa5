"""What the runner concludes from its workers' replies. Needs cadsolve on the PATH."""

import pytest

import rounds

REFUTED = 'unsat\n(error "part.smt2:9:2: there is no model")\n(:reason-unknown "")\n'
MODEL = "sat\n(\n  (define-fun x () Real 1.0)\n)"


def outcome_with(reply, folder, cadsolve=("cadsolve",)):
    """The second of three parts gives `reply`, and the others are refuted."""
    (problem := folder / "problem.smt2").write_text("(declare-const x Real)(assert (> (* x x) 2))(check-sat)")

    def schedule(jobs, limit):
        yield from zip(jobs, [REFUTED, reply, REFUTED], strict=True)

    return rounds.solve(list(cadsolve), problem, 3, folder, rounds.slices(0, 0), schedule)


@pytest.mark.parametrize("reply", [REFUTED, REFUTED.replace("\n", "\r\n"), f"Welcome to node 7\n{REFUTED}"])
def test_all_parts_refuted_is_unsat(tmp_path, reply):
    assert outcome_with(reply, tmp_path) == rounds.Outcome("unsat")


@pytest.mark.parametrize(
    ("reply", "solution"),
    [
        (f'{MODEL}\n(:reason-unknown "")\n', MODEL),
        (f'Welcome to node 7\n{MODEL}\n(:reason-unknown "")\n', MODEL),
        (f"{MODEL}\n", MODEL),
        ("sat\n", "sat"),
        ("sat\n((define-fun |\nunsat\n| () Real 1.0))\n", "sat\n((define-fun |\nunsat\n| () Real 1.0))"),
    ],
)
def test_sat_stays_sat_whatever_follows_it(tmp_path, reply, solution):
    assert outcome_with(reply, tmp_path) == rounds.Outcome("sat", solution)


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        ("", "error"),
        ("unsatisfiable\n", "error"),
        ("Segmentation fault\n", "error"),
        ("(:reason-unknown timeout)\n", "error"),
        (f'(error "part.smt2:4:1: cannot pop")\n{REFUTED}', "error"),
        (f"unsat\n{MODEL}\n", "error"),
        ("unsat\nunknown\n", "error"),
        ("unknown\n(:reason-unknown memout)\n", "unknown"),
        ("unknown\n(:reason-unknown timeout)\n", "timeout"),
    ],
)
def test_any_other_reply_leaves_the_answer_unknown(tmp_path, reply, cause):
    assert outcome_with(reply, tmp_path) == rounds.Outcome("unknown", undecided={"part-00002.smt2": cause})


def test_a_split_without_parts_refutes_nothing(tmp_path):
    makes_only_the_folder = ["sh", "-c", 'mkdir -p "${3#--out=}"', "sh"]
    with pytest.raises(OSError, match="wrote no parts"):
        outcome_with(REFUTED, tmp_path, makes_only_the_folder)
