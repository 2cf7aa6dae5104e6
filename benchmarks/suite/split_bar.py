"""The split bar.

In `verification/split-bar.toml` a unit bar is halved. The half that hits the wall is explicit, with
a step of 0.0005, and the other takes Newmark steps m times longer. Work is that lost at the
interface at the end, over the initial energy. The error is the largest distance to the whole,
explicit run on the same instants, at eleven points at the end, over the largest displacement.
"Joint" moves the stop to the shared node.
"""

from pathlib import Path
from typing import Any

import numpy as np
from harness import ROOT, percuss, table

PAGE = "subdomains.md"
CASE = ROOT / "verification/split-bar.toml"
JOINT = ["contact.wall.on=joint", "obstacle.wall.point=[0.3997]"]


def last_row(folder: Path, *settings: str) -> Any:
    file = percuss(folder, CASE, *settings).folder / "history.csv"
    return np.genfromtxt(file, delimiter=",", names=True, deletechars="")[-1]


def figures(folder: Path, m: int, method: str, place: list[str]) -> list[str]:
    half_step = [] if method == "gc" else ["stage.half.end=2.5e-4"]
    whole = last_row(folder, "subdomain={}", *half_step, *place)
    row = last_row(folder, f"subdomain.far.step={m * 5e-4}", f"coupling.method={method}", *place)
    a, b = (np.array([r[f"n{i}.displacement.x"] for i in range(11)]) for r in (row, whole))
    return [f"{2 * row['energy.interface']:.1e}", f"{np.abs(a - b).max() / np.abs(b).max():.1e}"]


def measure(folder: Path) -> str:
    rows = [
        [f"`{method}`", m, *figures(folder, m, method, []), *figures(folder, m, method, JOINT)]
        for method in ("gc", "energy-conserving")
        for m in (1, 10, 100)
    ]
    return table(["Method", "m", "Work", "Error", "Work, joint", "Error, joint"], rows)
