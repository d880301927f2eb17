"""A program written against a release keeps working: no public name goes."""

import released_names


def test_no_released_name_is_gone():
    assert sorted(released_names.released() - released_names.current()) == []


def test_every_public_name_is_listed():
    assert sorted(released_names.current() - released_names.released()) == [], "Run make reference."
