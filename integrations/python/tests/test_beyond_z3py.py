"""Elimination, solutions, decompositions, certificates and notebooks."""

from xml.etree import ElementTree

import pytest

from cadsolve import (
    And,
    Bool,
    Error,
    Exists,
    ForAll,
    Function,
    If,
    Implies,
    Not,
    Optimize,
    Or,
    Q,
    Real,
    Reals,
    RealSort,
    Solver,
    Sqrt,
    Sum,
    decompose,
    eliminate,
    is_true,
    parse_smt2_string,
    sat,
    simplify,
    solutions,
    unsat,
)

x, y, a = Reals("x y a")
p = Bool("p")


def answer(*formulas):
    solver = Solver()
    solver.add(formulas)
    return solver.check()


def test_elimination_keeps_booleans_and_uses_the_assumption():
    assert answer(eliminate(Exists(x, If(p, x * x, -x * x) == a)) != If(p, a >= 0, a <= 0)) == unsat
    assert is_true(eliminate(Exists(x, x * x == a), assuming=[a > 1]))
    assert str(eliminate(ForAll(p, Or(p, x > 0)))) == "x > 0"


def test_solutions_are_models_or_a_description():
    points = solutions(x * x == 2, y == x + 1, p == (x > 0))
    assert points.is_finite()
    assert sorted((float(point[y]), is_true(point[p])) for point in points) == [
        (pytest.approx(1 - 2**0.5), False),
        (pytest.approx(1 + 2**0.5), True),
    ]
    assert not solutions(x * x < 0) and list(solutions(x * x < 0)) == []
    parabola = solutions(x == y * y, order=[y])
    assert parabola and not parabola.is_finite() and str(parabola) == "x = y^2"
    with pytest.raises(Error, match="infinitely many"):
        len(parabola)
    with pytest.raises(Error, match="not for f"):
        solutions(Function("f", RealSort(), RealSort())(x) == 1)


def test_cells_have_the_signs_of_their_samples():
    polynomials = [x**2 + y**2 - 1, x / 2 - y**2 / 2]
    cells = decompose(polynomials, order=[y, x])
    assert [sum(cell.dimension == dimension for cell in cells) for dimension in range(3)] == [9, 26, 18]
    for cell in cells:
        values = [float(cell.sample.eval(own)) for own in polynomials]
        assert cell.signs == tuple((value > 0) - (value < 0) for value in values)
    assert len(decompose(x**40 < 2)) == 5
    for wrong in [1 / x, Sqrt(x), p, If(p, x, y)]:
        with pytest.raises(Error, match="not a polynomial"):
            decompose(wrong)


def test_a_plane_decomposition_shows_as_its_picture():
    cells = decompose(x**2 + y**2 - 1)
    picture = ElementTree.fromstring(cells._repr_svg_())
    assert len(picture.findall(".//{*}circle")) == len(cells) == 13
    assert decompose(x)._repr_svg_() is None


def test_the_checker_accepts_a_certificate_only_for_its_problem():
    solver = Solver()
    solver.add(x**2 + y**2 <= 1)
    solver.push()
    solver.add(a > x)
    assert solver.check() == solver.certificate().check() == sat
    solver.pop()
    with pytest.raises(Error, match="changed"):
        solver.certificate()
    solver.assert_and_track(x > 0, "right")
    assert solver.check(x * y >= 1) == unsat
    certificate = solver.certificate()
    assert certificate.check() == unsat
    with pytest.raises(Error, match="refused"):
        certificate._replace(problem=certificate.problem.replace("(<= ", "(>= ")).check()


@pytest.mark.parametrize(
    ("term", "latex"),
    [
        ((x + 1) ** 2 - (y - a) <= Q(1, 2) * x, r"\left(x + 1\right)^{2} - \left(y - a\right) \le \frac{1}{2} x"),
        (simplify(x - 2 * y - a), r"x - 2 y - a"),
        (x * 2 * -y / Sqrt(Real("alpha1")), r"\frac{x \cdot 2 \left(-y\right)}{\sqrt{\alpha_{1}}}"),
        (ForAll(x, Implies(And(p, x != 0), Not(p))), r"\forall x.\ \left(p \land x \ne 0\right) \implies \lnot p"),
        (Real("top_speed") > 0, r"\mathit{top\_speed} > 0"),
        (solutions(x * x < 2), r"-\sqrt{2} < x < \sqrt{2}"),
    ],
)
def test_formulas_show_as_latex(term, latex):
    assert term._repr_latex_() == f"${latex}$"


def test_a_huge_formula_shows_as_text():
    assert Sum([x] * 1999)._repr_latex_() and Sum([x] * 2000)._repr_latex_() is None


def test_any_name_is_a_variable_of_its_own():
    names = ["and", "_and", "+", "a|b", "a_b", "", "1", "-1", "x y", "é", "sqrt", "/0", "shared!0", "\\", "oo", "a;("]
    solver = Solver()
    solver.add([Real(name) == number for number, name in enumerate(names)], Bool("and"), Sqrt(x) == 2, x > 0)
    assert solver.check() == sat
    assert [solver.model()[Real(name)].as_long() for name in names] == list(range(len(names)))
    assert solver.check(Real("x y") < 0) == unsat and str(solver.unsat_core()) == "[x y < 0]"


def test_a_model_knows_the_roots_of_negative_numbers_that_it_chose():
    solver = Solver()
    solver.add(x == -1, Sqrt(x) == 5)
    assert solver.check() == sat and solver.model().eval(Sqrt(x) + x ** Q(3, 2)).as_long() == 130


def test_a_rejected_assertion_can_be_popped():
    solver = Solver()
    solver.add(x > 1)
    with solver:
        solver.add(x**y == 2)
        for _ in range(2):
            with pytest.raises(Error, match="exponent"):
                solver.check()
    assert solver.check() == sat and solver.check(x < 0) == unsat


def test_scripts_bring_their_objectives():
    optimizer = Optimize()
    optimizer.from_string("(declare-const x Real)(assert (<= (* x x) 4))(assert-soft (< x 1) :weight 2)(minimize x)")
    assert optimizer.check() == sat and optimizer.model()[x].as_long() == -2


@pytest.mark.parametrize(
    "text",
    ["(assert", ")", "(assert |x)", "(assert 1)", "(assert (+ true 1))", "(assert (let ((x)) x))", "(pop 1)", "(fly)"]
    + ["(declare-const x Real)(declare-const x Real)", "(declare-const x String)", "(assert ())", "(assert (not))"],
)
def test_a_bad_script_is_an_error(text):
    with pytest.raises(Error):
        parse_smt2_string(text)
