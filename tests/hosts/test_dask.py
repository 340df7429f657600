"""The recipe in docs/performance.md, run on a cluster of local processes."""

import json
import re
from pathlib import Path

import pytest

distributed = pytest.importorskip("distributed")


def test_the_recipe(tmp_path, monkeypatch, frontend):
    page = (Path(__file__).parents[2] / "docs" / "performance.md").read_text("utf-8")
    (recipe,) = [code for code in re.findall(r"```python\n(.*?)```", page, re.DOTALL) if "dask" in code]
    monkeypatch.chdir(tmp_path)
    Path("corpus").mkdir()
    lines = [f"银行有{number}个行长。" for number in range(60)]
    for part in range(3):
        Path(f"corpus/{part}.txt").write_text("\n".join(lines[20 * part : 20 * part + 20]) + "\n", "utf-8")

    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(**options) as cluster:
        names = {"scheduler_address": cluster.scheduler_address, "__name__": "recipe"}
        exec(recipe, names)

    written = [
        line for path in sorted(Path("out").iterdir()) for line in path.read_text("utf-8").splitlines()
    ]
    assert list(map(json.loads, written)) == [frontend().process(line).to_dict() for line in lines]
