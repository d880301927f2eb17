from fundsql.cli import main

main()
