"""The joint families, and the check of a weld's description against them."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from weldlife._base.errors import InputError, suggestion
from weldlife._catalogue.notch.facts import CONTEXT_FACTS, FACTS, Fact, Facts, FactValue, spell


@dataclass(frozen=True)
class Joint:
    """A family of joints. `fixed` facts follow from the family; `choices` narrows those of a fact."""

    name: str
    title: str
    description: str
    facts: tuple[str, ...]
    fixed: Facts = field(default_factory=dict)
    choices: Mapping[str, tuple[FactValue, ...]] = field(default_factory=dict)

    @property
    def turns_corner(self) -> bool:
        return self.description.endswith(_EITHER_WAY)

    def choices_of(self, fact: str) -> tuple[FactValue, ...]:
        return self.choices.get(fact, FACTS[fact].choices)


_WELD = ("penetration", "sides", "backing", "dressing", "inspection", "process", "stop_starts")
_SIZES = ("throat", "leg", "root_face")
_CAP = ("position", "overfill", "weld_width", "offset")
_BUTT = (*_WELD, *_CAP, "tacks", "good_fit", "edge_distance", *_SIZES)
_TEE = ("plate", *_WELD, "length", "other_thickness", "edge_distance", *_SIZES)
_GUSSET = ("length", "height", "other_thickness", "end_angle", "radius", "penetration", "dressing")
_NO_FILLET: Mapping[str, tuple[FactValue, ...]] = {"penetration": ("full", "partial")}
_EITHER_WAY = "The weld turns a corner here, so the class holds for both normal stresses."

_JOINTS = (
    Joint("parent-metal", "Parent metal", "Plate or section away from any weld.", ("edge", "weathering")),
    Joint(
        "re-entrant-corner",
        "Re-entrant corner",
        "The unwelded corner of a cope, cut-out or access hole.",
        ("radius", "edge"),
    ),
    Joint(
        "bolt",
        "Bolt in tension",
        "A bolt or threaded rod. Transverse is the stress along it, and the point's thickness is its diameter.",
        ("diameter", "thread"),
    ),
    Joint(
        "bolted-joint",
        "Plate with holes",
        "A plate at open holes, bolts or rivets.",
        ("fastener", "symmetric", "weathering"),
    ),
    Joint(
        "butt",
        "Butt joint",
        "Two plates of equal thickness and width, joined edge to edge.",
        _BUTT,
        {"seam": "butt", "cope_holes": False},
        _NO_FILLET,
    ),
    Joint(
        "stepped-butt",
        "Butt joint of unequal plates",
        "A butt joint at a change of thickness or width. The point lies in the smaller plate.",
        ("taper", "other_thickness", "centred", *_BUTT),
        {"seam": "butt"},
        _NO_FILLET,
    ),
    Joint(
        "section-splice",
        "Splice of a whole section",
        "A fully penetrated butt joint across a rolled section or a finished girder.",
        ("product", "cope_holes", *_WELD[1:], *_CAP),
        {"seam": "butt", "penetration": "full"},
    ),
    Joint(
        "tube-splice",
        "Splice of a tube",
        "Two hollow sections joined end to end by a fully penetrated weld from outside.",
        ("shape", "backing", "inspection", *_CAP),
        {"penetration": "full", "sides": 1},
    ),
    Joint(
        "crossing-flanges",
        "Crossing flanges",
        "A flange butt-welded, from both sides, to the edge of one that crosses it. The point lies in the "
        "abutting flange; the other has an edge attachment.",
        ("radius", "width", "corner_plates", "dressing", "inspection", *_CAP),
        {"penetration": "full", "sides": 2},
    ),
    Joint(
        "longitudinal-seam",
        "Longitudinal seam",
        "A continuous weld along a member, stressed along its axis and in shear. For stress across it, "
        "describe it as a butt joint or a T-joint.",
        ("seam", *_WELD, "throat"),
    ),
    Joint(
        "intermittent-weld",
        "Intermittent weld",
        "Lengths of fillet weld along a member. The longitudinal stress cracks the flange at their ends.",
        ("length", "gap", "shear_ratio", "throat"),
        {"penetration": "fillet"},
    ),
    Joint(
        "cope-hole",
        "Seam at a cope hole",
        "A web-to-flange weld that stops at a hole. The longitudinal stress cracks the flange there.",
        ("height", "radius", "shear_ratio", "penetration", "dressing"),
    ),
    Joint(
        "t-joint",
        "T-joint",
        "A plate that ends on the face of another and loads the weld. In the through plate it is a "
        "transverse attachment.",
        _TEE,
        {"seam": "web-to-flange"},
    ),
    Joint(
        "cruciform",
        "Cruciform joint",
        "Two plates in line that pass their load through a third. In the through plate it is a "
        "transverse attachment.",
        (*_TEE, "offset"),
        {"seam": "web-to-flange"},
    ),
    Joint(
        "corner",
        "Corner joint",
        "Two plates that both end at the weld, as at the corner of a box. The classes hold for either plate. "
        "Where one runs on past the weld, it is a T-joint.",
        (*_WELD, "other_thickness", *_SIZES),
        {"seam": "web-to-flange"},
    ),
    Joint(
        "lap",
        "Lap joint",
        "Overlapping plates that pass their load through fillet welds. " + _EITHER_WAY,
        ("lap_welds", "lap_plate", "symmetric", "length", "edge_distance", "dressing", "throat"),
        {"penetration": "fillet"},
    ),
    Joint(
        "transverse-attachment",
        "Transverse attachment",
        "A stiffener, rib or diaphragm across a stressed plate. The weld carries no load.",
        (*_WELD, "length", "other_thickness", "edge_distance", *_SIZES),
        {"seam": "web-to-flange"},
    ),
    Joint(
        "longitudinal-attachment",
        "Longitudinal attachment",
        "The end of a gusset that stands on a plate's face, along the stress, at least 10 mm from its edges. "
        + _EITHER_WAY,
        _GUSSET,
    ),
    Joint(
        "edge-attachment",
        "Attachment on an edge",
        "The end of a gusset on a plate's edge, or within 10 mm of it. " + _EITHER_WAY,
        (*_GUSSET, "width"),
    ),
    Joint(
        "cover-plate",
        "End of a cover plate",
        "The end of a doubler that lies flat on a flange. The point lies in the flange. " + _EITHER_WAY,
        ("length", "other_thickness", "end_weld", "wider", "edge_distance", "taper", "dressing", "throat"),
        {"penetration": "fillet"},
    ),
    Joint(
        "pad",
        "Pad",
        "A round or square plate that lies flat, at least 10 mm from the edges, and carries no load. "
        + _EITHER_WAY,
        ("length", "other_thickness"),
        {"penetration": "fillet"},
    ),
    Joint(
        "stud",
        "Stud",
        "A plate under a welded stud of up to 50 mm, at least 10 mm from its edges. " + _EITHER_WAY,
        (),
    ),
    Joint(
        "plug-weld",
        "Plug or slot weld",
        "Overlapping plates joined by a weld in a hole or slot. " + _EITHER_WAY,
        (),
    ),
    Joint(
        "tube-flange",
        "Tube on a plate or flange",
        "The end of a hollow section that passes its load to a plate, ring or block.",
        ("shape", "flange", "penetration", "dressing", "throat"),
    ),
    Joint(
        "tube-gusset",
        "Tube on a gusset",
        "A flattened or slotted tube that passes its load to a plate. " + _EITHER_WAY,
        ("tube_end", "diameter", "end_angle", "other_thickness", "penetration"),
    ),
    Joint(
        "nozzle",
        "Pipe through a plate",
        "A pipe let into a stressed plate. " + _EITHER_WAY,
        ("penetration", "diameter"),
    ),
    Joint(
        "lattice-node",
        "Lattice node",
        "A K or N joint of hollow sections. Transverse is the stress along the chord or brace.",
        ("shape", "node", "chord_thickness", "brace_thickness", "brace_angle"),
    ),
    Joint(
        "deck-rib",
        "Rib of an orthotropic deck",
        "A rib at a cross girder, at a splice or at the deck plate; or the girder's web between ribs.",
        ("rib", "location", "continuous", "other_thickness", *_WELD[:5], *_CAP, "throat", "root_face"),
    ),
    Joint(
        "runway",
        "Web under a wheel",
        "The top of a runway beam's web. Transverse is the vertical stress from the wheel.",
        ("product", *_WELD, "throat"),
        {"seam": "web-to-flange"},
    ),
)
JOINTS: Mapping[str, Joint] = {joint.name: joint for joint in _JOINTS}

# Seen from its through plate, a joint with the fact `plate` belongs to this family.
THROUGH_PLATE = "transverse-attachment"


def check_description(joint: str | None, facts: Facts) -> None:
    """Refuse facts that do not fit the family (any family, if None)."""
    if joint is not None and joint not in JOINTS:
        raise InputError(f"there is no joint '{joint}'", cure=suggestion(joint, JOINTS))
    family = JOINTS[joint] if joint else None
    allowed = family.facts if family else [name for name in FACTS if name not in CONTEXT_FACTS]
    for name, value in facts.items():
        if name in CONTEXT_FACTS:
            raise InputError(
                f"'{name}' comes from the point or the material", cure="Remove it from the facts."
            )
        if family and name in family.fixed:
            check_value(FACTS[name], value, (family.fixed[name],))
        elif name in allowed:
            check_value(FACTS[name], value, family.choices_of(name) if family else FACTS[name].choices)
            if FACTS[name].least_credible and float(value) < FACTS[name].least_credible:
                raise InputError(f"a {name} of {value} mm is not credible", cure="Give it in mm.")
        else:
            owner = f"the joint '{joint}' has" if joint else "there is"
            raise InputError(f"{owner} no fact '{name}'", cure=suggestion(name, allowed))
    if facts.get("sides") == 2 and facts.get("backing") == "permanent":
        raise InputError(
            "a weld on permanent backing is made from one side", cure="Correct 'sides' or 'backing'."
        )


def implied(joint: str | None, facts: Facts) -> dict[str, FactValue]:
    """The facts, and those that follow from them and from the family."""
    known = {**facts, **(JOINTS[joint].fixed if joint else {})}
    if known.get("backing") == "permanent":
        known.setdefault("sides", 1)
    if known.get("dressing") == "flush":
        known.setdefault("overfill", 0)
    if known.get("centred"):
        known.setdefault("offset", 0)
    return known


def is_among(value: FactValue, choices: Iterable[FactValue]) -> bool:
    """Like `in`, but true is not 1."""
    if isinstance(value, str):
        return value in choices
    return any(value == choice and isinstance(value, bool) == isinstance(choice, bool) for choice in choices)


def check_value(fact: Fact, value: FactValue, choices: tuple[FactValue, ...]) -> None:
    """Refuse a value that is not among the choices or, where there are none, not a possible number."""
    problem = f"'{fact.name}' cannot be {spell(value) if isinstance(value, bool) else repr(value)} here"
    if choices:
        if not is_among(value, choices):
            raise InputError(problem, cure=suggestion(spell(value), map(spell, choices)))
        return
    if isinstance(value, bool | str) or not math.isfinite(value):
        raise InputError(problem, cure=f"Give a plain number{fact.unit and f', in {fact.unit}'}.")
    if value < 0 or (value == 0 and not fact.zero_allowed) or value > fact.largest:
        upper = f" and at most {fact.largest:g}" if math.isfinite(fact.largest) else ""
        lower = "0 or more" if fact.zero_allowed else "above 0"
        raise InputError(problem, cure=f"Give a number that is {lower}{upper}.")
