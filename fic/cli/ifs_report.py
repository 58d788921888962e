"""How the `fic ifs` commands show a system and its collage."""

from collections.abc import Iterator
from dataclasses import astuple
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fic.ifs import IFS
    from fic.ifs.collage import Collage
    from fic.ifs.ink import Ink
    from fic.picture import Picture

PLANE_DIMENSION = 2


def map_lines(system: "IFS") -> Iterator[str]:
    """Yield a table with a row for each map."""
    yield " ".join(f"{name:>9}" for name in "abcdefp") + "  contractivity"
    for w, probability in zip(system.maps, system.probabilities, strict=True):
        row = " ".join(f"{n:z9.4g}" for n in (*astuple(w), probability))
        yield f"{row}  {w.contractivity:13.4g}"


def dimension_lines(system: "IFS", estimate: float) -> Iterator[str]:
    """Yield the two kinds of dimension, and when each holds."""
    yield f"dimension      {estimate:.2f} (by counting boxes: an estimate, which tends to be low)"
    if (exact := system.similarity_dimension) is None:
        yield "               no similarity dimension: not every map is a contracting similarity"
    elif round(exact, 4) > PLANE_DIMENSION:
        yield f"               {exact:.5g} (similarity dimension: above 2, so the copies overlap)"
    else:
        yield f"               {exact:.5g} (similarity dimension: exact unless the copies overlap)"


def distance_lines(system: "IFS", collage: "Collage") -> Iterator[str]:
    """Yield the three terms of the collage theorem."""
    yield f"collage distance  {collage.distance:<10.4g} h(L, W(L))"
    yield f"bound             {collage.bound:<10.4g} h(L, W(L)) ÷ (1 − {system.contractivity:.4g})"
    yield f"true distance     {collage.true_distance:<10.4g} h(L, attractor)"


def distances(system: "IFS", collage: "Collage") -> dict[str, float]:
    """Return the same, for JSON."""
    return {
        "contractivity": system.contractivity,
        "collage_distance": collage.distance,
        "bound": collage.bound,
        "true_distance": collage.true_distance,
    }


def stages_picture(system: "IFS", ink: "Ink") -> "Picture":
    """Return the shape, its collage and the attractor, side by side."""
    from fic.figures.panels import Panel, arrange, on_paper
    from fic.ifs.collage import draw_stages
    from fic.picture.read import load

    captions = "the shape", "its collage", "the attractor"
    stages = zip(draw_stages(system, ink), captions, strict=True)
    return load(arrange([[Panel(on_paper(stage), [caption]) for stage, caption in stages]]))
