"""A visitor's state against a model: a list of what the editor has held, and a place in it."""

import json
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from urllib.parse import parse_qsl

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule
from textbook import WYNDOR

from sagitta import InputError, formats
from sagitta.app.state.drag_edits import START_IS_LOST
from sagitta.app.state.race import Race, key_of, rules_keys
from sagitta.app.state.visitor import HOME, Visitor
from sagitta.engine.method import ManualChoice
from sagitta.methods.registry import configure
from sagitta.stored import links
from sagitta.stored.links import Link

TOO_LARGE = "max x; x <= 1 # " + " ".join(str(k**3) for k in range(3000))
GOOD = [
    "max x; x <= 1",
    "# mine\nmax x + y\nx <= 2\ny <= 3",
    "min x; x >= 0",
    TOO_LARGE,
    "max x; x <= 4; int x",
]
BAD = ["", "max x; x <=", "max x; x * x <= 1"]
RULES = [configure(), configure(options="snnns"), configure("simplex")]


def is_readable(text):
    with suppress(InputError):
        return bool(formats.read_text(text))
    return False


def reopened(visitor, *, reload, unsent=None):
    """A new session, and then the browser's word."""
    data = json.loads(json.dumps(visitor.for_browser()))
    fresh = Visitor(HOME, dict(parse_qsl(data["query"] if reload else "problem=km03")))
    last = fresh.for_browser() if reload else data
    event = {"id": "1", "address": "?" + data["query"], "page": HOME, "stored": data["stored"]}
    fresh.handle_event(event | {"visitor": last["visitor"], "seen": last["seen"], "unsent": unsent})
    return fresh


class Editing(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.visitor = Visitor(HOME, {})
        self.states, self.place, self.addresses = [self.state()], 0, []
        self.texts = {self.editor.text}

    @property
    def editor(self):
        return self.visitor.editor

    def state(self):
        link = self.editor.link
        return self.editor.text, self.editor.good_text, link.problem, link.dual, link.relax

    def change(self, action, *arguments):
        """It is refused and nothing changes, or Undo takes it back."""
        before, entry = self.state(), self.editor.history.present
        try:
            action(*arguments)
        except InputError:
            assert (self.state(), self.editor.history.present) == (before, entry)
            return
        if self.state() != before:
            past, undone = self.states[: self.place + 1], self.states[self.place + 1 :]
            self.states = [*undone[::-1], *past, self.state()]
            self.place = len(self.states) - 1
            self.texts.add(self.editor.text)
        self.addresses.append((self.visitor.address, self.state()[1:], self.editor.link.settings))

    @rule(text=st.sampled_from(GOOD + BAD))
    def type(self, text):
        self.change(self.editor.type, text)
        assert self.editor.text == text

    @rule(name=st.sampled_from(["km02", "km03", "nothing", "powell:m=2"]))
    def pick(self, name):
        self.change(self.visitor.pick, self.editor.elsewhere(name))

    @rule()
    def switch_the_dual(self):
        text = self.editor.text
        self.change(self.editor.set_dual, not self.editor.link.dual)
        assert self.editor.text == text

    @rule(cost=st.integers(1, 3))
    def edit_a_cell(self, cost):
        problem = self.editor.loaded.reading.problem
        changed = replace(problem, objective=(Fraction(cost), *problem.objective[1:]))
        self.change(self.editor.edit, changed)
        assert self.editor.loaded.reading.problem == changed

    @precondition(lambda self: self.editor.is_integer_method)
    @rule()
    def relax(self):
        self.change(self.editor.relax)
        assert not self.editor.loaded.problem.integers

    @rule(data=st.sampled_from([b"max y; y <= 9; y >= 0", b"nonsense"]))
    def upload(self, data):
        self.change(lambda: self.visitor.open_file(data, "mine.txt"))

    @rule(rules=st.sampled_from(RULES))
    def choose_rules(self, rules):
        self.editor.set_rules(rules)
        assert self.editor.link.settings == rules

    @rule()
    def undo(self):
        self.editor.undo()
        self.place = max(0, self.place - 1)

    @rule()
    def redo(self):
        self.editor.redo()
        self.place = min(len(self.states) - 1, self.place + 1)

    @rule(reload=st.booleans())
    def lose_the_session(self, reload):
        link = self.editor.link
        self.visitor = reopened(self.visitor, reload=reload)
        assert (self.editor.link, self.visitor.trouble) == (link, None)
        assert self.visitor.editing or self.editor.draft is None

    @precondition(lambda self: self.addresses)
    @rule(data=st.data())
    def go_back(self, data):
        address, problem, rules = data.draw(st.sampled_from(self.addresses))
        self.change(self.visitor.handle_event, {"id": object(), "address": address, "page": HOME})
        assert (self.state()[1:], self.editor.link.settings) == (problem, rules)

    @invariant()
    def it_is_where_the_model_is(self):
        history = self.editor.history
        assert self.state() == self.states[self.place]
        assert (history.can_undo, history.can_redo) == (
            self.place > 0,
            self.place < len(self.states) - 1,
        )

    @invariant()
    def an_error_shows_just_when_the_text_is_bad(self):
        assert (self.editor.draft_error is None) == is_readable(self.editor.text)

    def teardown(self):
        found = set()
        for step in (self.editor.redo, self.editor.undo):
            for _ in self.states:
                step()
                found.add(self.editor.text)
        assert found == self.texts


TestEditing = pytest.mark.sweep(Editing.TestCase)
TestEditing.settings = settings(max_examples=150, stateful_step_count=25)


@pytest.mark.parametrize("reload", [True, False])
@pytest.mark.parametrize("text", ["max x; x <= 5", "max x; x <="])
def test_text_that_never_reached_the_server_is_kept(reload, text):
    visitor = Visitor(HOME, {"problem": "max x; x <= 1"})
    fresh = reopened(visitor, reload=reload, unsent=text)
    assert fresh.editor.text == text
    fresh.editor.undo()
    assert fresh.editor.text == "max x; x <= 1"


def test_undo_keeps_the_rules_and_brings_back_choices_made_by_hand():
    editor = Visitor(HOME, {"problem": "km03", "detours": "0.0.2"}).editor
    editor.type("max x; x <= 1")
    editor.type("max x; x <= 2")
    editor.set_rules(RULES[2])
    editor.undo()
    assert editor.link.settings == RULES[2]
    editor.undo()
    assert editor.link.settings == configure(manual_choices=(ManualChoice(0, 0, 2),))


@pytest.mark.parametrize("kept", ["", "[]", '{"version": 2}', '{"entries": [{"state": 1}]}', None])
def test_damaged_storage_is_passed_over(kept):
    visitor = Visitor(HOME, {"problem": "km03"})
    data = visitor.for_browser()
    visitor.handle_event(data | {"id": "1", "address": data["query"], "stored": {"history": kept}})
    assert visitor.editor.link.problem == "km03"


def test_an_edit_made_on_an_earlier_picture_is_ignored():
    visitor = Visitor(HOME, {})
    event, rows = (
        {"edit": {"remove": 1}, "problem": visitor.editor.loaded.identity},
        visitor.editor.loaded.problem.m,
    )
    for _ in range(2):
        visitor.handle_player_event(event, ())
    assert visitor.editor.loaded.problem.m == rows - 1


@pytest.mark.parametrize(
    ("chosen", "edit", "start", "basis"),
    [
        ({"start": "2,3"}, {"move": 3, "b": "20"}, (2, 3), ()),
        ({"start": "2,3"}, {"objective": ["1", "0"]}, (2, 3), ()),
        ({"start": "2,3"}, {"add": ["1", "1"], "relation": "<=", "b": "9"}, (2, 3), ()),
        ({"start": "2,3"}, {"remove": 1}, (1, 2), ()),
        ({"start": "2,3"}, {"remove": 5}, (2, 3), ()),
        ({"basis": "x1,x2,s1"}, {"move": 3, "b": "20"}, (), ("x1", "x2", "s1")),
        # The corner is now infeasible, or gone.
        ({"start": "2,3"}, {"move": 1, "b": "1"}, (), ()),
        ({"start": "2,3"}, {"remove": 2}, (), ()),
        ({"basis": "x1,x2,s1"}, {"remove": 1}, (), ()),
    ],
)
def test_an_edit_by_hand_keeps_a_chosen_start_or_says_that_it_is_lost(chosen, edit, start, basis):
    visitor = Visitor(HOME, {"problem": WYNDOR, "method": "simplex", **chosen})
    editor, before = visitor.editor, visitor.editor.link
    visitor.handle_player_event({"edit": edit, "problem": editor.loaded.identity}, ())
    assert (editor.link.settings.start, editor.link.settings.basis) == (start, basis)
    assert visitor.preface == ([] if start or basis else [START_IS_LOST])
    editor.undo()
    assert editor.link == before and not visitor.preface


def raced(**keys):
    visitor = Visitor("compare", keys)
    assert visitor.keys["view"] == "race" and not visitor.trouble
    return Race.read(visitor.keys, visitor.editor.link.settings)


def test_links_to_growth_and_to_every_rule_open_their_race():
    labels = "SpaSag tnnns~RelSag bnsnt, Steepest edge~Simplex, Dantzig~Dual simplex, Least index"
    race = raced(view="growth", family="powell", rules=labels, log="1")
    assert (race.problems, race.is_log) == ("powell:m=3..64", True)
    assert rules_keys(race.rules) == (
        "options:tnnns~options:bnsnt,enter:steepest-edge~method:simplex"
        "~method:simplex-on-dual,enter:least-index"
    )
    released = raced(view="growth", family="powell", rules="method:dual-simplex,enter:least-index")
    assert rules_keys(released.rules) == rules_keys(race.rules[-1:])
    shown = raced(
        view="growth", problem="klee-minty:n=3,mu=4,mode=3", family="klee-minty", size="5"
    )
    assert shown.problems == "klee-minty:n=2..5,mu=4,mode=3"
    assert raced(view="growth", family="chen").problems.endswith("rotated=1")
    every = raced(view="rules", problem="km03", family="powell", rules="method:dual")
    assert (every.problems, len(every.rules)) == ("", 64)
    assert all(links.rules_from(key_of(s)).enter_rule == s.enter_rule for s in every.rules)


def test_compare_starts_from_the_visitors_method_until_they_choose_its_panes():
    visitor = Visitor(HOME, {"problem": "beale", "method": "dual"})

    def compared():
        visitor.be_on(HOME)
        visitor.be_on("compare")
        return [(pane.method.name, pane.enter_rule) for pane in visitor.editor.link.panes]

    assert compared() == [("dual", "dantzig"), ("dual", "steepest-edge")]
    visitor.editor.set_rules(configure("simplex", enter="=step"))
    assert compared() == [("simplex", "=step"), ("simplex", "dantzig")]
    visitor.editor.set_pane(1, configure())
    assert compared() == [("simplex", "=step"), ("sagitta", "normalised")]
    assert Visitor("compare", {"method": "dual"}).editor.link.panes == links.DEFAULT_PANES


def test_a_released_link_with_doubtful_dashes_opens_as_it_did_and_asks():
    text = "max x + y\n- x + y <= 4\n- y <= 3"
    visitor = Visitor("stepper", links.to_parameters(Link("mine", text)))
    editor = visitor.editor
    assert editor.loaded.problem.constraints[1].terms == ((1, -1),) and editor.text == text
    assert visitor.editing and editor.doubts_dashes and visitor.trouble is None
    editor.settle_dashes(as_bullets=True)
    assert editor.loaded.problem.constraints[1].terms == ((1, 1),) and not editor.doubts_dashes


def test_a_file_opened_before_the_tab_is_heard_stays_open():
    earlier = Visitor("stepper", {})
    earlier.editor.type("max x; x <= 1")
    visitor = Visitor("stepper", {})
    first = visitor.for_browser()
    visitor.open_file(b"max y; y <= 2", "mine.txt")
    past = {"stored": earlier.for_browser()["stored"], "seen": first["seen"], "newLink": True}
    visitor.handle_event({"id": "1", "address": "", "visitor": visitor.id, **past})
    assert visitor.editor.loaded.problem.variables == ("y",)
    assert "max x; x <= 1" in [entry.link.text for entry in visitor.editor.history.entries]


def hear_of_a_past(visitor, first):
    """The tab tells of a problem typed earlier, in answer to the page's `first` drawing."""
    earlier = Visitor(HOME, {})
    earlier.editor.type("max x; x <= 1")
    past = {"stored": earlier.for_browser()["stored"], "seen": first["seen"], "newLink": True}
    here = {"address": f"?{first['query']}", "page": first["page"], "visitor": first["visitor"]}
    visitor.handle_event({"id": "1", **here, **past})


@pytest.mark.parametrize("is_heard_first", [False, True])
@pytest.mark.parametrize(
    ("page", "button"),
    [
        ("exercises", lambda visitor: partial(visitor.set_keys, {"task": "dual"}, visit=True)),
        ("exercises", lambda visitor: partial(visitor.show, HOME)),
        (HOME, lambda visitor: partial(setattr, visitor, "dialog", ("gallery", None))),
        (HOME, lambda visitor: partial(visitor.set_book, "taha")),
        (HOME, lambda visitor: partial(visitor.editor.set_rules, configure("dual"))),
    ],
)
def test_a_click_just_after_a_load_is_not_lost_to_the_tabs_past(page, button, is_heard_first):
    def state(visitor):
        return visitor.address, visitor.heading_for, visitor.dialog

    visitor, with_no_past = (Visitor(page, {"problem": "km03", "book": "finite"}) for _ in "12")
    before, first, click = state(visitor), visitor.for_browser(), button(visitor)
    events = [click, partial(hear_of_a_past, visitor, first)]
    for event in reversed(events) if is_heard_first else events:
        event()
    button(with_no_past)()
    assert state(visitor) == state(with_no_past) != before
    assert "max x; x <= 1" in [entry.link.text for entry in visitor.editor.history.entries]


def test_a_race_names_the_method_of_each_rule():
    race = raced(view="race", problems="random:seed=1..3")
    assert "Sagitta, Dantzig" in race.labels
