"""Receive clouds from a running PointCloudServer, and save each as a PCD file.

python receive_clouds.py localhost/PointCloudServer0.rtc:pc clouds
"""

import argparse
import sys
from pathlib import Path

from rtc.client import Receiver
from vision_core import VisionError, save_cloud


def receive(port: str, folder: Path, most: int) -> None:
    # The backlog lets a slow disk fall behind for a while without losing a cloud.
    with Receiver(port, subscription="flush", backlog=100) as receiver:
        for count in range(most):
            cloud = receiver.read(timeout_s=4 if count else 30)
            if cloud is None and count == 0:
                sys.exit(f"no cloud came from {port}; are the components active and connected?")
            if cloud is None:
                return  # the recording has ended
            file = folder / f"cloud-{cloud.number:06}.pcd"
            save_cloud(cloud, file)
            print(f"{file}: {len(cloud):,} points", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Save the clouds of an out port as PCD files.")
    parser.add_argument("port", help="as rtshell writes it")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--most", type=int, default=10_000, help="stop after this many clouds")
    arguments = parser.parse_args()
    try:
        receive(arguments.port, arguments.folder, arguments.most)
    except VisionError as error:
        sys.exit(str(error))
