import json
from urllib.parse import parse_qsl, urlencode

import pytest
from hypothesis import given
from hypothesis import strategies as st
from small_problems import rule_sets
from textbook import TYPED_SLACKS

from sagitta import InputError, load
from sagitta.engine.method import ManualChoice
from sagitta.engine.solver import solve_problem
from sagitta.methods.registry import configure
from sagitta.stored import links
from sagitta.stored.links import Link

# As version 1 writes them. These must open in every later release.
STORED_LINK = (
    "v=1&name=typed&lp=eNrLTaxQqLBWqFB41LlEwRAAJqcFMg&dual=1&options=snnns&guard=off&tolerance=1e-06&detours=0.0.7"
    "&panes=method:sagitta~method:simplex,enter:least-index&step=3&beat=choice&hide=cone,code"
)
STORED_FILE = b"""{"format": "sagitta-state", "version": 1,
"state": {"v": "1", "problem": "km03", "step": "2"}}"""


def opened(query):
    return links.from_parameters(dict(parse_qsl(query)))


def test_what_version_1_stored_still_opens():
    link = opened(STORED_LINK)
    settings = configure(
        options="snnns", guard=False, tolerance=1e-6, manual_choices=(ManualChoice(0, 0, 7),)
    )
    panes = (configure(), configure(method="simplex", enter="least-index"))
    assert link == Link("typed", "max x; x ≤ 1", False, True, settings, panes)
    assert (link.start()["position"], link.start()["hide"]) == (5, ["cone", "code"])
    assert links.from_file(STORED_FILE).start()["position"] == 4
    assert opened("problem=km03&options=snnns&step=3").start()["position"] == 6


@given(st.text(st.characters(codec="utf-8")), st.lists(rule_sets(), min_size=3, max_size=5))
def test_a_place_survives_its_link_and_its_file(text, rules):
    first, *panes = (configure(**each) for each in rules)
    link = Link("<b>&=#", text, True, False, first, tuple(panes))
    assert opened(links.to_query(link)) == link
    assert links.from_file(json.dumps(links.to_file(link)).encode()) == link


@given(
    st.dictionaries(
        st.sampled_from(
            ["v", "lp", "problem", "panes", "detours", "limit", "tolerance", "step", "guard"]
        ),
        st.text(max_size=12),
    )
)
def test_any_link_gives_a_place_or_a_message(parameters):
    try:
        link = links.from_parameters(parameters)
    except InputError as error:
        assert error.cause
        return
    again = links.from_parameters(links.to_parameters(link))
    assert (again, again.start()) == (link, link.start())
    assert link.start()["position"] == 2 * int(parameters.get("step", 0))


def test_limits():
    assert links.to_query(Link("big", " ".join(str(k**3) for k in range(3000)))) is None
    with pytest.raises(InputError, match="unpacks to more than"):
        links.from_parameters(links.to_parameters(Link("bomb", " " * 2_000_000)))
    with pytest.raises(InputError, match="longer than"):
        links.from_parameters({"problem": "x" * 10_000})


def test_starts_and_books_go_into_a_link_and_its_panes():
    panes = (
        configure("dual", start="2,5"),
        configure("simplex", basis=["x[1,2]", "a:b~c", "s2"], phase_one="x0"),
    )
    view = {"book": "taha", "objective-row": "bottom", "layout": "revised"}
    query = links.to_query(Link(settings=panes[1], panes=panes, view=view))
    assert "phase-one=x0" in query and "method:dual,start:2,5~" in query
    link = opened(query)
    assert (link.settings, link.panes, link.view) == (panes[1], panes, view)
    assert (link.notation.names, link.notation.objective_row) == ("taha", "bottom")
    assert opened("method=simplex&phase_one=big-m").settings.value("phase_one") == "big-m"
    assert opened("tableau=1").start()["notation"]["layout"] == "tableau"
    with pytest.raises(InputError, match="no book 'strang'"):
        opened("book=strang")


def test_choices_by_hand_from_version_1_keep_their_path_where_slacks_are_typed():
    stored = opened(
        urlencode({"v": 1, "problem": TYPED_SLACKS, "method": "simplex", "detours": "0.0.4"})
    )
    run = solve_problem(load(TYPED_SLACKS), stored.settings)
    assert [(s.entering, s.leaving) for s in run.steps] == [
        (3, (8,)),
        (2, (5,)),
        (8, (4,)),
        (1, (6,)),
    ]
    assert opened(links.to_query(stored)) == stored
    fresh = Link(settings=configure("simplex", manual_choices=(ManualChoice(0, 0, 0),)))
    assert opened(links.to_query(fresh)) == fresh
