"""The cost of each law.

The yielding cube of hexahedra and the plate of shells, on one thread: the time of the whole step,
over that with linear hardening, median of seven. The curve has 32 points. Johnson-Cook has
hardening, rate and heating.
"""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from block import YIELD, run_block, run_plate
from harness import Run, medians, table

CURVE = [[(i / 31) ** 2, YIELD * (1 + i / 6)] for i in range(32)]
JOHNSON_COOK = (
    f"model='johnson-cook', a={YIELD}, b=5e8, n=0.3, c=0.014, m=1.03, "
    "room_temperature=20, melting_temperature=1500"
)
LAWS = {
    "Linear hardening": [],
    "Tabulated": [f"material.steel.plasticity={{curve={CURVE}}}"],
    "Cowper-Symonds": ["material.steel.plasticity.cowper_symonds={c=40.4, p=5}"],
    "Johnson-Cook": [
        f"material.steel.plasticity={{{JOHNSON_COOK}}}",
        "material.steel.specific_heat=450",
    ],
}


def ratios(run: Callable[..., Run]) -> dict[str, float]:
    def cost(law: str) -> float:
        return run(*LAWS[law]).element_step_ns

    ns = medians({law: partial(cost, law) for law in LAWS}, rounds=7)
    return {law: ns[law] / ns["Linear hardening"] for law in LAWS}


def measure(folder: Path) -> str:
    solid = ratios(partial(run_block, folder, 27, 2e-5))
    shell = ratios(partial(run_plate, folder, 141, 1.5e-5))
    return table(
        ["Law", "Hexahedra", "Shells"], [[law, solid[law], shell[law]] for law in LAWS][1:]
    )
