"""Tetrahedra beside CalculiX.

The yielding cube, as 20,250 tetrahedra of four nodes, timed as the hexahedra are, but median of
three. CalculiX runs its C3D4, which is the plain one.
"""

from pathlib import Path

from block import run_block
from harness import medians, table
from peers import calculix

EDGE = 15


def percuss_ns(folder: Path, *settings: str) -> float:
    return run_block(
        folder, EDGE, 1.5e-5, "mesh.box.block.simplices=true", *settings
    ).element_step_ns


def calculix_ns(folder: Path) -> float:
    short, long = (calculix.run_block(folder, EDGE, end, "C3D4") for end in (3e-8, 2.5e-7))
    return calculix.cost_ns(short, long, 6 * EDGE**3)


def measure(folder: Path) -> str:
    ns = medians(
        {
            "plain": lambda: percuss_ns(folder),
            "averaged": lambda: percuss_ns(folder, "part.block.formulation=averaged"),
            "calculix": lambda: calculix_ns(folder),
        }
    )
    peer = ns.pop("calculix")
    return table(
        ["Formulation", "ns per element-step", "CalculiX", "Ratio"],
        [[name, ours, peer, peer / ours] for name, ours in ns.items()],
    )
