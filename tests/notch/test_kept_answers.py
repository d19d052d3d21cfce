"""A choice of class is kept for welds that ask the same. No other weld may get it."""

import random

import pytest

from weldlife._catalogue.catalogue import Catalogues
from weldlife._catalogue.notch import classify as classifying
from weldlife._catalogue.notch import rows
from weldlife._catalogue.notch.facts import FACTS
from weldlife._catalogue.notch.joints import JOINTS
from weldlife._catalogue.notch.rows import Weld

SIZES = (1, 8, 12, 30, 60, 150, 400)


def neighbours(seed):
    """Welds of which each differs from the last in one fact, as the details of a job do."""
    chance = random.Random(seed)
    for joint in chance.sample(sorted(JOINTS), 6):
        names = list(JOINTS[joint].facts)
        facts, context = {}, {"thickness": 12, "yield_strength": 355}
        for name in [*chance.sample(names, len(names)), *chance.choices([*names, *context], k=12)]:
            (context if name in context else facts)[name] = chance.choice(FACTS[name].choices or SIZES)
            yield Weld(
                joint=joint, facts=dict(facts), site=chance.choice(["toe", "toe", "throat"]), **context
            )


@pytest.mark.parametrize("catalogue", ["iiw", "en1993-1-9", "bs7608", "dnv-rp-c203", "dvs1612"])
def test_a_kept_choice_is_the_one_made_afresh(catalogue, monkeypatch):
    entries, welds = Catalogues().entries(catalogue), list(neighbours(catalogue))
    hits = classifying._derived.cache_info().hits
    kept = [classifying.classify(entries, weld) for weld in welds]
    assert classifying._derived.cache_info().hits > hits
    monkeypatch.setattr(classifying, "_derived", classifying._derived.__wrapped__)
    monkeypatch.setattr(classifying, "unranked_rows", rows.unranked_rows.__wrapped__)
    assert kept == [classifying.classify(entries, weld) for weld in welds]
