"""Hexahedra beside CalculiX.

A steel cube of one-point hexahedra yields throughout, in large kinematics, on one thread and
without output. CalculiX's cost is the CPU time of a long run less that of a short one. It needs 21
kB an element, so it runs the million only where 32 GB are free; elsewhere its cost on the small
cube serves for both. Each figure is a median of seven runs, taken in turn.
"""

import re
from pathlib import Path

from block import run_block
from harness import medians, table
from peers import calculix


def calculix_ns(folder: Path, edge: int) -> float:
    short, long = (calculix.run_block(folder, edge, end) for end in (2e-7, 1.5e-6))
    return calculix.cost_ns(short, long, edge**3)


def measure(folder: Path) -> str:
    peaks = []

    def million_ns() -> float:
        run = run_block(folder, 100, 8e-6)
        peaks.append(run.usage.peak_bytes)
        return run.element_step_ns

    ns = medians(
        {
            "small": lambda: run_block(folder, 27, 3e-5).element_step_ns,
            "calculix": lambda: calculix_ns(folder, 27),
            "large": million_ns,
        },
        rounds=7,
    )
    (free,) = re.findall(r"MemAvailable:\s*(\d+)", Path("/proc/meminfo").read_text())
    peer = calculix_ns(folder, 100) if int(free) > 32e6 else None
    ratio = (peer or ns["calculix"]) / ns["large"]
    return table(
        ["Elements", "ns per element-step", "CalculiX", "Ratio", "Peak bytes per element"],
        [
            [27**3, ns["small"], ns["calculix"], ns["calculix"] / ns["small"], ""],
            [100**3, ns["large"], peer or "not run", ratio, max(peaks) / 1e6],
        ],
    )
