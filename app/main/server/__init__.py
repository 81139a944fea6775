"""The processes behind `kouro serve` and `kouro worker`."""
