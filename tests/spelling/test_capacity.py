import pytest

from unclash._spelling.capacity import Capacity

GIVEN = Capacity(9, {"oak": 1, "OAK": 2, "Mon": 3, "oak, tue": 4, "Straße": 5, "Shut": 0})


@pytest.mark.parametrize(
    ("labels", "lanes"),
    [
        (["OAK"], 2),  # the same letter case goes first
        (["Oak"], 1),  # and then the name that was given first
        (["Oak", "Tue"], 4),  # a name for all the labels goes before a name for one
        (["Oak", "Mon"], 1),
        (["Elm", "mon"], 3),
        (["STRASSE"], 5),
        (["shut"], 0),
        (["Elm"], 9),
    ],
)
def test_which_name_is_meant(labels, lanes):
    assert GIVEN.of(*labels) == lanes
