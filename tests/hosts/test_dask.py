"""The recipe in docs/performance.md, run on a cluster of local processes."""

import json
from pathlib import Path

import pytest

distributed = pytest.importorskip("distributed")


def test_the_recipe(recipe, tmp_path, monkeypatch, frontend):
    monkeypatch.chdir(tmp_path)
    Path("corpus").mkdir()
    lines = [f"银行有{number}个行长。" for number in range(60)]
    for part in range(3):
        Path(f"corpus/{part}.txt").write_text("\n".join(lines[20 * part : 20 * part + 20]) + "\n", "utf-8")

    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(**options) as cluster:
        recipe("performance.md", "dask", scheduler_address=cluster.scheduler_address, __name__="recipe")

    written = [
        line for path in sorted(Path("out").iterdir()) for line in path.read_text("utf-8").splitlines()
    ]
    assert list(map(json.loads, written)) == [frontend().process(line).to_dict() for line in lines]
