"""Ties, contacts and edges that rest on a plate."""

from dataclasses import replace

import numpy as np
import pytest

from shell_mesh.builders import Built, Shells, X, Y, Z, grid, gusset, tee, tensor
from shell_mesh.test_reading import TURN
from weldlife import InputError
from weldlife._files.fe.reading import read_fe_file
from weldlife.plugin.fe import Connection


def base(triangles=False):
    return Shells(triangles).plate("base", 12, lambda x, y: (x, y, 0), grid(-100, 100), grid(-60, 60, 12))


def with_stem(gap=6, at=3, triangles=False):
    return base(triangles).plate("stem", 8, lambda y, z: (at, y, z), grid(-25, 25), grid(gap, gap + 50))


def field(plate, point):
    return (
        (100 - point[2]) * tensor(Z)
        if plate == "stem"
        else (200 + point[0] + point[2]) * tensor(X) + 9 * tensor(Y)
    )


def doubts(built):
    return [f"{doubt.kind}: {doubt.text}" for doubt in built.context.doubts()]


@pytest.mark.parametrize("layout", ["corners", "centres", "averaged"])
@pytest.mark.parametrize(
    ("gap", "at", "triangles"), [(6, 3, False), (0, 0, False), (12, 7, True), (-2, 3, False)]
)
def test_a_resting_edge_is_a_weld_with_points_on_both_plates(layout, gap, at, triangles):
    rules = [{"face": "back", "skip": True}, {"part": "side", "detail": "side"}, {"detail": "end"}]
    built = Built(with_stem(gap, at, triangles).results(field, layout), leg=5, assign=rules)
    assert "taken as welded: T1 (t-joint of base and stem)" in built.warnings
    on_base, is_side = built.points.thickness == 12, built.details == "side"
    side = np.sign(built.x - at)[on_base & is_side]
    assert sorted(side) == [-1] * 5 + [1] * 5
    assert built.z[on_base] == pytest.approx(6)
    assert built.values[on_base & is_side, 0] == pytest.approx(206 + at + side * (4 + 5 + 12))
    assert built.values[~on_base, 0] == pytest.approx(100 - max(gap, 6) - 5 - 8)
    assert np.abs(built.y[~is_side]) == pytest.approx([30] * 4)
    assert built.values[~is_side, 0] == pytest.approx(9)
    assert not doubts(built)


def test_a_resting_edge_close_to_the_plates_edge_has_no_centre_to_read():
    shells = base().plate("stem", 8, lambda y, z: (3, y, z), np.linspace(-25, 57, 8), grid(6, 56))
    with pytest.raises(InputError, match=r"no element centre in front of the weld.*Refine the mesh"):
        Built(shells.results(field, "centres"))


def test_turning_the_model_changes_nothing():
    plain, turned = (Built(with_stem().results(field, "centres", turn)) for turn in (None, TURN))
    assert list(turned.names) == list(plain.names)
    np.testing.assert_allclose(turned.values, plain.values, atol=1e-6)


def test_a_cover_plate_has_its_toes_outside():
    shells = base().plate("cover", 8, lambda x, y: (x, y, 10), grid(-35, 35), grid(-25, 25))
    built = Built(
        shells.results(),
        assign=[{"joint": "lap", "property": "base", "face": "toe", "detail": "toe"}, {"skip": True}],
    )
    assert set(built.points.welds) == {"T1", "T2", "T3", "T4"}
    assert built.z == pytest.approx(6)
    assert np.maximum(np.abs(built.x) / 35, np.abs(built.y) / 25) == pytest.approx(1)


@pytest.mark.parametrize(
    ("place", "joint"), [(lambda s, y: (101 + s, y, 0), "butt"), (lambda s, y: (100, y, 6 + s), "corner")]
)
def test_plates_that_meet_edge_to_edge_both_get_points(place, joint):
    shells = base().plate("other", 8, place, grid(0, 50), grid(-60, 60))
    built = Built(shells.results(), assign=[{"joint": joint, "detail": "weld"}])
    assert set(built.points.thickness) == {8, 12}
    assert set(built.details) == {"weld"}
    assert not doubts(built)


def test_free_edges_near_a_joint_with_common_nodes_are_no_welds():
    """A flange that stands out a little, and a gusset that tapers to nothing."""
    flange = Shells().plate("flange", 12, lambda x, y: (x, y, 0), grid(-6, 60, 2), grid(0, 40, 4))
    flange.plate("web", 12, lambda y, z: (0, y, z), grid(0, 40, 4), grid(0, 40, 2))
    taper = base().plate("gusset", 8, lambda x, s: (x, 0, s * (51 - x) / 6), grid(-50, 50), grid(0, 1, 0.25))
    for shells in (flange, taper, gusset()):
        assert set(Built(shells.results()).points.welds) == {"W1"}


def test_a_tied_weld_that_no_rule_fits_is_a_doubt_until_it_is_skipped():
    shells = with_stem().plate("rib", 8, lambda y, z: (60, y, z), grid(-60, 60, 12), grid(0, 30))
    rules = [{"joins": "rib", "detail": "weld"}]
    built = Built(shells.results(), assign=rules)
    assert set(built.points.welds) == {"W1"}
    assert doubts(built) == [
        "unassessed-joint: no rule fits points of the tied welds T1 (t-joint of base and stem)"
    ]
    assert not doubts(Built(shells.results(), assign=[*rules, {"weld": "T1", "skip": True}]))


def test_a_part_that_rests_on_nothing_is_a_doubt_until_it_has_a_line():
    results = tee().plate("loose", 8, lambda y, z: (50, y, z), grid(0, 40), grid(20, 60)).results()
    assert "shells of loose neither share an edge" in doubts(Built(results))[0]
    assert not doubts(Built(results, lines={"foot": {"polyline": [[50, 0, 20], [50, 40, 20]]}}))


def test_a_tie_away_from_every_weld_is_a_doubt_and_a_rigid_element_is_named():
    shells = with_stem()
    foot, corner = shells.node((3, 5, 6)), shells.node((100, 60, 0))
    connections = [
        ("tie", "*TIE foot", [foot]),
        ("contact", "*CONTACT PAIR pad", [foot, corner]),
        ("rigid", "2 RBE2", []),
    ]
    built = Built(
        replace(shells.results(), connections=tuple(Connection(a, b, np.array(c)) for a, b, c in connections))
    )
    assert doubts(built) == [
        "unassessed-joint: a tie or contact may be a weld, and has no points: *CONTACT PAIR pad"
    ]
    assert "rigid elements or constraints: 2 RBE2" in built.warnings


def test_decks_name_their_connections(tmp_path):
    nodes = (
        "*NODE\n1,0,0\n2,1,0\n3,1,1\n4,0,1\n5,5,5\n*NSET,NSET=far\n5\n*ELEMENT,TYPE=S4,ELSET=a\n1,1,2,3,4\n"
    )
    surfaces = "*SURFACE,NAME=face\na,SPOS\n*SURFACE,NAME=dot,TYPE=NODE\nfar\n"
    joints = "*TIE,NAME=weld\nFACE,dot\n*CONTACT PAIR,INTERACTION=i\ndot,face\n*RIGID BODY,NSET=far\n"
    (tmp_path / "a.inp").write_text(nodes + surfaces + joints)
    (tmp_path / "a.bdf").write_text("BEGIN BULK\nGRID,1\nRBE2,1,1,123,2\nRBE2,2,1,123,3\nBGSET,1,2,3\n")
    found = [each for name in ("a.inp", "a.bdf") for each in read_fe_file(tmp_path / name).connections]
    assert [(each.kind, each.name, list(each.nodes)) for each in found] == [
        ("tie", "*TIE weld", [1, 2, 3, 4]),
        ("contact", "*CONTACT PAIR dot", [5]),
        ("rigid", "*RIGID BODY", []),
        ("rigid", "2 RBE2", []),
        ("tie", "1 BGSET", []),
    ]


def test_a_line_under_a_tie_is_read_from_the_face_of_the_tied_plate():
    lines = {"seat": {"polyline": [[0, -24, 0], [0, 24, 0]]}}
    built = Built(
        with_stem(at=0).results(field),
        lines=lines,
        find=False,
        assign=[{"part": "side", "detail": "weld"}, {"skip": True}],
    )
    assert np.abs(built.hot_spot(5, 10)[0].values[:, 0, 0] - 200 - built.z) == pytest.approx(4 + 5)


def test_long_elements_are_in_doubt_where_a_tied_web_crosses_behind_them():
    shells = base().plate("stem", 5, lambda y, z: (0, y, z), grid(-60, 60, 12), grid(0, 40, 5))
    shells.plate("web", 8, lambda x, z: (x, 5, z), grid(-100, 100), grid(-56, -6))
    built = Built(shells.results(), assign=[{"property": "stem", "detail": "weld"}, {"skip": True}])
    (doubt,) = built.model.stresses.doubts
    assert "too long" in doubt.text
    assert set(built.y[doubt.where]) == {-6, 6, 18}


@pytest.mark.parametrize(("solver", "count"), [("CalculiX dat", 1), ("Nastran OP2", 0)])
def test_a_tie_that_acts_as_a_hinge_proves_nothing(solver, count):
    built = Built(replace(with_stem().results(field, "centres"), format=solver))
    assert sum(text.startswith("lowered-stress") and "hinge" in text for text in doubts(built)) == count
