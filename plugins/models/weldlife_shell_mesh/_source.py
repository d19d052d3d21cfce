"""The stress source: from result files to points with details and stresses."""

from dataclasses import replace
from functools import partial

import numpy as np

from weldlife.plugin import (
    Context,
    FloatArray,
    InputError,
    Model,
    Points,
    unit_factor,
)
from weldlife.plugin.fe import FEResults, read_stresses
from weldlife_shell_mesh._assigning import assign, details_by, skipped_in_words
from weldlife_shell_mesh._drawing import structure_of
from weldlife_shell_mesh._fillets import find_fillets
from weldlife_shell_mesh._inputs import (
    USUAL_READ_OUT,
    chosen_cases,
    mpa_per_unit,
    require_plausible,
    with_far_read_out_weighed,
)
from weldlife_shell_mesh._junctions import Criteria, find_junctions, parts, plates, rims_across
from weldlife_shell_mesh._lines import place_lines
from weldlife_shell_mesh._measuring import Gauge
from weldlife_shell_mesh._options import ShellMeshOptions
from weldlife_shell_mesh._picking import weld_sides
from weldlife_shell_mesh._reading import StressReader
from weldlife_shell_mesh._resting import find_rests
from weldlife_shell_mesh._shown import descriptions
from weldlife_shell_mesh._sites import (
    AT_NODE,
    IN_FRONT,
    ON_EDGE,
    Sites,
    candidates,
    make_sites,
    origins,
    path_starts,
    site_names,
)
from weldlife_shell_mesh._stresses import WeldStresses
from weldlife_shell_mesh._surface import NONE, Surface
from weldlife_shell_mesh._ties import (
    doubt_hinges,
    doubt_loose_parts,
    held_by_ties,
    in_patches,
    nodes_on_welds,
    weigh_connections,
    with_tied_welds,
)
from weldlife_shell_mesh._welds import Welds, make_welds


def read_model(options: ShellMeshOptions, context: Context) -> Model:
    """The model of the files that the options name."""
    results = read_stresses(
        [context.path(file) for file in options.shell_mesh],
        geometry=context.path(options.geometry) if options.geometry else None,
        axes=options.axes,
        modes=options.modes,
        face_order=options.face_order,
        thickness=options.thickness,
        arrays=options.arrays,
    )
    for warning in results.warnings():
        context.warn(warning)
    try:
        return build_model(results, options, context)
    except InputError as error:
        raise error.at(results.path) from None


def build_model(results: FEResults, options: ShellMeshOptions, context: Context) -> Model:
    """The model of results that have been read."""
    surface = _surface(results, options, context)
    criteria = Criteria(options.corner_angle, options.property_changes)
    is_junction = find_junctions(surface, criteria)
    line_of = place_lines(surface, is_junction, options.lines, context)
    is_border = is_junction | (line_of != NONE)
    across = rims_across(surface, is_border)
    plate_of = plates(across)
    edges = np.flatnonzero(is_border if options.find else line_of != NONE)
    welds = make_welds(surface, criteria, edges, line_of, list(options.lines))
    welds, fillets = find_fillets(surface, across, plate_of, welds, options.weld_elements, context)
    rests = find_rests(surface, plate_of, is_border)
    rows_with_common_nodes = len(welds.rims)
    if options.find:
        doubt_loose_parts(surface, parts(surface, plate_of, is_border), rests, line_of, context)
        welds = with_tied_welds(surface, plate_of, rests, line_of, welds, context)
    if not welds.each:
        raise context.error(
            "the mesh shows no weld", cure="Place the welds by node sets or polylines in `lines`."
        )
    connections = list(in_patches(surface, results.connections))
    weigh_connections(connections, nodes_on_welds(surface, welds, line_of), context, find=options.find)

    sites = make_sites(surface, across, is_border, welds)
    gauge = Gauge(surface, across, is_junction, welds, fillets, sites)
    is_wanted = (sites.place != ON_EDGE) | any(rule.part == "edge" for rule in options.assign)
    sites = sites.take(np.flatnonzero(is_wanted & ~fillets.hide(surface, welds, sites)))
    offered = candidates(surface, welds, sites)
    kept, rule_of = assign(offered, options.assign, context)
    sites = sites.take(kept)

    # NONE picks the last item, which is for points that no rule fits.
    own_leg = np.array([*(rule.leg for rule in options.assign), None], float)[rule_of]
    leg = np.where(np.isnan(own_leg), np.array(options.leg, float), own_leg)
    is_modelled, joint_face = fillets.joints(surface, welds, sites)
    # A tie holds its host over the other plate's whole thickness, so the stress there is of no use.
    unshifted = np.where(
        sites.is_on_host(welds), sites.covered, held_by_ties(surface, rests, welds)[sites.row]
    )
    unshifted[sites.place == IN_FRONT] = 0
    toe = np.where(np.isnan(leg) | is_modelled, unshifted, np.maximum(sites.covered + leg, unshifted))
    points = _points(surface, welds, sites, toe, details_by(options.assign, rule_of, context))
    points = replace(points, measured=descriptions(gauge.shown(sites, leg), sites.is_back))
    doubt_hinges(results, sites.row >= rows_with_common_nodes, context)
    results, load_cases = chosen_cases(results, options, context)
    paths, path = sites.paths()
    reader = StressReader(
        results=results,
        load_cases=load_cases,
        mpa_per_unit=mpa_per_unit(options, context),
        surface=surface,
        across=across,
        is_border=is_border,
        starts=path_starts(surface, welds, paths),
        path=path,
        face=sites.face,
        is_on_edge=sites.free_rim != NONE,
        names=points.names,
    )
    stresses = WeldStresses(
        reader=reader,
        welds=welds,
        sites=sites,
        toe=toe,
        hot_spot_toe=np.where(np.isnan(own_leg), unshifted, toe),
        has_own_leg=(toe > unshifted) & ~np.isnan(own_leg),
        is_held=sites.is_on_host(welds) | (unshifted > 0),
        joint_face=joint_face,
        passes_load=(sites.place <= AT_NODE)
        & ~welds.is_through[sites.row, sites.branch]
        & ~sites.is_on_host(welds),
        mm_per_unit=unit_factor(options.length_unit, "mm"),
    )
    distance = (options.read_out or USUAL_READ_OUT) * points.thickness
    nominal = stresses.nominal(np.arange(len(points)), distance)
    return Model(
        points=points,
        stresses=with_far_read_out_weighed(nominal, stresses.nominal, points.thickness, options),
        read_from_mesh=True,
        read_at=stresses.nominal,
        read_hot_spot=stresses.hot_spot,
        read_throat=stresses.throat,
        follows_read_out=options.read_out is None,
        sides=partial(weld_sides, offered, options.assign, kept, rule_of),
        structure=partial(structure_of, surface, welds, skipped_in_words(offered, options.assign, context)),
    )


def _surface(results: FEResults, options: ShellMeshOptions, context: Context) -> Surface:
    surface = Surface(results.require_mesh(), unit_factor(options.length_unit, "mm"))
    require_plausible(float(np.median(surface.mesh.thickness)), options.length_unit, context)
    return surface


def _points(surface: Surface, welds: Welds, sites: Sites, toe: FloatArray, details: list[str]) -> Points:
    mesh, elements = surface.mesh, sites.rims(welds) // 4
    paths, path = sites.paths()
    origin, direction = (each.take(path, axis=0) for each in origins(surface, welds, paths))
    height = mesh.offset[elements] + sites.face * mesh.thickness[elements] / 2
    return Points(
        names=site_names(welds, sites),
        details=details,
        thickness=mesh.thickness[elements],
        welds=np.array([weld.name for weld in welds.each], object)[welds.chains.chain[sites.row]].tolist(),
        coordinates=origin + toe[:, None] * direction + height[:, None] * mesh.normals.take(elements, axis=0),
    )
