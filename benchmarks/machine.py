"""The hardware and the libraries that a run used."""

import platform
import re
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path

import numba
from llvmlite.binding import get_host_cpu_name
from PIL import features

import fic
from fic.compare import extra
from fic.kernels.workers import available_cores

PACKAGES = ("numba", "NumPy", "SciPy", "scikit-image", "Pillow")
CODECS = {
    "libjpeg-turbo": "libjpeg_turbo",
    "libwebp": "webp",
    "OpenJPEG": "jpg_2000",
    "libavif": "avif",
}


def describe() -> str:
    extras = (name for module, name in extra.PACKAGES.items() if find_spec(module))
    packages = ", ".join(f"{name} {version(name)}" for name in (*extras, *PACKAGES))
    codecs = ", ".join(f"{name} {features.version(feature)}" for name, feature in CODECS.items())
    return (
        f"{_processor()}, {available_cores()} cores, {platform.system()} {platform.machine()}."
        f" fic {fic.__version__}, Python {platform.python_version()}, {packages} ({codecs})."
    )


def _processor() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    model = cpuinfo.exists() and re.search(r"model name\s*: (.*)", cpuinfo.read_text())
    target = f", with fic compiled for {numba.config.CPU_NAME}" if numba.config.CPU_NAME else ""
    return f"{model[1] if model else platform.processor()} ({get_host_cpu_name()}{target})"
