"""Work the workbench as a user does: by labels, with the mouse and the keyboard."""

import re
import shutil

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "msedge")
LAPTOP = {"width": 1366, "height": 768}


def system_browser():
    return next(filter(None, map(shutil.which, BROWSERS)), None)


class User:
    def __init__(self, page):
        self.page, self.errors = page, []
        page.on("pageerror", lambda error: self.errors.append(error.stack))
        page.on("console", lambda line: line.type == "error" and self.errors.append(line.text))
        page.on("dialog", lambda dialog: (self.errors.append(dialog.message), dialog.dismiss()))

    def settle(self):
        """Wait until the server has answered every change."""
        self.page.wait_for_selector("body[aria-busy=false]")

    def visit(self, address):
        self.page.goto(address)
        self.settle()

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=isinstance(name, str)).click()
        self.settle()

    def keys(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
        self.settle()

    def field(self, label):
        return self.page.locator(f'[aria-label="{label}"]')

    def type(self, label, text):
        self.field(label).fill(text)
        self.keys("Enter")

    def choose(self, label, text):
        self.field(label).select_option(label=text)
        self.settle()

    def tick(self, label):
        self.page.get_by_role("checkbox", name=label, exact=True).click()
        self.settle()

    def open(self, path):
        with self.page.expect_response("**/workbench/read"):
            self.page.get_by_label("Choose a file").set_input_files(path)
        self.settle()

    def example(self, title):
        self.press(re.compile(f"^{title}"))

    def balance(self):
        """Go from the tasks to the line."""
        self.press("Next: set the goal")
        self.press("Balance the line")
        self.press("Next: adjust it by hand")

    def download(self, name, folder):
        with self.page.expect_download() as started:
            self.press(name)
        started.value.save_as(path := folder / started.value.suggested_filename)
        return path

    def text(self, selector="main"):
        return self.page.locator(selector).inner_text()

    def figure(self, name):
        tile = self.page.locator(".figures div", has=self.page.locator(f'dt:text-is("{name}")'))
        return tile.locator("b").inner_text()

    def task(self, name):
        return self.page.locator(".job", has=self.page.locator(f'b:text-is("{name}")')).first

    def card(self, station):
        return self.page.locator(f'.card[data-station="{station}"]')

    def lane(self, station, lane=0):
        return self.card(station).locator(f'.lane[data-lane="{lane}"]')

    def line(self, part=".card"):
        """Return the tasks of each station, or with ``.lane`` of each lane."""
        script = "all => all.map(e => [...e.querySelectorAll('.job b')].map(b => b.textContent))"
        return self.page.locator(part).evaluate_all(script)

    def point(self, element, down=0.5):
        element.scroll_into_view_if_needed()
        box = element.bounding_box()
        return box["x"] + box["width"] / 3, box["y"] + box["height"] * down

    def lift(self, element):
        """Pick a task up, and wait until the places have lit."""
        x, y = self.point(element)
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + 8, y, steps=2)
        self.page.wait_for_selector(".card:is(.allowed, .tight, .barred)")

    def hover(self, element, down=0.5):
        self.page.mouse.move(*self.point(element, down), steps=4)

    def release(self):
        self.page.mouse.up()
        self.settle()

    def drag(self, element, target, down=0.5):
        self.lift(element)
        self.hover(target, down)
        self.release()
