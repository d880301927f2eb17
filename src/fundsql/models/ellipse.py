"""Fits ownership zones to the moments that SQL gives, for all portfolios at once.

A zone's moments are a row of center_x, center_y, sigma_x, sigma_y, rho and cutoff.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

Array = NDArray[Any]
Rows = Sequence[Sequence[Any]]

OUTLINE_SIDES = 72
# A polygon of this many sides falls short of its ellipse's area by about one part in a million.
OVERLAP_SIDES = 2400
OVERLAP_BATCH = 500
NINE_SQUARES = (0, 0, 300, 300)


def _axes(moments: Array) -> tuple[Array, Array, Array]:
    """Semi-major and semi-minor axes, and the tilt in radians: the eigensystem of the covariance, times the cutoff."""
    _, _, sigma_x, sigma_y, rho, cutoff = moments.T
    difference, covariance = sigma_x**2 - sigma_y**2, rho * sigma_x * sigma_y
    larger = (sigma_x**2 + sigma_y**2 + np.hypot(difference, 2 * covariance)) / 2
    # The determinant over the larger keeps a thin zone's width, which a subtraction would lose.
    determinant = (sigma_x * sigma_y) ** 2 * (1 - rho**2)
    smaller = np.divide(determinant, larger, out=np.zeros_like(larger), where=larger > 0)
    return np.sqrt(cutoff * larger), np.sqrt(cutoff * smaller), np.arctan2(2 * covariance + 0.0, difference) / 2


def _outlines(moments: Array, sides: int) -> Array:
    """Points on equation 10, by zone, point and axis. The last point is the first."""
    major, minor, tilt = (axis[:, None] for axis in _axes(moments))
    angles = 2 * np.pi * (np.arange(sides + 1) % sides) / sides
    along, across = major * np.cos(angles), minor * np.sin(angles)
    x = moments[:, [0]] + along * np.cos(tilt) - across * np.sin(tilt)
    y = moments[:, [1]] + along * np.sin(tilt) + across * np.cos(tilt)
    return np.stack([x, y], axis=-1)


def _figures(moments: Array, outlines: Array) -> Array:
    """Each zone as a polygon, a segment or a point."""
    major, minor, _ = _axes(moments)
    figures: Array = shapely.points(moments[:, :2])
    is_segment = (major > 0) & (minor == 0)
    figures[is_segment] = shapely.linestrings(outlines[is_segment][:, [0, outlines.shape[1] // 2]])
    figures[minor > 0] = shapely.polygons(outlines[minor > 0])
    return figures


def _within_nine_squares(moments: Array, outlines: Array) -> Any:
    figures = _figures(moments, outlines)
    inside = shapely.clip_by_rect(figures, *NINE_SQUARES)
    # That is ten times quicker, but loses a point or a segment that lies on the edge.
    is_flat = shapely.get_dimensions(figures) < 2
    inside[is_flat] = shapely.intersection(figures[is_flat], shapely.box(*NINE_SQUARES))
    return shapely.normalize(inside)


def shapes(rows: Rows) -> dict[str, Array]:
    table = np.array(rows, dtype=float)
    major, minor, tilt = _axes(table[:, 2:])
    return {
        "snapshot_key": table[:, 0].astype(np.int32),
        "is_short": table[:, 1].astype(bool),
        "semi_major": major,
        "semi_minor": minor,
        "tilt_degrees": np.degrees(tilt),
        "area": np.pi * major * minor,
    }


def outline_points(rows: Rows) -> dict[str, Array]:
    table = np.array(rows, dtype=float)
    whole = _outlines(table[:, 2:], OUTLINE_SIDES)
    clipped, clipped_zone = shapely.get_coordinates(_within_nine_squares(table[:, 2:], whole), return_index=True)
    whole_zone = np.repeat(np.arange(len(table)), OUTLINE_SIDES + 1)
    zone, points = np.concatenate([whole_zone, clipped_zone]), np.concatenate([whole.reshape(-1, 2), clipped])
    numbers = [np.arange(len(zones)) - np.searchsorted(zones, zones) for zones in (whole_zone, clipped_zone)]
    return {
        "snapshot_key": table[zone, 0].astype(np.int32),
        "is_short": table[zone, 1].astype(bool),
        "grid": np.repeat(np.array([25, 9], dtype=np.int32), [len(whole_zone), len(clipped_zone)]),
        "point": np.concatenate(numbers).astype(np.int32),
        "x": points[:, 0].copy(),
        "y": points[:, 1].copy(),
    }


def intersections(rows: Rows) -> dict[str, Array]:
    table = np.array(rows, dtype=float)
    areas = []
    for start in range(0, len(table), OVERLAP_BATCH):
        batch = table[start : start + OVERLAP_BATCH]
        one, other = (_figures(m, _outlines(m, OVERLAP_SIDES)) for m in (batch[:, 2:8], batch[:, 8:]))
        areas.append(shapely.area(shapely.intersection(one, other)))
    # Making up the polygons' known shortfall gives a zone inside another exactly its own area.
    step = 2 * np.pi / OVERLAP_SIDES
    return {
        "snapshot_key": table[:, 0].astype(np.int32),
        "other_key": table[:, 1].astype(np.int32),
        "shared_area": np.concatenate(areas) * step / np.sin(step),
    }
