"""The beds and taxis to book for each date."""
