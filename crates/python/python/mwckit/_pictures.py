"""Text that a notebook shows as what it is."""

import html


class Svg(str):
    """The text of an SVG picture."""

    __slots__ = ()

    def _repr_svg_(self) -> str:
        return str(self)


class Page(str):
    """The text of an HTML page."""

    __slots__ = ()

    def _repr_html_(self) -> str:
        """In a frame, its styles and its script stay apart from the notebook's."""
        frame = 'sandbox="allow-scripts" style="width: 100%; height: 40em; border: 0"'
        return f'<iframe {frame} srcdoc="{html.escape(self)}"></iframe>'
