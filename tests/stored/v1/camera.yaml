%YAML:1.0
---
image_width: 4
image_height: 3
camera_matrix: !!opencv-matrix
   rows: 3
   cols: 3
   dt: d
   data: [ 3.5, 0.25, 1.5,
           0.0, 3.25, 1.0,
           0.0, 0.0, 1.0 ]
distortion_coefficients: !!opencv-matrix
   rows: 1
   cols: 5
   dt: d
   data: [ 0.1, -0.05, 0.001, 0.002, 0.01 ]
world_from_camera: !!opencv-matrix
   rows: 4
   cols: 4
   dt: d
   data: [ 0.0, -1.0, 0.0, 1.5,
           1.0, 0.0, 0.0, -2.0,
           0.0, 0.0, 1.0, 0.75,
           0.0, 0.0, 0.0, 1.0 ]
