"""The story's colours and styles as CSS."""

from sagitta.story.picture.styles import COLOURS, FILLED, STYLES, Style

_ROOTS = (":is(.sg-player, .sg-typeset)", ':is(.sg-player, .sg-typeset)[data-theme="dark"]')


def paint() -> str:
    themes = (f"{root} {{ {_colours(theme)} }}" for theme, root in enumerate(_ROOTS))
    filled = ", ".join(f".sg-{role}" for role in FILLED)
    inverted = "--ground: var(--tone); --figure: var(--paper);"
    badges = f":is(.sg-number, .sg-badge):is({filled}) {{ {inverted} }}"
    return "\n".join([*themes, *(_rules(*entry) for entry in STYLES.items()), badges])


def _colours(theme: int) -> str:
    values = {name: f"#{pair[theme]}" for name, pair in COLOURS.items()}
    values["paper"] = f"var(--st-background-color, {values['paper']})"  # in the app, the page's own
    return " ".join(f"--{name}: {value};" for name, value in values.items())


def _rules(name: str, style: Style) -> str:
    dashes = " ".join(f"{length}em" for length in style.dashes) or "none"
    lettering = f"--lettering: var(--{style.lettering or style.colour});"
    return (
        f".sg-{name} {{ --tone: var(--{style.colour}); {lettering} }}\n"
        f":is(.sg-line, .sg-area).sg-{name} {{ stroke-width: {style.width}em; "
        f"stroke-dasharray: {dashes}; stroke-opacity: {style.opacity}; "
        f"stroke-linecap: {'round' if style.round else 'butt'}; }}\n"
        f".sg-area.sg-{name} {{ stroke-width: {style.edge}em; fill-opacity: {style.fill}; }}"
        + (f"\n.sg-label.sg-{name} {{ font-style: italic; }}" if style.italic else "")
    )
