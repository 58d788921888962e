"""`fic compile`."""

import time

import click

from fic.cli import common, terminal


@click.command("compile")
@common.quiet_option
@click.option("--json", "as_json", is_flag=True, help="Print JSON: one object.")
def command(quiet: bool, as_json: bool) -> None:
    """Compile everything now, so that no later run has to.

    The code suits this kind of processor, and is kept until fic or numba is upgraded.

    \b
    Example, in a Dockerfile:
      RUN pip install fic-codec && fic compile
    """
    from fic.kernels import ahead, cache
    from fic.warmup.jobs import jobs_for

    start = time.perf_counter()
    request = ("everything",)
    with terminal.compile_notice(quiet), cache.requiring_saves(), ahead.expecting(*request):
        for job in jobs_for(request):
            job()
    seconds = time.perf_counter() - start
    if as_json:
        terminal.print_json({"seconds": seconds})
    elif not quiet:
        terminal.say(f"every kernel is compiled, {seconds:.1f} s")
