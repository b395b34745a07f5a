from motifsparse_cli.cli.main import main

main()
