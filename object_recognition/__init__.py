"""Finding known objects: by a picture (`appearance`) or a 3D model (`shapes`), and `stereo` depth.

Each is imported by itself, since the three need different libraries.
"""
