"""Seeded scripts with integers, declared sorts, axioms, datatypes, arrays, recursion and cardinality constraints."""

import random
from collections.abc import Callable
from dataclasses import dataclass, field

Make = Callable[[], str]
RELATIONS = ["<", "<=", "=", "=", "distinct", ">=", ">"]
# The rarer kinds are those that take the judge longest.
KINDS = {
    "integers": 4,
    "rounding": 3,
    "quantified integers": 2,
    "integer optima": 1,
    "sorts": 3,
    "axioms": 3,
    "definitions": 2,
    "records": 2,
    "variants": 2,
    "arrays": 3,
    "recursion": 2,
    "cardinality": 2,
    "nested data": 2,
    "roots and angles": 2,
}


def call(*items: object) -> str:
    return f"({' '.join(map(str, items))})"


@dataclass
class Case:
    kind: str
    # Sorts and datatypes, the symbols that a model defines, and the definitions that may use those.
    sorts: str = ""
    symbols: str = ""
    definitions: str = ""
    # Definitions of names for roots, sines and cosines; and for the judges, what those names satisfy.
    analytic: str = ""
    stand_ins: str = ""
    assertions: list[str] = field(default_factory=list)
    # Checked first and popped, so that its model is tried on the assertions.
    earlier: list[str] = field(default_factory=list)
    objective: str | None = None
    asks_core: bool = False


class Generator:
    """Each kind adds ways to make terms, and the same few connectives and operators combine them."""

    def __init__(self, seed: int, kind: str | None = None) -> None:
        self.random = random.Random(seed)
        self.case = Case(kind or self.random.choices(list(KINDS), list(KINDS.values()))[0])
        self.depth = 0
        # By sort: the names in scope, and the ways to make a larger term.
        self.names: dict[str, list[str]] = {}
        self.makers: dict[str, list[Make]] = {}
        self.declare("Real", "x", "y")
        self.declare("Bool", "p")
        self.add("Real", lambda: call(self.pick("+", "-"), self.term("Real"), self.term("Real")))
        self.add("Real", lambda: call("*", self.leaf("Real"), self.term("Real")))
        self.add("Bool", lambda: self.comparison("Real"))

    def pick(self, *options: str) -> str:
        return self.random.choice(options)

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def declare(self, sort: str, *names: str) -> None:
        self.names.setdefault(sort, []).extend(names)
        self.case.symbols += "".join(call("declare-const", name, sort) for name in names)

    def add(self, sort: str, make: Make, weight: int = 1) -> None:
        self.makers.setdefault(sort, []).extend([make] * weight)

    def operator(self, name: str, parameters: list[str], sort: str, weight: int = 1) -> None:
        self.add(sort, lambda: call(name, *map(self.term, parameters)), weight)

    def function(self, name: str, parameters: list[str], sort: str, weight: int = 2) -> None:
        self.case.symbols += call("declare-fun", name, call(*parameters), sort)
        self.operator(name, parameters, sort, weight)

    def with_equality(self, sort: str, weight: int = 1) -> None:
        self.add("Bool", lambda: call(self.pick("=", "=", "distinct"), self.term(sort), self.term(sort)), weight)
        self.operator("ite", ["Bool", sort, sort], sort)

    def numeral(self, sort: str) -> str:
        digits = self.pick("0", "1", "1", "2", "3", "5")
        if sort == "Real":
            digits = self.pick(f"{digits}.0", f"{digits}.0", f"{digits}.5")
        return call("-", digits) if self.chance(0.25) else digits

    def leaf(self, sort: str) -> str:
        is_number = sort in ("Int", "Real") and self.chance(0.3)
        return self.numeral(sort) if is_number else self.random.choice(self.names[sort])

    def term(self, sort: str) -> str:
        if self.depth >= 3 or sort not in self.makers or self.chance(0.22 * self.depth):
            return self.leaf(sort)
        self.depth += 1
        made = self.random.choice(self.makers[sort])()
        self.depth -= 1
        return made

    def comparison(self, sort: str) -> str:
        return call(self.random.choice(RELATIONS), self.term(sort), self.term(sort))

    def formula(self) -> str:
        if self.chance(0.65):
            return self.term("Bool")
        if self.chance(0.3):
            return call("not", self.term("Bool"))
        return call(self.pick("or", "or", "=>", "xor", "and"), self.term("Bool"), self.term("Bool"))

    def within(self, variables: dict[str, str], make: Make) -> str:
        """Mostly of these variables, each with its sort."""
        outer = {sort: list(names) for sort, names in self.names.items()}
        for name, sort in variables.items():
            self.names.setdefault(sort, []).extend([name] * 3)
        made, self.names = make(), outer
        return made

    def quantified(self, word: str, variables: dict[str, str], make: Make) -> str:
        return call(word, call(*(call(*pair) for pair in variables.items())), self.within(variables, make))

    def some_quantifier(self, sort: str) -> str:
        def body() -> str:
            if self.chance(0.2):
                return self.quantified(self.pick("forall", "exists"), {"w": sort}, self.formula)
            return call(self.pick("or", "=>", "and"), self.formula(), self.term("Bool"))

        sentence = self.quantified(self.pick("forall", "forall", "exists"), {"v": sort}, body)
        return call(self.pick("or", "=", "=>"), sentence, self.term("Bool")) if self.chance(0.3) else sentence

    def linear_integers(self) -> None:
        self.declare("Int", "m", "n")
        self.add("Int", lambda: call(self.pick("+", "-"), self.term("Int"), self.term("Int")), 2)
        self.add("Int", lambda: call("*", self.numeral("Int"), self.term("Int")))
        self.add("Bool", lambda: self.comparison("Int"))
        self.operator("to_real", ["Int"], "Real")

    def integers(self) -> None:
        self.linear_integers()
        self.declare("Int", "k")
        self.operator("*", ["Int", "Int"], "Int", 2)
        self.operator("abs", ["Int"], "Int")
        self.with_equality("Int", 2)
        if self.chance(0.3):
            self.function("f", ["Int"], self.pick("Int", "Real"))

    def rounding(self) -> None:
        self.linear_integers()
        divisor = self.term if self.chance(0.25) else self.numeral
        self.add("Int", lambda: call(self.pick("div", "mod"), self.term("Int"), divisor("Int")), 3)
        self.operator("to_int", ["Real"], "Int", 2)
        self.operator("is_int", ["Real"], "Bool")
        self.add("Bool", lambda: self.comparison("Int"))

    def quantified_integers(self) -> None:
        self.rounding() if self.chance(0.25) else self.linear_integers()
        self.case.assertions.append(self.some_quantifier("Int"))

    def integer_optima(self) -> None:
        self.linear_integers()
        self.case.assertions += ["(<= (- 4) m 4)", "(< (- 3) n 5)", "(<= (- 2.0) x 2.0)", "(= y 1.0)"]
        self.case.objective = self.term(self.pick("Int", "Real"))

    def sorts(self) -> None:
        self.case.sorts = "(declare-sort U 0)"
        self.declare("U", "a", "b", "c")
        self.with_equality("U", 3)
        self.function("f", ["U"], "U")
        self.function("g", ["U"], "Real")
        self.function("h", self.random.choice([["Real"], ["U", "Bool"]]), self.pick("U", "Bool"), 1)
        self.case.assertions += [self.some_quantifier("U") for _ in range(self.random.choice([0, 0, 1, 1, 2]))]

    def axioms(self) -> None:
        sort = self.pick("Real", "Real", "Int")
        if sort == "Int":
            self.linear_integers()
        self.function("f", [sort], sort, 3)
        self.add("Bool", lambda: call(self.random.choice(RELATIONS), call("f", self.term(sort)), self.term(sort)), 2)
        relation = self.random.choice(RELATIONS)

        def at_one_point() -> str:
            claim = call(relation, self.pick("(f v)", "(f v)", "(* (f v) (f v))", "(f (f v))"), self.term(sort))
            claim = call("=>", self.comparison(sort), claim) if self.chance(0.5) else claim
            return call("!", claim, ":pattern ((f v))") if self.chance(0.4) else claim

        def at_two_points() -> str:
            return call("=>", call(self.random.choice(RELATIONS), "v w"), call(relation, "(f v) (f w)"))

        shapes: list[Make] = [
            lambda: self.quantified("forall", {"v": sort}, at_one_point),
            lambda: self.quantified("forall", {"v": sort, "w": sort}, at_two_points),
            lambda: self.some_quantifier(sort),
        ]
        self.case.assertions.append(self.random.choices(shapes, [4, 1, 2])[0]())

    def definitions(self) -> None:
        self.linear_integers()
        for name in "fg":
            sort, result = self.pick("Real", "Real", "Int"), self.pick("Real", "Real", "Int", "Bool")
            # Only sometimes may a body call its own function, or the axiom cover less than the function takes.
            is_circular, is_partial = self.chance(0.1), sort == "Real" and self.chance(0.15)
            if is_circular:
                self.function(name, [sort], result, 3)
            body = self.within({"v": "Int" if is_partial else sort}, lambda: self.term(result))  # noqa: B023
            sides = [call(name, "(to_real v)" if is_partial else "v"), body]
            self.random.shuffle(sides)
            self.case.assertions.append(f"(forall ((v {'Int' if is_partial else sort})) {call('=', *sides)})")
            if not is_circular:
                self.function(name, [sort], result, 3)

    def records(self) -> None:
        self.case.sorts = (
            "(declare-datatypes ((Pair 2)) ((par (A B) ((pair (first A) (second B))))))"
            "(declare-datatypes ((Point 0)) (((point (px Real) (py Real)))))"
        )
        tagged = "(Pair Point Bool)"
        self.declare("Point", "a", "b")
        self.declare(tagged, "t")
        self.case.definitions = "(define-fun turn ((v Point)) Point (point (- (py v)) (px v)))"
        self.operator("turn", ["Point"], "Point")
        self.operator("point", ["Real", "Real"], "Point", 2)
        self.operator("(_ update-field px)", ["Point", "Real"], "Point")
        self.operator("first", [tagged], "Point")
        self.operator("second", [tagged], "Bool")
        self.operator(f"(as pair {tagged})", ["Point", "Bool"], tagged)
        self.operator("px", ["Point"], "Real", 2)
        self.operator("py", ["Point"], "Real", 2)
        self.with_equality("Point", 2)
        self.with_equality(tagged)
        if self.chance(0.3):
            self.function("f", ["Point"], self.pick("Point", "Real"))
        elif self.chance(0.2):
            self.case.assertions.append(self.some_quantifier("Point"))

    def variants(self) -> None:
        self.case.sorts = (
            "(declare-datatypes ((Mode 0)) (((off) (low) (high))))"
            "(declare-datatypes ((Shape 0)) (((none) (disc (radius Real)) (box (side Real) (mode Mode)))))"
        )
        self.declare("Mode", "i", "j")
        self.declare("Shape", "s", "t")
        self.names["Mode"] += ["off", "low", "high"]
        self.names["Shape"].append("none")
        self.operator("disc", ["Real"], "Shape")
        self.operator("box", ["Real", "Mode"], "Shape")
        self.operator("radius", ["Shape"], "Real")
        self.operator("mode", ["Shape"], "Mode")
        self.add("Bool", lambda: call(f"(_ is {self.pick('none', 'disc', 'box')})", self.term("Shape")))
        self.add("Real", self.match)
        self.with_equality("Mode", 2)
        self.with_equality("Shape", 2)
        if self.chance(0.3):
            self.function("f", [self.pick("Mode", "Shape")], self.pick("Mode", "Shape", "Real"))
        if self.chance(0.3):
            self.case.assertions.append(self.some_quantifier(self.pick("Mode", "Mode", "Shape")))

    def match(self) -> str:
        disc = self.within({"r": "Real"}, lambda: self.term("Real"))
        box = self.within({"r": "Real", "o": "Mode"}, lambda: self.term("Real"))
        return f"(match {self.term('Shape')} (((disc r) {disc}) ((box r o) {box}) (other {self.leaf('Real')})))"

    def arrays(self) -> None:
        self.linear_integers()
        index = self.pick("Int", "Int", "Int", "Real", "Bool")
        row = f"(Array {index} Real)"
        self.declare(row, "a", "b")
        self.operator("select", [row, index], "Real", 4)
        self.operator("store", [row, index, "Real"], row, 4)
        self.add(row, lambda: call(f"(as const {row})", self.numeral("Real")))
        self.with_equality(row)
        self.case.definitions = f"(define-fun twice ((v {row}) (w {index})) Real (* 2.0 (select v w)))"
        self.operator("twice", [row, index], "Real")
        if self.chance(0.25):
            matrix = f"(Array Int {row})"
            self.declare(matrix, "c")
            self.operator("select", [matrix, "Int"], row, 2)
            self.operator("store", [matrix, "Int", row], matrix)
        elif self.chance(0.2):
            self.case.assertions.append(self.some_quantifier(index))

    def recursion(self) -> None:
        self.linear_integers()
        signature, step = "((v Real) (d Int)) Real", self.pick("(+ v 1.0)", "(* 2.0 v)", "v", "(- x v)")
        inner = f"({self.pick('r', 'r', 's')} {step} (- d {self.pick('1', '1', '2')}))"
        outer = self.pick(inner, f"(+ (to_real d) {inner})", f"(* v {inner})", f"(- {inner} (r v (- d 2)))")
        base = self.within({"v": "Real"}, lambda: self.leaf("Real"))
        bodies = f"(ite (<= d 0) {base} {outer}) (ite (> d 1) (+ y (r v (- d 1))) v)"
        self.case.definitions = f"(define-funs-rec ((r {signature}) (s {signature})) ({bodies}))"
        self.case.assertions.append("(<= n 4)")
        self.add("Real", lambda: call("r", self.leaf("Real"), self.pick("0", "1", "2", "3", "4", "n")), 4)

    def cardinality(self) -> None:
        self.declare("Bool", "q", "r")

        def constraint() -> str:
            count, name = self.random.randint(1, 5), self.pick("at-most", "at-least", "pble", "pbge", "pbeq")
            weights = [self.random.randint(1, 4) for _ in range(count)] if name.startswith("pb") else []
            bound = self.random.randint(0, sum(weights) or count)
            return call(call("_", name, bound, *weights), *(self.term("Bool") for _ in range(count)))

        self.add("Bool", constraint)
        self.add("Bool", lambda: self.comparison("Real"))

    def nested_data(self) -> None:
        """Records of integers and members, in arrays and under axioms."""
        self.linear_integers()
        self.case.sorts = (
            "(declare-sort U 0)(declare-datatypes ((Item 0)) (((item (count Int) (price Real) (owner U)))))"
        )
        shelf = "(Array Int Item)"
        self.declare("U", "a", "b")
        self.declare("Item", "s", "t")
        self.declare(shelf, "c")
        self.operator("item", ["Int", "Real", "U"], "Item")
        self.operator("select", [shelf, "Int"], "Item")
        self.operator("store", [shelf, "Int", "Item"], shelf)
        for selector, sort in [("count", "Int"), ("price", "Real"), ("owner", "U")]:
            self.operator(selector, ["Item"], sort, 2)
        self.with_equality("U")
        self.with_equality("Item")
        argument, result = self.pick("Item", "Item", "U", "Int"), self.pick("Item", "Real", "Int", "U")
        if self.chance(0.3):
            body = self.within({"v": argument}, lambda: self.term(result))
            self.case.assertions.append(f"(forall ((v {argument})) (= (f v) {body}))")
        self.function("f", [argument], result, 3)
        if self.chance(0.5):
            self.case.assertions.append(self.some_quantifier(self.pick(argument, argument, "Int")))

    def roots_and_angles(self) -> None:
        """Beside another kind. An equation for each root, and the unit circle, say all that there is to them."""
        self.random.choice([self.integers, self.rounding, self.integer_optima, self.recursion, self.arrays])()
        whole, real = self.pick("m", "(- m n)", "(to_int x)"), self.pick("0.0", "1.0", "y")
        radicand = f"(+ (abs (to_real {whole})) (* {real} {real}))"
        self.case.analytic = (
            f"(define-fun root () Real (sqrt {radicand}))(declare-const angle Real)"
            "(define-fun cosine () Real (cos angle))(define-fun sine () Real (sin angle))"
        )
        self.case.stand_ins = (
            "(declare-const root Real)(declare-const cosine Real)(declare-const sine Real)"
            f"(assert (and (>= root 0.0) (= (* root root) {radicand}) (= (+ (* cosine cosine) (* sine sine)) 1.0)))"
        )
        self.names["Real"] += self.random.choice([["root"] * 3, ["cosine", "sine"], ["root", "cosine", "sine"]])
        if self.case.objective:
            self.case.objective = call("+", self.leaf("Real"), self.term("Real"))

    def generate(self) -> Case:
        getattr(self, self.case.kind.replace(" ", "_"))()
        count = self.random.randint(1, 3) if self.case.assertions else self.random.randint(2, 6)
        self.case.assertions += [self.formula() for _ in range(count)]
        if self.chance(0.15):
            self.case.earlier = [*self.case.assertions[:1], self.formula()]
        self.case.asks_core = self.chance(0.15)
        return self.case
