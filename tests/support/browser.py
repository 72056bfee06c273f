"""Headless Chromium, driven over its DevTools pipe. CELRAST_BROWSER names the program if it is not `chromium`."""
import base64
import fcntl
import io
import json
import os
import subprocess
import tempfile

from PIL import Image

FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
--disable-component-update --disable-sync --remote-debugging-pipe --window-size=1200,900""".split()


class Browser:
    def __init__(self):
        self.profile = tempfile.TemporaryDirectory(prefix="celrast-browser-", ignore_cleanup_errors=True)
        its_input, commands = os.pipe()
        replies, its_output = os.pipe()

        def connect():
            """Chromium reads descriptor 3 and writes 4, either of which a pipe may have now."""
            ends = [fcntl.fcntl(end, fcntl.F_DUPFD_CLOEXEC, 5) for end in (its_input, its_output)]
            os.dup2(ends[0], 3)
            os.dup2(ends[1], 4)

        command = [os.environ.get("CELRAST_BROWSER", "chromium"), *FLAGS, f"--user-data-dir={self.profile.name}"]
        if os.geteuid() == 0:  # Chromium's sandbox does not start as root.
            command.append("--no-sandbox")
        self.process = subprocess.Popen([*command, "about:blank"], preexec_fn=connect, close_fds=False,
                                        stderr=subprocess.DEVNULL)
        os.close(its_input)
        os.close(its_output)
        self.commands = open(commands, "wb", buffering=0)
        self.replies = open(replies, "rb", buffering=0)
        self.unread = b""
        self.events = []
        self.session = {}
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in ["Page", "Runtime", "Network"]:
            self.call(domain + ".enable")

    def close(self):
        self.commands.close()  # Chromium ends when its input does.
        self.process.wait()
        self.replies.close()
        self.profile.cleanup()

    def receive(self):
        while b"\0" not in self.unread:
            chunk = self.replies.read(1 << 16)
            if not chunk:
                raise RuntimeError(f"the browser ended with status {self.process.wait()}")
            self.unread += chunk
        text, _, self.unread = self.unread.partition(b"\0")
        message = json.loads(text)
        if "method" in message:
            self.events.append(message)
        return message

    def call(self, method, **parameters):
        command = {"id": 1, "method": method, "params": parameters, **self.session}
        self.commands.write(json.dumps(command).encode() + b"\0")
        while "id" not in (reply := self.receive()):
            pass
        if "error" in reply:
            raise RuntimeError(f"{method}: {reply['error']}")
        return reply["result"]

    def events_of(self, method):
        return [event["params"] for event in self.events if event["method"] == method]

    def open(self, page):
        """A Path, or a URL as text."""
        self.events.clear()
        self.call("Page.navigate", url=page if isinstance(page, str) else page.resolve().as_uri())
        while not self.events_of("Page.loadEventFired"):
            self.receive()

    def evaluate(self, expression):
        result = self.call("Runtime.evaluate", expression=expression, returnByValue=True, awaitPromise=True)
        if "exceptionDetails" in result:
            raise RuntimeError(result["exceptionDetails"])
        return result["result"].get("value")

    def box(self, selector):
        return self.evaluate(f"document.querySelector({json.dumps(selector)}).getBoundingClientRect().toJSON()")

    def point(self, selector, across=0.5):
        box = self.box(selector)
        return int(box["x"] + box["width"] * across), int(box["y"] + box["height"] / 2)

    def drag(self, start, end):
        for kind, (x, y), held in [("Moved", start, 0), ("Pressed", start, 1), ("Moved", end, 1), ("Released", end, 0)]:
            self.call("Input.dispatchMouseEvent", type="mouse" + kind, x=x, y=y, clickCount=1, buttons=held,
                      button="left" if held or kind == "Released" else "none")

    def click(self, selector, across=0.5):
        point = self.point(selector, across)
        self.drag(point, point)

    def screenshot(self):
        data = self.call("Page.captureScreenshot")["data"]
        return Image.open(io.BytesIO(base64.b64decode(data))).convert("RGB")
