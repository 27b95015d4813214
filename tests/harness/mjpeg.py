"""A network camera: Motion JPEG over HTTP, on loopback."""

import threading
import time
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import cv2
import numpy as np

BITS, BLOCK, PERIOD_S = 16, 8, 0.02
ORANGE = (250, 120, 10)


def number_of(image) -> int:
    """The frame's number, from the black and white blocks along its top."""
    bits = image.pixels[BLOCK // 2, BLOCK // 2 :: BLOCK, 1] > 128
    return int(bits @ 2 ** np.arange(BITS))


class NetworkCamera:
    """`mode` is live, frozen (one picture again and again), silent, or down (503, and hang up).

    `count` is how many pictures it has made.
    """

    def __init__(self):
        self.mode, self.count = "live", 0
        camera = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                with suppress(OSError):
                    camera._serve(self)

            def log_message(self, *_):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self._server.server_port}/video"
        threading.Thread(target=self._server.serve_forever, args=[0.05], daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.mode = "down"
        self._server.shutdown()
        self._server.server_close()

    def _serve(self, request):
        if self.mode == "down":
            request.send_error(503)
            return
        request.send_response(200)
        request.send_header("Content-Type", "multipart/x-mixed-replace; boundary=frame")
        request.end_headers()
        while self.mode != "down":
            self.count += self.mode == "live"
            if self.mode != "silent":
                jpeg = self._picture()
                head = f"--frame\r\nContent-Type: image/jpeg\r\nContent-Length: {len(jpeg)}\r\n\r\n"
                request.wfile.write(head.encode() + jpeg + b"\r\n")
            time.sleep(PERIOD_S)

    def _picture(self) -> bytes:
        bgr = np.full((48, BITS * BLOCK, 3), ORANGE[::-1], np.uint8)
        bgr[: 2 * BLOCK] = np.repeat(255 * (self.count >> np.arange(BITS) & 1), BLOCK)[:, None]
        return cv2.imencode(".jpg", bgr)[1].tobytes()
