"""Objective `cost`: the time-space network of Peng et al. (2022), solved exactly."""
