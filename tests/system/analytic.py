"""Solutions computed from their formulas, after Delestre et al. 2013 (doi:10.1002/fld.3741)."""

import numpy as np
from harness import G


def bisect(function, low, high):
    """The roots of an elementwise function that changes sign between `low` and `high`."""
    rising = function(high) > function(low)
    for _ in range(200):
        middle = (low + high) / 2
        beyond = (function(middle) > 0) == rising
        low, high = np.where(beyond, low, middle), np.where(beyond, middle, high)
    return (low + high) / 2


def relative_l1(values, expected):
    return np.abs(values - expected).sum() / np.abs(expected).sum()


def critical_depth(q):
    return (q * q / G) ** (1 / 3)


def head(q, h):
    return h + q * q / (2 * G * h * h)


def bernoulli_depth(q, specific_head, subcritical):
    """The depth at which discharge q has that head, on the chosen branch."""
    bound = np.where(subcritical, 1e3, 1e-6) + 0 * specific_head
    return bisect(lambda h: head(q, h) - specific_head, critical_depth(q) + 0 * bound, bound)


def bump(x):
    return np.maximum(0, 0.2 - 0.05 * (x - 10) ** 2)


def bump_flow(x, q, tailwater):
    """Steady flow over the bump: subcritical, transcritical, or with a jump."""
    crest_head = 0.2 + 1.5 * critical_depth(q)
    if tailwater is None:
        return bernoulli_depth(q, crest_head - bump(x), x < 10)
    downstream = bernoulli_depth(q, head(q, tailwater) - bump(x), True)
    if head(q, tailwater) >= crest_head:
        return downstream
    free = bump_flow(x, q, None)
    force = [q * q / h + G * h * h / 2 for h in (free, downstream)]
    return np.where((x > 10) & (force[1] > force[0]), downstream, free)


def manning_slope(discharge, n, h, width=None, side_slope=0):
    area = h if width is None else h * (width + side_slope * h)
    perimeter = 1 if width is None else width + 2 * h * np.hypot(1, side_slope)
    return (n * discharge / area) ** 2 / (area / perimeter) ** (4 / 3)


def macdonald_bed(x, h, discharge, n, width=None, side_slope=0):
    """The bed on which h is the steady depth: the total head falls at the friction slope."""
    slope = manning_slope(discharge, n, h, width, side_slope)
    loss = np.concatenate([[0], np.cumsum((slope[1:] + slope[:-1]) / 2 * np.diff(x))])
    area = h if width is None else h * (width + side_slope * h)
    bed = -loss - h - (discharge / area) ** 2 / (2 * G)
    return bed - bed[-1]


def thacker_bed(x):
    return 0.5 * ((x - 2) ** 2 - 1)


THACKER_PERIOD = 2 * np.pi / np.sqrt(G)


def thacker_depth(x, t):
    """A plane surface that sways in the parabolic bowl."""
    return np.maximum(0, -thacker_bed(x + 0.5 * np.cos(np.sqrt(G) * t)))
