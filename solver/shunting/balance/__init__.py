"""Objective `balance`: the two stages of Wang et al. (2017)."""
