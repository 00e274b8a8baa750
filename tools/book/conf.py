"""Sphinx's settings for the book."""

project = html_title = "epipapers"
author = "the epipapers contributors"
extensions = ["myst_nb", "sphinx.ext.autodoc"]
exclude_patterns = ["static"]
default_role = "literal"
autodoc_member_order = "bysource"
autodoc_typehints = "none"

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
nb_execution_mode = "off"  # nbval vouches for the stored outputs
nb_render_markdown_format = "myst"
nb_code_prompt_show = "Show the code"
nb_code_prompt_hide = "Hide the code"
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
html_css_files = ["live.css", "book.css"]
html_js_files = ["live.js", "book.js"]
html_copy_source = False
html_show_copyright = html_use_index = html_domain_indices = False
