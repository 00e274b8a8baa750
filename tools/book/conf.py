"""Sphinx's settings for the book."""

from typing import Any

project = html_title = "epipapers"
author = "the epipapers contributors"
extensions = ["myst_parser", "sphinx.ext.autodoc"]
exclude_patterns = ["static"]
default_role = "literal"
autodoc_member_order = "bysource"
autodoc_typehints = "none"

myst_enable_extensions = ["dollarmath", "html_image"]
myst_heading_anchors = 3
mathjax_path = "tex-svg.js"
mathjax3_config = {"options": {"enableMenu": False}}  # the menu fetches its parts from the web

html_theme = "sphinx_book_theme"
html_theme_options = {
    "use_download_button": False,
    "use_fullscreen_button": False,
    "navbar_persistent": [],
}
html_context = {"default_mode": "auto"}
html_static_path = ["static"]
html_css_files = ["parts.css", "live.css", "book.css"]
html_js_files = ["live.js", "book.js"]
html_copy_source = False
html_show_copyright = html_use_index = html_domain_indices = False


def setup(app: Any) -> None:
    def load_mathjax(_: Any, page: str, __: Any, context: dict[str, Any], *___: Any) -> None:
        """These pages' formulas are in raw HTML, where Sphinx does not see them."""
        if page.startswith(("notebooks/", "index")):
            context["has_maths_elements"] = True

    app.connect("html-page-context", load_mathjax, priority=100)
