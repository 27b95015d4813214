"""Putting cameras into one world frame.

`planes` and `refine` place depth cameras on a field, `points` and `board` calibrate one camera or a
pair, and `survey` those of a whole building. `locating` turns their pixels into places.
"""
