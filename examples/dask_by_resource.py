"""Select from a Dask DataFrame, one partition at a time, on a local cluster.

Resources are independent, so any split that keeps each resource whole gives the same rows as one
process. This needs Dask, which unclash does not: pip install "dask[dataframe,distributed]".
"""

import dask.dataframe as dd
import numpy as np
import pandas as pd
from dask.distributed import Client, LocalCluster

import unclash


def select_by_room(bookings: dd.DataFrame) -> dd.DataFrame:
    """The selected rows of a table whose index gives the order of its rows."""
    return bookings.shuffle("room").map_partitions(select_partition, meta=bookings)


def select_partition(bookings: pd.DataFrame) -> pd.DataFrame:
    # Of equal intervals the earlier row wins, and a shuffle does not keep the order of rows.
    return unclash.select_rows(bookings.sort_index(), by="room")


def random_bookings(count: int) -> pd.DataFrame:
    rng = np.random.default_rng(0)
    half_hour = np.timedelta64(30, "m")
    start = np.datetime64("2027-01-04T00:00:00") + rng.integers(0, 2000, count) * half_hour
    end = start + rng.integers(1, 6, count) * half_hour
    return pd.DataFrame({"room": rng.integers(0, 100, count), "start": start, "end": end})


def main() -> None:
    bookings = random_bookings(200_000)
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, dashboard_address=None) as cluster,
        Client(cluster),
    ):
        selected = select_by_room(dd.from_pandas(bookings, npartitions=8)).compute()

    pd.testing.assert_frame_equal(selected.sort_index(), unclash.select_rows(bookings, by="room"))
    print(f"{len(selected):,} of {len(bookings):,} selected: the same rows as one process selects")


if __name__ == "__main__":
    main()
