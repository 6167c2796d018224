"""A plane bridge with no top bracing: which members that leaves unheld, and the U-frames that hold them."""

from dataclasses import dataclass, replace

import numpy as np

from ..analysis.statics import Statics
from ..model.columns import Floats, Ints, Mask
from ..model.combination_rules import kinds_of_cases
from .settings import Settings


@dataclass(frozen=True)
class Elevation:
    """How a plane structure stands over its deck. Nothing is marked where it is no bridge."""

    heights: Floats  # of each joint over the deck
    inside: Mask  # the joints with members above and below, which neither deck nor bracing reaches
    raised: Mask  # the joints of a top chord that stands over the deck
    chord: Mask  # the members between them, and the end posts
    is_pony: bool  # no bracing holds them

    @property
    def tops(self) -> Mask:
        """The joints of a top chord that has no bracing."""
        return self.raised & self.is_pony

    @property
    def depth(self) -> float:
        return float(self.heights[self.raised].max(initial=0))


def _loaded(statics: Statics, rows: Mask) -> Ints:
    """The joints on which these rows of loads put a force, directly or through a member. Self-weight is none."""
    model, (along, members) = statics.model, statics.model.member_loads
    rows = rows & model["loads"].given("fx", "fy", "fz", "wx", "wy", "wz")
    nodes = np.union1d(model["loads"]["node"][rows], model.ends[members[rows[along]]])
    return np.flatnonzero(np.isin(statics.nodes, nodes))


def _deck(statics: Statics) -> Ints:
    """The joints of the lanes, or else those that carry a case of traffic or surfacing. None if it is no bridge."""
    model = statics.model
    if lanes := model["lanes"]["nodes"]:
        return np.searchsorted(statics.nodes, np.unique(np.concatenate(lanes)))
    kinds = kinds_of_cases(model)
    on_deck = np.array([kinds.get(case) in ("traffic", "surfacing") for case in model["loads"]["case"]], bool)
    return _loaded(statics, on_deck)


def _profile(along: Floats, level: Floats, at: Floats) -> Floats:
    """The lowest of these points, joined up, at each place."""
    order = np.lexsort((level, along))
    first = np.append(True, np.diff(along[order]) > 1e-9 * np.ptp(at))
    return np.asarray(np.interp(at, along[order][first], level[order][first]))


def _outline(along: Floats, level: Floats, ends: Ints) -> Floats:
    """The highest member or joint over each joint."""
    order = np.argsort(along)
    places, highest = along[order], level[order].copy()
    slack = 1e-9 * np.ptp(along)
    for (x0, x1), (z0, z1) in zip(along[ends].tolist(), level[ends].tolist(), strict=True):
        under = slice(np.searchsorted(places, min(x0, x1) - slack), np.searchsorted(places, max(x0, x1) + slack))
        passing = max(z0, z1) if abs(x1 - x0) <= slack else z0 + (z1 - z0) * (places[under] - x0) / (x1 - x0)
        highest[under] = np.maximum(highest[under], passing)
    return highest[np.argsort(order)]


def elevation_of(statics: Statics, settings: Settings) -> Elevation:
    model, ends, count = statics.model, statics.ends, len(statics.points)
    framed = settings["u_frame_stiffness"] or settings["u_frame_beam"]
    unbraced = settings["top_bracing"] is False or (settings["top_bracing"] is None and framed)
    upright = statics.dimension == 2 and abs(statics.axes[2] @ model.up_vector) < 0.9
    deck = _deck(statics)
    if not upright or not (len(deck) or unbraced or settings["top_bracing"]):
        nowhere = np.zeros(count, bool)
        return Elevation(np.zeros(count), nowhere, nowhere, np.zeros(len(ends), bool), False)

    along = statics.points @ np.cross(model.up_vector, statics.axes[2])
    level, deck = statics.points @ model.up_vector, deck if len(deck) else statics.supported
    heights, slack = level - _profile(along[deck], level[deck], along), 1e-3 * np.median(model.lengths)
    on_top = level > _outline(along, level, ends) - slack
    underneath = -level > _outline(along, -level, ends) - slack
    free = np.abs(heights) > slack
    free[deck] = free[statics.supported] = False
    raised = free & on_top & (heights > 0)
    shallow = heights[raised].max(initial=0) < settings["headroom"] * (1 - 1e-9)
    is_pony = bool(raised.any() and (unbraced or (settings["top_bracing"] is None and shallow)))
    chord = raised[ends].any(axis=1) & on_top[ends].all(axis=1)
    return Elevation(heights, free & ~on_top & ~underneath, raised, chord, is_pony)


def likely_chord(statics: Statics, settings: Settings) -> Mask:
    """The top chord of a shallow truss that is not known for a bridge, but like one carries its loads below."""
    none, loaded = np.zeros(len(statics.ends), bool), _loaded(statics, np.ones(len(statics.model["loads"]), bool))
    if settings["top_bracing"] is not None or len(_deck(statics)) or not len(loaded):
        return none
    as_pony = elevation_of(statics, replace(settings, values={**settings.values, "top_bracing": False}))
    is_likely = as_pony.raised.sum() > 1 and as_pony.depth < settings["headroom"] and not as_pony.raised[loaded].any()
    return as_pony.chord if is_likely else none


def chord_lengths(statics: Statics, elevation: Elevation, stated: Floats) -> Floats:
    """Across the plane, from those `stated`: an end post with none takes that of the chord that it leads to."""
    ends, between = statics.ends, elevation.tops[statics.ends].all(axis=1)
    at_joints = np.full(len(statics.points), np.nan)
    np.fmax.at(at_joints, ends[between], stated[between, None])
    return np.where(elevation.chord & ~between & np.isnan(stated), np.fmax(*at_joints[ends].T), stated)


@dataclass(frozen=True)
class Frames:
    """For each member of a pony truss's chord, the softer U-frame at its ends."""

    held: Mask
    heights: Floats
    posts: Floats  # the second moment of one upright post that is as stiff


def _posts(statics: Statics, elevation: Elevation, across: Mask) -> Floats:
    """Σ I/L³ at each joint, of the web members that reach it from the deck, each a cantilever."""
    model, ends = statics.model, statics.ends
    inertias = np.nan_to_num(np.column_stack([model.of_section(name) for name in ("Iy", "Iz")]))
    inertias = np.where(across, inertias, np.inf).min(axis=1)
    on_deck = np.abs(elevation.heights) < 1e-3 * np.median(model.lengths)
    web = ~elevation.chord & on_deck[ends].any(axis=1) & ~model["members"].holds("type", "cable", "spring")
    posts = np.zeros(len(on_deck))
    np.add.at(posts, ends[web], (inertias / model.lengths**3)[web, None])
    return posts


def frames_of(statics: Statics, settings: Settings, elevation: Elevation, across: Mask) -> Frames:
    ends, chord = statics.ends, elevation.chord & elevation.is_pony
    if not settings["u_frame_beam"] or not chord.any():
        unknown = np.full(len(ends), np.nan)
        return Frames(chord & bool(settings["u_frame_stiffness"]), unknown, unknown)
    heights = elevation.heights
    posts = np.full(len(heights), settings["u_frame_post"] or _posts(statics, elevation, across) * heights**3)
    with np.errstate(divide="ignore", invalid="ignore"):
        giving = heights**3 / (3 * posts) + heights**2 * settings["u_frame_width"] / (2 * settings["u_frame_beam"])
    softer = ends[np.arange(len(ends)), np.where(elevation.tops, giving, 0)[ends].argmax(axis=1)]
    return Frames(chord & (posts[softer] > 0), heights[softer], posts[softer])
