"""`fic compile`."""

import time

import click

from fic.cli import common, terminal
from fic.errors import FicError


@click.command("compile")
@common.quiet_option
@click.option("--json", "as_json", is_flag=True, help="Print JSON: one object.")
def command(quiet: bool, as_json: bool) -> None:
    """Compile everything now, so that no later run has to.

    The code suits this kind of processor, and is kept until fic or numba is upgraded.

    \b
    Example, in a Dockerfile:
      RUN pip install . && fic compile
    """
    from fic.kernels.ahead import expecting
    from fic.kernels.cache import KernelCache, writable_folder
    from fic.kernels.planning import declared

    start = time.perf_counter()
    with terminal.compile_notice(quiet):
        kernels = declared()
        with expecting(*(job for each in kernels for job in each.jobs)):
            for each in kernels:
                files = KernelCache(each.kernel.py_func)
                if writable_folder() and not files.load(each.signature):
                    each.kernel.compile(each.signature)
                if not files.load(each.signature):
                    raise FicError(
                        f"{writable_folder() or 'the usual folders'} cannot hold the compiled"
                        " kernels: set NUMBA_CACHE_DIR to a folder that can"
                    )
    seconds = time.perf_counter() - start
    if as_json:
        terminal.print_json({"seconds": seconds})
    elif not quiet:
        terminal.say(f"every kernel is compiled, {seconds:.1f} s")
