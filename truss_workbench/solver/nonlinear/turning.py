"""What the turns of beams and rigid bodies add to e(u): exactly in a plane, and to second order in space."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ...model.columns import Floats, Ints
from ..beams import Beams
from ..members import SLOTS, slots_of
from .kinematics import Bowing, Chords, Shape, congruent, rows_over

_PLACES, _WEIGHTS = 0.5 + np.sqrt(0.15) * np.array([-1, 0, 1]), np.array([5, 8, 5]) / 18  # Gauss's rule on (0, 1)


def chord_angles(spans: Floats, relative: Floats, normal: Floats) -> Floats:
    """By which lines in a plane have turned, when one end has moved so far from the other."""
    return np.arctan2(np.cross(spans, relative) @ normal, np.einsum("ma,ma->m", spans, spans + relative))


@dataclass(frozen=True)
class EndTurns:
    """In a plane: ±(θ - α), the turn of a beam's joint beyond that of its chord."""

    chords: Chords  # one for each row
    joints: Ints
    signs: Floats
    normal: Floats

    @classmethod
    def of(cls, beams: Beams, first_row: int, points: Floats, normal: Floats) -> "EndTurns":
        beam, row = np.nonzero(beams.kept[:, 2:])
        ends = beams.ends[beam]
        chords = Chords(first_row + beams.rows[beam, 2 + row], ends, points[ends[:, 1]] - points[ends[:, 0]])
        signs: Floats = np.where(row % 2, 1.0, -1.0) * np.sign(beams.bending.axes[beam, 1 + row // 2] @ normal)
        return cls(chords, beams.ends[beam, row % 2], signs, normal)

    def at(self, u: Floats, row_count: int) -> Shape:
        chords, turning = self.chords, slots_of(self.joints, 3)
        relative = chords.relative(u)
        turn = u[turning] @ self.normal - chord_angles(chords.spans, relative, self.normal)
        turn -= 2 * np.pi * np.round(turn / (2 * np.pi))
        spans = chords.spans + relative
        along = spans / np.einsum("ma,ma->m", spans, spans)[:, None]
        across = np.cross(self.normal, along)  # the gradient of α
        values = self.signs[:, None, None] * np.stack([across, -across, 0 * across + self.normal], axis=1)
        slots = np.concatenate([chords.slots, turning[:, None]], axis=1)

        def geometric(forces: Floats, T: sparse.csr_array) -> sparse.csr_array:
            outer = (self.signs * forces[chords.rows])[:, None, None] * along[:, :, None] * across[:, None, :]
            blocks = np.kron([[1, -1], [-1, 1]], outer + outer.transpose(0, 2, 1))
            return congruent(blocks, chords.slots.reshape(-1, 6), T)

        e = np.bincount(chords.rows, self.signs * turn, row_count).astype(float)
        return Shape(e, rows_over(values, chords.rows, slots, (row_count, len(u))), geometric)


@dataclass(frozen=True)
class Quadratic:
    """½ zᵀ H z in each row, where z are some slots of u."""

    rows: Ints  # ascending
    slots: Ints
    H: Floats

    def at(self, u: Floats, row_count: int) -> Shape:
        z = u[self.slots]
        gradients = np.einsum("rab,rb->ra", self.H, z)
        return Shape(
            np.bincount(self.rows, np.einsum("ra,ra->r", gradients, z) / 2, row_count).astype(float),
            rows_over(gradients, self.rows, self.slots, (row_count, len(u))),
            lambda s, T: congruent(s[self.rows, None, None] * self.H, self.slots, T),
        )


def _own_slopes(beams: Beams) -> Floats:
    """[beam, y and z, 2, 2]: from the deformations at its two ends to its own bending there.

    Hinges, end springs and shear take the rest.
    """
    rows, k = beams.rows[:, 2:].reshape(-1, 2, 2), beams.stiffness()
    first, second = (part.ravel() for part in np.broadcast_arrays(rows[..., :, None], rows[..., None, :]))
    blocks = (np.asarray(k[first, second]).ravel() * (first >= 0) * (second >= 0)).reshape(-1, 2, 2, 2)
    compliance = np.nan_to_num(beams.bending.lengths[:, None] / beams.bending.rigidities[:, 4:])
    return np.asarray(compliance[..., None, None] * np.array([[2, 1], [1, 2]]) / 6 @ blocks)


def bowing_of(beams: Beams, first_row: int, row_count: int) -> Bowing:
    """A bent beam is longer than its chord by ½ ∫ φ² dx, where φ is its slope from the chord."""
    slopes = _own_slopes(beams)
    blocks = slopes.swapaxes(2, 3) @ np.array([[4, 1], [1, 4]]) @ slopes / 30
    blocks *= beams.bending.lengths[:, None, None, None]
    rows = first_row + beams.rows[:, 2:].reshape(-1, 2, 2)
    first, second = np.broadcast_arrays(rows[..., :, None], rows[..., None, :])
    filled, shape = blocks != 0, (row_count, row_count)
    beam, row = np.nonzero(beams.kept[:, 2:])
    owners = (first_row + beams.rows[beam, 0], first_row + beams.rows[beam, 2 + row])
    return Bowing(
        sparse.csr_array((blocks[filled], (first[filled], second[filled])), shape=shape),
        sparse.csr_array((np.ones(len(beam)), owners), shape=shape),
    )


def second_order_turns(beams: Beams, first_row: int) -> Quadratic:
    """In space, with φ(x) the rotation vector of the sections.

    The curvatures are φ' - ½ φ × φ', and the axis runs along x + φ × x + ½ φ × (φ × x) from joint to joint.
    Each quantity below is a linear form in the beam's twelve slots.
    """
    count, axes = len(beams.ends), beams.bending.axes
    local = np.zeros((count, 4, 3, 12))  # u_i, θ_i, u_j, θ_j
    for part in range(4):
        local[:, part, :, 3 * part : 3 * part + 3] = axes
    dx, dy, dz = ((local[:, 2] - local[:, 0]) / beams.bending.lengths[:, None, None]).transpose(1, 0, 2)
    chord = np.stack([-dz, dy], axis=1)
    bent = _own_slopes(beams) @ np.stack([chord - local[:, 1, 1:], local[:, 3, 1:] - chord], axis=2)

    def times(first: Floats, second: Floats) -> Floats:
        return first[..., :, None] * second[..., None, :]

    forms = np.zeros((count, 6, 12, 12))
    means = np.stack([times(dx, dz), -times(dx, dy)], axis=1)  # of φy and φz
    for t, weight in zip(_PLACES, _WEIGHTS, strict=True):
        x, x_rate = (1 - t) * local[:, 1, 0] + t * local[:, 3, 0], local[:, 3, 0] - local[:, 1, 0]
        y, z = (chord + np.array([-1 + 4 * t - 3 * t**2, 3 * t**2 - 2 * t]) @ bent).transpose(1, 0, 2)
        y_rate, z_rate = (np.array([4 - 6 * t, 6 * t - 2]) @ bent).transpose(1, 0, 2)
        forms[:, 1] -= weight / 2 * (times(y, z_rate) - times(z, y_rate))
        for at_i, crossed in ((2, times(z, x_rate) - times(x, z_rate)), (4, times(x, y_rate) - times(y, x_rate))):
            forms[:, at_i] -= weight / 2 * (1 - t) * crossed
            forms[:, at_i + 1] -= weight / 2 * t * crossed
        means += weight / 2 * np.stack([times(x, z), -times(x, y)], axis=1)
    forms[:, 2::2] += means
    forms[:, 3::2] -= means
    beam, row = np.nonzero(beams.kept & (np.arange(6) > 0))
    slots = (SLOTS * beams.ends[..., None] + np.arange(SLOTS)).reshape(count, 12)
    return Quadratic(first_row + beams.rows[beam, row], slots[beam], (forms + forms.swapaxes(2, 3))[beam, row])


@dataclass(frozen=True)
class Arms:
    """From the first joint of each rigid body to the others. Six rows an arm say how far its end is out of place."""

    first_row: int
    leaders: Ints
    followers: Ints
    arms: Floats

    @classmethod
    def of(cls, bodies: list[Ints], first_row: int, points: Floats) -> "Arms":
        leaders = np.concatenate([np.full(len(body) - 1, body[0]) for body in bodies])
        followers = np.concatenate([body[1:] for body in bodies])
        return cls(first_row, leaders, followers, points[followers] - points[leaders])

    @property
    def moving_rows(self) -> Ints:
        return (self.first_row + slots_of(np.arange(len(self.arms)))).ravel()

    @property
    def turning_slots(self) -> Ints:
        """For each of those rows."""
        return np.repeat(slots_of(self.leaders, 3), 3, axis=0)

    def compatibility(self, joint_count: int) -> sparse.csr_array:
        """u - u₁ - θ₁ × arm, and θ - θ₁."""
        values = np.tile(np.hstack([np.eye(SLOTS), -np.eye(SLOTS)]), (len(self.arms), 1, 1))
        values[:, :3, 9:] = np.cross(np.eye(3), self.arms[:, None])
        slots = np.hstack([SLOTS * joints[:, None] + np.arange(SLOTS) for joints in (self.followers, self.leaders)])
        rows = np.arange(SLOTS * len(self.arms))
        matrix = rows_over(values.reshape(-1, 12), rows, slots[rows // SLOTS], (len(rows), SLOTS * joint_count))
        matrix.eliminate_zeros()
        return matrix

    def second_order(self) -> Quadratic:
        """-½ θ × (θ × arm)."""
        outer = np.eye(3)[:, :, None] * self.arms[:, None, None, :]
        H = self.arms[:, :, None, None] * np.eye(3) - (outer + outer.swapaxes(2, 3)) / 2
        return Quadratic(self.moving_rows, self.turning_slots, H.reshape(-1, 3, 3))


@dataclass(frozen=True)
class Swings:
    """In a plane: what a finite turn of the arms adds to their linear rows."""

    arms: Arms
    normal: Floats

    def at(self, u: Floats, row_count: int) -> Shape:
        rows, slots, normal = self.arms.moving_rows, self.arms.turning_slots, self.normal
        turn = u[slots] @ normal
        along, across = self.arms.arms.ravel(), np.cross(normal, self.arms.arms).ravel()
        sine, versine = np.sin(turn), 2 * np.sin(turn / 2) ** 2
        curvature = ((1 - versine) * along + sine * across)[:, None, None] * np.outer(normal, normal)
        return Shape(
            np.bincount(rows, versine * along + (turn - sine) * across, row_count).astype(float),
            rows_over((sine * along + versine * across)[:, None] * normal, rows, slots, (row_count, len(u))),
            lambda s, T: congruent(s[rows, None, None] * curvature, slots, T),
        )
