"""Each member's buckling lengths, and whether they can be trusted."""

from dataclasses import dataclass

import numpy as np

from ..analysis.statics import Statics
from ..geometry.axes import local_axes
from ..model.columns import Floats, Mask
from .holding import holding_of
from .pony import elevation_of, frame_stiffness, unheld_members
from .settings import Settings


@dataclass(frozen=True)
class Lengths:
    about: Floats  # [member, y z]
    side: Floats  # between the side restraints of a beam
    frames: Floats  # [member, y z]: the stiffness of the U-frames that stand that far apart; else NaN
    pony: Mask  # it is in a top chord that nothing holds
    sways: Mask  # its ends are not held sideways, and no length is known
    from_mode: Mask
    is_pony_truss: bool


def lengths_of(statics: Statics, settings: Settings, compression: Floats) -> Lengths:
    """`Ly` and `Lz` stand as stated. Any other is the straight run between the joints that hold the member."""
    model, members = statics.model, statics.model["members"]
    elevation = elevation_of(statics, settings)
    axes = local_axes(model.points, model.ends, model.up_vector)
    holding = holding_of(statics, axes, compression, elevation.inside)
    stated = np.column_stack([members["Ly"], members["Lz"]])
    given, factor = ~np.isnan(stated), np.nan_to_num(members["length_factor"], nan=1.0)[:, None]
    runs = holding.runs * np.where(holding.free_tip & holding.across, 2, 1)  # a cantilever
    usual = np.maximum(factor * model.lengths[:, None], np.minimum(factor, 1) * runs)

    framed = holding.across & ~given
    frames = np.where(framed, frame_stiffness(statics, settings, elevation, holding.across)[:, None], np.nan)
    about = np.where(given, stated, np.where(np.isnan(frames), usual, runs))
    unheld = unheld_members(statics, elevation, (given & holding.across).any(axis=1))
    side = np.where(given[:, 1], stated[:, 1], holding.runs[:, 1] * np.where(holding.free_tip[:, 1], 2, 1))
    return Lengths(
        about=about,
        side=side,
        frames=frames,
        pony=unheld & np.isnan(frames).all(axis=1),
        sways=(holding.loose & ~given & (factor <= 1)).any(axis=1),
        from_mode=np.zeros(len(members), bool),
        is_pony_truss=bool(elevation.tops.any()),
    )
