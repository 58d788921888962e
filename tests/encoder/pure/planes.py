"""Run some steps of the pure encoder on a gray picture."""

from fic.bitstream.body import plane_layout
from fic.bitstream.container import VERSION, Header
from fic.encoder.pure.descent import Descent
from fic.encoder.pure.plane import PlaneEncoder
from fic.encoder.pure.rd import EVEN_WEIGHTS, RateDistortion
from fic.encoder.pure.styles import ADAPTIVE
from fic.encoder.pure.visibility import ALL_VISIBLE
from fic.kernels.workers import Workers
from fic.model.code import GRAY_LEVEL, Settings
from fic.model.colour import source_plane

SETTINGS = Settings(brightness_step=0x60)  # 16 gray levels


def header_of(pixels, mode):
    return Header(VERSION, mode, *pixels.shape[::-1], False, False, False, False)


def encoded(pixels, mode, *steps, lambda_=30.0, threads=1):
    header = header_of(pixels, mode)
    layout = plane_layout(header, 0)
    with Workers(threads) as workers:
        source = source_plane(pixels, 0, layout)
        plane = PlaneEncoder(source, layout, ALL_VISIBLE, EVEN_WEIGHTS, workers)
        plane.tune(header, SETTINGS, RateDistortion(lambda_ * GRAY_LEVEL**2, caution=1.0), [], [])
        plane.start()
        descent = Descent(plane, ADAPTIVE)
        for step in steps:
            descent.run(step)
    return plane


def cost_of(plane):
    return Descent(plane, ADAPTIVE).cost(rounds=30)
