"""What every layer stands on: settings, the database, translation, caches and paging."""
