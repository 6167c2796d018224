"""Moving loads: influence lines, the worst position of a vehicle, and envelopes."""
