"""The record of the interior-point method."""

from dataclasses import replace
from functools import partial

from sagitta.engine.method import Method, Name, Settings, Traits
from sagitta.engine.run import Run
from sagitta.methods.interior.adornment import InteriorAdornment
from sagitta.methods.interior.loop import InteriorPoint
from sagitta.methods.interior.options import InteriorOptions
from sagitta.methods.interior.wording import InteriorWording
from sagitta.story.method import PlayableMethod
from sagitta.story.rulebook import Control, Rulebook, Variation

DIRECTIONS = {
    "newton": Name("Path following", "Newton steps, each aimed at a tenth of the last μ."),
    "mehrotra": Name("Predictor and corrector", "Mehrotra's: a trial step decides where to aim."),
    "affine": Name("Affine scaling", "Dikin's: heads for the best point of an ellipse that fits."),
}


class InteriorRulebook(Rulebook):
    """The rules that the interior-point method offers."""

    def signature(self, settings: Settings) -> str:
        return f"{settings.method.name} {settings.of(InteriorOptions).direction}"

    def describe(self, settings: Settings) -> list[str]:
        options = settings.of(InteriorOptions)
        start = f"from ({options.start_at[:40].replace(',', ', ')})" if options.start_at else ""
        return list(
            filter(None, [settings.method.title, DIRECTIONS[options.direction].name.lower(), start])
        )

    def controls(self, settings: Settings) -> list[Control]:
        def start_at(typed: str) -> Settings:
            return settings.changed(
                start_at=InteriorOptions.from_flags({"start_at": typed}).start_at
            )

        point = settings.of(InteriorOptions).start_at.replace(",", ", ")
        return [
            Control.of(settings, "direction", "Steps", DIRECTIONS),
            Control(
                "start-at",
                "Start at this point inside",
                {},
                point,
                start_at,
                column=1,
                example="such as 1, 0.5",
            ),
        ]

    def variations(self, base: Settings) -> list[Variation]:
        return [
            Variation(base.changed(direction=direction), "Steps", name.name, base.method.title)
            for direction, name in DIRECTIONS.items()
        ]


def _finish_of(run: Run, k: int) -> Run | None:
    finish = list(run.subruns.values())[k : k + 1]
    return replace(finish[0], notation=run.notation) if finish else None


def interior_point(finisher: Method) -> PlayableMethod:
    """Makes the record. The finisher must be able to start from any working set."""
    return PlayableMethod(
        name="interior",
        title="Interior point",
        about="Goes through the inside of the region, and meets the boundary only at the end.",
        search=partial(InteriorPoint, finisher),
        options=InteriorOptions,
        rulebook=InteriorRulebook(),
        wording=InteriorWording,
        adornment=InteriorAdornment,
        subrun_of=_finish_of,
        traits=Traits(has_working_set=False),
    )
