"""The Python module of the build tree."""

import gc
import os
import re
import runpy
import signal
import threading
import time

import numpy as np
import pytest
from conftest import ROOT
from support.frames import read_frames
from support.manual import blocks
from support.meshes import grid

pc = pytest.importorskip("percuss", reason="the build has no Python module: use `make test`")

BAR = ROOT / "verification/schemes/bar.toml"
TAYLOR = ROOT / "examples/taylor-bar/taylor-bar.toml"
ENDLESS = {"time.end": 1e7, "output.history": 1e6}


def test_a_run_is_that_of_the_command_line(percuss):
    expected = percuss.run(TAYLOR, "time.end=2e-6", fields=True)
    result = pc.run(TAYLOR, percuss.folder / "out", set={"time.end": 2e-6}, threads=1)
    for found in (result, pc.read(expected.folder)):
        assert found.summary["state_hash"] == expected.summary["state_hash"]
        assert list(found.history) == list(expected.history)
        assert np.array_equal(found.history["impact.force"], expected["impact.force"])
        assert found.impacts["contact"].tolist() == ["impact"]
    frame = read_frames(expected.folder)[-1]
    assert result.fields[-1].time == frame.time
    assert np.array_equal(result.fields[-1]["points"], frame.points)
    for name in ("velocity", "stress", "plastic_strain", "element"):
        assert np.array_equal(result.fields[-1][name], frame[name])
    assert (result.folder / "report.html").exists()


def test_errors_have_the_messages_of_the_command_line(percuss):
    file = percuss.folder / "bad.toml"
    file.write_text(BAR.read_text().replace("density", "densty"))
    with pytest.raises(pc.InputError) as refusal:
        pc.run(file)
    assert f"{refusal.value}\n" == percuss.refusal(file)

    unstable = {"time.step": 0.02, "time.energy_limit": 0.1}
    with (
        pytest.raises(pc.RunError, match="above the stable step") as failure,
        pytest.warns(pc.ModelWarning),
    ):
        pc.run(pc.Model(BAR, unstable))
    assert failure.value.result.summary["status"] == "failed"
    with pytest.raises(pc.InputError, match="no summary"):
        pc.read(percuss.folder)


def test_a_model_can_be_read_and_changed():
    model = pc.Model(BAR)
    variant = model.copy()
    model["time"]["end"] = np.float32(0.5)
    model["initial.throw.velocity"] = np.array([-2])
    del model["expect"], model["contact"]["blow.drift_correction"]
    assert (model["time.end"], variant["time.end"]) == (0.5, 4)
    assert model["initial"]["throw"]["velocity"] == (-2,)
    assert dict(model["contact.blow"]) == {"on": "bar.start", "against": "wall"}
    assert "expect" not in model
    with pytest.raises(TypeError, match="cannot hold"):
        model["title"] = None
    assert pc.run(model).history["energy.kinetic"][0] == pytest.approx(2)


def test_temporary_results_last_as_long_as_their_frames():
    frame = pc.run(pc.Model(BAR, {"time.end": 0.05})).fields[-1]
    gc.collect()
    assert frame["velocity"][0, 0] == -1
    file = frame.file
    del frame
    gc.collect()
    assert not file.exists()


def falling_cube():
    points, cells = grid("hex8", 2)
    model = pc.Model({"gravity": [0, 0, -10], "time": {"end": 0.5, "step": 0.01}})
    model.set_mesh(points, {"cube": ("hex8", cells)}, {"corner": [0]})
    model["material.m"] = {"density": 3, "young": 10, "poisson": 0.3}
    model["part.cube"] = {"on": "cube", "material": "m"}
    return model, points


@pytest.mark.parametrize("scheme", ["cd-lagrange", "newmark"])
def test_arrays_follow_the_steps_and_outlive_the_simulation(scheme):
    model, points = falling_cube()
    simulation = pc.Simulation(model, set={"time.scheme": scheme})
    u, v = simulation.displacement, simulation.velocity
    assert np.array_equal(simulation.points, points)
    for count in (1, 2, 7):
        simulation.step(count)
        assert np.shares_memory(u, simulation.displacement)
        assert u[:, 2] == pytest.approx(-5 * simulation.time**2)
        assert v[simulation.nodes("corner"), 2] == pytest.approx(-10 * simulation.time)
    assert (simulation.steps, simulation.finished) == (10, False)
    with pytest.raises(ValueError, match="read-only"):
        u[0] = 1
    simulation.advance()
    assert simulation.finished
    assert simulation.energies["kinetic"] == pytest.approx(0.5 * 3 * 5**2)
    del simulation
    gc.collect()
    assert u[:, 2] == pytest.approx(-1.25)


def test_stepping_gives_the_states_of_a_run():
    model = pc.Model(BAR, {"time.end": 0.9})
    simulation, frame = pc.Simulation(model), pc.run(model).fields[-1]
    simulation.advance(0.9)
    for name in ("displacement", "velocity", "stress"):
        assert np.array_equal(getattr(simulation, name), frame[name])


def test_a_large_scattered_mesh_keeps_the_order_that_it_was_given_in():
    side = 150
    x, y = np.divmod(np.arange(side**2), side)
    cells = np.flatnonzero((x < side - 1) & (y < side - 1))[:, None] + [0, side, side + 1, 1]
    order = np.random.default_rng(1).permutation(side**2)
    points = np.column_stack([x, y, 0 * x])[order]
    model = pc.Model({"space": "plane-stress", "time.end": 1, "output.fields": 1})
    model.set_mesh(points, {"sheet": ("quad4", np.argsort(order)[cells])}, {"some": [3, 5, 999]})
    model["material.m"] = {"density": 1, "young": 1, "poisson": 0.3}
    model["part.sheet"] = {"on": "sheet", "material": "m"}
    model["initial.shear"] = {"on": "sheet", "velocity": ["1e-4 * y"]}
    simulation, frame = pc.Simulation(model), pc.run(model).fields[-1]
    assert np.array_equal(simulation.points, points)
    assert simulation.nodes("some").tolist() == [3, 5, 999]
    u, v = simulation.displacement, simulation.velocity
    assert v[:, 0] == pytest.approx(1e-4 * points[:, 1])
    simulation.advance()
    assert np.array_equal(u, frame["displacement"])
    assert np.allclose(frame["points"], points + u)


@pytest.mark.parametrize(
    ("mesh", "message"),
    [
        ({"cells": {"a": ("hex8", [[0, 1, 2]])}}, "has 8 nodes, but the rows have 3"),
        ({"cells": {"a": ("tri", [[0, 1, 2]])}}, 'Did you mean "tri3"'),
        ({"cells": {"a": ("line2", [[0, 3]])}}, "no node 3"),
        ({"nodes": {"a": [-1]}}, "no node -1"),
        ({"nodes": {"a": [0.5]}}, "integers"),
        ({"points": [[np.nan]]}, "finite"),
    ],
)
def test_a_bad_mesh_is_refused_and_changes_nothing(mesh, message):
    model, points = falling_cube()
    with pytest.raises(pc.InputError, match=message):
        model.set_mesh(**{"points": np.eye(3), **mesh})
    assert np.array_equal(pc.Simulation(model).points, points)


def interrupt_when(is_ready):
    """From another thread, which can only run if the lock is released."""

    def wait():
        while not is_ready():
            time.sleep(0.01)
        os.kill(os.getpid(), signal.SIGINT)

    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=wait, daemon=True).start()


def test_ctrl_c_saves_a_run(tmp_path):
    interrupt_when((tmp_path / "fields.pvd").exists)
    with pytest.raises(KeyboardInterrupt):
        pc.run(BAR, tmp_path, set=ENDLESS, threads=1)
    stopped = pc.read(tmp_path).summary
    assert stopped["status"] == "interrupted"
    end = stopped["time"] + 1
    assert pc.run(BAR, tmp_path, set={"time.end": end}, restart=True).summary["time"] == end


def test_ctrl_c_stops_a_simulation_which_can_go_on():
    simulation = pc.Simulation(BAR, set=ENDLESS, threads=1)
    u = simulation.displacement
    interrupt_when(lambda: u[0, 0] != 0)
    with pytest.raises(KeyboardInterrupt):
        simulation.advance()
    steps = simulation.steps
    simulation.step()
    assert simulation.steps == steps + 1 > 1


def test_the_stub_declares_the_module():
    stub = (ROOT / "python/percuss/_core.pyi").read_text()
    for name in ("Case", "Job", "Stepper"):
        declared = re.findall(r"def ([a-z]\w*)", stub.split(f"class {name}:")[1].split("class ")[0])
        assert set(declared) == {key for key in vars(getattr(pc._core, name)) if key[0] != "_"}


def test_the_manual_runs(percuss, monkeypatch):
    percuss("example", "taylor-bar")
    monkeypatch.chdir(percuss.folder)
    names = {}
    exec("".join(text for _, _, text in blocks("python.md")), names)
    assert names["simulation"].time == pytest.approx(2 / (210e9 / 7850) ** 0.5 + 1e-5, rel=0.05)


def test_the_sweep_of_heights(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(ROOT / "examples/hic-sweep/sweep.py"), run_name="__main__")
    heights, values = np.array(
        re.findall(r"(\S+) m: HIC15 = (\d+)", capsys.readouterr().out), float
    ).T
    # On a linear spring, HIC goes with the speed to the power 2.5.
    assert np.polyfit(np.log(heights), np.log(values), 1)[0] == pytest.approx(1.25, abs=0.2)
    assert (tmp_path / "hic.png").stat().st_size > 0


def test_an_error_names_the_key_as_python_set_it():
    model = pc.Model(BAR)
    model["time.end"] = -1
    with pytest.raises(pc.InputError, match=r'^model\["time.end"\]: '):
        pc.run(model)
