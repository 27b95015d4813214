"""One machine of the multicast tests: `serve IP` sends a match, and `watch IP` tracks it.

They run in network namespaces. Each prints a JSON object at its end.
"""

import json
import sys
import time

import numpy as np

from pointcloud_server import CloudClient, CloudSender, FieldFilter
from pointcloud_server.objects import Tracker
from vision_core import FIELD_BOUNDS
from vision_sim import Kinect, field_camera, match_at

GROUPS = [f"239.255.0.{number}:{11000 + number}" for number in (1, 2, 3, 4)]
FRAMES, PERIOD_S = 60, 1 / 15


def serve(interface):
    kinects = [Kinect(field_camera(quadrant), seed=quadrant) for quadrant in (1, 2, 3, 4)]
    filters = [FieldFilter(kinect.camera, FIELD_BOUNDS) for kinect in kinects]
    senders = [CloudSender(group, interface=interface) for group in GROUPS]
    sent = []
    for frame in range(FRAMES):
        solids = match_at(frame / 30).solids()
        clouds = [
            each(*kinect.render(solids)) for each, kinect in zip(filters, kinects, strict=True)
        ]
        for sender, cloud in zip(senders, clouds, strict=True):
            sender.send(cloud)
        sent.append(sum(map(len, clouds)))
        time.sleep(PERIOD_S)
    return {"points": float(np.mean(sent))}


def watch(interface):
    tracker, clouds, sightings = Tracker(), [], []
    with CloudClient(GROUPS, interface=interface, timeout_s=1.5, wait_s=0.5) as client:
        print("listening", flush=True)
        deadline = time.monotonic() + 90
        while time.monotonic() < deadline and (not clouds or len(clouds[-1])):
            if (cloud := client.receive(timeout_s=0.1)) is not None:
                clouds.append(cloud)
        statuses = client.status()
    whole = [cloud for cloud in clouds if len(set(cloud.servers)) == len(GROUPS)]
    for cloud in whole:
        sightings.append(
            sorted(f"{each.kind} {each.team} {each.id}" for each in tracker.update(cloud))
        )
    return {
        "points": float(np.mean([len(cloud) for cloud in whole])),
        "frames": [status.counts["frames"] for status in statuses],
        "partial": sum(status.counts["partial"] for status in statuses),
        "sightings": sightings,
    }


if __name__ == "__main__":
    print(json.dumps({"serve": serve, "watch": watch}[sys.argv[1]](sys.argv[2])))
