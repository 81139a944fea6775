from app.core.resources import DEMO
from solver.tables import load_tables


def example_tables():
    return load_tables(DEMO / "tiny")
