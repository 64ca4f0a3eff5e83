"""How soon the workbench answers a drag, in the system's Chromium: `python -m benches.workbench`.

The figures are medians in ms. A drop is timed from the release of the button until the browser has
drawn the new line. The page asks for the answer as soon as the pointer rests on a station, so the
button is released both after a rest of a quarter of a second, and on arrival.
"""

import argparse
import json
import shutil
import statistics
import tempfile
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

import albp_rs
from benches import markdown
from benches.http import TOKEN, serving

CASES = [(300, "bottom"), (300, "middle"), (1000, "bimodal")]
REST_MS = 250
IDLE = "body[aria-busy=false]"
STOPWATCH = """([event, selector]) => {
  window.elapsed = new Promise((resolve) => addEventListener(event, ({ timeStamp }) => {
    const watcher = new MutationObserver(() => {
      if (!document.querySelector(selector)) return;
      watcher.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp)));
    });
    watcher.observe(document.body, { attributes: true, subtree: true });
  }, { once: true, capture: true }));
}"""


def drag(page: Page, task: str, station: int, rest: int) -> tuple[float, float]:
    """Take a task, by its selector, to a station. Return the ms until places light, and to land."""
    page.locator(task).hover(position={"x": 10, "y": 8})
    page.mouse.down()
    page.evaluate(STOPWATCH, ["pointermove", ".card.allowed, .card.tight"])
    box = page.locator(f".card[data-station='{station}'] h3").bounding_box()
    assert box
    page.mouse.move(box["x"] + 5, 5)
    lit = page.evaluate("elapsed")
    page.wait_for_selector(".card:not(.allowed, .tight, .barred)", state="detached")
    page.evaluate(STOPWATCH, ["pointerup", IDLE])
    page.mouse.move(box["x"] + 5, box["y"] + 5)
    if rest:
        page.wait_for_timeout(rest)
    page.mouse.up()
    landed = page.evaluate("elapsed")
    page.locator(f".card[data-station='{station}'] {task}").wait_for()
    return lit, landed


def measure(page: Page, file: Path, pairs: int) -> dict[str, object]:
    with serving(str(file), "--max-time-limit", "0.2") as (port, _):
        page.goto(f"http://127.0.0.1:{port}/#token={TOKEN}")
        for name in ("Next: set the goal", "Balance the line", "Next: adjust it by hand"):
            page.get_by_role("button", name=name).click()
            page.wait_for_selector(IDLE)
        stations = page.locator(".card").count()
        task = f".job[data-task='{page.locator('.job').first.get_attribute('data-task')}']"
        rested, flung = (
            [drag(page, task, 2 + drop % 2, rest) for drop in range(2 * pairs)]
            for rest in (REST_MS, 0)
        )
    return {
        "Stations": stations,
        "First places lit": statistics.median(lit for lit, _ in rested + flung),
        "Drop after a rest": statistics.median(landed for _, landed in rested),
        "Drop on arrival": statistics.median(landed for _, landed in flung),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pairs", type=int, default=5, help="of drags, there and back")
    parser.add_argument("--browser", default=shutil.which("chromium"), help="its program")
    arguments, rows = parser.parse_args(), []
    with sync_playwright() as driver, tempfile.TemporaryDirectory() as folder:
        browser = driver.chromium.launch(executable_path=arguments.browser)
        for tasks, distribution in CASES:
            file = Path(folder, "line.json")
            file.write_text(
                json.dumps(albp_rs.generate(tasks, distribution=distribution).to_dict())
            )
            with browser.new_page(viewport={"width": 1366, "height": 768}) as page:
                rows.append({"Tasks": tasks} | measure(page, file, arguments.pairs))
    print(markdown.table(rows), end="")


if __name__ == "__main__":
    main()
