"""The command, as `python -m siamsun`."""

from siamsun.cli.main import run

run()
