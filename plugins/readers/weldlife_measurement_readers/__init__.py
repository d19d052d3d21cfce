"""Readers of measurement files: TDMS, MDF, RPC III, catman and UFF 58."""

from typing import TYPE_CHECKING

from weldlife.plugin import hookimpl

if TYPE_CHECKING:
    from weldlife.plugin.recordings import RecordingReader

WELDLIFE_API = 1


@hookimpl
def weldlife_recording_readers() -> "list[RecordingReader]":
    # Every run imports every plugin, and most runs read no recording.
    from weldlife_measurement_readers._catman import CatmanReader
    from weldlife_measurement_readers._mdf import MdfReader
    from weldlife_measurement_readers._rpc import RpcReader
    from weldlife_measurement_readers._tdms import TdmsReader
    from weldlife_measurement_readers._uff import UffReader

    return [CatmanReader(), MdfReader(), RpcReader(), TdmsReader(), UffReader()]
