"""Documents written out for other programs and for people."""

from kbc.writers.html import to_html
from kbc.writers.markdown import to_markdown
from kbc.writers.record import to_record

__all__ = ["to_html", "to_markdown", "to_record"]
