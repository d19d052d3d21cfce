"""What the load sources that read a recording share: options, reading, checking and zeroing a channel."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, StrictInt, StrictStr, model_validator

from weldlife._base.arrays import FloatArray
from weldlife._base.doubt import Doubt
from weldlife._base.settings import Number, Positive, Settings
from weldlife._base.units import conversion, quantity_of
from weldlife._files.recordings.clock import check_time, timed_by
from weldlife._files.recordings.flaws.flaw import Flaw, factor_for_lost
from weldlife._files.recordings.flaws.search import find_flaws
from weldlife._files.recordings.gaps import Gaps, check_in_step, usable_values
from weldlife._files.recordings.reading import read_file
from weldlife._files.recordings.recording import Channel, Recording
from weldlife._files.recordings.tabular import from_table
from weldlife._job.context import Context, TableFile
from weldlife._stress.loads.kinds import Residue

ChannelReference = StrictStr | StrictInt
_CURES = {
    "dead": "Use another gauge, or cut the recording to its sound part and raise `repeats` to match.",
    "clipped": "Use another gauge, or measure again with a wider range.",
}


class RestPeriod(Settings):
    """The start of a recording, while the structure is at rest."""

    seconds: Positive | None = None
    """Its duration."""
    samples: Annotated[StrictInt, Field(gt=0)] | None = None
    """Its number of samples."""

    @model_validator(mode="after")
    def _one_length(self) -> Self:
        if (self.seconds is None) == (self.samples is None):
            raise ValueError("give either seconds or samples")
        return self


Zero = Literal["first", "mean", "median"] | Number | RestPeriod


class RecordedOptions(Settings):
    """The options of every load that is read from a recording."""

    repeats: Positive | None = None
    """How often the recording occurs in the life; 1 by default."""
    residue: Residue | None = None
    """How the cycles left open are counted: "half" without repeats, else "repeat"."""
    years: Positive | None = None
    """The time that all repeats amount to."""
    invalid: list[Number] | None = None
    """The values by which the logger marks a sample as invalid, such as [-9999]; [] if it has none."""
    gaps: Gaps = "error"
    """ "bridge" joins the samples on either side of a gap; cycles within it are lost."""
    time: ChannelReference | Literal[False] | None = None
    """The column of time, where its heading does not show it; false counts the rows as they stand."""

    @property
    def residue_convention(self) -> Residue:
        return self.residue or ("half" if self.repeats is None else "repeat")


def recording_of(
    source: Any, key: str, expected: Collection[str], options: RecordedOptions, context: Context
) -> Recording:
    if isinstance(options.time, str):
        expected = [*expected, options.time]
    if isinstance(source, TableFile) and (source.columns or source.ignore):
        cure = "Remove them, and say in `channels` or `points` which channels are used."
        raise context.error("`columns` and `ignore` are not for recordings", key=key, cure=cure)
    if isinstance(source, Recording):
        recording = source
    elif isinstance(source, TableFile) and not source.skip_rows:
        recording = read_file(
            context.path(source.file), expected, source.sheet, source.decimal, source.encoding
        )
    else:
        recording = from_table(context.table(source, key, expected))
    for note in recording.notes:
        context.warn(note)
    return recording if options.time is None or options.time is False else _timed(recording, options.time)


def _timed(recording: Recording, time: str | int) -> Recording:
    clock = recording[time]
    if clock.unit and conversion(clock.unit, "s") is None and quantity_of(clock.unit):
        raise recording.error(f"{clock.unit} is no unit of time", channel=clock, cure="Name another `time`.")
    members = [
        each for each in recording.channels if each.unreadable or len(each.values) == len(clock.values)
    ]
    timed = dict(zip(members, timed_by(clock, members), strict=True))
    return replace(recording, channels=[timed.get(each, each) for each in recording.channels])


def check_sampling(
    recording: Recording, channels: Sequence[Channel], options: RecordedOptions, context: Context
) -> str:
    """Check that the channels are in step, and their time. Returns a line for the report."""
    check_in_step(recording, channels)
    checked = options.time is not False and check_time(recording, channels, options.gaps, context.warn)
    first = channels[0]
    rate = f" at {1 / first.interval:.6g} Hz" if first.interval else ""
    origin = f" from {recording.path.name}" if recording.path else ""
    times = f", {options.repeats:,.10g} times" if options.repeats else ""
    unchecked = "" if checked else "; time not checked"
    return f"{len(first.values):,} samples{rate}{origin}{times}; residue: {options.residue_convention}{unchecked}"


def checked_values(
    recording: Recording,
    channel: Channel,
    zero: Zero | None,
    options: RecordedOptions,
    context: Context,
    *,
    is_measured: bool = True,
) -> tuple[FloatArray, list[Doubt]]:
    """The channel's values, all finite, and the doubts on them. The caller says which points they concern."""
    values, bridged = usable_values(recording, channel, options.invalid, options.gaps, context.warn)
    flaws = find_flaws(values if bridged is None else values[~bridged])
    if bridged is not None:
        flaws = [replace(flaw, sample=int(np.flatnonzero(~bridged)[flaw.sample])) for flaw in flaws]
        text = f"{bridged.sum():,} of {len(values):,} samples are missing"
        flaws.append(Flaw("dead", text, int(bridged.argmax()), factor_for_lost(float(bridged.mean()))))
    doubts = []
    for flaw in flaws:
        text = f"channel {channel.full_name!r}, from {recording.place(flaw.sample)}: {flaw.text}"
        if flaw.kind == "spikes" and zero == "first" and flaw.sample == 0:
            doubts.append(Doubt(kind="damaged-signal", text=text, cure="The zero is a spike: give another."))
        elif flaw.kind == "spikes":
            # They add cycles, and so hide no damage.
            context.warn(f"{text}. They count as load; if they are none, list them in `invalid`.")
        elif flaw.may_be_rest and not is_measured:
            context.warn(f"{text}. If that is a gauge that died, cycles are missing.")
        else:
            cure = _CURES[flaw.kind]
            doubts.append(
                Doubt(kind="damaged-signal", text=text, cure=cure, stress_factor=flaw.stress_factor)
            )
    return values, doubts


def zero_reading(
    zero: Zero | None, values: FloatArray, channel: Channel, context: Context
) -> tuple[float, str]:
    """The reading that stands for no load, and how it was found."""
    if zero is None:
        return 0.0, "not zeroed"
    if isinstance(zero, RestPeriod):
        count = _samples_at_rest(zero, channel, context)
        return float(values[:count].mean()), f"mean of the first {count:,} samples"
    if zero == "first":
        return float(values[0]), "first sample"
    if isinstance(zero, str):
        return float(values.mean() if zero == "mean" else np.median(values)), f"{zero} of all samples"
    return zero, "given in the job"


def _samples_at_rest(rest: RestPeriod, channel: Channel, context: Context) -> int:
    count, seconds = rest.samples, rest.seconds or 0.0
    if count is None and channel.interval:
        count = max(1, round(min(seconds / channel.interval, 1e15)))
    elif count is None and channel.times is not None:
        count = max(1, int(np.count_nonzero(channel.times < channel.times[0] + seconds)))
    if count is None:
        raise context.error(
            f"the recording does not say when {channel.full_name!r} was sampled",
            key="zero",
            cure="Give the period at rest in samples, as zero = { samples = 1000 }.",
        )
    if count > len(channel.values):
        raise context.error(
            f"the period at rest has {count:,} samples, but the recording only {len(channel.values):,}",
            key="zero",
            cure="Give a shorter period.",
        )
    return count


def repeats_of(options: RecordedOptions, context: Context) -> float:
    if options.years and options.repeats is None:
        text = "`years` is given without `repeats`, so the recording alone stands for all that time"
        cure = "Give `repeats`: how often it occurs in those years, or 1."
        context.doubt(Doubt(kind="uncounted-cycles", text=text, cure=cure))
    if options.repeats is not None and options.repeats < 1:
        text = f"`repeats` is {options.repeats:g}, so the recording occurs less than once in the whole life"
        cure = "Give how often it occurs, not its share of the life."
        context.doubt(Doubt(kind="implausible-input", text=text, cure=cure))
    return options.repeats or 1.0
