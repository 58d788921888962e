"""Run a plan's steps on a plane, and judge its code by what the decoder will show."""

from functools import partial
from typing import NamedTuple

import numpy as np

from fic.decoder.smoothing.filters import STRONGEST, smooth
from fic.encoder.pure.feedback import squared_errors
from fic.encoder.pure.plane import ROUNDS, PlaneEncoder
from fic.encoder.pure.plans import (
    Aim,
    Check,
    ChooseSmoothing,
    Grid,
    Learn,
    Quantise,
    Refit,
    Split,
    Step,
    Trial,
)
from fic.encoder.pure.styles import CLASSIC, Style, classic_smoothing
from fic.encoder.pure.trials import bit_costs, keep_improvements
from fic.encoder.pure.visibility import where_visible
from fic.encoder.smoothing import choose_smoothing
from fic.model.code import Blocks, Floats, Plane, Smoothing

#: The smoothing is judged on so many patches, which are at least this wide.
STRIPS, PATCH_WIDTH = 4, 160
USUAL = Smoothing(ramp=5, shrinkage=6)  # where the search for the strengths starts
DECODE_ROUNDS = 4  # from the last attractor, which is near


class Decoded(NamedTuple):
    """What the decoder makes of some blocks."""

    blocks: Blocks
    attractor: Plane
    residual: Plane  # the source less the smoothed attractor, and 0 where nothing shows


class Checkpoint(NamedTuple):
    """A code, and its cost under some conditions."""

    blocks: Blocks
    cost: float
    conditions: tuple[bool, Smoothing]  # whether it was quantised, and how it was smoothed


class Descent:
    """Lowers a plane's cost: the squared error of its decode + λ × its bits."""

    def __init__(self, plane: PlaneEncoder, style: Style) -> None:
        self._plane, self._style = plane, style
        self._decoded: Decoded | None = None  # a check and an aim share one decode
        self._checkpoint: Checkpoint | None = None

    def run(self, step: Step) -> None:
        """Take one step."""
        plane = self._plane
        if not isinstance(step, Aim | Check | Trial):
            self._decoded = None
        match step:
            case Split():
                plane.split(step)
            case Refit():
                plane.refit(step)
                if not plane.is_quantised:
                    plane.match_brightness()
            case Grid():
                plane.search_grid(step)
            case Learn():
                plane.model = plane.count_bits()[1]
            case Quantise():
                plane.quantise(step.paths)
            case ChooseSmoothing():
                self._choose_smoothing(step)
            case Aim():
                self._aim(step.share)
            case Check():
                self._check()
            case Trial():
                self._try(step)

    def cost(self, rounds: int = DECODE_ROUNDS) -> float:
        """Return the code's cost, after some more rounds towards its attractor."""
        plane = self._plane
        bits = plane.workers.meanwhile(plane.count_bits)
        errors = squared_errors(self._decode(rounds).residual, plane.buffers.weights)
        return float(errors.sum(dtype=np.float64)) + plane.rd.lambda_ * bits()[0]

    def _decode(self, rounds: int = DECODE_ROUNDS) -> Decoded:
        plane = self._plane
        if self._decoded is None or self._decoded.blocks is not plane.blocks:
            self._decoded = None  # its memory is needed
            attractor = plane.attractor(rounds)
            shown = smooth(attractor, plane.code, plane.workers)
            shown = shown.copy() if shown is attractor else shown
            residual = np.subtract(self._wanted(shown), shown, out=shown)
            residual[plane.layout.height :] = residual[:, plane.layout.width :] = 0
            self._decoded = Decoded(plane.blocks, attractor, residual)
        return self._decoded

    def _wanted(self, drawn: Plane) -> Plane:
        plane = self._plane
        return where_visible(plane.buffers.visible, plane.layout, plane.source, drawn)

    def _aim(self, share: float) -> None:
        decoded = self._decode()
        self._plane.aim(decoded.attractor, decoded.residual, share)
        self._decoded = None

    def _check(self) -> None:
        plane, last = self._plane, self._checkpoint
        now = Checkpoint(plane.blocks, self.cost(), (plane.is_quantised, plane.smoothing))
        if last and last.conditions == now.conditions and last.cost < now.cost:
            plane.adopt(last.blocks)
        else:
            self._checkpoint = now

    def _choose_smoothing(self, step: ChooseSmoothing) -> None:
        plane, start = self._plane, USUAL
        if self._style is CLASSIC and not plane.partition.plane:
            start = classic_smoothing(plane.code.settings)
        attractor = plane.attractor(ROUNDS)
        parts = min(max(plane.layout.width // PATCH_WIDTH, 1), STRIPS)
        wanted = self._wanted(attractor)
        best = choose_smoothing(attractor, wanted, plane.code, plane.workers, STRIPS, start, parts)
        plane.smoothing = Smoothing(
            ramp=_strengthened(best.ramp, step.ramp),
            shrinkage=_strengthened(best.shrinkage, step.shrinkage - self._style.gentler),
        )

    def _try(self, step: Trial) -> None:
        """Search too boldly, and keep those of the changes that a decode bears out."""
        plane = self._plane
        old, costs, attractor = plane.blocks, self._costs(plane.blocks), self._decode().attractor
        self._aim(step.share)
        with plane.overshooting(attractor, step.boldness):
            del attractor
            self.run(step.search)
        if not plane.is_quantised:
            plane.match_brightness()
        new = plane.blocks
        plane.adopt(keep_improvements(old, new, plane.layout, costs, self._costs, step.batches))

    def _costs(self, blocks: Blocks) -> Floats:
        """Make some blocks the plane's code, and return the cost of each 2×2 pixels."""
        plane = self._plane
        plane.blocks = blocks
        bits = plane.workers.meanwhile(partial(bit_costs, plane.partition, plane.model))
        costs = squared_errors(self._decode().residual, plane.buffers.weights)
        costs += np.float32(plane.rd.lambda_) * bits()
        return costs


def _strengthened(strength: int, more: int) -> int:
    """Return a filter's strength with more added, unless the filter is off."""
    return min(max(strength + more, 0), STRONGEST) if strength else 0
