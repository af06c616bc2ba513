"""Adds the central path, the steps and the chart of products to an interior-point run's frames."""

from collections.abc import Sequence

import numpy as np

from sagitta.engine.run import Run
from sagitta.methods.interior.path import Path
from sagitta.methods.interior.picture import PathPicture
from sagitta.methods.interior.steps import Iterate
from sagitta.story.geometry.clipping import floats
from sagitta.story.method import Adornment
from sagitta.story.picture.stage import StageLayout
from sagitta.story.schema import Frame, Mark, Products, Story
from sagitta.story.text import glossary

OUT_OF_SIGHT = "The point has run far out. Zoom out if it has left the picture."
_MOST_LINES = 24
_KEY = {
    "central": "central path",
    "barrier": "barrier's level curves",
    "direction": "the whole Newton step",
    "predictor": "predictor",
    "ellipse": "Dikin's ellipse",
}


class InteriorAdornment(Adornment):
    def __init__(self, run: Run, layout: StageLayout | None) -> None:
        assert isinstance(run.record.account, Path)
        self.run, self.path = run, run.record.account
        form = self.path.form
        self.picture = (
            PathPicture(self.path, form, layout) if layout and form and self.path.iterates else None
        )

    def add_to_frame(self, frame: Frame) -> None:
        k, iterates, picture = frame["position"] // 2, self.path.iterates, self.picture
        if k and self.run.record.events[k - 1].kind == "crossover":
            frame["subrun"] = 0
        if iterates:
            frame.pop("bars", None)
            frame["mu"] = iterates[min(k, len(iterates) - 1)].mu
        if picture and 0 < k < len(iterates):
            kept = [each for each in frame["marks"] if each.get("id") in ("x", "level")]
            frame["marks"] = [*picture.step_marks(k), *kept]
            if lens := picture.close_up(k):
                frame["close"] = {"view": picture.layout.view(lens), "marks": frame["marks"]}
        if picture:
            _say_what_is_out_of_sight(frame, picture.layout)

    def add_to_story(self, story: Story) -> None:
        story["key"] |= _KEY
        story["terms"] = glossary.interior_terms()
        story["products"] = _chart_of(self.path.iterates)
        if self.picture:
            story["marks"] = self.picture.lasting_marks()
            if central := self.picture.central():
                story["central"] = central


def _say_what_is_out_of_sight(frame: Frame, layout: StageLayout) -> None:
    """Leaves out arrows that end beyond the picture, and says so if the point lies there."""
    low, high = floats(layout.low), floats(layout.high)

    def is_beyond(each: Mark) -> bool:
        end = np.array(each["points"][-1])
        is_in_the_box = np.all((low <= end) & (end <= high))
        return not is_in_the_box or layout.lens.length(end - layout.lens.centre) > layout.extent

    if "close" in frame or layout.n == 1:
        return
    has_left = any(each.get("id") == "x" and is_beyond(each) for each in frame["marks"])
    frame["marks"] = [
        each
        for each in frame["marks"]
        if each["shape"] != "arrow"
        or not (has_left or (each.get("id") == "newton" and is_beyond(each)))
    ]
    if has_left:
        frame["caption"] = OUT_OF_SIGHT


def _chart_of(iterates: Sequence[Iterate]) -> Products:
    """Gives the logs of the gap, and of some products, among them the first least and greatest."""
    if not iterates:
        return {"gap": [], "lines": []}
    products = np.array([each.products for each in iterates])
    gaps = products.sum(axis=1)
    floor = np.maximum(gaps * 1e-6, 1e-300)
    order = np.argsort(products[0], kind="stable")
    shown = order[np.unique(np.linspace(0, len(order) - 1, _MOST_LINES).round().astype(int))]
    lines = np.log10(np.maximum(products[:, shown].T, floor))
    return {
        "gap": np.log10(np.maximum(gaps, floor)).round(3).tolist(),
        "lines": lines.round(3).tolist(),
    }
