"""What a check is given about a detail, whatever its points and loads."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from weldlife._base.arrays import Concept, Site
from weldlife._base.standing import Provision
from weldlife._catalogue.catalogue import Catalogue
from weldlife._job.material import Material


@dataclass(frozen=True, kw_only=True)
class ClassOrigin:
    """Where the class at a key comes from, or why there is none."""

    provision: Provision | None = None
    """The catalogue entry; None where the job states the class."""
    reasons: str = ""
    warnings: Sequence[str] = ()
    notes: Sequence[str] = ()
    needs_input: bool = False


@dataclass(frozen=True, kw_only=True)
class Setup:
    """Everything about a case but its points and stresses."""

    options: Any
    detail: Any
    edition: str
    material: Material
    catalogue: Catalogue
    concept: Concept = "nominal"
    site: Site = "toe"
    origins: Mapping[str, ClassOrigin] = field(default_factory=dict)
    place: str = ""
    notch_factor: float | None = None
    panel: tuple[float, float] | None = None

    def with_options(self, changes: Mapping[str, Any]) -> "Setup":
        """With these keys changed, in the check and in the detail."""
        options, detail = (
            table.model_copy(update={key: changes[key] for key in keys})
            if (keys := changes.keys() & vars(table).keys())
            else table
            for table in (self.options, self.detail)
        )
        return replace(self, options=options, detail=detail)
