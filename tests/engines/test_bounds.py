"""The paper's bounds, in counted steps. `benchmarks.bounds` goes on to 65,536 intervals."""

from unittest.mock import patch

import pytest

import unclash
from benchmarks.bounds import covered, loaded, proposition, queries, slowest, steps_to_toggle
from benchmarks.forests import perfect_tree, visitor
from tests.definitions import right_compatibles

counted = pytest.mark.skipif(unclash.COMPILED, reason="compiled steps cannot be traced")


def bend(measure, name):
    """How much more the steps rise from 2¹⁰ to 2¹² than from 2⁸: 8a, for a log² n + b log n."""
    small, middle, large = (measure(name, exponent) for exponent in (8, 10, 12))
    assert middle > small
    return (large - middle) - (middle - small)


def test_the_propositions_forest_is_a_perfect_binary_tree():
    intervals = dict(zip(range(63, 0, -1), perfect_tree(5), strict=True))
    assert right_compatibles(intervals) == {node: node // 2 for node in intervals}


@counted
def test_the_propositions_sequence_crosses_a_dashed_edge_at_every_level():
    height, crossed = 7, []
    engine = loaded("monotonic-forest", perfect_tree(height))
    with patch.object(engine.paths, "join", wraps=engine.paths.join) as join:
        for turn in range(2**height):
            engine.insert(256, *visitor(height, turn))
            on_insert = join.call_count
            engine.remove(256)
            crossed.append((on_insert, join.call_count - on_insert))
            join.reset_mock()
    assert set(crossed[2 ** (height - 1) :]) == {(height + 1, 1)}


@counted
def test_moncf_grows_as_log_squared_on_the_propositions_sequence():
    # Every other update searches T(I) once for each level of the forest, so a is 1/2.
    assert bend(proposition, "monotonic-forest") == pytest.approx(4, abs=0.5)


@counted
def test_lt_grows_as_log_on_the_propositions_sequence():
    assert bend(proposition, "linearised") == pytest.approx(0, abs=0.5)


@counted
def test_one_operation_of_lt_can_take_linear_time():
    assert all(slowest("linearised", exponent) > 2**exponent for exponent in (8, 11))


@counted
def test_the_slowest_operation_of_the_worst_case_engine_is_logarithmic():
    assert all(slowest("linearised-worst-case", bits) < 40 * bits for bits in (8, 11))


@counted
@pytest.mark.parametrize("name", ["monotonic-forest", "forest", "linearised"])
def test_a_query_is_logarithmic(name):
    assert all(0 < queries(name, exponent) < 3 * exponent for exponent in (8, 12))


@counted
def test_a_naive_query_is_linear():
    assert all(0.5 < queries("naive", exponent) / 2**exponent < 1.5 for exponent in (8, 12))


@counted
@pytest.mark.parametrize("overlap", [4, 32])
def test_an_update_of_cf_is_within_d_log_squared(overlap):
    assert all(0 < covered(overlap, bits) < overlap * bits**2 / 2 for bits in (8, 11))


@counted
@pytest.mark.parametrize("name", ["monotonic-forest", "linearised", "linearised-worst-case"])
def test_redirecting_a_linear_number_of_forest_edges_takes_few_steps(name):
    def toggle_the_parent_of_all(count):
        children = [(start, start + count) for start in range(count)]
        engine = loaded(name, [*children, (3 * count, 4 * count)])
        new = [(2 * count + late, 3 * count) for late in range(50)]
        steps_to_toggle(engine, count + 2, new)
        return steps_to_toggle(engine, count + 2, new)

    assert toggle_the_parent_of_all(2**12) < 2 * toggle_the_parent_of_all(2**8)
