"""The plant's rules, one file each: its options, its check, its wording and its conflicts.

A problem has one station model, which says how long a station takes, and any restrictions,
which say where a task may go. The checks here share nothing with the scaling or the search.
"""

from albp_rs.solving.rules.allowed_stations import AllowedStations
from albp_rs.solving.rules.base import Rule
from albp_rs.solving.rules.capacities import Capacities
from albp_rs.solving.rules.machines import Machines
from albp_rs.solving.rules.operators import Operators
from albp_rs.solving.rules.rebalancing import Locks, Moves
from albp_rs.solving.rules.setups import Setups
from albp_rs.solving.rules.station_model import StationModel
from albp_rs.solving.rules.variable_times import VariableTimes
from albp_rs.solving.rules.workplaces import Crews, TwoSided
from albp_rs.solving.rules.zoning import Zoning

STATION_MODELS: tuple[type[StationModel], ...] = (VariableTimes, Operators, Setups, TwoSided, Crews)
RESTRICTIONS: tuple[Rule, ...] = (
    Capacities(),
    Zoning(),
    AllowedStations(),
    Machines(),
    Moves(),
    Locks(),
)
OPTION_READERS = {
    keyword: read
    for options in [*(m.options for m in STATION_MODELS), *(r.options for r in RESTRICTIONS)]
    for keyword, read in options.items()
}
