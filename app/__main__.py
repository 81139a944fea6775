"""`python -m app` is the `kouro` command."""

from app.main.cli import main

if __name__ == "__main__":
    main()
