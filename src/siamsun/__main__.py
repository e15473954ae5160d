from siamsun.cli.main import run

run()
