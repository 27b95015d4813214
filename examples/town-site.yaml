# What SurveyCalibrator is told about SimSurvey's hall. Metres, in the frame in which the robots
# navigate.

# For each camera, a place on the floor near the middle of its view, to within about a metre.
# This is the order of the visits, and of the pictures in a frame.
cameras:
  cam1: [-3, 5]
  cam2: [12, 5]
  cam3: [43, 3]

# Each wall is a line through its corners. The first one here is the outline.
walls:
  - [[-7, -2], [53, -2], [53, 13], [-7, 13], [-7, -2]]
  - [[3, 13], [3, 3], [8, 3], [8, 13]]
  - [[18, -2], [18, 7], [24, 7], [24, -2]]
  - [[30, 13], [30, 4], [36, 4], [36, 13]]

parent: parent

# Markers in their robot's frame, z up. The first child carries the LEDs.
children:
  child1:
    prisms: {P1: [0.2, 0, 0.45], P2: [-0.15, 0.2, 0.5], P3: [-0.15, -0.2, 1.25]}
    leds:
      L1: [0.05, 0, 0.2]
      L2: [0.05, 0, 0.45]
      L3: [0.05, 0, 0.7]
      L4: [0.05, 0, 0.95]
      L5: [0.05, 0, 1.2]
  child2:
    prisms: {P1: [0.2, 0, 0.45], P2: [-0.15, 0.2, 0.5], P3: [-0.15, -0.2, 1.25]}
