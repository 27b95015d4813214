"""The live sources: USB cameras and streams, Kinect v2 and RealSense. Drivers load on demand."""
