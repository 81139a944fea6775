import logging


def configure_logging() -> None:
    """Kouro's own events, and only the warnings of its libraries, on standard error."""
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s", level=logging.WARNING)
    logging.getLogger("app").setLevel(logging.INFO)
