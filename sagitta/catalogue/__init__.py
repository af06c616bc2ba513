"""The problems that have a name: the article's examples, and families such as `powell:m=7`."""

import json
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from fractions import Fraction
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from sagitta.catalogue import families, random_families
from sagitta.model.errors import InputError
from sagitta.model.problem import Constraint, Problem, terms_of

# What the problems teach, in the order of a course.
VARIANTS = "variants"
GROUPS = {
    "first": "First steps",
    "textbook": "From the textbooks",
    "basis": "The basis grows and shrinks",
    "ends": "No optimum",
    "cycles": "Cycles and degeneracy",
    "worst": "Worst cases",
    "floats": "Rounding errors",
    "large": "More variables",
    "integer": "Integer programs",
    VARIANTS: "The article's variants of these",
}


@dataclass(frozen=True)
class Example:
    """A problem of the catalogue, with its title, its source and what to watch for."""

    name: str
    title: str
    group: str  # a key of GROUPS
    source: str
    watch: str
    problem: Problem
    tale: str = ""
    # The flags under which it does what its title says. Without a method, any method will do.
    rules: Mapping[str, Any] = field(default_factory=dict, compare=False)


@dataclass(frozen=True)
class Parameter:
    """A parameter of a family of problems, with its default and its range."""

    name: str
    default: int | Fraction | None
    least: int | Fraction
    most: int
    whole: bool = True

    def read(self, family: str, text: str) -> int | Fraction:
        """Reads the parameter's value, and refuses one out of range."""
        pattern = r"[+-]?\d{1,12}" + ("" if self.whole else r"(\.\d{1,12}|/[1-9]\d{0,11})?")
        if re.fullmatch(pattern, text, re.ASCII) and self.least <= Fraction(text) <= self.most:
            return int(text) if self.whole else Fraction(text)
        kind = "a whole number" if self.whole else "a number"
        raise InputError(
            f"{family} needs {self.name} to be {kind} from {float(self.least):g} to {self.most}, "
            f"not {text[:30]!r}"
        )


@dataclass(frozen=True)
class Family:
    """A family of problems, built from its parameters."""

    name: str
    title: str
    group: str
    source: str
    watch: str
    build: Callable[..., Problem]
    parameters: tuple[Parameter, ...]  # the first is the size
    tale: str = ""
    rules: Mapping[str, Any] = field(default_factory=dict, compare=False)  # as an example's
    raced_to: int = 10  # the size up to which a race first takes it

    def spec(self, values: Mapping[str, object]) -> str:
        """Gives a member's name, such as `powell:m=7`. Missing values take their defaults."""
        chosen = ((p.name, values.get(p.name, p.default)) for p in self.parameters)
        return f"{self.name}:" + ",".join(f"{k}={v}" for k, v in chosen if v is not None)

    def read(self, arguments: str) -> dict[str, int | Fraction | None]:
        """Reads arguments such as `m=7,mode=1`, with defaults for the rest."""
        known = {parameter.name: parameter for parameter in self.parameters}
        given: dict[str, int | Fraction | None] = {}
        for argument in filter(str.strip, arguments.split(",")):
            name, _, text = (part.strip() for part in argument.partition("="))
            if name not in known:
                raise InputError(
                    f"{self.name} has no parameter {name[:30]!r}",
                    hint=f"Write it like {self.spec({})}.",
                )
            if name in given:
                raise InputError(f"{self.name} is given {name} twice")
            given[name] = known[name].read(self.name, text)
        return {name: given.get(name, parameter.default) for name, parameter in known.items()}


_SEED = Parameter("seed", 1, 0, 10**9)
_SIMPLEX = {"method": "simplex"}
_SAGITTA_BY_DANTZIG = {"method": "sagitta", "options": "tnnns"}
FAMILIES = {
    family.name: family
    for family in (
        Family(
            "powell",
            "Powell's polygon",
            "worst",
            "Powell's polygon, as in Guerrero-García and Hendrix 2023",
            "A regular m-gon. Unless 4 divides m, which makes it one step, Sagitta's default "
            "add rule needs about log₂ m iterations, and scoring against −c two.",
            families.powell,
            (Parameter("m", 7, 3, 5000),),
            raced_to=64,
        ),
        Family(
            "klee-minty",
            "Klee and Minty's dual cube",
            "worst",
            "Klee and Minty's cube in its dual form, as in Guerrero-García and Hendrix 2023",
            "The dual of the cube. With mode −3, Sagitta with Dantzig's rule takes exponentially "
            "many iterations, and with the normalised rule about n.",
            families.klee_minty,
            (
                Parameter("n", 3, 1, 30),
                Parameter("mu", Fraction(10), 2, 100, whole=False),
                Parameter("mode", -3, -4, 4),
            ),
            raced_to=9,
            rules=_SAGITTA_BY_DANTZIG,
        ),
        Family(
            "klee-minty-cube",
            "Klee and Minty's cube",
            "worst",
            "Klee and Minty's cube in its textbook form",
            "The simplex method with Dantzig's rule visits every one of the 2ⁿ vertices.",
            families.klee_minty_cube,
            (Parameter("n", 3, 1, 30),),
            raced_to=9,
            rules=_SIMPLEX,
        ),
        Family(
            "goldfarb",
            "Goldfarb's cube",
            "worst",
            "Goldfarb's cube, as in Guerrero-García and Hendrix 2023",
            "A cube built to be hard for the simplex method. Its numbers spread so widely that it "
            "tests floats too.",
            families.goldfarb,
            (
                Parameter("n", 3, 2, 30),
                Parameter("beta", Fraction(2), 2, 100, whole=False),
                Parameter("delta", Fraction(9), 4, 1000, whole=False),
                Parameter("vertex", None, 0, 2**30 - 1),
            ),
            rules=_SIMPLEX,
        ),
        Family(
            "clausen",
            "Clausen's cube",
            "worst",
            "Clausen's cube, as in Guerrero-García and Hendrix 2023",
            "In modes 1 and 3, Sagitta with Dantzig's rule needs exponentially many iterations, "
            "and with the normalised rule about n.",
            families.clausen,
            (Parameter("n", 3, 1, 40), Parameter("mode", 1, 0, 3)),
            raced_to=9,
            rules=_SAGITTA_BY_DANTZIG,
        ),
        Family(
            "andrus",
            "Sparse, at any size",
            "large",
            "Andrus and Schäferkotter, as in Guerrero-García and Hendrix 2023",
            "Sparse and as large as you like. Sagitta adds n constraints and never removes one.",
            families.andrus,
            (Parameter("n", 3, 1, 5000),),
        ),
        Family(
            "quandt-kuhn",
            "Random and diagonal",
            "large",
            "Quandt and Kuhn, as in Guerrero-García and Hendrix 2023",
            "Random, with one entry to a constraint. Sagitta takes n iterations at any size.",
            random_families.quandt_kuhn,
            (Parameter("n", 50, 1, 5000), _SEED),
        ),
        Family(
            "chen",
            "Random and degenerate",
            "large",
            "Chen, Pardalos and Saunders, as in Guerrero-García and Hendrix 2023",
            "Random, sparse and degenerate: all right-hand sides but one are 0.",
            random_families.chen,
            (
                Parameter("m", 50, 1, 3000),
                Parameter("n", 25, 1, 2000),
                Parameter("density", Fraction(3, 10), 0, 1, whole=False),
                _SEED,
                Parameter("rotated", None, 1, 1),
            ),
            raced_to=40,
        ),
        Family(
            "random",
            "Random product mix",
            "large",
            "A family written for Sagitta",
            "Profits, uses and stocks are positive whole numbers, so there is always an optimum.",
            random_families.product_mix,
            (Parameter("n", 10, 1, 500), Parameter("m", 10, 1, 500), _SEED),
        ),
        Family(
            "random-integer",
            "Random product mix, in whole units",
            "integer",
            "A family written for Sagitta",
            "The random product mix with every variable an integer, for racing searches.",
            random_families.whole_product_mix,
            (Parameter("n", 4, 1, 40), Parameter("m", 4, 1, 40), _SEED),
            rules={"method": "branch"},
            raced_to=8,
        ),
    )
}


@cache
def examples() -> dict[str, Example]:
    """Loads the catalogue's examples, by name."""
    lines = Path(__file__).with_name("examples.jsonl").read_text(encoding="utf-8").splitlines()
    return {entry["name"]: _example(entry) for entry in map(json.loads, lines)}


def _example(entry: dict) -> Example:
    """Makes an example from its JSON. By default it minimises, and its rows are ≥."""
    costs, count = [Fraction(v) for v in entry["c"]], len(entry["b"])
    equations = entry.get("equations", ())
    relations = entry.get("relations") or [
        "=" if j + 1 in equations else ">=" for j in range(count)
    ]
    parts = zip(entry["rows"], relations, entry["b"], entry.get("names", [""] * count), strict=True)
    problem = Problem(
        tuple(entry.get("variables") or (f"x{i + 1}" for i in range(len(costs)))),
        tuple(costs),
        tuple(
            Constraint(terms_of(map(Fraction, a)), sign, Fraction(b), name)
            for a, sign, b, name in parts
        ),
        entry.get("sense", "min"),
        name=entry["name"],
        objective_name=entry.get("objective", ""),
        has_decimals=entry.get("decimals", False),
        integers=tuple(range(len(costs))) if entry.get("integer") else (),
    )
    words = {key: entry[key] for key in ("name", "title", "group", "source", "watch")}
    return Example(
        **words, problem=problem, tale=entry.get("tale", ""), rules=entry.get("rules", {})
    )


def entry_of(problem: Problem) -> Example | Family | None:
    """Finds a problem's catalogue entry.

    A user's own km03.txt has the name, and not the numbers.
    """
    try:
        return (
            describe(problem.name)
            if is_name(problem.name) and load(problem.name) == problem
            else None
        )
    except InputError:
        return None


def is_name(text: str) -> bool:
    """Tells whether the text is an example's name, or a family's with or without arguments."""
    return text in examples() or text.partition(":")[0] in FAMILIES


def describe(name: str) -> Example | Family:
    """Finds the example or the family with this name, or suggests a close one."""
    if entry := examples().get(name) or FAMILIES.get(name.partition(":")[0]):
        return entry
    close = get_close_matches(name.partition(":")[0][:40], [*examples(), *FAMILIES], n=1)
    raise InputError(
        f"the catalogue has no problem called {name[:60]!r}",
        hint=f"Did you mean {close[0]}?" if close else "`sagitta list` names them all.",
    )


@lru_cache(maxsize=32)
def load(name: str) -> Problem:
    """Gives the catalogue's problem with this name."""
    entry = describe(name)
    if isinstance(entry, Example):
        return entry.problem
    return replace(entry.build(**entry.read(name.partition(":")[2])), name=name)
