"""A real `agrega serve` on a free port of loopback, with a drafts folder of its own."""

import json
import os
import subprocess
import sys
import time
from http.client import HTTPConnection
from typing import NamedTuple
from urllib.parse import urlencode, urlsplit

import psutil


class Answer(NamedTuple):
    status: int
    headers: dict
    body: bytes

    def json(self):
        return json.loads(self.body)


class Server:
    def __init__(self, home, *words, port=0, **environment):
        self.folder = home / "agrega" / "drafts"
        self.process = subprocess.Popen(
            [sys.executable, "-m", "agrega", "serve", "--no-browser", "--port", str(port), *map(str, words)],
            env=os.environ | {"XDG_DATA_HOME": str(home)} | environment,
            stdout=subprocess.PIPE,
            text=True,
        )
        self.url = self.process.stdout.readline().split()[-1]
        self.port = urlsplit(self.url).port

    def __enter__(self):
        return self

    def __exit__(self, *_error):
        self.kill()

    def kill(self):
        if self.process.poll() is None:
            children = psutil.Process(self.process.pid).children(recursive=True)
            self.process.kill()
            for child in psutil.wait_procs(children, timeout=2)[1]:
                child.kill()
        self.process.wait()
        self.process.stdout.close()

    def ask(self, path, body=None, headers=None, method=None):
        connection = HTTPConnection("127.0.0.1", self.port, timeout=120)
        content = body if body is None or isinstance(body, bytes) else json.dumps(body)
        try:
            connection.request(method or ("GET" if body is None else "POST"), path, content, headers or {})
            answer = connection.getresponse()
            return Answer(answer.status, dict(answer.getheaders()), answer.read())
        finally:
            connection.close()

    def example(self, name):
        """The name of a new draft."""
        return self.ask("/api/drafts", {"example": name}).json()["name"]

    def upload(self, files, sizes=None):
        listed = json.dumps(sizes or [[name, len(content)] for name, content in files.items()])
        return self.ask(f"/api/uploads?{urlencode({'files': listed})}", b"".join(files.values()))

    def folder_draft(self, folder):
        return self.upload({file.name: file.read_bytes() for file in folder.iterdir()}).json()["name"]

    def finish(self, draft):
        while (work := self.ask(f"/api/drafts/{draft}/work").json())["job"]:
            time.sleep(0.05)
        return work
