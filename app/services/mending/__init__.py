"""What absences leave without a driver, and the least change that mends it."""
