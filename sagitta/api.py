"""The functions that scripts and notebooks call."""

from __future__ import annotations

import re
from dataclasses import dataclass, fields, replace
from functools import cached_property
from numbers import Integral
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from sagitta import catalogue
from sagitta.engine import run as engine
from sagitta.engine.rules.own import FunctionError, FunctionRule
from sagitta.engine.solver import solve_problem
from sagitta.methods.registry import configure_for, graphically, user_flags
from sagitta.model import limits
from sagitta.model import problem as model
from sagitta.model.duality import dual_of, sign_constraints
from sagitta.model.errors import InputError, UnchartableError
from sagitta.model.notation import Notation, take_notation


class Problem(model.Problem):
    """A linear or integer program.

    As the last line of a notebook's cell, it shows as mathematics.
    """

    @classmethod
    def of(cls, problem: model.Problem) -> Problem:
        """Wraps the model's problem, with all its fields."""
        if isinstance(problem, cls):
            return problem
        return cls(**{field.name: getattr(problem, field.name) for field in fields(problem)})

    def __eq__(self, other: object) -> bool:
        return isinstance(other, model.Problem) and super().__eq__(Problem.of(other))

    __hash__ = model.Problem.__hash__

    def arrays(self) -> dict[str, Any]:
        """Gives the keywords of SciPy's `linprog`, in floats. A maximum's `c` is negated.

        >>> arrays = load("max 3x + 2y; x + y <= 4; x >= 0").arrays()
        >>> arrays["c"], arrays["A_ub"], arrays["bounds"]
        (array([-3., -2.]), array([[1., 1.]]), [(0, None), (None, None)])
        """
        form, signs = self.normal_form, sign_constraints(self)
        found: dict[str, Any] = {"c": np.array(form.c, dtype=float)}
        for kind, sign in (("ub", -1), ("eq", 1)):
            rows = [j for j in range(self.m) if form.equations[j] == (kind == "eq")]
            rows = sorted(set(rows) - set(signs.values()))
            matrix = np.array([form.normal(j) for j in rows], dtype=float).reshape(-1, self.n)
            found[f"A_{kind}"] = sign * matrix + 0.0
            found[f"b_{kind}"] = sign * np.array([form.b[j] for j in rows], dtype=float) + 0.0
        bounds = {i: (0, None) if form.rows[j][0][1] > 0 else (None, 0) for i, j in signs.items()}
        found["bounds"] = [bounds.get(i, (None, None)) for i in range(self.n)]
        whole = np.isin(range(self.n), self.integers).astype(int)
        return found | ({"integrality": whole} if self.integers else {})

    def dual(self) -> Problem:
        """Gives the dual, whose variables are the shadow prices.

        >>> solve(load("max 3x + 2y; x + y <= 4; x <= 3; x, y >= 0").dual()).x
        {'y1': Fraction(2, 1), 'y2': Fraction(1, 1)}
        """
        return Problem.of(dual_of(self))

    def _repr_latex_(self) -> str:
        from sagitta.export.notebook import problem_latex

        return problem_latex(self)


class Report(dict[str, Any]):
    """What `Run.ranges` gives: a dictionary, which a notebook shows as the report's tables."""

    run: engine.Run

    def _repr_html_(self) -> str:
        from sagitta.export.notebook import report_html

        return report_html(self.run)


class Run(engine.Run):
    """The result of a solve. As the last line of a notebook's cell, it shows as the player.

    >>> run = solve("max 3x + 2y; x + y <= 4; x <= 3; x, y >= 0")
    >>> run
    <Run of typed: optimal, objective 11, 2 iterations>
    >>> run.x
    {'x': Fraction(3, 1), 'y': Fraction(1, 1)}
    >>> run.steps[0]
    Step(kind='add', entering=1, leaving=())
    >>> run.to_dict()["shadow_prices"]
    ['2', '1', '0', '0']
    """

    @classmethod
    def of(cls, run: engine.Run) -> Run:
        """Wraps the engine's run, with all its fields."""
        return cls(**{field.name: getattr(run, field.name) for field in fields(run)})

    @property
    def ranges(self) -> Report | None:
        """The sensitivity report: where each shadow price holds, and where x stays optimal."""
        if (found := super().ranges) is None:
            return None
        report = Report(found)
        report.run = self
        return report

    @cached_property
    def steps(self) -> tuple[engine.Step, ...]:
        """The iterations, with the variables that a simplex method exchanges."""
        from sagitta.story.method import pivots_of

        names = pivots_of(self)
        counted = (k for k, event in enumerate(self.record.events) if event.counts)
        return tuple(
            engine.Step(step.kind, step.entering, step.leaving, *names.get(k, ()))
            for k, step in zip(counted, super().steps, strict=True)
        )

    def figure(self, step: int | None = None) -> Any:
        """Gives the picture after a step, by default the last, as a Plotly figure in 2D or 3D.

        >>> figure = solve("max 3x + 2y; x + y <= 4; x <= 3; x, y >= 0").figure(1)
        >>> figure.update_traces(line_color="black", selector={"meta": "working"}).layout.title.text
        'Descent phase · Iteration 1 · add: the effect'
        """
        from sagitta.export.figure import plotly_figure
        from sagitta.story.detail import window
        from sagitta.story.player_data import player_data_for

        step = self._step_or_last(step)
        show = player_data_for([self], window(self.problem, step))
        (story,) = show["stories"]
        frame = next(frame for frame in story["frames"] if frame["position"] == 2 * step)
        return plotly_figure(show["stage"], story, frame)

    def state(self, step: int | None = None) -> Any:
        """Gives x, y, d and A_B after a step, and the tableau if the method has one.

        They are SymPy matrices if the run is exact, and otherwise NumPy arrays.

        >>> state = solve("max 3x + 2y; x + y <= 4; x <= 3; x, y >= 0").state(1)
        >>> state.working, state.d.T
        ([1], Matrix([[1/2, -1/2]]))
        """
        from sagitta.export.matrices import state_at

        return state_at(self, self._step_or_last(step))

    def show(
        self,
        step: int | None = None,
        *,
        your_turn: bool = False,
        graphical: bool = False,
        **display: Any,
    ) -> Shown:
        """Gives the notebook's player, with the options of `sagitta export`, such as `book`.

        >>> solve("workshop", method="simplex").show(1, book="taha", decimals=True)
        <Run of workshop: optimal, objective 340, 2 iterations>
        """
        notation = _take_all_notation(display, self.notation)
        view = {"turn": "choices"} if your_turn else {}
        run = Run.of(solve_problem(self.problem, graphically(self.settings))) if graphical else self
        if step is not None:
            view["step"] = str(step if graphical else self._step_or_last(step))
        return Shown(replace(run, notation=notation), view)

    def _step_or_last(self, step: int | None) -> int:
        """Checks a step's number. 0 is the start, and the verdict is the last."""
        from sagitta.story.player_data import last_step

        last = last_step(self)
        if step is not None and not (isinstance(step, Integral) and 0 <= step <= last):
            raise InputError(f"there is no step {step!r}", hint=f"The steps go from 0 to {last}.")
        return last if step is None else int(step)

    def _repr_svg_(self) -> str | None:
        return self.show()._repr_svg_()

    def _repr_html_(self) -> str:
        return self.show()._repr_html_()


@dataclass(frozen=True, repr=False)
class Shown:
    """What `Run.show` gives, for a notebook to display."""

    _run: Run
    _view: dict[str, str]

    def __repr__(self) -> str:
        return repr(self._run)

    def _repr_svg_(self) -> str | None:
        from sagitta.export.still import still

        step = self._view.get("step")
        try:
            position = None if step is None else 2 * int(step)
            return still([self._run], position).text
        except UnchartableError:
            return None

    def _repr_html_(self) -> str:
        from sagitta.export.html import notebook_html
        from sagitta.stored.links import notation_keys

        return notebook_html([self._run], self._view | notation_keys(self._run.notation))


def _take_all_notation(keywords: dict[str, Any], base: Notation | None = None) -> Notation:
    notation = take_notation(keywords, base)
    if keywords:
        raise TypeError(f"unexpected keyword argument {next(iter(keywords))!r}")
    return notation


def solve(problem: str | PathLike[str] | model.Problem, **flags: Any) -> Run:
    """Solves typed text, a catalogue name, a file given as a Path, or a Problem.

    The keywords are the flags of `sagitta solve`: `method`, `options`, `enter`, `arithmetic`,
    `start` and so on. Those such as `book` say how the run is shown, and change no step.
    With no `method`, an integer program is solved by branch and bound, unless `relax` is true.
    `enter` and `add` also take a function, which gets one candidate and returns its score.

    >>> solve("max 3x + 2y; x + y <= 4; x <= 3; x, y >= 0").objective
    Fraction(11, 1)
    >>> solve("max 3x + 2y; x + y <= 4; x <= 3; x, y >= 0", method="simplex").steps[0].kind
    'pivot'
    """
    given = {name: flags.pop(name) for name in user_flags() if name in flags}
    functions = {
        key: FunctionRule.of(given[key]) for key in ("enter", "add") if callable(given.get(key))
    }
    loaded = load(problem, relax=flags.pop("relax", False))
    notation = _take_all_notation(flags)
    try:
        run, raised = solve_problem(loaded, configure_for(loaded, **given | functions)), None
    except FunctionError as error:
        raised = error.__cause__
    if raised:  # outside the handler, so that the function's author sees only their own error
        raise raised
    # A run's detail is made again from its settings, which must then call no function.
    recorded = {
        key: rule.recorded() for key, rule in functions.items() if run.settings.value(key) is rule
    }
    return Run.of(replace(run, settings=run.settings.replacing(**recorded), notation=notation))


def load(
    problem: str | PathLike[str] | model.Problem, *, relax: bool = False, sheet: str | None = None
) -> Problem:
    """Reads a problem without solving it. A string is never taken for a file's name.

    What the reader assumed is in the problem's `notes`, and so in those of each run of it.
    `sheet` picks one of a workbook's models.

    >>> problem = load("max 3x + 2y; x + y <= 4; x <= 3; x, y >= 0")
    >>> problem.sense, problem.variables, problem.m
    ('max', ('x', 'y'), 4)
    >>> try:
    ...     load("max 3x + 2y; x * y <= 4")
    ... except InputError as error:
    ...     error.code, error.line, error.column
    ('not-linear', 1, 16)
    """
    read = _read(problem, sheet)
    return Problem.of(read.relaxed() if relax else read)


def _read(problem: object, sheet: str | None) -> model.Problem:
    if sheet is not None and not isinstance(problem, PathLike):
        raise InputError("only a workbook has sheets to pick from", hint="Give its Path.")
    if isinstance(problem, model.Problem):
        return problem
    if isinstance(problem, str):
        if catalogue.is_name(problem) or re.fullmatch(r"[\w-]+", problem):
            return catalogue.load(problem)
        from sagitta.formats import read_text

        return read_text(problem).noted_problem
    if not isinstance(problem, PathLike):
        raise InputError(f"a problem is text, a name, a Path or a Problem, not {type(problem)}")
    from sagitta.formats import read_bytes

    data = file_bytes(Path(problem))
    return read_bytes(data, str(problem), sheet=sheet).noted_problem


def file_bytes(path: Path) -> bytes:
    """Reads one byte past the limit at most, so that the reader can refuse a larger file."""
    try:
        with path.open("rb") as file:
            return file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
