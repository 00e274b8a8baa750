"""The reproduction report, written from the notebooks' results.json."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from helpers.paper import claims, verdicts
from helpers.paper.claims import Claim
from helpers.paper.record import Record, find_record
from helpers.publishing.pages.references import figure_numbers
from helpers.text import table

Results = Mapping[str, Any]

MEANINGS = {
    "reproduced": "The computed value rounds to the printed digits, or the statement's check holds",
    "differs": "It does not, and the reason is given below",
    "routine check": "It holds, but is only arithmetic on inputs, or a look-up in the data",
    "input": "The paper assumes it or cites it, so there is nothing to reproduce",
    "repeat": "It restates another claim, or one that an earlier version of the paper made",
}


def tally(runs: Sequence[Results], papers: Sequence[Record] = ()) -> str:
    """`papers` are those of the records, and are needed unless all are shipped."""
    return claims.tally(claim for _, judged in _distinct(runs, papers) for claim in judged)


def report(runs: Sequence[Results]) -> str:
    rebuilt = [saved for saved in runs if saved["claims"]]
    figures = [figure["name"] for saved in runs for figure in saved["figures"]]
    numbered = sum(f["name"].startswith("figure_") for saved in rebuilt for f in saved["figures"])
    parts = [
        "# Reproduction report",
        f"The papers' {numbered} figures are rebuilt from their captions, and "
        f"{len(figures) - numbered} more are this project's own. Of the papers' "
        f"{sum(len(saved['claims']) for saved in runs)} claims: **{tally(runs)}**. "
        "`epipapers build` writes this page from the notebooks' results.",
        _counts_table(rebuilt),
        table(["Count", "Meaning"], MEANINGS.items()),
        "## The differences",
        "We worked from translated or transcribed texts without their images. A slip listed here "
        "may be the text's and not the authors'.",
    ]
    listed: set[str] = set()
    for paper, judged in _distinct(rebuilt):
        lines = verdicts.differences(paper, judged).splitlines()
        items = [line for line in lines if line not in listed]
        listed.update(items)
        parts += [f"In *{paper.title}*", "\n".join(items)] if items else []
    return "\n\n".join(parts + [part for saved in runs for part in _section(saved)]) + "\n"


def _counts_table(runs: Sequence[Results]) -> str:
    counts = {p.title: Counter(map(claims.counted_as, judged)) for p, judged in _distinct(runs)}
    counts["**All**"] = total = sum(counts.values(), Counter())
    kinds = [kind for kind in claims.WORDS if total[kind]]
    return table(
        ["Paper", *(claims.WORDS[kind][1].capitalize() for kind in kinds), "Claims"],
        ([title, *(row[kind] for kind in kinds), row.total()] for title, row in counts.items()),
    )


def _section(saved: Results) -> list[str]:
    paper, judged = find_record(saved["notebook"]), _claims(saved)
    own: list[str] = []
    added: list[str] = []
    numbers = figure_numbers([f["name"] for f in saved["figures"]], reproduces=bool(judged))
    for figure, number in zip(saved["figures"], numbers, strict=True):
        stem, label = f"{paper.name}/{figure['name']}", f"**Figure {number}.**"
        caption = f"{label} {figure['caption'].removeprefix(label).strip()} [Data]({stem}.csv)."
        shown = f"![{figure['alt']}]({stem}.png)\n\n{caption}"
        (own if judged and figure["name"].startswith("figure_") else added).append(shown)
    return [
        f"## {paper.title}",
        f"{paper.citation}. Notebook `{paper.name}`, taken alone: {tally([saved])}.",
        *(["### Claims", verdicts.claims_table(paper, judged)] if judged else []),
        *(["### The paper's figures", *own] if own else []),
        *(["### Our figures", *added] if added else []),
    ]


def _distinct(
    runs: Sequence[Results], papers: Sequence[Record] = ()
) -> Iterator[tuple[Record, list[Claim]]]:
    """Each paper, with its claims. One that an earlier version of it made is a repeat."""
    seen = set()
    papers = papers or [find_record(saved["notebook"]) for saved in runs]
    for saved, paper in zip(runs, papers, strict=True):
        new = []
        for claim in _claims(saved):
            # Versions may word a statement differently, but another number is another claim.
            number = claim.printed[0].isdigit() and claim.printed
            matter = paper.work or paper.name, claim.id, number
            new.append(claim._replace(kind="repeat") if matter in seen else claim)
            seen.add(matter)
        yield paper, new


def _claims(saved: Results) -> list[Claim]:
    return [Claim(**claim) for claim in saved["claims"]]
