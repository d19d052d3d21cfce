import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from fe import builders
from fe.builders import write
from weldlife import read_stresses
from weldlife.plugin import InputError
from weldlife.plugin.fe import FEResults, FEStresses, ShellMesh

SQUARE = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]


def results_of(mesh, components, **columns):
    return FEResults(Path("made"), "made", (FEStresses.build("1", components, **columns),), mesh)


def uniaxial(*values):
    return np.outer(values, np.eye(6)[0])


def test_faces_follow_linearly_from_fibres_that_are_elsewhere():
    mesh = ShellMesh.build([1, 2, 3, 4], SQUARE, [9], [1, 2, 3, 4], thickness=1.0)
    results = results_of(mesh, uniaxial(14, 4), axes="global", element=9, fibre_distance=[0.2, -0.3])
    faces = results.face_stresses()
    assert faces.centre[0, :, 0, 0] == pytest.approx([20, 0])
    assert not faces.has_corners[0]
    assert (faces.corners[0] == faces.centre[0]).all()


def test_one_fibre_twice_is_a_gap_and_not_a_membrane():
    mesh = ShellMesh.build([1, 2, 3, 4], SQUARE, [9], [1, 2, 3, 4], thickness=1.0)
    faces = results_of(mesh, uniaxial(5, 5), axes="global", element=9, fibre_distance=0.0).face_stresses()
    assert np.isnan(faces.centre).all()
    assert [ids.tolist() for ids in faces.gaps.values()] == [[9]]


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({}, [[6, 8], [2, 4]]),
        ({"element": [8, 8, 9, 9]}, [[2, 4], [6, 8]]),
        ({"fibre_level": [-1, 1, 1, -1]}, [[6, 8], [4, 2]]),
        ({"fibre_distance": [0, 0, 0.25, -0.25]}, [[5, 9], [2, 4]]),
    ],
)
def test_each_load_case_is_read_by_its_own_columns(change, expected):
    mesh = ShellMesh.build([1, 2, 3, 4], SQUARE, [8, 9], [[1, 2, 3, -1], [1, 3, 4, -1]], thickness=1.0)
    columns = {
        "element": [9, 9, 8, 8],
        "fibre_level": [1, -1, np.nan, np.nan],
        "fibre_distance": [0, 0, 0.5, -0.5],
    }
    first = FEStresses.build("1", uniaxial(1, 2, 3, 4), axes="global", **columns)
    second = FEStresses.build("2", uniaxial(2, 4, 6, 8), axes="global", **columns | change)
    faces = FEResults(Path("made"), "made", (first, second), mesh).face_stresses()
    assert faces.centre[:, :, 0, 0] == pytest.approx(np.array([[3, 4], [1, 2]]))
    assert faces.centre[:, :, 0, 1] == pytest.approx(np.array(expected))


def test_case_by_case_a_gap_stays_in_its_own_load_case():
    mesh = ShellMesh.build([1, 2, 3, 4], SQUARE, [9], [1, 2, 3, 4], thickness=1.0)
    cases = tuple(
        FEStresses.build(name, [[top] * 6, [4] * 6], axes="global", element=9, fibre_level=[1, -1])
        for name, top in (("broken", np.inf), ("sound", 14))
    )
    broken, sound = FEResults(Path("made"), "made", cases, mesh).face_stresses_by_case()
    assert [ids.tolist() for ids in broken.gaps.values()] == [[9]]
    assert (sound.load_cases, sound.gaps) == (("sound",), {})
    assert sound.centre[0, :, 0, 0] == pytest.approx([14, 4])


def test_the_centre_of_a_triangle_is_the_mean_of_its_corners():
    mesh = ShellMesh.build([1, 2, 3, 4], SQUARE, [9], [1, 2, 3, -1])
    columns = {"element": 9, "node": [1, 2, 3] * 2, "fibre_level": [1] * 3 + [-1] * 3}
    faces = results_of(mesh, uniaxial(1, 2, 6, 0, 0, 3), axes="global", **columns).face_stresses()
    assert faces.centre[0, :, 0, 0] == pytest.approx([3, 1])
    assert faces.corners[0, :, 0, 0, 0] == pytest.approx([1, 2, 6, 3])


@pytest.mark.parametrize(
    ("second", "thickness", "withheld"),
    [
        ([2, 5, 6, 3], 1.0, []),
        ([2, 5, 6, 3], 2.0, [1, 2]),
        ([2, 3, 6, 5], 1.0, [1, 2]),
        ([2, 7, 8, 3], 1, [1, 2]),
    ],
    ids=["flat", "step", "flipped", "corner"],
)
def test_nodal_averages_are_withheld_at_junctions(second, thickness, withheld):
    points = [*SQUARE, (2, 0, 0), (2, 1, 0), (1, 0, 1), (1, 1, 1)]
    mesh = ShellMesh.build(range(1, 9), points, [1, 2], [[1, 2, 3, 4], second], thickness=[1.0, thickness])
    columns = {"node": [*range(1, 9)] * 2, "fibre_level": [1] * 8 + [-1] * 8, "averaged": True}
    faces = results_of(mesh, uniaxial(*range(16)), axes="global", **columns).face_stresses()
    assert [id_ for ids in faces.gaps.values() for id_ in ids] == withheld
    if not withheld:
        assert faces.corners[1, :, 0, 0, 0] == pytest.approx([1, 4, 5, 2])


def test_elements_come_in_the_order_asked_for(tmp_path):
    results = read_stresses(write(tmp_path, "a.op2", builders.op2(3)))
    assert results.face_stresses([2, 0, 2]).centre == pytest.approx(
        builders.expected_centres(3, 2)[[2, 0, 2]]
    )
    assert len(results.face_stresses([]).centre) == 0


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"node_ids": [1, 2, 3, 3]}, "node 3: it is defined twice"),
        ({"corners": [1, 2, 3, 5]}, "element 9: it names a node"),
        ({"thickness": 0}, "element 9: its thickness"),
        ({"coordinates": np.full((4, 3), np.nan)}, "not finite"),
    ],
)
def test_a_faulty_mesh_is_refused(change, message):
    sound = {"node_ids": [1, 2, 3, 4], "coordinates": SQUARE, "element_ids": [9], "corners": [1, 2, 3, 4]}
    with pytest.raises(InputError, match=message):
        ShellMesh.build(**sound | change)


def test_the_table_has_a_row_per_fibre_and_no_node_at_the_centre(tmp_path):
    table = read_stresses(write(tmp_path, "a.op2", builders.op2())).to_frame()
    centre = table.filter(load_case="2", element=1).select("node", "fibre_distance", "sxx", "syy", "sxy")
    assert centre.rows()[:3] == [(None, -1, -22, 4, -6), (None, 1, 62, -8, 10), (1, -1, -22, 4, -6)]
    assert len(table) == 2 * 2 * 5 * 2


def test_several_files_name_their_load_cases(tmp_path):
    paths = [write(tmp_path, "lift.op2", builders.op2(cases=1)), write(tmp_path, "sway.op2", builders.op2())]
    assert read_stresses(paths).load_cases == ("lift", "sway/1", "sway/2")
    with pytest.raises(InputError, match="2 load cases are named 'lift'"):
        read_stresses([paths[0], paths[0]])
    with pytest.raises(InputError, match=r"other\.op2: its mesh differs from that of lift\.op2"):
        read_stresses([paths[0], write(tmp_path, "other.op2", builders.op2(3))])


def test_results_of_another_mesh_are_refused(tmp_path):
    report, deck = write(tmp_path, "a.rpt", builders.rpt(2)), write(tmp_path, "a.inp", builders.inp(3))
    with pytest.raises(InputError, match="not one of its nodes"):
        read_stresses(report, geometry=deck, axes="projected").face_stresses()


def test_answers_do_not_override_the_file(tmp_path):
    path = write(tmp_path, "a.op2", builders.op2())
    results = read_stresses(path, axes="global", face_order="top-bottom", thickness=9.0)
    assert results.face_stresses().centre == pytest.approx(builders.expected_centres(2, 2))
    assert results.stresses[0].axes == "element"
    assert [note.split("`")[1] for note in results.notes if "not used" in note] == [
        "axes",
        "face_order",
        "thickness",
    ]


def test_the_order_of_faces_is_asked_for(tmp_path):
    results = read_stresses(write(tmp_path, "a.op2", builders.op2(cases=1)))
    unplaced = FEStresses.build("1", uniaxial(1, 2), axes="global", element=1, layer=[1, 2])
    with pytest.raises(InputError, match="face_order"):
        replace(results, stresses=(unplaced,)).face_stresses()


@pytest.mark.parametrize(
    ("name", "content", "options", "message"),
    [
        ("a.odb", "x", {}, r"not a known FE format.*abaqus-rpt \(\.rpt\)"),
        ("a.inp", builders.inp(), {}, "An input deck goes in `geometry`"),
        ("a.rpt", builders.rpt(), {"axes": "local"}, "axes cannot be 'local'"),
        ("a.rpt", builders.rpt(), {"face_order": "up"}, "face_order cannot"),
        ("a.rpt", builders.rpt(), {"thickness": -1}, "thickness cannot"),
        ("a.rpt", builders.rpt(), {"geometry": "absent.inp"}, "absent.inp: cannot be read"),
        ("a.rpt", builders.rpt(), {"geometry": "."}, "not a file"),
    ],
    ids=range(7),
)
def test_bad_requests(tmp_path, name, content, options, message):
    with pytest.raises(InputError, match=message):
        read_stresses(write(tmp_path, name, content), **options)


def test_listing_the_readers_imports_no_heavy_library():
    program = (
        "import sys, weldlife_fe_readers as plugin; plugin.weldlife_fe_readers();"
        "print(*{'polars', 'scipy', 'numba', 'h5py', 'meshio', 'ansys'} & set(sys.modules))"
    )
    assert (
        subprocess.run([sys.executable, "-c", program], capture_output=True, check=True).stdout.split() == []
    )
