import os

import pytest


@pytest.fixture(autouse=True)
def own_folder_and_no_process_left(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    yield
    with pytest.raises(ChildProcessError):
        os.waitpid(-1, os.WNOHANG)
