"""`python -m experiments.cli` is `rcpsp`."""

from experiments.cli import main

if __name__ == "__main__":
    main()
