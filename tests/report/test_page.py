import json
import re
import shutil
import subprocess

import pytest

import albp_rs
from albp_rs.report.drawings.yamazumi import yamazumi
from albp_rs.report.view import View
from support.reports import Page, awkward_line, plant_line

CHROMIUM = shutil.which("chromium") or shutil.which("google-chrome")

PROBE = """<script>
const lit = () => [...document.querySelectorAll(".lit")].map((each) => each.closest("section").id);
const send = (kind, element) => element.dispatchEvent(new MouseEvent(kind, {bubbles: true}));
const block = document.querySelector('#loads [data-task="5"] rect');
const seen = {name: document.querySelector('#sheets [data-task="0"] b').textContent};
send("mouseover", block);
seen.pointed = lit();
seen.fill = getComputedStyle(block).fill;
send("mouseover", document.body);
seen.left = lit();
send("click", block);
send("mouseover", document.body);
seen.pinned = lit();
seen.overflow = document.documentElement.scrollWidth > innerWidth;
document.body.textContent = "SEEN" + JSON.stringify(seen) + "SEEN";
</script>"""


def test_the_page_needs_no_other_file(tmp_path):
    plant_line().save(tmp_path / "line.html")
    html = (tmp_path / "line.html").read_text("utf-8")
    links = [tag[key] for _, tag in Page(html).tags for key in ("src", "href") if key in tag]
    assert all(link.startswith(("#", "data:")) for link in links)
    assert not re.search(r"https?:|@import|url\((?!#)", html)


def test_bars_are_to_scale_with_the_takt_line():
    view = View(plant_line())
    (chart,) = yamazumi(view, view.stations)
    zone, (takt,) = chart.places[0].area, chart.over
    per_second = (zone.y + zone.height - takt.points[0][1]) / 60
    heights = [[round(box.area.height / per_second) for box in at.boxes] for at in chart.places]
    assert heights == [[30, 20, 5], [], [50]]


def test_300_tasks_are_cut_into_rows_and_strips_that_lose_none(tmp_path):
    result = albp_rs.solve(albp_rs.generate(300), time_limit=0.2, threads=1)
    result.save(tmp_path / "line.html")
    page = Page((tmp_path / "line.html").read_text("utf-8"))
    assert len(page.find("article")) == result.num_stations
    assert sum(tag.get("class") == "chart" for tag in page.find("svg")) == -(
        -result.num_stations // 20
    )
    boxes = [int(tag["data-task"]) for tag in page.find("g") if "transform" in tag]
    assert sorted(boxes[:300]) == sorted(boxes[300:]) == list(range(300))


@pytest.mark.skipif(CHROMIUM is None, reason="needs Chromium on the PATH")
def test_in_a_browser_pointing_at_a_task_lights_it_everywhere(tmp_path):
    path = tmp_path / "line.html"
    awkward_line().save(path)
    path.write_text(path.read_text("utf-8") + PROBE, "utf-8")
    flags = ["--headless", "--no-sandbox", "--disable-gpu", "--window-size=1200,900", "--dump-dom"]
    offline = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]
    command = [CHROMIUM, *flags, *offline, f"--user-data-dir={tmp_path / 'profile'}", path.as_uri()]
    shown = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120).stdout
    seen = json.loads(shown.split("SEEN")[1])
    # The diagram lights the box and its two arrows.
    places = ["loads", "before", "moves", "stations", *["precedence"] * 3, "sheets"]
    assert seen == {
        "name": "&lt;script&gt;",
        "pointed": places,
        "fill": "rgb(255, 225, 77)",
        "left": [],
        "pinned": places,
        "overflow": False,
    }
