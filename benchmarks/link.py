"""A relay on the loopback address that can act as a slow link."""

import queue
import socket
import threading
import time
from contextlib import suppress

ROUND_TRIP, BYTES_A_SECOND = 0.1, 5e6 / 8


class Link:
    """Passes each connection to its own `port` on to the `target` port, and holds the bytes back while `slow`."""

    def __init__(self, target: int) -> None:
        self.slow = False
        self._target, self._listener = target, socket.create_server(("127.0.0.1", 0))
        self.port: int = self._listener.getsockname()[1]
        threading.Thread(target=self._accept, daemon=True).start()

    def _accept(self) -> None:
        while True:
            near, far = self._listener.accept()[0], socket.create_connection(("127.0.0.1", self._target))
            for source, sink in ((near, far), (far, near)):
                sink.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                under_way = queue.SimpleQueue[tuple[float, bytes]]()
                threading.Thread(target=self._read, args=(source, under_way), daemon=True).start()
                threading.Thread(target=self._write, args=(sink, under_way), daemon=True).start()

    def _read(self, source: socket.socket, under_way: queue.SimpleQueue[tuple[float, bytes]]) -> None:
        sent = 0.0
        with suppress(OSError):
            while data := source.recv(16384):
                sent = max(sent, time.monotonic()) + len(data) / BYTES_A_SECOND if self.slow else 0.0
                under_way.put((sent + ROUND_TRIP / 2, data))
        under_way.put((0.0, b""))

    def _write(self, sink: socket.socket, under_way: queue.SimpleQueue[tuple[float, bytes]]) -> None:
        with suppress(OSError):
            for due, data in iter(under_way.get, (0.0, b"")):
                time.sleep(max(due - time.monotonic(), 0))
                sink.sendall(data)
            sink.shutdown(socket.SHUT_WR)
