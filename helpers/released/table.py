"""Each name that a released notebook uses and that has since moved, with its place today.

"old.module": "new.module"                    all its names, but for those with a line
"old.module.name": "new.module:name"          one function, class or constant
"new.module:Class.old_attribute": "new"       one attribute or method of a class
"""

from helpers.released import table_france, table_peak_wuhan, table_trend

RENAMED = {
    "helpers.notebook.sections": "helpers.sections",
    "helpers.paper.selfcheck.check": "helpers.notebook:check",
    "helpers.paper.explorers.peak": "helpers.notebook:explorers.peak",
    "helpers.paper.explorers.lockdown": "helpers.notebook:explorers.lockdown",
    "helpers.paper.explorers.plateau": "helpers.notebook:explorers.plateau",
    "helpers.paper.explorers.threshold": "helpers.notebook:explorers.threshold",
    "helpers.paper.explorers.divisor": "helpers.notebook:explorers.divisor",
    **table_peak_wuhan.RENAMED,
    **table_france.RENAMED,
    **table_trend.RENAMED,
}
