from metyear.cli import main

main()
