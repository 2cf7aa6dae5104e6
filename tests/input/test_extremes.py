"""What would overflow, grow without end or point nowhere is refused or harmless."""

import pytest
from support.decks import INP_CUBE, INP_ELASTIC, K_CUBE, step

CASE = """
mesh.box.block = { from = [0, 0, 0], to = [1, 1, 1], cells = [1, 1, 1] }
material.m = { density = 1, young = 1, poisson = 0.3 }
part.block = { on = "block", material = "m" }
time.end = 1
"""


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        (["mesh.box.block.to=[1e308, 1, 1]", "mesh.merge=true"], "beyond 1e+30"),
        (["obstacle.wall.normal=[1e200, 0, 0]"], "smaller components"),
        (["obstacle.die={ shape = 'revolved', profile = [[0, 0], [1e308, 0]] }"], "be smaller"),
        (
            ["obstacle.die={ shape = 'revolved', profile = [[0, 0], [1e-320, 0, 1], [1, 1]] }"],
            "have room for it",
        ),
    ],
)
def test_a_case_that_would_overflow(percuss, settings, words):
    assert words in percuss.refusal(CASE, *settings)


def refusal_of(percuss, cards):
    file = percuss.folder / "job.inp"
    file.write_text(INP_CUBE + INP_ELASTIC + cards + step(""))
    return percuss.refusal(file)


def test_a_far_node_of_a_deck(percuss):
    assert "node 99 is at [1e+200, 0, 0]" in refusal_of(percuss, "*NODE\n99, 1e200, 0, 0\n")


@pytest.mark.parametrize(
    ("inside", "after", "words"),
    [
        ("*STEP", "*DYNAMIC, EXPLICIT\n, 1\n*END STEP", "it is inside a part"),
        ("*MATERIAL, NAME=N", "*DENSITY\n1", "DENSITY"),
    ],
)
def test_a_part_that_is_never_used_owns_nothing(percuss, inside, after, words):
    used = "*PART, NAME=Q\n*END PART\n*INSTANCE, NAME=A, PART=Q\n*END INSTANCE\n"
    assert words in refusal_of(percuss, f"{used}*PART, NAME=P\n{inside}\n*END PART\n{after}\n")


@pytest.mark.parametrize("instance", ["", "*INSTANCE, NAME=A, PART=P\n*END INSTANCE\n"])
def test_a_part_is_in_no_step(percuss, instance):
    cards = f"{instance}*STEP\n*PART, NAME=P\n*DYNAMIC, EXPLICIT\n, 1\n*END PART\n*END STEP\n"
    assert "it belongs under a *STEP" in refusal_of(percuss, cards)


def test_a_long_chain_of_sets(percuss):
    cards = "".join(f"*NSET, NSET=S{i:05}\nS{i + 1:05}\n" for i in range(30000))
    assert "nested more than 256 deep" in refusal_of(percuss, cards + "*NSET, NSET=S30000\n1\n")


def test_unsorted_sets_that_double(percuss):
    cards = "".join(f"*NSET, NSET=S{i + 1}, UNSORTED\nS{i}, S{i}\n" for i in range(60))
    assert "Remove the repeats" in refusal_of(percuss, "*NSET, NSET=S0\n1\n" + cards)


def test_a_set_that_doubles_itself(percuss):
    file = percuss.folder / "job.inp"
    file.write_text(INP_CUBE + INP_ELASTIC + 60 * "*NSET, NSET=TOP\nTOP, TOP\n" + step())
    assert percuss.check(file)["groups"]["TOP"]["nodes"] == 4


def test_sets_of_parts_that_double(percuss):
    cards = "".join(f"*SET_PART_ADD\n{i + 1}\n{i},{i},{i + 1}\n" for i in range(1, 60))
    file = percuss.folder / "model.k"
    file.write_text(
        f"*CONTROL_TERMINATION\n1\n{K_CUBE}*MAT_ELASTIC\n1,1,1\n*SET_PART_LIST\n1\n1\n{cards}"
    )
    assert percuss.check(file)["groups"]["part-set-60"]["cells"] == 1
