"""Which marks a picture shows at a frame. player/js/draw/scene.js does the same."""

from collections.abc import Sequence
from dataclasses import dataclass

from sagitta.story.schema import ROLES, Frame, Mark, Points, Stage, Story, View

CROWDED = 16  # with more constraints than this, only those in play get a whole line and a number
IN_PLAY = ("working", "entering", "leaving", "conflict")
NUMBERED_STEPS = 20  # of a path, the latest


@dataclass(frozen=True)
class Picture:
    """All that is drawn in one frame: the view, the marks and the constraints' roles."""

    view: View
    marks: list[Mark]
    roles: list[str]  # as drawn, by constraint

    def tags(self) -> dict[int, Mark]:
        """Gives the mark that carries each constraint's number."""
        crowded = len(self.roles) > CROWDED
        found = {each["constraint"]: each for each in self.marks if "constraint" in each}
        return {j: each for j, each in found.items() if not crowded or self.roles[j - 1] in IN_PLAY}


def picture_of(stage: Stage, story: Story, frame: Frame, *, close: bool = True) -> Picture:
    """Puts a frame's picture together from the stage, the path so far and its own marks."""
    near = frame.get("close") if close else None
    own = near["marks"] if near else frame["marks"]
    roles = [ROLES.get(r, "idle") if r in frame["voices"] else "idle" for r in frame["roles"]]
    path = path_marks(story["path"][: frame["walked"]], story["arrivals"])
    lasting = [*stage["marks"], *story.get("marks", ())]
    marks = [*lasting, *boundary_marks(stage, roles, own), *path, *own]
    return Picture(near["view"] if near else stage["view"], marks, roles)


def boundary_marks(stage: Stage, roles: Sequence[str], own: Sequence[Mark]) -> list[Mark]:
    """Gives the constraints' lines. In 3D the faces stand for them, unless one in play has none."""
    roofed = {each.get("constraint") for each in own}
    crowded, marks = len(roles) > CROWDED, list[Mark]()
    for j, (boundary, role) in enumerate(zip(stage["boundaries"], roles, strict=True), 1):
        points = boundary["points"]
        if role == "absent":
            continue
        if stage["dimension"] == 3:
            if role == "violated" and j not in roofed:
                marks += _violated_face(stage, j)
            elif role in IN_PLAY and j not in roofed and len(points) > 2:
                marks.append({"shape": "area", "style": role, "points": points, "constraint": j})
        elif crowded and role not in IN_PLAY:
            if role != "idle" and len(boundary["facet"]) == 2:
                marks.append({"shape": "line", "style": role, "points": boundary["facet"]})
        elif points:
            style = {"working": "beyond"}.get(role, "idle") if j in roofed else role
            marks.append({"shape": "line", "style": style, "points": points, "constraint": j})
    return marks


def _violated_face(stage: Stage, j: int) -> list[Mark]:
    """Marks a violated constraint's face or disc, or its whole plane if it has neither."""
    own = [each for each in stage["marks"] if each.get("constraint") == j]
    points = stage["boundaries"][j - 1]["points"]
    whole: list[Mark] = [{"shape": "area", "style": "", "points": points, "constraint": j}]
    return [each | {"style": "violated"} for each in own or (whole if points[2:] else [])]


def path_marks(points: Points, arrivals: Sequence[int]) -> list[Mark]:
    """Gives the marks of the path so far, with its latest steps numbered."""
    first = max(1, len(points) - NUMBERED_STEPS)
    earlier: Mark = {"shape": "line", "style": "path", "points": points[:first]}
    steps: list[Mark] = [
        {
            "shape": "step",
            "style": "path",
            "points": points[k - 1 : k + 1],
            "label": f"step {arrivals[k]}",
        }
        for k in range(first, len(points))
    ]
    return ([earlier] if first > 1 else []) + steps


def overview_marks(stage: Stage, story: Story, frame: Frame) -> list[Mark]:
    """Gives the marks of the small picture beside a close-up."""
    region = [each for each in stage["marks"] if each["style"] not in ("axis", "tick", "grid")]
    walked = story["path"][: frame["walked"]]
    if not walked:
        return region
    path: Mark = {"shape": "line", "style": "path", "points": walked}
    return [*region, path, {"shape": "dot", "style": "point", "points": walked[-1:]}]


def tray_of(frame: Frame) -> tuple[list[int], list[tuple[str, int, str]]]:
    """Lists the working constraints and the step's changes, each a sign, a number and a role."""
    members = [j for j, role in enumerate(frame["roles"], 1) if role in "wl"]
    change = frame.get("change", {})
    changes = [("+", j, "entering") for j in change.get("in", ())]
    return members, changes + [("−", j, "leaving") for j in change.get("out", ())]
