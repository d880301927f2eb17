"""A program written against a release keeps working: no public name goes."""

import released_names


def test_no_released_name_is_gone():
    assert sorted(released_names.released() - released_names.current() - released_names.steps_and_macros()) == []


def test_no_step_or_macro_is_released_after_those_of_the_second_release():
    listed = [name for name in released_names.released() if name.startswith(("step ", "macro "))]
    assert len(listed) == 449


def test_every_public_name_is_listed():
    assert sorted(released_names.current() - released_names.released()) == [], "Run make reference."
