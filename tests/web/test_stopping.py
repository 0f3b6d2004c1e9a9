import re
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import httpx
import pytest


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_stopping_answers_an_upload_and_leaves_nothing_behind(stop, tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    command = [sys.executable, "-m", "geohazard", "serve", "--port", "0"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    files = {"file": ("sites.csv", b"lat,lon\n" + b"35.7,51.4\n" * 500_000)}
    with subprocess.Popen(command, **pipes) as server, ThreadPoolExecutor(1) as client:
        try:
            address = re.search(r"http://\S+/", server.stdout.readline())[0]
            route = f"{address}api/v1/screen?format=kmz"
            answer = client.submit(httpx.post, route, files=files, timeout=120, trust_env=False)
            while not (answer.done() or any(tmp_path.glob("*/upload.csv"))):
                time.sleep(0.05)
            server.send_signal(stop)
            errors = server.communicate(timeout=120)[1]
        finally:
            server.kill()
    assert (answer.result().status_code, answer.result().json()["code"]) == (503, "server_stopping")
    assert errors == "" and not any(tmp_path.glob("*/upload.csv"))
