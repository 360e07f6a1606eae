"""The `relwidgets` command."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from ..core.errors import InputError
from ..core.version import __version__
from . import hosts

# Each has a module, which is imported only if it is named, since it loads the maths.
_COMMANDS = {
    "plan": "print a table of assurance test plans",
    "check": "print what is understood from a data file",
    "report": "write a study's report",
    "review": "update a programme's study, and write its report",
}


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command. The status is 2 for bad input."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # users' text may not fit the console's encoding
            stream.reconfigure(errors="backslashreplace")
    arguments = sys.argv[1:] if arguments is None else arguments
    options = _parser(arguments).parse_args(arguments)
    try:
        options.run(options)
        sys.stdout.flush()
    except InputError as error:
        if error.field in vars(options):
            error = InputError(error.reason, f"--{error.field.replace('_', '-')}", error.hint)
        print(f"relwidgets: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:  # as under `| head`; Python would flush again at exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except OSError as error:  # such as a full disk
        try:
            sys.stdout.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        where = f" ({error.filename})" if error.filename else ""
        print(f"relwidgets: {error.strerror or error}{where}.", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0


def _parser(arguments: Sequence[str]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="relwidgets",
        description="Bayesian reliability test planning. With no command, serves the apps.",
        allow_abbrev=False,  # or a new flag could break a script that shortened an old one
    )
    parser.set_defaults(run=_serve)
    parser.add_argument("--version", action="version", version=f"relwidgets {__version__}")
    parser.add_argument("--port", type=int, help="default: 8866, or any free port if that is taken")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument(
        "--host", help="listen here instead of on loopback; visitors then need the token"
    )
    parser.add_argument(
        "--token",
        default=os.environ.get("RELWIDGETS_TOKEN"),
        help="default: $RELWIDGETS_TOKEN; with --host and neither, one is made and printed",
    )
    parser.add_argument(
        "--max-pages",
        type=int,
        default=60,
        metavar="N",
        help="the most apps and lessons that may be open at once; default: 60",
    )
    parser.add_argument(
        "--pool",
        type=int,
        default=1,
        help="kernels kept ready for any page, or for each one named in --preheat; default: 1",
    )
    parser.add_argument(
        "--preheat",
        metavar="NAMES",
        help='apps or lessons to run before anyone asks, with commas between, or "all"',
    )
    parser.add_argument(
        "--no-fork",
        action="store_true",
        help="on Linux, start each kernel as a new Python, as other systems do",
    )
    parser.add_argument(
        "--idle-minutes",
        type=float,
        default=60,
        help="end a lost page's kernel after this long; default: 60",
    )
    parser.add_argument("--base-url", default="/", help="the path that a proxy serves it under")
    commands = parser.add_subparsers(title="commands")
    for name, summary in _COMMANDS.items():
        if name in arguments:
            import_module(f".{name}", __name__).add_to(commands)
        else:
            commands.add_parser(name, help=summary)
    hosts.add_to(commands)
    return parser


def _serve(options: argparse.Namespace) -> None:
    from ..serving.options import Options
    from ..serving.server import serve  # Voilà is slow to import, and `plan` needs none

    if options.port is not None and not 0 <= options.port <= 65535:
        raise InputError(f"must be from 0 to 65535; got {options.port}.", "port")
    serve(
        host=options.host,
        port=options.port,
        token=options.token,
        options=Options(
            pool=options.pool,
            preheat=options.preheat,
            idle_minutes=options.idle_minutes,
            base_url=options.base_url,
            max_pages=options.max_pages,
            fork=not options.no_fork,
        ),
        open_browser=not options.no_browser,
        announce=lambda url: print(f"relwidgets is at {url}\nPress Ctrl-C to stop.", flush=True),
    )
