"""What the tests of each subject ask of a notebook that was edited, or rerun."""


def verdicts(outcome):
    """Of the claims that the run has reached, by key."""
    return {key: claim.verdict for key, claim in outcome.namespace["paper"]._claims.items()}


def assert_sliders_work(outcome):
    """papermill hides an error in a callback, so move each slider here."""
    (explorer,) = outcome.explorers
    *sliders, picture = explorer.widget(b"").children
    for slider in sliders:
        start, seen = slider.value, set()
        for position in slider.min + slider.step, slider.max, start:
            slider.value = position
            seen.add(bytes(picture.value))
        assert len(seen) > 1
        assert all(png.startswith(b"\x89PNG") for png in seen)
