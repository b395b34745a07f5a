from motifsparse_cli.cli.main import launch

launch()
