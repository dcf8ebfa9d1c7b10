"""What each routine's docstring and help say."""

from cvgen.core.definition import About

_EPISODES = (
    " The result's episodes are the dates at which that ratio, for windows that end there, lies above a "
    "critical sequence. A lag rule chooses once, on the whole sample."
)

ABOUT = {
    "sadf": About(
        "The statistic is the greatest ADF t ratio over windows that start at the first observation."
        + _EPISODES,
        ("Phillips, Wu and Yu (2011), International Economic Review 52, 201-226.",),
    ),
    "gsadf": About(
        "The statistic is the greatest ADF t ratio over all windows." + _EPISODES,
        ("Phillips, Shi and Yu (2015), International Economic Review 56, 1043-1078.",),
    ),
}
