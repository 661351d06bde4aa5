"""`cadsolve.sympy` against SymPy's own functions, on inputs that they can do."""

import random

import pytest
import sympy
from sympy import Abs, CRootOf, Eq, Max, Ne, Piecewise, Rational, S, oo, sqrt, symbols

import cadsolve
import cadsolve.sympy as cs

x, y, a, b = symbols("x y a b")


def polynomial(choose, degree):
    return choose.randint(1, 3) * x**degree + sum(choose.randint(-5, 5) * x**power for power in range(degree))


def are_close(left, right):
    return abs(sympy.N(left, 40) - sympy.N(right, 40)) < 1e-30


def test_roots_are_those_of_real_roots():
    degrees = set()
    for seed in range(40):
        given = polynomial(random.Random(seed), 2 + seed % 5)
        ours, theirs = [point[x] for point in cs.solutions(given)], list(dict.fromkeys(sympy.real_roots(given)))
        assert len(ours) == len(theirs) and all(map(are_close, ours, theirs)), given
        for root in ours:
            degree = sympy.minimal_polynomial(root, x, polys=True).degree()
            assert root.has(CRootOf) == (degree > 2)
            degrees.add(degree)
    assert degrees >= {1, 2, 3, 4}


def test_systems_have_the_real_solutions_of_solve():
    found = 0
    for seed in range(12):
        choose = random.Random(seed)
        system = [x**2 + choose.randint(1, 3) * y**2 - choose.randint(1, 9), y - polynomial(choose, 1)]
        ours = cs.solutions(system)
        theirs = [point for point in sympy.solve(system, [x, y], dict=True) if point[x].is_real]
        assert len(ours) == len(theirs)
        for own, other in zip(ours, sorted(theirs, key=lambda point: point[x]), strict=True):
            assert sympy.expand(own[x] - other[x]) == 0 == sympy.expand(own[y] - other[y])
        found += len(ours)
    assert found >= 8


@pytest.mark.parametrize(
    "relation",
    [1 / x > 0, sqrt(x + 1) < 2, Abs(x - 1) >= 2, (x - 1) / (x + 2) <= 0, x**3 > x, Eq(sqrt(x), x - 2), x**2 < 0],
)
def test_one_variable_has_the_set_of_solveset(relation):
    assert cs.eliminate(relation).as_set() == sympy.solveset(relation, x, S.Reals)


def test_optima_on_intervals_are_sympys():
    for seed in range(10):
        given, interval = polynomial(random.Random(seed), 3), sympy.Interval(-2, 1)
        for ours, theirs in [(cs.maximize, sympy.maximum), (cs.minimize, sympy.minimum)]:
            value, point = ours(given, interval.as_relational(x))
            assert are_close(value, theirs(given, x, interval)) and are_close(given.subs(point), value)


def test_propositions_are_satisfiable_as_for_sympy():
    answers = set()
    connectives = [sympy.And, sympy.Or, sympy.Xor, sympy.Implies, sympy.Equivalent, sympy.Nand]
    for seed in range(40):
        choose = random.Random(seed)
        given = sympy.And(*(choose.choice(connectives)(*choose.sample([x, ~x, y, a, ~b], 2)) for _ in range(4)))
        model = cs.satisfiable(given)
        assert (model is False) == (sympy.satisfiable(given) is False)
        assert model is False or given.subs(model) == sympy.true
        answers.add(model is False)
    assert answers == {True, False}


def test_elimination_agrees_with_counting_roots():
    cubic = x**3 + a * x + b
    condition = cs.eliminate([Eq(cubic, 0), x > 1], exists=x)
    for point in ({a: u, b: v} for u in range(-5, 3) for v in range(-3, 5)):
        assert bool(condition.subs(point)) == any(root > 1 for root in sympy.real_roots(cubic.subs(point)))
    assert cs.eliminate(Eq(x * y, a), forall=[x], exists=[y]) == Eq(a, 0)


def test_optima_that_no_point_has():
    assert cs.maximize(x, x**2 < 2) == (sqrt(2), None)
    assert cs.minimize(1 / x, x > 0) == (0, None)
    assert cs.maximize(x * y) == cs.minimize(x, x**2 < 0) == (oo, None)
    assert cs.minimize(x * y) == cs.maximize(x, False) == (-oo, None)
    assert cs.minimize(sqrt(x - 1) + x) == (1, {x: 1})


def test_assumptions_are_respected():
    positive, negative, nonzero = symbols("x", positive=True), symbols("x", negative=True), symbols("t", nonzero=True)
    assert cs.solutions(positive**2 - 2) == [{positive: sqrt(2)}]
    assert cs.solutions([positive**2 - 1, negative**2 - 4]) == [{positive: 1, negative: -2}]
    assert cs.solutions(nonzero**2 - nonzero) == [{nonzero: 1}]
    assert cs.eliminate(positive + a > 0, forall=positive) == (a >= 0)
    assert cs.eliminate(Eq(positive * a, 1), exists=positive) == (a > 0)
    assert cs.eliminate(Eq(positive * a**2, y), exists=a) == (y >= 0)
    assert cs.minimize(positive) == (0, None)


def test_integer_symbols_have_the_solutions_of_diophantine():
    m, n = symbols("m n", integer=True)
    ellipse = m**2 + m * n + n**2 - 7
    assert [(point[m], point[n]) for point in cs.solutions(ellipse)] == sorted(sympy.diophantine(ellipse))
    assert cs.solutions((n**2 - 2) * (2 * n - 1) * (n - 3)) == [{n: 3}]
    even = symbols("k", even=True, positive=True)
    assert cs.solutions([even < 5, Eq(x**2, even), x > 0]) == [{even: 2, x: sqrt(2)}, {even: 4, x: 2}]
    assert cs.maximize(n, n**2 < 10) == (3, {n: 3}) and cs.satisfiable(Eq(2 * n, 1)) is False
    with pytest.raises(cadsolve.Undecided, match="n has no bound"):
        cs.solutions(n > 0)


def test_partial_expressions_are_false_where_they_have_no_real_value():
    assert cs.satisfiable([Ne(1 / x, 5), Eq(x, 0)]) is False
    assert cs.satisfiable(Eq(x ** Rational(1, 3), y) & (x < 0)) is False
    assert cs.solutions(Eq(Piecewise((1 / x, x > 0), (sqrt(-x), x > -9)), 4)) == [{x: Rational(1, 4)}]
    assert cs.solutions(Eq(Max(x, -2 * x) + sympy.sign(x), 3)) == [{x: -2}, {x: 2}]


def test_matrices_and_sets_are_formulas():
    assert cs.solutions(sympy.Matrix([x - 1, y - 2])) == [{x: 1, y: 2}]
    assert cs.maximize(x, sympy.Contains(x, sympy.Interval.Ropen(0, 1))) == (1, None)


def test_constants_are_exact():
    root = CRootOf(x**3 - 3 * x + 1, 1)
    assert cs.solutions(y - root) == [{y: root}]
    assert cs.solutions([Eq(x, 0.1), Eq(y, sympy.GoldenRatio)]) == [{x: Rational(1, 10), y: (1 + sqrt(5)) / 2}]
    assert cs.solutions([x - 10**5000, x < oo]) == [{x: 10**5000}]


@pytest.mark.parametrize(
    "term",
    [sympy.gamma(x), sympy.sin(x), 2**x, sympy.I, sympy.pi, sympy.Function("Abs")(x), symbols("r", rational=True)],
)
def test_an_error_names_what_cannot_be_translated(term):
    with pytest.raises(cs.Untranslatable) as error:
        cs.satisfiable(Eq(y**2 + term, 1))
    assert error.value.term == term and str(term) in str(error.value)


def test_infinitely_many_solutions_are_described():
    with pytest.raises(cadsolve.Error, match="infinitely many solutions: -1 < x < 1"):
        cs.solutions(x**2 < 1)
