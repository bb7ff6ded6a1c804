"""The HTML report in Chromium, with the page's scripts switched off."""
import json
import os
import shutil
import sys
import unittest

from report_case import ReportCase, poisoned, stored

try:
    from selenium import webdriver
    from selenium.webdriver.chrome.service import Service
except ImportError:
    webdriver = None

CHROMIUM = shutil.which("chromium")
DRIVER = shutil.which("chromedriver")
FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update",
         "--disable-dev-shm-usage", "--host-resolver-rules=MAP * ~NOTFOUND"]


class Browser(ReportCase):
    @classmethod
    def setUpClass(cls):
        options = webdriver.ChromeOptions()
        options.binary_location = CHROMIUM
        for flag in FLAGS + (["--no-sandbox"] if os.geteuid() == 0 else []):
            options.add_argument(flag)
        options.add_experimental_option(
            "prefs", {"profile.managed_default_content_settings.javascript": 2})
        options.set_capability("goog:loggingPrefs", {"performance": "ALL", "browser": "ALL"})
        cls.browser = webdriver.Chrome(service=Service(DRIVER), options=options)
        cls.addClassCleanup(cls.browser.quit)

    def open(self, result, width=1100):
        self.render(result)
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": width, "height": 800, "deviceScaleFactor": 1, "mobile": False})
        self.emulate()
        self.browser.get("about:blank")
        self.requests()
        address = (self.folder / "out.html").as_uri()
        self.browser.get(address)
        return address

    def emulate(self, media="", scheme="light"):
        self.browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {
            "media": media, "features": [{"name": "prefers-color-scheme", "value": scheme}]})

    def requests(self):
        """What the page has asked for since the last call."""
        events = [json.loads(entry["message"])["message"]
                  for entry in self.browser.get_log("performance")]
        return [event["params"]["request"]["url"] for event in events
                if event["method"] == "Network.requestWillBeSent"]

    def find(self, selector):
        return self.browser.find_element("css selector", selector)

    def shown(self, selector):
        return self.browser.execute_script(
            "return [...document.querySelectorAll(arguments[0])].filter(e => e.checkVisibility())"
            ".map(e => e.id || e.textContent)", selector)

    def test_each_filter_shows_its_requirements_alone(self):
        self.open(stored())
        requirements = stored()["requirements"]
        for name in ("fail", "inconclusive", "warn", "pass", "not-tested", "not-applicable",
                     "declared", "all"):
            wanted = [each for each in requirements
                      if name in ("all", each["verdict"], each["basis"])]
            self.find(f"label[for=show-{name}]").click()
            self.assertEqual(self.shown(".requirement"), [each["id"] for each in wanted])
            self.assertEqual(set(self.shown(".clause h4")),
                             {f"{each['section']} {each['section_title']}" for each in wanted})

    def test_a_link_reaches_past_a_filter_and_into_a_fold(self):
        self.open(stored())
        self.find("label[for=show-warn]").click()
        self.find(".problem h3 a").click()
        self.assertEqual(self.shown(".requirement"), ["FT-6.2.5-b", "MN-3.4.2-a"])
        self.assertEqual(self.shown(".scenario > div"), [])
        self.find(".problem .aside a").click()
        self.assertEqual(self.shown(".scenario > div"), ["scenario/ft/collision/gives-up-alias"])

    def test_nothing_is_fetched_even_with_hostile_text(self):
        for result in (stored(), poisoned(stored())):
            address = self.open(result)
            self.assertEqual([url for url in self.requests()
                              if url != address and not url.startswith(("data:", "chrome"))], [])
            self.assertEqual(self.browser.get_log("browser"), [])
            self.assertEqual(self.browser.find_elements("css selector", "script, [src]"), [])

    def test_the_first_screen_has_the_verdict_and_a_failure_at_any_width(self):
        for width in (360, 1100):
            self.open(stored(), width)
            self.assertIn("Failed\nNot complete", self.find(".verdict").text)
            self.assertLess(self.find(".problem h3").rect["y"], 800)
            self.assertLessEqual(int(self.find("html").get_property("scrollWidth")), width)

    def test_dark_is_dark_on_screen_and_a_print_is_light_and_unfiltered(self):
        def ink():
            return int(self.find("body").value_of_css_property("color")[5:].split(",")[0])

        self.open(stored())
        self.find("label[for=show-fail]").click()
        self.emulate(scheme="dark")
        self.assertGreater(ink(), 200)
        self.emulate(media="print", scheme="dark")
        self.assertLess(ink(), 50)
        self.assertEqual(len(self.shown(".requirement")), len(stored()["requirements"]))
        self.assertEqual(self.shown("label, nav"), [])
        self.assertIn("no endorsement", self.shown(".strap p")[0])

    def test_a_print_folds_a_standard_that_does_not_apply(self):
        result = stored()
        result["requirements"].append({
            "id": "ST-1-a", "verdict": "not-applicable", "standard": "ST",
            "standard_title": "Streams", "inapplicable": True})
        self.open(result)
        self.assertIn("ST-1-a", self.shown(".requirement"))
        self.emulate(media="print")
        self.assertEqual(self.shown(".requirement"),
                         [each["id"] for each in stored()["requirements"]])
        self.assertEqual(self.shown("#standards .note"), ["Not applicable: Streams (ST)"])


if __name__ == "__main__":
    if not (webdriver and CHROMIUM and DRIVER):
        print("needs chromium, chromium-driver and python3-selenium")
        sys.exit(1 if os.environ.get("CI") else 77)
    unittest.main()
