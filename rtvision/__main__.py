from rtvision.cli import main

main()
