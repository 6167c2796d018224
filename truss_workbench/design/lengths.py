"""Each member's buckling lengths, and whether they can be trusted."""

from dataclasses import dataclass

import numpy as np

from ..analysis.statics import Statics
from ..geometry.axes import section_axes
from ..geometry.frame import Frame
from ..model.columns import Floats, Mask
from .holding import holding_of, straight_runs
from .pony import Elevation, elevation_of, frame_stiffness, unheld_members
from .settings import Settings


@dataclass(frozen=True)
class Lengths:
    about: Floats  # [member, y z]
    stated: Mask  # [member, y z]: it is the member's Ly or Lz
    side: Floats  # between the side restraints of a beam
    frames: Floats  # [member, y z]: the stiffness of the U-frames that stand that far apart; else NaN
    pony: Mask  # it is in a top chord that nothing holds
    sways: Mask  # its ends are not held sideways, and no length is known
    from_mode: Mask
    elevation: Elevation


def _whole_lines(statics: Statics, along: Floats, stated: Floats) -> Mask:
    """[member, y z]: the stated length is that of a whole line of three or more members, as a drawing gives it."""
    whole = np.zeros(stated.shape, bool)
    for axis in np.flatnonzero(~np.isnan(stated).all(axis=0)):
        run = straight_runs(statics.ends, along, np.tile(~np.isnan(stated[:, [axis]]), 2))[0]
        length = np.bincount(run, statics.model.lengths)[run]
        whole[:, axis] = (np.bincount(run)[run] > 2) & np.isclose(length, stated[:, axis], 1e-3)
    return whole


def lengths_of(statics: Statics, settings: Settings, least_axial: Floats) -> Lengths:
    """`Ly` and `Lz` stand as stated. Any other is the straight run between the joints that hold the member."""
    model, members = statics.model, statics.model["members"]
    elevation = elevation_of(statics, settings)
    axes = section_axes(model, Frame(statics.dimension, statics.axes, statics.slack_angle))
    holding = holding_of(statics, axes, np.maximum(-least_axial, 0), elevation.inside)
    frames = np.where(holding.across, frame_stiffness(statics, settings, elevation, holding.across)[:, None], np.nan)
    framed = ~np.isnan(frames)

    stated = np.column_stack([members["Ly"], members["Lz"]])
    braced = holding.across & elevation.chord[:, None] & (settings["top_bracing"] is True)
    given = ~np.isnan(stated) & ~(_whole_lines(statics, axes[:, 0], stated) & (framed | braced))
    factor = np.nan_to_num(members["length_factor"], nan=1.0)[:, None]
    runs = holding.runs * np.where(holding.free_tip & holding.across, 2, 1)  # a cantilever
    usual = np.maximum(factor * model.lengths[:, None], np.minimum(factor, 1) * runs)
    about = np.where(given, stated, np.where(framed, np.maximum(runs, usual), usual))
    unheld = unheld_members(statics, elevation, (given | ~holding.across).all(axis=1))
    return Lengths(
        about=about,
        stated=given,
        side=np.where(given[:, 1], stated[:, 1], holding.runs[:, 1] * np.where(holding.free_tip[:, 1], 2, 1)),
        frames=frames,
        pony=unheld & ~framed.any(axis=1),
        sways=(holding.loose & ~given & (factor <= 1)).any(axis=1),
        from_mode=np.zeros(len(members), bool),
        elevation=elevation,
    )
