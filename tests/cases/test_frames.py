"""A DataFrame in place of a file."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from helpers.cases.reader import read_with_notes
from tests.cases.tables import by_date, outcome

DAYS = {"2021-03-01": 5, "2021-03-02": 16, "2021-03-05": 40}
FRAME = pd.DataFrame(
    {
        "when": pd.to_datetime(list(DAYS) * 2),
        "state": pd.Categorical(["N"] * 3 + ["S"] * 3),
        "fips": [6059.0] * 3 + [float("nan")] * 3,
        "total": [5, 16, 40, 1.234, 2, None],
    }
)
PIVOTED = FRAME.pivot(index="when", columns="state", values="total")


@pytest.mark.parametrize(
    ("frame", "options"),
    [
        (FRAME, {"region": "N"}),
        (FRAME.iloc[::-1], {"where": {"fips": "06059"}}),
        (FRAME.set_index("when", drop=False), {"region": "N"}),
        (FRAME.set_index(["state", "when"]), {"region": "N"}),
        (PIVOTED.rename_axis(None).tz_localize("+09:00"), {"region": "N"}),
        (PIVOTED.to_period("D"), {"region": "N"}),
        (PIVOTED.T, {"region": "N"}),
        (PIVOTED["N"].astype("Int64"), {}),
    ],
)
def test_a_dataframe_is_read_and_left_as_it_was(frame, options):
    before = frame.copy()
    assert by_date(read_with_notes(frame, **options)[0]) == DAYS
    assert frame.equals(before)


@pytest.mark.parametrize("kind", [Decimal, Fraction, np.float32, np.longdouble])
def test_a_typed_number_is_never_parsed_as_text(kind):
    def read(*texts):
        counts = pd.Series([kind(text) for text in texts], list(DAYS), dtype=object)
        return outcome(counts.rename("total"))

    assert read("12.000", "12.000", "13.000") == [12, 12, 13]
    assert read("1.125", "12.500", "1e3") == [1.125, 12.5, 1000]


def test_a_dataframes_decimals_are_no_thousands():
    assert outcome(FRAME, region="S") == [1.234, 2]
    assert "cannot read the DataFrame: it is empty" in str(outcome(pd.DataFrame()))
