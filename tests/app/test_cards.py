"""Each gallery card and ready-made comparison, opened as a visitor does, shows what it says."""

from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from math import ceil, log2

import numpy as np
import pytest

import sagitta
from sagitta import catalogue
from sagitta.app.screens import gallery
from sagitta.app.screens.compare import pick_comparison
from sagitta.app.screens.problem_menu import pick_card, pick_problem
from sagitta.app.state.comparisons import READY_MADE
from sagitta.app.state.visitor import HOME, Visitor
from sagitta.engine.corners import basic_solutions
from sagitta.engine.solver import solve_problem
from sagitta.hosts.site import prebuilt
from sagitta.methods.registry import METHODS, configure
from sagitta.stored.links import DEFAULT_PANES, to_address
from sagitta.story.detail import with_detail
from sagitta.story.tables.comparison import fork

NAMES = [entry.name for entry in gallery.entries()]
SPOILING = {"options": "bnsns", "enter": "least-index", "ties": "first", "limit": "1"}


class Seen:
    """A run, with what can be seen by stepping through it."""

    def __init__(self, problem, settings):
        self.run = solve_problem(problem, settings)
        self.problem, self.status, self.count = problem, self.run.status, self.run.iterations
        self.kinds = [event.kind for event in self.run.record.events[:-1]]
        self.most_leaving = max(len(step.leaving) for step in self.run.steps)

    def under(self, **changes):
        return Seen(self.problem, self.run.settings.replacing(**changes))

    def member(self, arguments, **changes):
        problem = catalogue.load(f"{self.problem.name.partition(':')[0]}:{arguments}")
        return Seen(problem, self.run.settings.replacing(**changes))

    @cached_property
    def details(self):
        return list(with_detail(self.run, range(len(self.kinds))).record.details.values())

    @property
    def sizes(self):
        return [len(each.after.working) for each in self.details]

    @property
    def inside(self):
        return [min(each.after.residuals) >= 0 for each in self.details]

    @property
    def cycles(self):
        return self.run.certified and self.under(guard=False).status == "cycle"

    @property
    def corners(self):
        return [each for each in basic_solutions(self.problem) if each.feasible]

    @property
    def has_an_optimal_edge(self):
        return sum(each.objective == self.run.objective for each in self.corners) == 2

    @property
    def normals(self):
        rows = self.problem.normal_form.rows
        return np.array([[float(dict(r).get(i, 0)) for i in range(self.problem.n)] for r in rows])

    @property
    def is_open(self):
        turned = replace(self.problem, objective=tuple(-c for c in self.problem.objective))
        return sagitta.solve(turned).status == "unbounded"

    @property
    def needs_a_tight_tolerance(self):
        in_floats = self.run.arithmetic == "float" and self.status == "optimal"
        return in_floats and self.under(tolerance=1e-8).status == "numerical-failure"

    def ends_at(self, best, *point):
        return (self.run.objective, *self.run.certificate.x) == (best, *point)

    def is_unbounded_in(self, n):
        return (self.status, self.problem.n) == ("unbounded", n)


def is_mended_from_outside(seen):
    return seen.kinds == ["add", "add", "exchange"] and seen.inside[1:] == [False, True]


def is_cured_by_the_least_norm_point(seen):
    return seen.cycles and not seen.under(point="min-norm").cycles


def drops_nothing(seen):
    spasag = seen.under(variant="spasag")
    return seen.run.settings.value("relsag") and seen.run.steps == spasag.run.steps


def is_exponential_only_by_dantzig(seen):
    by_dantzig = [seen.member(f"n={n}").count for n in (3, 6)]
    normalised = [seen.member(f"n={n}", weighting="normalised").count for n in (3, 6)]
    return by_dantzig[0] == seen.count and by_dantzig[1] > 2**5 and normalised == [4, 7]


def walks_every_corner(seen):
    return seen.kinds.count("pivot") == len(seen.corners) - 1 == 7


def goes_round_six(seen):
    bare = seen.under(guard=False)
    first, last = bare.details[0].before, bare.details[-1].after
    return seen.cycles and bare.count == 6 and first.working == last.working


CARDS = {
    "workshop": lambda s: is_mended_from_outside(s) and s.details[1].after.residuals[0] < 0,
    "gmw-381": lambda s: len(s.corners) == 3 and s.kinds == ["add", "add"],
    "gmw-simplicial": lambda s: len(s.corners) == 5 and s.inside == [False, True],
    "gmw-myopic": lambda s: (
        (s.details[0].move.choice.winner, s.run.x["x1"], s.count) == (0, 0, 3)
        and s.under(enter="greatest-improvement").count == 1
    ),
    "km02": is_mended_from_outside,
    "bounded-3d": lambda s: s.is_open and s.status == "optimal" and s.sizes[:3] == [1, 2, 3],
    "parallel-perpendicular": lambda s: s.kinds.count("add") == 1 and s.status == "optimal",
    "km03": lambda s: s.most_leaving == 2 and s.has_an_optimal_edge,
    "shrink-3d": lambda s: s.most_leaving == 2 and s.sizes[-2:] == [3, 2],
    "restart-3d": lambda s: "restart" in s.kinds,
    "roof-3d": lambda s: s.sizes == [1, 2, 3, 2] and s.has_an_optimal_edge,
    "deficient-6d": lambda s: s.status == "optimal" and s.sizes[-1] < s.problem.n,
    "no-feasible-point": lambda s: s.status == "infeasible",
    "unbounded-2d": lambda s: s.is_unbounded_in(2) and s.kinds[:2] == ["add", "ray"],
    "unbounded-3d": lambda s: s.is_unbounded_in(3) and s.kinds[:3] == ["add", "add", "ray"],
    "unbounded-4d": lambda s: s.is_unbounded_in(4) and bool(s.run.feasibility_steps),
    "unbounded-6d": lambda s: s.is_unbounded_in(6),
    "cycle-2d": lambda s: s.cycles and s.problem.n == 2 and not any(s.problem.objective),
    "cycle-3d": lambda s: s.cycles and s.problem.n == 3,
    "chvatal": is_cured_by_the_least_norm_point,
    "nash-sofer": is_cured_by_the_least_norm_point,
    "osborne": lambda s: s.details[2].after.y.tolist() == [1, 0, 0],
    "gmw-cycle": lambda s: s.status == "unbounded" and not any(s.problem.normal_form.b),
    "hall-mckinnon-1": lambda s: s.cycles and (s.status, s.problem.n) == ("infeasible", 2),
    "hall-mckinnon-2": lambda s: s.cycles and s.status == "optimal",
    "hall-mckinnon-3": lambda s: (
        s.cycles and s.status == "infeasible" and not s.under(enter="steepest-edge").cycles
    ),
    "hall-mckinnon-4": lambda s: (
        s.cycles and s.status == "optimal" and not s.under(enter="steepest-edge").cycles
    ),
    "dual-klee-minty": lambda s: (s.count, s.under(weighting="normalised").count) == (10, 4),
    "powell": lambda s: (
        s.count == ceil(log2(7))
        and s.member("m=63", arithmetic="float").count == ceil(log2(63))
        and s.member("m=63", arithmetic="float", add="obtuse-to-c").count == 2
        and s.member("m=64", arithmetic="float").count == 1
    ),
    "wyndor": lambda s: s.ends_at(36, 2, 6),
    "reddy-mikks": lambda s: s.ends_at(21, 3, 1.5),
    "giapetto": lambda s: s.ends_at(180, 20, 60),
    "radiation": lambda s: s.ends_at(5.25, 7.5, 4.5) and max(s.problem.normal_form.b) > 0,
    "chvatal-first": lambda s: s.ends_at(13, 2, 0, 1),
    "klee-minty": is_exponential_only_by_dantzig,
    "clausen": is_exponential_only_by_dantzig,
    "klee-minty-cube": walks_every_corner,
    "goldfarb": walks_every_corner,
    "meszaros-1": lambda s: s.needs_a_tight_tolerance,
    "meszaros-2": lambda s: s.needs_a_tight_tolerance,
    "stojkovic-1": lambda s: (
        s.run.arithmetic == "float"
        and np.linalg.cond(s.normals[list(s.details[-1].after.working)]) > 1e4
        and s.under(arithmetic="exact").run.objective == 0
    ),
    "stojkovic-2": lambda s: (
        s.problem.m == catalogue.load("stojkovic-1").m + 1
        and Fraction(s.run.objective) != s.under(arithmetic="exact").run.objective
    ),
    "lp4": lambda s: s.problem.n == 4 and not s.inside[0] and s.inside[-1],
    "vanderbei-14-2": lambda s: (
        not s.normals[:4].sum(axis=0).any() and all(len(c.tight) > 4 for c in s.corners)
    ),
    "vanderbei-2-11": lambda s: (
        set(s.normals.flat) == {-1, 0, 1} and all(x.denominator == 1 for x in s.run.x.values())
    ),
    "zionts": lambda s: (
        s.under(method=METHODS["simplex"]).details[0].before.phase == "phase-1"
        and s.status == "optimal"
    ),
    "best-ritter": lambda s: (
        sum(s.problem.normal_form.equations) == 8
        and set(range(8)) <= set(s.details[-1].after.working)
        and all(j > 8 for step in s.run.steps for j in step.leaving)
    ),
    "nnls-1": drops_nothing,
    "nnls-2": lambda s: drops_nothing(s) and s.problem.m in [e.entering for e in s.run.steps],
    "nnls-3": lambda s: s.count > 1 and not any(each.after.x.any() for each in s.details),
    "chvatal-180": lambda s: (
        s.problem.n == 16 == max(each.problem.n for each in catalogue.examples().values())
    ),
    "andrus": lambda s: s.kinds == ["add"] * 3 and s.member("n=9").kinds == ["add"] * 9,
    "quandt-kuhn": lambda s: (
        s.count == s.problem.n and all(len(row.terms) == 1 for row in s.problem.constraints)
    ),
    "chen": lambda s: sum(map(bool, s.problem.normal_form.b)) == 1 and s.run.certified,
    "random": lambda s: s.status == "optimal" and all(v >= 0 == v % 1 for v in s.problem.numbers),
    "beale": goes_round_six,
    "chvatal-primal": lambda s: goes_round_six(s) and goes_round_six(s.under(ties="largest-pivot")),
    "kuhn": lambda s: goes_round_six(s) and not s.under(ties="first").cycles,
    "marshall-suurballe": lambda s: goes_round_six(s) and s.problem.n == 3,
    "hall-mckinnon-primal": lambda s: goes_round_six(s) and s.status == "unbounded",
    "stall-2d": lambda s: (
        [tuple(each.after.x) for each in s.details] == [(4, 0), (4, 0), (4, 3)]
        and list(s.details[0].after.residuals).count(0) == 3
    ),
    "integer-furniture": lambda s: (
        list(s.run.x.values()) == [5, 0]
        and list(sagitta.solve(s.problem, relax=True).x.values()) == [3.75, 2.25]
    ),
    "integer-rounded-bound": lambda s: (s.count, s.under(bound="rounded").count) == (5, 3),
    "integer-two-cuts": lambda s: s.kinds.count("cut") == 2 and list(s.run.x.values()) == [4, 3],
    "integer-searches": lambda s: (s.count, s.under(search="best").count) == (7, 5),
    "integer-yes-or-no": lambda s: s.problem.n == 4 and set(s.run.x.values()) == {0, 1},
    "random-integer": lambda s: (
        s.problem.relaxed() == catalogue.load("random:n=4,m=4") and s.count > 1
    ),
    "stall-3d": lambda s: (
        [any(each.after.x) for each in s.details] == [False, False, True]
        and list(s.details[0].after.residuals).count(0) == 5
    ),
}
# Of the two runs, and the cause of their first difference.
COMPARISONS = {
    "Outside, along and inside": lambda a, b, cause: (
        not all(a.inside)
        and all(b.inside)
        and all(min(d.after.residuals) == 0 for d in b.details)
        and all(
            min(d.after.residuals) > 0 for d in b.under(method=METHODS["interior"]).details[:-1]
        )
    ),
    "Powell's polygon": lambda a, b, cause: b.count > 2 * a.count,
    "Depth-first or best-bound": lambda a, b, cause: (a.count, b.count) == (7, 5),
    "With and without normalising": lambda a, b, cause: cause == "rule" and a.count < b.count,
    "Klee–Minty's cube": lambda a, b, cause: walks_every_corner(a) and b.count == 1,
    "Three ways out of Beale's cycle": lambda a, b, cause: a.cycles and not b.cycles,
    "Klee–Minty's dual": lambda a, b, cause: cause == "rule" and (a.count, b.count) == (4, 10),
    "Basic or least-norm point": lambda a, b, cause: cause == "point" and a.cycles and not b.cycles,
    "Drop at once or restart": lambda a, b, cause: (
        cause == "variant" and a.count != b.count and "drop" in a.kinds and "restart" in b.kinds
    ),
    "Sagitta or simplex": lambda a, b, cause: not a.inside[0] and all(b.inside),
    "Sagitta or dual simplex": lambda a, b, cause: cause is None and a.count == b.count > 1,
    "Deficient or square basis": lambda a, b, cause: a.sizes[-1] < b.sizes[-1] == b.problem.n,
}


def picked(visitor, *names, **options):
    for name in names:
        pick_card(visitor, name, **options)
    return visitor.editor.link


def test_every_card_and_comparison_has_a_claim():
    assert CARDS.keys() == set(NAMES)
    assert COMPARISONS.keys() == READY_MADE.keys()


@pytest.mark.parametrize("name", [n for n in NAMES if n != "quandt-kuhn"])
def test_a_card_shows_what_it_is_named_for(name):
    visitor = Visitor(HOME, SPOILING)
    settings = picked(visitor, name).settings
    assert CARDS[name](Seen(visitor.editor.loaded.problem, settings))


def test_the_diagonal_card_at_a_size_that_needs_no_compiler():
    settings = picked(Visitor(HOME, SPOILING), "quandt-kuhn").settings
    assert CARDS["quandt-kuhn"](Seen(catalogue.load("quandt-kuhn:n=12"), settings))


@pytest.mark.parametrize("label", READY_MADE)
def test_a_comparison_shows_what_it_is_named_for(label):
    visitor = Visitor("compare", SPOILING)
    pick_comparison(visitor, label)
    a, b, *more = (Seen(visitor.editor.loaded.problem, pane) for pane in visitor.editor.link.panes)
    assert not any(each.cycles for each in more)
    parting = None if a.problem.integers else fork([a.run, b.run])
    assert COMPARISONS[label](a, b, parting and parting.cause)


@pytest.mark.parametrize("page", [HOME, "compare"])
def test_no_card_changes_the_next_and_the_site_opens_each_as_python_does(page):
    queries, visitor = prebuilt.card_queries()[page], Visitor(page, {})
    for name in NAMES:
        for before in ("klee-minty-cube", "chvatal", "meszaros-1"):
            picked(visitor, before)
            assert to_address(picked(visitor, name, has_floats=False)) == queries[name]


def test_a_lecturers_method_and_book_outlast_a_card_of_another_method():
    course = {"method": "simplex", "phase-one": "big-m", "ties": "first-row", "book": "taha"}
    visitor = Visitor(HOME, course)
    chosen, book = visitor.editor.link.settings, visitor.notation
    assert picked(visitor, "gmw-381").settings == chosen
    assert picked(visitor, "cycle-2d").settings == configure(options="snnns")
    assert picked(visitor, "meszaros-1").settings == replace(chosen, arithmetic="float")
    assert (picked(visitor, "restart-3d", "workshop").settings, visitor.notation) == (chosen, book)
    visitor.editor.undo()
    assert visitor.editor.link.settings == configure()


def test_the_list_of_problems_keeps_the_visitors_rules():
    visitor = Visitor(HOME, {"options": "bnnns"})
    pick_problem(visitor, "cycle-2d")
    assert visitor.editor.link.settings == configure(options="bnnns")


def test_the_graphical_method_gives_way_only_to_a_card_about_a_run():
    visitor = Visitor(HOME, {"graphical": "1"})
    picked(visitor, "gmw-381")
    assert visitor.editor.link.is_graphical
    picked(visitor, "cycle-2d")
    assert not visitor.editor.link.is_graphical


def test_panes_stay_only_if_the_visitor_set_them():
    visitor = Visitor("compare", {})
    assert picked(visitor, "cycle-2d").panes[0] == configure(options="snnns")
    pick_comparison(visitor, "Drop at once or restart")
    assert picked(visitor, "workshop").panes == DEFAULT_PANES
    visitor.editor.set_panes(own := (configure("dual"), configure("simplex"), configure()))
    assert picked(visitor, "cycle-2d", "workshop").panes == own


def test_a_link_that_names_no_rules_still_has_the_default_ones():
    assert Visitor(HOME, {"problem": "cycle-2d"}).editor.link.settings == configure()
