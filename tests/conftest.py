import pytest


@pytest.fixture(autouse=True, scope="session")
def private_folders(tmp_path_factory):
    """Keep every test, and every process it starts, out of the user's own folders."""
    with pytest.MonkeyPatch.context() as patch:
        for name in ("BULL_CONFIG_DIR", "BULL_STATE_DIR", "XDG_CACHE_HOME"):
            patch.setenv(name, str(tmp_path_factory.mktemp(name.lower())))
        yield
