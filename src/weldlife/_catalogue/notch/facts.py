"""The facts by which a weld is described, the same for every standard."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

FactValue = bool | int | float | str
Facts = Mapping[str, FactValue]

_YES_NO = (True, False)


@dataclass(frozen=True)
class Fact:
    """One of a few `choices`, or else a number in `unit` ("" for a ratio) from 0 to `largest`."""

    name: str
    meaning: str
    choices: tuple[FactValue, ...] = ()
    unit: str = ""
    zero_allowed: bool = False
    largest: float = float("inf")
    least_credible: float = 0.0
    """Below it, a size is evidently in another unit."""


@dataclass(frozen=True)
class DerivedFact:
    """A ratio that entries may test. It is computed from `operands`, never given."""

    name: str
    meaning: str
    operands: tuple[str, ...]
    compute: Callable[..., float]


def _size(name: str, meaning: str, *, zero_allowed: bool = False) -> Fact:
    least = 0.0 if zero_allowed else 3.0 if name in ("length", "width", "diameter") else 0.5
    return Fact(name, meaning, unit="mm", zero_allowed=zero_allowed, least_credible=least)


_FACTS = (
    # Known from the point and the material.
    _size("thickness", "Thickness of the plate or wall in which the point lies"),
    Fact("yield_strength", "Yield strength of the plate", unit="MPa"),
    # The weld and how it was made.
    Fact("penetration", "How far the weld fuses the joint", ("full", "partial", "fillet")),
    Fact("sides", "Sides welded from; a sealing run counts as the second", (1, 2)),
    Fact("backing", "Backing under a weld made from one side", ("none", "permanent", "removed")),
    Fact("tacks", "Where the backing is tacked, as seen from the groove", ("inside", "outside")),
    Fact("good_fit", "The backing is known to lie tight against the plates", _YES_NO),
    Fact("dressing", "Grinding after welding: none, of the toes, or flush", ("none", "toe-ground", "flush")),
    Fact("inspection", "Share of the weld tested inside, root included", ("visual", "sample", "full")),
    Fact("process", "Welded by hand or by machine", ("manual", "mechanised")),
    Fact("stop_starts", "The run has stops and restarts", _YES_NO),
    Fact("position", "Welded flat in the shop, or in any other way", ("flat", "other")),
    Fact("seam", "What a weld along the member joins", ("butt", "web-to-flange", "tube")),
    _size("throat", "Throat of one weld, a"),
    _size("leg", "Leg of the fillet, measured across the loaded plate's thickness", zero_allowed=True),
    _size("root_face", "Width left unfused at the root", zero_allowed=True),
    _size("overfill", "Height of the weld's cap above the plate", zero_allowed=True),
    _size("weld_width", "Width of the weld's cap"),
    # The parts that it joins.
    Fact("plate", "Whether the point's plate ends at the weld or runs on", ("abutting", "through")),
    _size("other_thickness", "Thickness of the other part: attachment, cover, thicker or crossing plate"),
    _size("length", "Length of the attachment or joint along the stress, from toe to toe"),
    _size("width", "Width of the stressed plate"),
    _size("height", "Height of the attachment or of the cope hole"),
    _size("radius", "Radius of the transition, corner or cope hole; 0 for a sharp corner", zero_allowed=True),
    Fact("end_angle", "Slope of the part's end to the stress; 90 if square", unit="°", largest=90),
    Fact("taper", "Run of the taper per unit of rise: 4 for 1:4; 0 for a step", zero_allowed=True),
    Fact("centred", "The mid-planes of the two plates are in line", _YES_NO),
    _size("offset", "Distance between the mid-planes of the loaded plates", zero_allowed=True),
    _size("edge_distance", "From the weld's end or toe to the plate's edge", zero_allowed=True),
    _size("gap", "Unwelded distance between two lengths of weld"),
    Fact("shear_ratio", "Shear stress in the web over normal stress in the flange", zero_allowed=True),
    Fact("product", "A rolled section, or a girder welded from plates", ("rolled", "welded")),
    Fact("cope_holes", "The web has cope holes at the splice", _YES_NO),
    Fact("corner_plates", "Triangular plates fill the corners of the crossing", _YES_NO),
    Fact("lap_welds", "Fillets across the end of the lap, or along its sides", ("end", "side")),
    Fact("lap_plate", "Which plate of the lap the point lies in", ("main", "lapping")),
    Fact("symmetric", "Covers on both faces, so that the joint does not bend", _YES_NO),
    Fact("end_weld", "The weld across the cover plate's end", ("none", "plain", "reinforced")),
    Fact("wider", "The cover plate is wider than the flange", _YES_NO),
    # Unwelded material.
    Fact(
        "edge",
        "The worst edge: rolled or machined; machine cut and dressed; machine cut; hand cut; unchecked",
        ("rolled", "dressed", "machine-cut", "hand-cut", "rough-cut"),
    ),
    Fact("weathering", "Uncoated weathering steel", _YES_NO),
    Fact("fastener", "What fills the holes", ("none", "preloaded", "fitted", "clearance", "rivet")),
    Fact("thread", "How the thread was made; cut, if it was heat-treated since", ("rolled", "cut")),
    # Hollow sections and decks.
    Fact("shape", "Cross-section of the tube", ("circular", "rectangular")),
    _size("diameter", "Outer diameter of the tube, pipe or bolt"),
    Fact(
        "flange", "The tube butts on a plate, enters a ring, or meets a block", ("plate", "socket", "block")
    ),
    Fact("tube_end", "How the tube meets the gusset", ("flattened", "slotted")),
    Fact("node", "Braces with a gap between them, or overlapping", ("gap", "overlap-k", "overlap-n")),
    _size("chord_thickness", "Wall of the chord"),
    _size("brace_thickness", "Wall of the brace"),
    Fact("brace_angle", "Angle between the diagonal and the chord", unit="°", largest=90),
    Fact("rib", "Troughs, or flats and bulbs", ("closed", "open")),
    Fact("location", "Where on the deck the point lies", ("crossing", "splice", "deck-weld", "girder-web")),
    Fact("continuous", "The rib runs through the cross girder", _YES_NO),
)
FACTS: Mapping[str, Fact] = {fact.name: fact for fact in _FACTS}
CONTEXT_FACTS = ("thickness", "yield_strength")


def _ratio(name: str, above: str, below: str) -> DerivedFact:
    return DerivedFact(name, f"{above} / {below}", (above, below), lambda a, b: a / b)


def _step_factor(offset: float, thickness: float, other_thickness: float) -> float:
    """Membrane stress over surface stress where an offset bends two plates of unequal thickness."""
    share: float = thickness**1.5 / (thickness**1.5 + other_thickness**1.5)
    return 1 / (1 + 6 * offset / thickness * share)


_DERIVED = (
    _ratio("other_to_thickness", "other_thickness", "thickness"),
    _ratio("other_to_height", "other_thickness", "height"),
    _ratio("throat_to_thickness", "throat", "thickness"),
    _ratio("root_face_to_thickness", "root_face", "thickness"),
    _ratio("overfill_to_width", "overfill", "weld_width"),
    _ratio("overfill_to_thickness", "overfill", "thickness"),
    _ratio("offset_to_thickness", "offset", "thickness"),
    _ratio("offset_to_other", "offset", "other_thickness"),
    _ratio("radius_to_width", "radius", "width"),
    _ratio("radius_to_height", "radius", "height"),
    _ratio("length_to_other", "length", "other_thickness"),
    _ratio("gap_to_length", "gap", "length"),
    _ratio("chord_to_brace", "chord_thickness", "brace_thickness"),
    DerivedFact(
        "step_factor",
        "1 / (1 + 6 e/t · t^1.5 / (t^1.5 + T^1.5)), with offset e and other_thickness T",
        ("offset", "thickness", "other_thickness"),
        _step_factor,
    ),
)
DERIVED_FACTS: Mapping[str, DerivedFact] = {fact.name: fact for fact in _DERIVED}


def with_derived(facts: Facts) -> dict[str, FactValue]:
    """The facts, and every ratio whose operands are among them."""
    known = dict(facts)
    for ratio in _DERIVED:
        # With a first operand of 0, the others do not matter.
        if facts.get(ratio.operands[0]) == 0 or all(map(facts.__contains__, ratio.operands)):
            known[ratio.name] = ratio.compute(*(facts.get(operand, 1) for operand in ratio.operands))
    return known


def operands(name: str) -> tuple[str, ...]:
    """The facts that a user gives to settle `name`."""
    return DERIVED_FACTS[name].operands if name in DERIVED_FACTS else (name,)


def spell(value: FactValue) -> str:
    """A value as it is written in a job."""
    if isinstance(value, bool):
        return str(value).lower()
    return value if isinstance(value, str) else f"{value:.4g}"


def read_value(text: str) -> FactValue:
    """A value from a cell or the command line. "1,200" stays text, since it could be either number."""
    if re.fullmatch(r"-?\d+(\.\d+|,(?!\d{3}$)\d+)?", text):
        number = float(text.replace(",", "."))
        return int(number) if number.is_integer() else number
    return {"true": True, "yes": True, "false": False, "no": False}.get(text.casefold(), text)


def with_unit(name: str, value: FactValue) -> str:
    unit = FACTS[name].unit if name in FACTS else ""
    return spell(value) + (unit if unit in ("", "°") else f" {unit}")
