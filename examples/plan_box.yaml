# A box with three faces seen, and a goal that is hidden behind it. Pixels are xl, yl, xr, yr.
#   rtvision plan examples/plan_box.yaml -o path.png
image_size: [640, 480]
margin_px: 10
start: [167, 295, 169, 292]
goal: [326, 224, 361, 216]
vertices:
  v1: [423, 185, 409, 188]
  v2: [413, 290, 418, 288]
  v3: [357, 346, 340, 346]
  v4: [361, 233, 321, 242]
  v5: [218, 186, 222, 191]
  v6: [289, 150, 304, 151]
  v7: [227, 289, 246, 283]
faces:
  - [v1, v2, v3, v4]
  - [v5, v6, v1, v4]
  - [v7, v3, v4, v5]
