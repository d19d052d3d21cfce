"""The stresses at the points, against closed forms."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from shell_mesh.builders import LAYOUTS, Built, Shells, X, Y, Z, grid, gusset, tee, tensor
from weldlife.plugin import InputError
from weldlife_shell_mesh import _rows

every_layout = pytest.mark.parametrize("layout", LAYOUTS)
both_shapes = pytest.mark.parametrize("triangles", [False, True])
TURN = Rotation.from_rotvec([0.4, -1.9, 0.8]).as_matrix()


def loaded_tee(size=10, **keywords):
    """A tee whose base has a name of its own on each side, so that its stress can jump at the stem."""
    shells = tee(size, **keywords)
    positions = list(shells.nodes)
    for index, (nodes, name, thickness) in enumerate(shells.elements):
        if name == "base":
            is_left = min(positions[node - 1][0] for node in nodes if node > 0) < 0
            shells.elements[index] = (nodes, "left" if is_left else "right", thickness)
    return shells


def normal_stress(plate, x, z):
    """Beam theory for a force across the stem's tip: the base's moment changes its sign at the stem."""
    if plate == "stem":
        return 5 + (100 - z) * x / 4
    return 20 + (1 if plate == "left" else -1) * (100 - abs(x)) * z / 6


def beam_field(plate, point):
    across = Z if plate == "stem" else X
    return normal_stress(plate, point[0], point[2]) * tensor(across) + 7 * tensor(Y) + 3 * tensor(across, Y)


def tee_model(layout, **keywords):
    return Built(loaded_tee(**keywords).results(beam_field, layout), property_changes=False, leg=2)


def expected_at(built, distance):
    return [
        normal_stress("stem", x, z + distance)
        if thickness == 8
        else normal_stress("left" if x < 0 else "right", abs(x) + distance, z)
        for x, z, thickness in zip(built.x, built.z, built.points.thickness, strict=True)
    ]


@every_layout
@both_shapes
def test_each_plate_and_face_has_its_own_stress_at_any_distance(layout, triangles):
    built = tee_model(layout, triangles=triangles)
    membrane = np.where(built.points.thickness == 8, 5, 20)
    for distance in (0, 3, 4, 14, 37.5):
        read = built.read_at(distance)
        assert read.values[:, 0, 0] == pytest.approx(expected_at(built, distance))
        assert read.bending[:, 0, 0] == pytest.approx(expected_at(built, distance) - membrane)
        assert read.values[:, 1, 0] == pytest.approx(7)
        assert np.abs(read.values[:, 2, 0]) == pytest.approx(3)
        assert read.bending[:, 1:] == pytest.approx(0, abs=1e-9)


@every_layout
@both_shapes
def test_an_irregular_mesh_gives_the_same(layout, triangles):
    shells, random = loaded_tee(triangles=triangles), np.random.default_rng(3)
    moved = {}
    for (x, y, z), node in shells.nodes.items():
        moved[tuple((x, y, z) + random.uniform(-3, 3, 3) * [x != 0, 0 < y < 40, z != 0])] = node
    shells.nodes = moved
    built = Built(shells.results(beam_field, layout), property_changes=False, leg=2)
    for distance in (0, 4, 14, 37.5):
        assert built.read_at(distance).values[:, 0, 0] == pytest.approx(expected_at(built, distance))


@pytest.mark.parametrize("layout", ["corners", "centres"])
def test_a_face_is_followed_over_elements_whose_normals_are_flipped(layout):
    built = tee_model(layout, flip=lambda x, y: x % 20 == 0)
    for distance in (3, 14, 26):
        assert built.read_at(distance).values[:, 0, 0] == pytest.approx(expected_at(built, distance))


def test_averages_of_a_top_and_a_bottom_face_are_not_used():
    built = tee_model("averaged", flip=lambda x, y: x >= 30)
    assert built.read_at(24).values[:, 0, 0] == pytest.approx(expected_at(built, 24))


def test_the_usual_distance_is_one_thickness_unless_the_job_fixes_another():
    results = tee().results(lambda plate, point: (abs(point[0]) if plate == "base" else 0) * tensor(X))
    usual, fixed = Built(results), Built(results, read_out=1.5)
    in_base = usual.points.thickness == 12
    assert usual.values[in_base, 0] == pytest.approx(12)
    assert fixed.values[in_base, 0] == pytest.approx(18)
    assert (usual.model.follows_read_out, fixed.model.follows_read_out) == (True, False)


def test_some_points_each_at_its_own_distance():
    built = tee_model("corners")
    points, distances = np.array([9, 0, 9, 4]), np.array([5.0, 30.0, 12.0, 8.0])
    expected = [
        expected_at(built, distance)[point] for point, distance in zip(points, distances, strict=True)
    ]
    assert built.model.read_at(points, distances).values[:, 0, 0] == pytest.approx(expected)


@every_layout
def test_an_oblique_weld_on_a_skewed_mesh_follows_mohrs_circle(layout):
    angle = np.radians(30)
    shells = Shells()
    for name, xs in (("a", grid(-60, 0)), ("b", grid(0, 60))):
        shells.plate(name, 10, lambda x, y: (x + y * np.tan(angle), y, 0), xs, grid(0, 60))
    built = Built(shells.results(lambda plate, point: 100 * tensor(X), layout), read_out=0.1)
    assert np.abs(built.values) == pytest.approx(np.tile([75, 25, 25 * np.sqrt(3)], (len(built.points), 1)))


@every_layout
@both_shapes
def test_in_front_of_a_gusset_the_stress_along_it_is_transverse(layout, triangles):
    def field(plate, point):
        return (200 - abs(point[0])) * tensor(X) + (9 * tensor(Y) if plate == "base" else 50 * tensor(Z))

    rules = [{"part": "end", "detail": "end"}, {"skip": True}]
    built = Built(gusset(triangles).results(field, layout), leg=5, assign=rules)
    for distance in (0, 4, 10):
        expected = np.tile([200 - 35 - distance, 9, 0], (8, 1))
        assert built.read_at(distance).values[..., 0] == pytest.approx(expected, abs=1e-9)


def test_a_path_goes_round_a_tube():
    radius, angles = 100, np.radians(grid(0, 360, 3))

    def hoop(plate, point):
        angle = np.arctan2(point[1], point[0])
        return 100 * np.cos(angle) * tensor(np.array([-np.sin(angle), np.cos(angle), 0]))

    shells = Shells().plate(
        "tube", 4, lambda a, z: (radius * np.cos(a), radius * np.sin(a), z), angles, [0, 20]
    )
    built = Built(shells.results(hoop, "centres"), lines={"seam": {"polyline": [[100, 0, 0], [100, 0, 20]]}})
    assert built.read_at(radius * np.pi / 3).values[:, 0, 0] == pytest.approx(50, rel=1e-3)


def test_averaged_nodes_of_a_crossing_weld_are_not_used():
    def field(plate, point):
        return {"front": 10, "rear": 90}.get(plate, 0) * tensor(X)

    shells = Shells().plate("front", 10, lambda x, y: (x, y, 0), grid(-50, 50), grid(0, 30))
    shells.plate("rear", 10, lambda x, y: (x, y, 0), grid(-50, 50), grid(-30, 0))
    shells.plate("rib", 10, lambda y, z: (0, y, z), grid(-30, 30), grid(0, 30))
    rules = [{"joins": "rib", "property": "rear", "detail": "weld"}, {"skip": True}]
    assert Built(shells.results(field, "averaged"), assign=rules).values[:, 0] == pytest.approx(90)


@every_layout
@both_shapes
def test_moving_and_turning_the_model_changes_nothing(layout, triangles):
    weights = np.random.default_rng(1).normal(size=(3, 3, 3))

    def field(plate, point):
        values = np.sin(weights @ point / 15 + len(plate))
        return 50 * (values + values.T)

    shells = gusset(triangles).plate("rib", 6, lambda y, z: (60, y, z), grid(-40, 20), grid(0, 30))
    plain = Built(shells.results(field, layout))
    moved = Built(shells.results(field, layout, TURN, shift=[5e4, -300, 7e3]))
    assert list(moved.names) == list(plain.names)
    assert moved.points.coordinates == pytest.approx(plain.points.coordinates @ TURN.T + [5e4, -300, 7e3])
    for distance in (0, 4, 5, 10, 20, 33):
        np.testing.assert_allclose(moved.read_at(distance).values, plain.read_at(distance).values, atol=1e-5)
        np.testing.assert_allclose(
            moved.read_at(distance).bending, plain.read_at(distance).bending, atol=1e-5
        )
        assert moved.cautioned(distance) == plain.cautioned(distance)


def test_a_model_in_metres_and_pascals():
    results = loaded_tee().results(lambda *place: 1e6 * beam_field(*place), mm_per_unit=1000)
    built = Built(results, length_unit="metres", stress_unit="Pa", property_changes=False, leg=2)
    plain = tee_model("corners")
    assert built.values == pytest.approx(plain.values)
    assert built.points.thickness == pytest.approx(plain.points.thickness)


@every_layout
@both_shapes
def test_a_reading_does_not_depend_on_those_before_it(layout, triangles):
    """Paths and stresses are kept from the farthest reading. The mesh is graded and the stress curved."""
    xs, ys = np.array([0, 12, 13, 14, 15, 16, 18, 22, 30, 45, 70]), grid(0, 40, 20)
    shells = Shells(triangles).plate("base", 2, lambda x, y: (x, y, 0), [*-xs[:0:-1], *xs], ys)
    shells.plate("stem", 2, lambda y, z: (0, y, z), ys, xs)
    results = shells.results(lambda plate, point: np.cos(point.sum() / 5) * (tensor(X) + tensor(Z)), layout)
    used = Built(results)
    used.read_at(65)
    for distance in (0, 2, 12, 29):
        assert used.read_at(distance).values == pytest.approx(Built(results).read_at(distance).values)


def test_load_cases_may_have_their_values_at_different_places():
    cases = [loaded_tee().results(beam_field, layout) for layout in LAYOUTS]
    stresses = tuple(
        replace(each.stresses[0], load_case=name) for each, name in zip(cases, LAYOUTS, strict=True)
    )
    together = Built(replace(cases[0], stresses=stresses)).read_at(25).values
    for number, alone in enumerate(cases):
        assert together[..., number] == pytest.approx(Built(alone).read_at(25).values[..., 0])


def test_work_in_small_batches_gives_the_same(monkeypatch):
    whole = tee_model("centres")
    monkeypatch.setattr(_rows, "_AT_ONCE", 3)
    batched = Built(loaded_tee().results(beam_field, "centres"), property_changes=False, leg=2)
    assert batched.points.measured == whole.points.measured
    assert batched.values == pytest.approx(whole.values)
    assert batched.read_at(25).bending == pytest.approx(whole.read_at(25).bending)


def test_linear_elements_are_read_at_their_centres():
    """Their corners make a sawtooth about the true line."""
    results = tee().results(lambda plate, point: (100 - abs(point[0])) * tensor(X))
    case, mesh = results.stresses[0], results.mesh
    x = mesh.coordinates[mesh.node_index(case.node), 0]
    centre = mesh.corner_points[mesh.element_index(case.element), :, 0].mean(axis=1)
    teeth = case.components + np.outer(5 * (x - centre), [1, 0, 0, 0, 0, 0])
    built = Built(replace(results, stresses=(replace(case, components=teeth),)))
    assert built.read_at(10).values[built.points.thickness == 12, 0, 0] == pytest.approx(90)


def test_a_plate_that_is_too_short_gives_its_last_value_and_is_reported():
    built = Built(tee(height=20).results(lambda plate, point: (50 - point[2]) * tensor(Z)))
    assert built.cautioned(15) == {}
    assert built.read_at(25).values[built.points.thickness == 8, 0, 0] == pytest.approx(35)
    assert built.cautioned(25) == {"the plate is too short": list(built.names[built.points.thickness == 8])}


def test_a_path_stops_at_the_next_weld():
    shells = tee().plate("rib", 8, lambda y, z: (20, y, z), grid(0, 40, 20), grid(0, 50))
    results = shells.results(lambda plate, point: (1000 if point[0] > 20 else 1) * tensor(X), "centres")
    rules = [{"joins": "stem", "property": "base", "detail": "weld"}, {"skip": True}]
    built = Built(results, assign=rules)
    assert built.read_at(40).values[:, 0, 0] == pytest.approx(1)
    assert "the plate is too short" in built.cautioned(40)


def test_one_element_between_two_welds_has_no_value_if_nodes_are_averaged():
    shells = tee().plate("rib", 8, lambda y, z: (10, y, z), grid(0, 40, 20), grid(0, 50))
    with pytest.raises(InputError, match=r"too coarse at the point W1.* \(property base\).*unaveraged"):
        Built(shells.results(layout="averaged"))


def test_missing_stresses_are_refused_unless_their_points_are_skipped():
    results = tee().results(lambda plate, point: tensor(X) * (np.nan if plate == "stem" else 1))
    with pytest.raises(InputError, match=r"W1.* \(property stem\) needs the stresses of elements such as"):
        Built(results)
    rules = [{"property": "stem", "skip": True}, {"detail": "weld"}]
    assert Built(results, assign=rules).values[:, 0] == pytest.approx(1)


def test_load_cases_are_chosen_and_named():
    results = tee().results(lambda plate, point: tensor(Y))
    first = results.stresses[0]
    results = replace(
        results, stresses=(first, replace(first, load_case="2", components=3 * first.components))
    )
    stresses = Built(results, load_cases={"brake": 2, "own-weight": 1}).model.stresses
    assert stresses.load_cases == ["brake", "own-weight"]
    assert stresses.values[0, 1] == pytest.approx([3, 1])
    with pytest.raises(InputError, match=r"model.load_cases.brake: .*no load case '3'"):
        Built(results, load_cases={"brake": 3})
