from array import array

from unclash._trees.records import interleaved


def test_columns_keep_their_values_and_do_not_overlap():
    twins = [array("q", [-(2**63), 2**63 - 1]), *(array("i", [-k, k]) for k in (1, 2, 3))]
    columns = interleaved(2, *twins)
    for length in (3, 5000):
        columns = interleaved(length, *columns)
        for number, (column, twin) in enumerate(zip(columns, twins, strict=True)):
            twin.extend([0] * (length - len(twin)))
            column[length - 1] = twin[length - 1] = -number - 1
        assert [column.tolist() for column in columns] == [twin.tolist() for twin in twins]
