"""Problem families that grow in one direction each. As a program, it prints one member."""

import argparse
import itertools
import random
from collections.abc import Callable, Iterable
from dataclasses import dataclass


def script(variables: Iterable[str], assertions: Iterable[str]) -> str:
    declarations = "".join(f"(declare-const {name} Real)\n" for name in variables)
    return declarations + "".join(f"(assert {assertion})\n" for assertion in assertions) + "(check-sat)\n"


def call(operator: str, arguments: Iterable[str]) -> str:
    return f"({operator} {' '.join(arguments)})"


def names(count: int) -> list[str]:
    return [f"x{index}" for index in range(count)]


def squares(terms: Iterable[str]) -> str:
    return call("+", ["0", *(f"(* {term} {term})" for term in terms)])


def dense(variables: list[str], degree: int, digits: int, source: random.Random) -> str:
    """Every monomial up to the degree, with a random coefficient."""

    def coefficient() -> str:
        number = source.choice("123456789") + "".join(source.choices("0123456789", k=digits - 1))
        return source.choice([number, f"(- {number})"])

    monomials = itertools.combinations_with_replacement(["1", *variables], degree)
    return call("+", (call("*", [coefficient(), *monomial]) for monomial in monomials))


def ball_and_product(count: int) -> str:
    """Hong's family: no point of the unit ball has a product of coordinates above 1."""
    return script(names(count), [f"(< {squares(names(count))} 1)", f"(> {call('*', ['1', *names(count)])} 1)"])


def kissing(count: int) -> str:
    """Unit spheres that touch a central one in four dimensions; up to 24 fit."""
    centres = [[f"p{index}_{axis}" for axis in range(4)] for index in range(count)]
    touch = [f"(= {squares(centre)} 1)" for centre in centres]
    gaps = [[f"(- {a} {b})" for a, b in zip(*pair, strict=True)] for pair in itertools.combinations(centres, 2)]
    return script(itertools.chain(*centres), touch + [f"(>= {squares(gap)} 1)" for gap in gaps])


def equations(variables: int, degree: int, digits: int) -> str:
    """As many dense equations as variables, so that solutions are isolated and irrational."""
    source = random.Random(0)
    return script(
        names(variables), [f"(= {dense(names(variables), degree, digits, source)} 0)" for _ in range(variables)]
    )


def alternation(degree: int) -> str:
    """Whether a curve, closed off by a leading term, has a point over every x."""
    curve = f"(+ (^ y {2 * degree}) {dense(['x', 'y'], 2 * degree - 1, 1, random.Random(0))})"
    return script([], [f"(forall ((x Real)) (exists ((y Real)) (= {curve} 0)))"])


def linear_program(count: int) -> str:
    """Sparse inequalities, about as many as leave a solution."""
    source = random.Random(0)

    def inequality() -> str:
        terms = (f"(* (- {source.randint(1, 199)} 100) {name})" for name in source.sample(names(count), 6))
        return f"(<= {call('+', terms)} (- {source.randint(0, 139)} 40))"

    return script(names(count), [inequality() for _ in range(5 * count // 2)])


def independent(count: int) -> str:
    return script(
        names(count), (f"(< (* {name} {name}) (+ {name} {index + 2}))" for index, name in enumerate(names(count)))
    )


def nested_sum(depth: int) -> str:
    return script(["x"], [f"(= 0 {'(+ 1 ' * depth}x{')' * depth})"])


def nested_junctions(depth: int) -> str:
    return script("xyz", [f"{'(or (> x y) (and (< x z) ' * (depth // 2)}(< y z){'))' * (depth // 2)}", "(< x y)"])


def nested_ite(depth: int) -> str:
    """A step function as a table."""
    table = "".join(f"(ite (< x {step}) {step} " for step in range(depth))
    return script("xy", [f"(= y {table}x{')' * depth})", f"(> y {depth // 2})"])


@dataclass(frozen=True)
class Family:
    grows_in: str
    sizes: list[int]
    member: Callable[[int], str]


FAMILIES = {
    "ball-and-product": Family("variables", [10, 100, 1000, 10_000], ball_and_product),
    "kissing": Family("spheres", [6, 12, 18, 22], kissing),
    "quadrics": Family("variables", [2, 4, 6, 7], lambda count: equations(count, 2, 1)),
    "curves": Family("degree", [6, 12, 16, 20], lambda degree: equations(2, degree, 1)),
    "alternation": Family("half the degree", [2, 4, 8, 12], alternation),
    "long-numbers": Family("digits", [10, 100, 1000, 10_000], lambda digits: equations(2, 3, digits)),
    "linear-program": Family("variables", [20, 50, 100, 150], linear_program),
    "independent": Family("assertions", [650, 6500, 65_000, 650_000], independent),
    "nested-sum": Family("depth", [200, 2000, 20_000, 200_000], nested_sum),
    "nested-junctions": Family("depth", [200, 2000, 20_000, 200_000], nested_junctions),
    "nested-ite": Family("depth", [200, 2000, 20_000, 200_000], nested_ite),
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("family", choices=FAMILIES)
    parser.add_argument("size", type=int)
    arguments = parser.parse_args()
    print(FAMILIES[arguments.family].member(arguments.size), end="")
