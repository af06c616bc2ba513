"""The templates of what is printed or handed out."""

from functools import cache

from jinja2 import Environment, PackageLoader, Template
from markupsafe import Markup

from sagitta.export import markup
from sagitta.export.picture.svg import svg_markup


@cache
def template(name: str) -> Template:
    """Loads the template of a printed page."""
    environment = Environment(
        loader=PackageLoader("sagitta.teaching"), autoescape=True, trim_blocks=True
    )
    environment.filters |= {
        "text": lambda text: Markup(markup.text_html(text)),
        "table": lambda table: Markup(markup.table_html(table)),
        "svg": lambda sheet, description: Markup(svg_markup([sheet], description)),
    }
    return environment.get_template(f"{name}.html")
