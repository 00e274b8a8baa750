"""What JupyterLab shows of a notebook is on its pages, or else a warning names the cell."""

import re
from base64 import b64encode
from html import unescape
from pathlib import Path

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output, new_raw_cell

from helpers.publishing.chapter import Chapter
from tests.publishing.documents import PIXEL, main_of, plain, printed, words_of

SQUARE = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>'

pytestmark = pytest.mark.usefixtures("folder")


def showing(*outputs):
    shown = [
        each if "output_type" in each else new_output("display_data", each) for each in outputs
    ]
    return new_code_cell("code", outputs=shown)


def stream(text):
    return new_output("stream", text=text)


def read_back(html):
    """Its words, with each formula's source between angle brackets."""
    html = re.sub(r"(?s)<math.*?x-tex\">(.*?)</annotation>.*?</math>", r"⟨\1⟩", html)
    return " ".join(unescape(re.sub("<[^>]*>", "", html)).split())


CELLS = [
    (
        r"A dose costs \$12, a test \\$5 and a visit \\$40.",
        "A dose costs $12, a test $5 and a visit $40.",
    ),
    ("From $3 to $8, and $2x$ or $ y $.", "From $3 to $8, and ⟨2x⟩ or ⟨y⟩."),
    (r"$c = \$20$, \\(a_1 * b_1 * c\\)", r"⟨c = \$20⟩, ⟨a_1 * b_1 * c⟩"),
    ("| a | b |\n|--|--|\n| $P(x|y)$ | 0.31 |\n| $12 | $900 |", "a b ⟨P(x|y)⟩ 0.31 $12 $900"),
    ("So\n$$\na\n- b\n$$\n- one\n## Two", "So ⟨a - b⟩ one Two"),
    ("> $$a\n> + b$$", "⟨a + b⟩"),
    ("`$a$` and\n\n    $b$ $c$", "$a$ and $b$ $c$"),
    (
        '<div class="alert">If $R<1$, <code>$a$</code> <font color="red">so</font>',
        "If ⟨R<1⟩, $a$ so",
    ),
    ("<details><summary>Hint</summary>\n\n*Look*\n\n</details>", "Hint Look"),
    ("```\nnever closed $a$", "never closed $a$"),
    ("Left open: <!-- hidden", "Left open: <!-- hidden"),
    ("<!-- never closed\n\nhidden", ""),
    (r"$\newcommand{\Ro}{R_{0}}$", ""),
    (r"$z_{\rm max} \bf{v}$", r"⟨z_{\mathrm{max}} \mathbf{{v}}⟩"),
    (r"$\Ro$", r"⟨\newcommand{\Ro}{R_{0}}\Ro⟩"),
    ('A "quote", it\'s --check, \ue0000\ue001', "A “quote”, it’s --check, \ue0000\ue001"),
    (new_raw_cell("*raw*"), "*raw*"),
    (showing(stream("\rrun 1 of 3"), stream("\rrun 3\x1b[31m of 4\b3\n")), "code run 3 of 3"),
    (
        showing({"text/html": "<table><tr><td>0.42</td></tr></table>", "text/latex": "$x$"}),
        "code 0.42",
    ),
    (showing({"text/html": "<p>$10-$20 or US$5 to US$9</p>"}), "code $10-$20 or US$5 to US$9"),
    (showing({"image/png": PIXEL, "text/latex": "$b$"}), "code ⟨b⟩"),
    (showing({"application/json": {"a": 1}, "text/plain": "odd"}), 'code { "a": 1 }'),
    (
        showing(new_output("error", ename="E", evalue="", traceback=["\x1b[31mKeyError"])),
        "code KeyError",
    ),
]


def test_each_cell_reads_as_in_jupyterlab_and_spoils_no_other():
    cells = [each for cell, _ in CELLS for each in (cell, "NEXT")]
    document = plain(*cells)
    shown = [text.strip() for text in read_back(main_of(document)).split("NEXT")]
    assert (shown[:-1], document.warnings) == ([words for _, words in CELLS], [])
    in_print = words_of(printed(document))
    for words in "a test $5 and", "0.31", "$900", "Hint Look", "run 3 of 3", "0.42", "KeyError":
        assert words in in_print


def test_footnotes_and_links_may_be_defined_in_another_cell_and_each_cell_keeps_its_own():
    document = plain(
        "Five days.[^si] See [the report][rep].",
        "[^si]: From households.\n\n[rep]: https://example.org/report",
        "A[^1] [a][1]\n\n[^1]: First.\n\n[1]: https://example.org/a",
        "B[^1] [b][1]\n\n[^1]: Second.\n\n[1]: https://example.org/b",
    )
    html = main_of(document)
    assert re.findall('href="https://example.org/(.*?)"', html) == ["report", "a", "b"]
    assert re.search(r"days\.1 .*households.*A2 .*First.*B3 .*Second", read_back(html))
    assert re.search(r"1 ?From households\. 2 ?First\. 3 ?Second", words_of(printed(document)))


def test_citations_come_from_the_bibliography_beside_the_notebook():
    entry = "@book{may91, author={May, Robert}, title={Infectious Diseases}, year=1991}"
    Path("references.bib").write_text(entry, encoding="utf-8")
    document = plain("As @may91 has it [see @may91, p. 3]. Ask @someone or a@may91.org [@lost].")
    expected = "As May (1991) has it (see May 1991, 3). Ask @someone or a@may91.org [@lost]."
    for words in read_back(main_of(document)), words_of(printed(document)):
        assert f"{expected} References May, Robert. 1991. Infectious Diseases" in words
    (warning,) = document.warnings
    assert re.match(r"notes: cell 1 \(“As @may91.*”\) cites @lost, which is not in", warning)


def test_pictures_go_into_the_page_and_the_pdf():
    Path("a dot.svg").write_text(SQUARE, encoding="utf-8")
    pasted = {"a.svg": {"image/svg+xml": b64encode(SQUARE.encode()).decode()}}
    document = plain(
        new_markdown_cell("![one](attachment:a.svg)", attachments=pasted),
        '<img src="a dot.svg" alt="two" width="50%">',
        showing({"image/svg+xml": SQUARE}),
        showing({"image/png": PIXEL}),
    )
    assert re.findall('src="data:image/(svg|png)', main_of(document)) == ["svg"] * 3 + ["png"]
    assert (len(printed(document)[0].images), document.warnings) == (1, [])


WARNED = [
    (showing({"application/vnd.plotly.v1+json": {}}), "an output of type application/vnd.plotly"),
    (showing({"text/html": "<div id=a></div><script>go()</script>"}), "an element <script>"),
    (showing({"text/html": "<style>#a {color: red}</style><p id=a>x</p>"}), "its style sheet"),
    (showing({"application/javascript": "go()", "text/plain": "x"}), "application/javascript"),
    (showing({"image/png": "bm8gaW1hZ2U="}), "the PDF cannot set"),
    ('<video src="a.mp4"></video>', "an element <video>"),
    ("As {cite}`smith` shows.", "MyST's {cite}"),
    ("```{note}\nMind.\n```", "MyST's ```{note}"),
    ("![a](https://example.org/a.png)", "ask nothing of the network"),
    ("![a](gone.png)", "or is missing"),
    ("[^lone]: Nobody cites it.", "nothing cites"),
    (r"\eqref{lost}", "names no label"),
    (r"$\unknown{a}$", "only the book and the deck can typeset"),
    ("北京", "has no font"),
]


def test_what_cannot_be_shown_is_warned_of_by_cell():
    document = plain(*(cell for cell, _ in WARNED))
    main_of(document)
    printed(document)
    cells = [re.match(r"notes: cell (\d+) ", warning)[1] for warning in document.warnings]
    said = dict(zip(map(int, cells), document.warnings, strict=True))
    assert [cause for n, (_, cause) in enumerate(WARNED, 1) if cause not in said.get(n, "")] == []


def test_a_notebooks_text_stays_text_on_every_page():
    typst = r'#panic("x") ] <a> @b // c /* d $"e" #panic()$ $\text{" #panic() "}$ `]#panic()`'
    markup = (
        '<script>go()</script> <b onclick="go()">b</b> <a href="javascript:go()">a</a> '
        '<span data-typst:text:fill="panic()" style="background: url(x)">s</span> <meta name="x">'
    )
    raw = "```{=typst}\n#panic()\n```\n\n`#panic()`{=typst}"
    document = plain('# A {download}`x` \\" ] *t*', f"## {typst}", typst, markup, raw)
    assert words_of(printed(document)).count("#panic(“x”) ]") == 2
    assert not [warning for warning in document.warnings if "cannot set" in warning]
    chapter = Chapter(document).page("", "")
    for html in main_of(document), chapter:
        assert re.findall("<script|onclick|javascript:|<meta|data-typst", html) == []
    assert chapter.startswith(r"# A \{download\}x")


@pytest.mark.parametrize("between", [" ", "\n"])
def test_a_system_of_equations_keeps_its_rows(between):
    systems = [
        r"\begin{align}|a &= b \\|c &= d|\end{align}",
        r"\begin{align*}|a &= b \nonumber \\[4pt]|c &= d|\end{align*}",
        r"$$|\begin{aligned}|a &= b \cr|c &= d|\end{aligned}|$$",
        r"\begin{gather}|a = b \\|c = d|\end{gather}",
        r"$$|a = b \\|c = d|$$",
        r"\begin{multline}|a = b \\|c = d|\end{multline}",
        r"\begin{eqnarray}|a &=& b \\|c & = & d|\end{eqnarray}",
        r"\begin{alignat}{2}|a &= b \\|c &= d|\end{alignat}",
        r"\begin{equation}|\begin{split}|a &= b \\|c &= d|\end{split}|\end{equation}",
        r"$$\begin{cases}|a & = b \\|c & = d|\end{cases}$$",
    ]
    document = plain(*(tex.replace("|", between) for tex in systems))
    rows = re.findall("<mtr>(.*?)</mtr>", main_of(document))
    assert [re.sub("<.*?>", "", row) for row in rows] == ["a=b", "c=d"] * len(systems)
    printed(document)
    assert document.warnings == []


def test_a_wide_table_or_formula_is_printed_whole():
    head = "|" + "|".join(f"column_{i}" for i in range(20)) + "|[end](https://a.b)|"
    formula = f"$${'+'.join(f'x_{{{i}}}' for i in range(60))}$$"
    (page,) = printed(plain(f"{head}\n{'|--' * 21}|", formula))
    rights = []
    page.extract_text(visitor_text=lambda _, cm, tm, *__: rights.append(cm[4] + cm[0] * tm[4]))
    (link,) = page["/Annots"]
    assert 500 < link.get_object()["/Rect"][2] < 540 > max(rights)  # the margin of A4, in points


def test_an_article_says_what_it_is_and_names_the_chapter_that_it_cites():
    titles = {"02_france": "Confinement"}
    text = r"See notebook 02, notebook 02 and \eqref{a}: $$x \label{a}$$"
    document = plain("###### Above.", "# The title", text, chapters=titles)
    document.run.source.notebook.metadata.authors = [{"name": "The class of 2020"}]
    (page,) = printed(document, titles)
    words = words_of([page])
    assert re.match(
        r"Our course, paper 1 of 2 Made with epipapers \S+ \d+ \w+ \d{4} The title", words
    )
    assert "The class of 2020 Above. See notebook 02 (“Confinement”), notebook 02 and (1)" in words
    actions = [link.get_object().get("/A", {}).get("/URI") for link in page["/Annots"]]
    assert actions == ["02_france.pdf", "02_france.pdf", None]


def test_an_equation_is_printed_on_the_page_of_its_lead_in():
    cells = [
        f"{'Words. ' * (20 + 7 * n % 50)} It ends in\n\n$$\\frac{{x}}{{{n}}}$$" for n in range(60)
    ]
    pages = printed(plain(*cells))
    assert len(pages) > 4
    assert not [page for page in pages if re.search(r"It ends in \d+$", words_of([page]))]
