"""Fills a template, in which users' text stays text."""

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from xprune.shared.tables import LEGEND
from xprune.shared.terminal import plain

JOINERS = "\u200c\u200d"
"""Unprintable, but part of the spelling in Persian and the Indic scripts."""


def render_page(command: str, **values: object) -> str:
    """From `templates/<command>.html` in the command's folder, which may use the shared ones."""
    environment = Environment(
        loader=ChoiceLoader([PackageLoader(f"xprune.{x}") for x in (command, "shared.report")]),
        autoescape=True,
        finalize=_spelled_out,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template(f"{command}.html").render(legend=LEGEND, **values)


def _spelled_out(value: object) -> object:
    """Escaping leaves control characters be, and they could reorder a verdict or break UTF-8."""
    if not isinstance(value, str) or isinstance(value, Markup):
        return value
    return "".join(c if c in JOINERS else plain(c) for c in value)
