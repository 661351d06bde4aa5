"""The same programs under z3py and cadsolve."""

import contextlib
import io
import random
from fractions import Fraction

import pytest
import z3

import cadsolve

PRELUDE = """
x, y, z = Reals("x y z")
p, q = Bools("p q")
f = Function("f", RealSort(), RealSort())
s, o = Solver(), Optimize()
def fails(call):
    try:
        call()
    except Z3Exception:
        return True
    return False
"""

# Each prints only what the problem determines, so not the order of a model or a choice among solutions.
PROGRAMS = {
    "algebraic values": """
s.add(x**2 == 2, x < 0, y**3 == x + 3)
print(s.check(), s.check() == sat, s.check() != unsat)
m = s.model()
print(m[x], m[y], m[x].as_decimal(30), m[x].sexpr(), m[y].poly(), m[y].index(), m.eval(x * x), m.eval(x < y))
print(is_algebraic_value(m[x]), is_rational_value(m[x]), 0 < m[x].approx(9).as_fraction() + 2**0.5 < 1e-9)
print(sorted((d.name(), str(m[d])) for d in m), len(m), m[z])
set_option(precision=25)
print(m[x])
set_option(precision=10)
""",
    "rational values": """
s.add(3 * x == -1, y == 0.1 + Q(1, 2), z == Fraction(9, 3), p, Not(q))
s.check()
m = s.model()
print(m[x], m[y], m[z], m[p], m[q], is_true(m[p]), is_false(m[q]), bool(m[p]), m[x].sexpr())
print(repr(m[x].as_fraction()), m[x].as_decimal(4), m[y].as_decimal(4), m[z].as_decimal(4), m[z].as_long())
print(m[x].numerator(), m[x].denominator_as_long(), m[x].as_string(), m.evaluate(Sum(If(p, 1, 0), If(q, 1, 0))))
set_option(rational_to_decimal=True)
print(m[x], m[y])
set_option(rational_to_decimal=False)
""",
    "completion": """
s.add(x == 1)
s.check()
m = s.model()
print(m, m.eval(y), m.eval(x * y), m.eval(Or(p, x > 0)), m.eval(x + y, model_completion=True), m[y])
""",
    "levels": """
s.add(x * x > 4)
s.push()
s.add(x < 2, x > -2)
print(s.check(), s.num_scopes(), s)
s.pop()
s += x * x == 9, x > 0
print(s.check(), s.num_scopes(), s.assertions(), fails(s.pop))
old = s.model()
with s:
    s.add(y == x / 2)
    print(s.check(), s.model()[y])
s.add(x != old[x])
print(s.check(), old, old.eval(x + 1), fails(Solver().model))
s.reset()
print(s.check(), s.model(), s)
""",
    "cores": """
s.add(Implies(p, x * x < 1), Implies(q, x > 2))
print(s.check(p), s.check([p, q, y > 0]), sorted(map(str, s.unsat_core())))
s.assert_and_track(x * y > 1, "product")
s.assert_and_track(z > 0, Bool("spare"))
s.push()
s.assert_and_track(y == 0, "zero one")
print(s.check(), sorted(map(str, s.unsat_core())), Bool("product") in s.unsat_core())
s.pop()
print(s.check())
""",
    "enumeration": """
s.add((x * x - 2) * (x - 1) == 0)
found = []
while s.check() == sat:
    found.append(str(s.model()[x]))
    s.add(x != s.model()[x])
print(sorted(found))
""",
    "solve and prove": """
solve(x**2 == 3, x > 0)
solve(x**2 < 0)
solve(Sqrt(x) == 3, x >= 0)
prove(x**2 + y**2 >= 2 * x * y)
prove(x * x > 0)
prove(ForAll(x, Exists(y, y * y * y == x)))
solve(ForAll([y], x * y * y == 0), show=True)
""",
    "functions and division by zero": """
s.add(f(1) == 5, f(x) == 7, x / y == 3, y == 0, x == 2)
print(s.check())
m = s.model()
print(m.eval(f(x) + f(x - 1)), m.eval(x / y), m[f].arity(), f.arity(), f.domain(0), f(x).decl().name())
print(s.check(x == 1))
""",
    "optima": """
o.add(x < 2, y >= 1, x + y <= 10)
o.set(priority="box")
print(o.check())
o.push()
handles = [o.maximize(x), o.minimize(y), o.minimize(x), o.maximize(z)]
print(o.check(), [h.value() for h in handles], o.lower(handles[1]))
print([h.upper_values() for h in handles], o.objectives())
o.pop()
""",
    "soft constraints": """
o.add(x + y == 3, x >= 0)
penalty = o.add_soft(x > 2, 3)
o.add_soft(y > 2, "5/2")
o.add_soft(y >= 3)
o.add_soft(p, 1, "other")
print(o.check(), penalty.value(), o.model()[x], o.model()[p])
""",
    "pareto front": """
o.set(priority="pareto")
o.add(Or([And(x == a, y == b) for a, b in [(1, 4), (2, 2), (1, 1), (3, 0)]]))
o.maximize(x), o.maximize(y)
front = []
while o.check() == sat:
    front.append((o.model()[x].as_long(), o.model()[y].as_long()))
print(sorted(front))
""",
    "rewriting": """
print(simplify(x + 2 * x), simplify(Q(1, 2) + Q(1, 3)), simplify(And(p, True)), simplify(Sqrt(2) * Sqrt(8)))
print(simplify(x - x == 0), simplify(Sqrt(2) + 1), simplify(If(True, x, y)), simplify(x**2 + x**2), sat.r, unsat.r)
print(substitute(x * y + f(x), (x, y), (y, RealVal(2))), substitute(And(p, x > 0), [(p, q)]))
prove(Tactic("qe")(Exists(x, And(y < x, x < z))).as_expr() == (y < z))
prove(substitute(Exists(y, y > x), (x, y)))
print(Then("simplify", "qfnra-nlsat").solver().check(), SolverFor("QF_NRA").check())
""",
    "scripts": """
text = '''(declare-const x Real) ; a comment (
(define-fun sq ((y Real)) Real (* y y)) (declare-fun |a b| () Bool)
(push 1) (assert false) (pop 1)
(assert (let ((t (sq x))) (and (= t 4.0) (=> |a b| (> x 0.5)))))
(assert (! |a b| :named first)) (check-sat)'''
print(parse_smt2_string(text), parse_smt2_string("(assert (> u y))", decls={"u": x, "y": y}))
s.from_string(text)
print(s.check(), s.model()[x], fails(lambda: parse_smt2_string("(assert (> w 0.0))")))
other = Solver()
other.from_string(s.to_smt2())
print(other.check(x < 0))
""",
    "contexts and copies": """
import copy
c = Context()
u, v = Reals("u v", c)
t = Solver(ctx=c)
t.add(And(u > RealVal(1, c), Not(v <= u, c), c), Or([u < 2, Bool("b", ctx=c)]), (x * x == 2).translate(c))
twin = t.translate(Context())
t.add(v < 0)
print(t.check(), twin.check(), len(twin.assertions()), len(copy.copy(t).assertions()), u.ctx is not None)
solve_using(TryFor(Tactic("qfnra-nlsat"), 60000).solver(), x * x == 2, x > 0)
""",
    "walking": """
def variables(term, seen):
    if term.get_id() in seen:
        return []
    seen.add(term.get_id())
    if is_const(term) and term.decl().kind() == Z3_OP_UNINTERPRETED:
        return [term]
    return [own for child in term.children() for own in variables(child, seen)]
print(variables(And(x * -1 > y, If(p, x * -2, Real("y")) == 2, z * -2 < 1), set()))
print((x * -1).get_id() == (x * -2).get_id())
kinds = [Z3_OP_ADD, Z3_OP_SUB, Z3_OP_UMINUS, Z3_OP_POWER, Z3_OP_ITE, Z3_OP_ANUM, Z3_OP_AGNUM, Z3_OP_IMPLIES, Z3_OP_TRUE]
for term in [x + y, x - y, -x, x**2, If(p, x, y), Q(1, 2), simplify(Sqrt(2)), Implies(p, q), BoolVal(True), f(x)]:
    print([is_app_of(term, kind) for kind in kinds])
""",
    "integers": """
n, k = Ints("n k")
s.add(n * n == 49, n < 0, k == n / 2, x == ToReal(n % 4) / 2, ToInt(y) == k, IsInt(y))
print(s.check(), [s.model()[own] for own in (n, k, x, y)], is_int_value(s.model()[n]), s.model().eval(n * k), n + x)
o.add(2 * n <= 7)
best = o.maximize(n)
print(o.check(), best.value(), is_int_value(best.value()), simplify(n + n + 1 > k).sort(), simplify(n + n).sort())
""",
    "structure": """
t = If(x > 0, x + 1, -y)
print(t.num_args(), t.arg(1), t.children(), t.decl().name(), t.sort(), t.sort() == RealSort(), is_real(t), is_const(x))
print(eq(x + 1, x + 1), (x + 1).eq(1 + x), x in [y, x], {x + y: 1}[x + y], len({x, y, Real("x")}), x == None)
print(fails(lambda: bool(x > 0)), fails(lambda: And(x, p)), fails(lambda: f(x, y)), fails(lambda: s.add(x)))
print(RealVector("v", 2), Sum([]), Sum([1, 2]), Product([x, 2]), p * x, x + p, sum([x, y]), Abs(x), (x / 2).sexpr())
print(s.check(AtMost(p, q, 1), p, q), s.check(PbEq([(p, 2), (q, 3)], 3), p), s.check(Distinct(x, y, z), x == z))
""",
}


def names(module):
    scope = {"Fraction": Fraction}
    exec(f"from {module.__name__} import *\n{PRELUDE}", scope)
    return scope


def printed(module, program):
    with contextlib.redirect_stdout(io.StringIO()) as output:
        exec(program, names(module))
    return output.getvalue()


@pytest.mark.parametrize("name", PROGRAMS)
def test_a_program_prints_the_same(name):
    assert printed(cadsolve, PROGRAMS[name]) == printed(z3, PROGRAMS[name]) != ""


def real_term(choose, depth, shapes):
    if depth == 0:
        return choose.choice("xyz")
    a, b = real_term(choose, depth - 1, shapes), real_term(choose, choose.randrange(depth), shapes)
    return choose.choice(shapes).format(a=a, b=b, n=choose.choice(["2", "-3", "0.5", "Q(-2, 3)"]))


def formula(choose, depth, shapes, height):
    if depth == 0:
        relation = choose.choice(["<", "<=", "==", "!=", ">=", ">"])
        return f"({real_term(choose, height, shapes)} {relation} {real_term(choose, 1, shapes)})"
    a, b = (formula(choose, choose.randrange(depth), shapes, height) for _ in range(2))
    # z3py prints `(x != y) == p` without its brackets, which Python would read otherwise, and cadsolve does not.
    equivalence = f"Xor({a}, {b})" if "!=" in a + b else f"({a} == {b})"
    return choose.choice([f"And({a}, {b})", f"Or({a}, {b}, p)", f"Not({a})", f"Implies({a}, {b})", equivalence])


POLYNOMIAL = ["({a} + {b})", "({b} + {a})", "({a} - {b})", "({b} - {a})", "({a} * {b})", "({n} * {a})", "({a} + {n})"]
POLYNOMIAL += ["(-{a})", "({a} / {n})", "If(p, {a}, {b})"]


def test_random_terms_print_the_same():
    ours, theirs = names(cadsolve), names(z3)
    shapes = [*POLYNOMIAL, "({a} / {b})", "({a}**2)", "Sqrt({a})", "f({a})", "Sum({a}, {b}, {n})", "({b} * {a})"]
    for seed in range(300):
        choose = random.Random(seed)
        text = formula(choose, seed % 3, shapes, choose.randint(1, 4))
        text = choose.choice(["{}", "{}", "ForAll(x, {})", "Exists([x, p], {})"]).format(text)
        assert str(eval(text, ours)) == str(eval(text, theirs)), text


def test_random_problems_have_the_same_answers_and_z3_accepts_our_models():
    ours, theirs = names(cadsolve), names(z3)
    answers = []
    for seed in range(200):
        choose = random.Random(seed)
        text = f"And({', '.join(formula(choose, choose.randrange(2), POLYNOMIAL, 2) for _ in range(5))})"
        solver, judge = cadsolve.Solver(), z3.SolverFor("QF_NRA")
        solver.add(eval(text, ours))
        judge.add(eval(text, theirs))
        judge.set(timeout=1000)
        answer = solver.check()
        if answer == cadsolve.sat:
            model = solver.model()
            assert cadsolve.is_true(model.eval(eval(text, ours))), text
            for own in model:
                text_of_value = f"(assert (= {own} {model[own].sexpr()}))"
                judge.add(z3.parse_smt2_string(text_of_value, decls={own.name(): theirs[own.name()]}))
        verdict = judge.check()
        assert str(verdict) in (str(answer), "unknown"), text
        answers.append(str(verdict))
    assert answers.count("sat") > 100 and answers.count("unsat") > 10
