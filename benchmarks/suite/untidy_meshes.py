"""Untidy meshes.

The yielding cube of hexahedra on one thread, read from a file: the time of a step over that of one
part numbered row by row, median of seven. The random mesh has its nodes and its cells shuffled. The
parts are 200 boxes that share their nodes.
"""

import itertools
import random
from functools import partial
from pathlib import Path

from block import CELL, SPEED, STEEL
from harness import medians, percuss, table

AROUND = [(0, 0), (1, 0), (1, 1), (0, 1)]


def write_mesh(file: Path, edge: int, shuffled: bool) -> None:
    places = list(itertools.product(range(edge + 1), repeat=3))
    cells = list(itertools.product(range(edge), repeat=3))
    if shuffled:
        random.Random(1).shuffle(places)
        random.Random(2).shuffle(cells)
    nodes = {place: number for number, place in enumerate(places, 1)}
    lines = ["$MeshFormat", "2.2 0 8", "$EndMeshFormat", "$PhysicalNames", "200"]
    lines += [f'3 {box + 1} "box{box}"' for box in range(200)]
    lines += ["$EndPhysicalNames", "$Nodes", str(len(nodes))]
    lines += [f"{n} {i * CELL:g} {j * CELL:g} {k * CELL:g}" for (k, j, i), n in nodes.items()]
    lines += ["$EndNodes", "$Elements", str(len(cells))]
    for number, (k, j, i) in enumerate(cells, 1):
        box = 1 + 5 * i // edge + 5 * (5 * j // edge) + 25 * (8 * k // edge)
        corners = [nodes[k + c, j + b, i + a] for c in (0, 1) for a, b in AROUND]
        lines.append(f"{number} 5 2 {box} {box} " + " ".join(map(str, corners)))
    file.write_text("\n".join([*lines, "$EndElements", ""]))


def cost(folder: Path, file: str, edge: int, end: float, parts: list[str]) -> float:
    side = edge * CELL
    case = f"""
        mesh.file = "{file}"
        group.base.box = [[0, 0, 0], [0, {side}, {side}]]
        support.base = {{ on = "base", fix = ["x"] }}
        initial.squeeze = {{ on = "*", velocity = ["-{SPEED / side}*x"] }}
        time.end = {end}
        output.history = {end}
    """
    case += "".join(
        f'part.p{n} = {{ on = "{on}", material = "steel" }}\n' for n, on in enumerate(parts)
    )
    return percuss(folder, case + STEEL).element_step_ns


def measure(folder: Path) -> str:
    rows = []
    for edge, end in ((27, 2e-5), (64, 4e-6)):
        write_mesh(folder / "tidy.msh", edge, shuffled=False)
        write_mesh(folder / "random.msh", edge, shuffled=True)
        boxes = [f"box{box}" for box in range(200)]
        ns = medians(
            {
                "tidy": partial(cost, folder, "tidy.msh", edge, end, ["*"]),
                "random": partial(cost, folder, "random.msh", edge, end, ["*"]),
                "parts": partial(cost, folder, "tidy.msh", edge, end, boxes),
            },
            rounds=7,
        )
        rows.append([edge**3, ns["random"] / ns["tidy"], ns["parts"] / ns["tidy"]])
    return table(["Elements", "Random order", "200 parts"], rows)
