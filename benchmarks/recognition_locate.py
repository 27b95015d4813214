"""`locate` on real pictures and on rendered views, beside plain SIFT and RANSAC.

python -m benchmarks.recognition_locate [VIEWS]
"""

import sys
import time

import cv2
import numpy as np

from benchmarks.common import DATA
from object_recognition.appearance import PictureModel, load_picture_model, locate
from object_recognition.appearance.features import warp
from vision_core import Image, load_color
from vision_core.arrays import Bytes, Floats
from vision_sim.tabletop import label
from vision_sim.tabletop.trials import pose_error, random_view

REAL = DATA / "recognition"
WIDTH_M = 0.2
UNRELATED = (
    "recognition/aloeL.jpg", "chessboard-opencv/left01.jpg", "no-corner/hallway_rgb.png",
    "no-corner/tum_color.png", "corner-cluttered/SUN_color.jpg", "corner-cluttered/NYU_color.ppm",
    "corner-cluttered/copyroom_color.jpg", "depth-to-cloud-pcl/0_rgb.png",
    "corner-kitchen-7scenes/frame-000080.color.jpg", "recognition/box_in_scene.png",
    "recognition/graf3.png",
)  # fmt: skip


def plain_sift(model: Bytes, scene: Bytes) -> Floats:
    sift = cv2.SIFT.create()
    (keys, ours), (scene_keys, theirs) = (
        sift.detectAndCompute(each, None) for each in (model, scene)
    )
    pairs = cv2.BFMatcher().knnMatch(ours, theirs, 2)
    good = [best for best, second in pairs if best.distance < 0.75 * second.distance]
    source = np.float32([keys[each.queryIdx].pt for each in good])
    target = np.float32([scene_keys[each.trainIdx].pt for each in good])
    return cv2.findHomography(source, target, cv2.RANSAC, 3.0)[0]


def graffiti() -> None:
    model, scene = load_picture_model(REAL / "graf1.png"), load_color(REAL / "graf3.png")
    storage = cv2.FileStorage(str(REAL / "H1to3p.xml"), cv2.FILE_STORAGE_READ)
    truth = warp(storage.getNode("H13").mat(), model.corners)
    answers = {
        "locate": locate([model], Image(scene))[0].corners,
        "plain SIFT and RANSAC": warp(plain_sift(model.picture, scene), model.corners),
    }
    for name, corners in answers.items():
        print(f"graffiti, {name}: {np.linalg.norm(corners - truth, axis=1).mean():.2f} px")


def rendered(pictures: list[Bytes], count: int, slant_deg: tuple[float, float]) -> None:
    random, errors, seconds = np.random.default_rng(0), [], []
    models = [PictureModel(picture, width_m=WIDTH_M) for picture in pictures]
    for number in range(count):
        which = number % len(models)
        image, truth = random_view(pictures[which], WIDTH_M, random, slant_deg)
        started = time.process_time()
        for sighting in locate([models[which]], image):
            degrees, metres = pose_error(sighting.camera_from_object, truth)
            errors.append((degrees, 100 * metres / np.linalg.norm(truth[:3, 3])))
        seconds.append(time.process_time() - started)
    print(
        f"slant {slant_deg}: {len(errors)} of {count} found, "
        f"{(np.array(errors) < 1).all(axis=1).sum()} within 1 degree and 1 %; "
        "median {:.2f} degrees, {:.3f} %; ".format(*np.median(errors, axis=0))
        + "worst {:.2f} degrees, {:.2f} %; ".format(*np.max(errors, axis=0))
        + f"{np.median(seconds):.2f} CPU s"
    )


def absent(pictures: dict[str, Bytes]) -> None:
    models = [PictureModel(picture, name) for name, picture in pictures.items()]
    searches = found = 0
    for file in UNRELATED:
        others = [model for model in models if model.name not in file]
        searches += len(others)
        found += len(locate(others, Image(load_color(DATA / file))))
    print(f"unrelated pictures: {found} found in {searches} searches")


def main(views: int = 36) -> None:
    pictures = {
        "box": np.dstack([load_color(REAL / "box.png")] * 3),
        "graf": load_color(REAL / "graf1.png"),
        "tum": load_color(DATA / "no-corner" / "tum_color.png"),
        "label": label(),
    }
    graffiti()
    rendered(list(pictures.values()), views, (0, 55))
    rendered(list(pictures.values()), views // 3, (55, 72))
    absent(pictures)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
