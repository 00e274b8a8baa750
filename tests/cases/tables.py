"""Small case tables for the reader's tests, and a user who does what an error says."""

from datetime import date, timedelta

from helpers import InputError
from helpers.cases.reader import read_with_notes


def long(header, *rows, start=date(2021, 3, 1), step=1):
    """A row for each date and each of `rows`, which are (labels, counts). None skips a date."""
    lines = [header]
    for i in range(len(rows[0][1])):
        day = start + timedelta(i * step)
        lines += [
            ",".join([str(day), *([labels] if labels is not None else []), str(counts[i])])
            for labels, counts in rows
            if counts[i] is not None
        ]
    return "\n".join(lines) + "\n"


def saved(folder, text):
    path = folder / "cases.csv"
    path.write_text(text, encoding="utf-8")
    return path


def offers(error):
    """The answers that a question allows."""
    return error.choices


def outcome(source, **options):
    """The counts, or the question."""
    try:
        return read_with_notes(source, **options)[0].tolist()
    except InputError as error:
        return error


A, B, C = [10, 20, 40], [1, 2, 3], [7, 9, 16]
AB, AC, ABC = [11, 22, 43], [17, 29, 56], [18, 31, 59]
STATES = "date,county,state,total_cases"
PROVINCES = "date,province,total_cases"
WIDE = "Province/State,Country/Region,Lat,Long,3/13/21,3/14/21,3/15/21\n"
ALL = {"region": "all"}

TEXAS = long(
    STATES,
    ("Alder,Texas", [100, 200, 400]),
    ("Birch,Texas", [50, 100, 200]),
    ("Texas,Missouri", B),
    ("Texas,Oklahoma", [1, 1, 2]),
)
ORANGE = long(
    "date,county,state,fips,total_cases",
    ("Orange,California,06059", A),
    ("Orange,Florida,12095", [7, 8, 9]),
    ("Alder,Florida,12001", [1, 1, 1]),
)
BRAZIL = long(
    "date,country,state,city,totalCases",
    ("Brazil,SP,TOTAL", A),
    ("Brazil,RJ,TOTAL", [5, 10, 20]),
    ("Brazil,TOTAL,TOTAL", [15, 30, 60]),
)
TIERS = long(
    "date,Area name,Area code,Area type,Cumulative cases",
    ("Oakton,X1,Upper tier", A),
    ("Oakton,X1,Lower tier", A),
    ("Elmby,X2,Lower tier", B),
)
COUNTIES = WIDE + (
    'Georgia,US,1,1,10,20,40\n"Alder County, GA",US,1,1,6,12,25\n"Birch County, GA",US,1,1,4,8,15\n'
    "Ohio,US,1,1,1,2,3\n,Georgia,1,1,100,150,200\n"
)
AGES = long(
    "DATE,PROVINCE,AGEGROUP,SEX,CASES",
    ("North,20-29,F", [1, 2, 4]),
    ("North,20-29,M", [2, 3, 5]),
    ("North,30-39,F", [1, 1, 3]),
)
SOURCES = long("date,region,source_nom,cas_confirmes", ("Nord,A", [10, 20]), ("Nord,B", [11, 20]))
KOREA = WIDE + ',"Korea, South",1,1,10,20,40\nReunion,France,1,1,1,2,3\n,France,1,1,10,20,40\n'
PIVOT = "date,North,South,{}\n2021-03-01,10,1,11\n2021-03-02,20,2,22\n2021-03-03,40,3,43\n"


def by_date(series):
    return {f"{day:%Y-%m-%d}": count for day, count in series.items()}
