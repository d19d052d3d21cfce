"""Readers for the result files and input decks of finite-element solvers."""

from typing import TYPE_CHECKING

from weldlife.plugin import hookimpl

if TYPE_CHECKING:
    from weldlife.plugin.fe import FEReader

WELDLIFE_API = 1


@hookimpl
def weldlife_fe_readers() -> "list[FEReader]":
    # Every run imports every plugin, and most runs read no FE file.
    from weldlife_fe_readers._abaqus.deck import InputDeckReader
    from weldlife_fe_readers._abaqus.report import ReportReader
    from weldlife_fe_readers._ansys.deck import ArchiveReader
    from weldlife_fe_readers._ansys.listing import ListingReader
    from weldlife_fe_readers._ansys.rst import RstReader
    from weldlife_fe_readers._calculix.dat import DatReader
    from weldlife_fe_readers._calculix.frd import FrdReader
    from weldlife_fe_readers._nastran.bulk_data import BulkDataReader
    from weldlife_fe_readers._nastran.hdf5 import Hdf5Reader
    from weldlife_fe_readers._nastran.op2 import Op2Reader
    from weldlife_fe_readers._vtu import VtuReader

    return [
        InputDeckReader(),
        ReportReader(),
        ArchiveReader(),
        ListingReader(),
        RstReader(),
        DatReader(),
        FrdReader(),
        BulkDataReader(),
        Hdf5Reader(),
        Op2Reader(),
        VtuReader(),
    ]
