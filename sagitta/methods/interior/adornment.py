"""Adds the central path, the steps and the chart of products to an interior-point run's frames."""

from collections.abc import Sequence

import numpy as np

from sagitta.engine.run import Run
from sagitta.methods.interior.loop import Path
from sagitta.methods.interior.picture import PathPicture
from sagitta.methods.interior.steps import Iterate
from sagitta.story.method import Adornment
from sagitta.story.picture.stage import StageLayout
from sagitta.story.schema import Frame, Products, Story
from sagitta.story.text import glossary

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

    def add_to_story(self, story: Story) -> None:
        story["key"] |= _KEY
        story["terms"] = glossary.interior_terms()
        story["products"] = _chart_of(self.path.iterates)
        if self.picture:
            story["marks"] = self.picture.lasting_marks()
            if central := self.picture.central():
                story["central"] = central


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
