"""``python -m tugbench`` is the ``tugbench`` command."""

from tugbench.cli import main

if __name__ == "__main__":
    main()
