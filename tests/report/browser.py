"""Headless Chromium, and the runs whose reports it opens."""

import json
import os
import shutil
import subprocess

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.support.wait import WebDriverWait

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
         "--disable-component-update", "--disable-sync", "--disable-dev-shm-usage", "--window-size=1200,1000"]


def gssc(*arguments, cwd):
    done = subprocess.run([os.environ["GSSM_PROGRAM"], *map(str, arguments)], cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def installed(*names):
    for name in names:
        if path := shutil.which(name):
            return path
    raise SystemExit(f"{names[0]} is not on the PATH; tools/build --tests installs it")


class Browser(webdriver.Chrome):
    def __init__(self, downloads):
        options = webdriver.ChromeOptions()
        options.binary_location = installed("chromium", "chromium-browser", "google-chrome")
        for flag in FLAGS + (["--no-sandbox"] if os.geteuid() == 0 else []):
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
        super().__init__(service=Service(installed("chromedriver")), options=options)
        self.execute_cdp_cmd("Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(downloads)})

    def until(self, condition):
        return WebDriverWait(self, 60, poll_frequency=0.02).until(lambda _: condition())

    def settle(self):
        self.until(lambda: self.execute_script("return !document.querySelector('[aria-busy]')"))

    def open(self, folder):
        self.get((folder / "report.html").as_uri())
        self.settle()

    def one(self, selector):
        return self.find_element("css selector", selector)

    def each(self, selector, expression="e.textContent"):
        return self.execute_script(f"return [...document.querySelectorAll(arguments[0])].map((e) => {expression})",
                                   selector)

    def console(self):
        """What it has said since the last call."""
        return [entry["message"] for entry in self.get_log("browser")]

    def requests(self):
        """The addresses asked for since the last call."""
        events = (json.loads(entry["message"])["message"] for entry in self.get_log("performance"))
        return [event["params"]["request"]["url"] for event in events if event["method"] == "Network.requestWillBeSent"]
