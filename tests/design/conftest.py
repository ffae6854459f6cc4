import pytest


@pytest.fixture
def cluster():
    """A real Dask cluster of two processes, on the loopback interface and with no dashboard."""
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},  # no fixed port
    ) as started:
        yield started
