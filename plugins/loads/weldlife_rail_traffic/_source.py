"""The load source behind the key `traffic`."""

from weldlife.plugin import Context, Loads, LoadSource, Model
from weldlife_rail_traffic._options import TrafficOptions, refuse_idle_keys


class TrafficSource(LoadSource):
    """Trains on a bridge."""

    id = "traffic"
    Options = TrafficOptions

    def build(self, options: TrafficOptions, model: Model, context: Context) -> Loads:
        # Every run imports this source, and most have no trains.
        from weldlife_rail_traffic._crossings import build_crossings
        from weldlife_rail_traffic._influence import influence_lines
        from weldlife_rail_traffic._simplified import build_equivalent_ranges

        lines = influence_lines(options, model, context)
        refuse_idle_keys(options, len(lines[0]), context)
        build = build_crossings if options.route == "crossings" else build_equivalent_ranges
        return build(options, lines, model, context)
