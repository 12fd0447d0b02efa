"""The report in Chromium, and the explorer in a real JupyterLab."""

import pandas as pd
import pytest
from browsing import keep_screenshot
from playwright.sync_api import expect

import testcover as tc

SCRIPT = "<script>document.title = 'ran'</script>"
A4_PIXELS = 703  # between the report's margins


@pytest.fixture
def table():
    animals = tc.examples.animals().to_table().astype(int)
    names = {"duck": "<script>", "horse": SCRIPT, "eagle": "$5 or $6"}
    return animals.rename(index=names, columns={"hunts": "<b>hunts</b>"})


def test_the_report(browser, table, tmp_path):
    table.loc["Malus_domestica_" * 12] = table.loc["<script>"]
    wide = pd.concat([table.add_suffix(f" {k}", axis=1) for k in range(7)], axis=1)
    instance = tc.Instance.from_table(wide)
    tc.viz.write_report(tc.check(instance, instance.tests), file := tmp_path / "r.html")

    with browser.new_page(viewport={"width": A4_PIXELS, "height": 1000}) as page:
        requests, complaints = [], []
        page.on("request", lambda request: requests.append(request.url))
        page.on("console", lambda message: complaints.append(message.text))
        page.emulate_media(media="print")
        page.goto(file.as_uri())
        for name in wide.index:
            row = page.get_by_role("rowheader", name=name, exact=True)
            expect(row.first).to_be_visible()
        expect(page.get_by_role("listitem")).to_contain_text("<script>, Malus_")
        assert page.title().startswith("Test panel: 42 of 42 tests")
        assert page.locator("script").count() == 0
        assert (requests, complaints) == ([file.as_uri()], [])
        widths = page.locator("img").evaluate_all("all => all.map(i => i.naturalWidth)")
        assert len(widths) == 2 and all(widths)
        assert page.evaluate("document.documentElement.scrollWidth") <= A4_PIXELS
        colours = page.locator(".tc-key td:not(.tc-alike)").evaluate_all(
            "all => all.map(td => [td.innerText, getComputedStyle(td).backgroundColor])"
        )
        assert len({*map(tuple, colours)}) == len({c for _, c in colours}) == 2
        keep_screenshot(page.locator("body"), "report")


def test_the_explorer(run_chapter, table, tmp_path):
    explorer = (
        run_chapter("appendix/viz/explorer/explorer")
        .locator(".testcover-explorer")
        .first
    )
    alert, verdict = explorer.get_by_role("alert"), explorer.locator(".tc-verdict")
    tests = explorer.get_by_role("listbox")

    def press(name):
        explorer.get_by_role("button", name=name, exact=True).click()

    def fill(name, text):
        explorer.get_by_label(name, exact=True).fill(text)

    def sees(words):
        expect(explorer).to_contain_text(words)

    fill("or path", "absent.csv")
    explorer.get_by_label("or path").press("Enter")
    expect(alert).to_contain_text("absent.csv")
    table.T.to_csv(data := tmp_path / "zoo.csv")
    with explorer.page.expect_file_chooser() as chooser:
        explorer.get_by_role("button", name="Upload").click()
    chooser.value.set_files(data)
    sees("zoo.csv: 6 items, 8 tests")
    explorer.get_by_label("Items in").select_option(label="columns")
    sees("zoo.csv: 8 items, 6 tests")

    fill("Find tests", "fli")
    sees("1 test found.")
    press("Pin")
    sees("Pinned: flies")
    fill("Find tests", "")
    sees("6 tests.")
    tests.get_by_role("option", name="<b>hunts</b>").click()
    press("Ban")
    sees("Banned: <b>hunts</b>")
    fill("Budget", "2")
    press("Solve")
    options = {"include": "flies", "exclude": "<b>hunts</b>"}
    twin = tc.solve(tc.read(data, items_in="columns"), budget=2, **options)
    expect(verdict).to_contain_text(f"leaving {twin.value} pairs, proved")
    for name in ("<script>", SCRIPT, "$5 or $6"):
        expect(explorer.get_by_role("rowheader", name=name, exact=True)).to_be_visible()
    expect(alert).to_have_count(0)
    keep_screenshot(explorer, "explorer-solved")

    fill("File name", str(tmp_path / "plate"))
    press("Panel (JSON)")
    sees("Saved plate.json")
    saved = tc.Panel.load(tmp_path / "plate.json")
    assert (saved.value, saved.budget) == (twin.value, 2) and "flies" in saved.tests

    fill("Budget", "")
    expect(alert).to_contain_text("Out of date")
    explorer.get_by_role("tab", name="Still confused").click()
    heading = explorer.get_by_text(f"{twin.value} pairs that more tests would help")
    expect(heading).to_be_visible()
    press("Panel (JSON)")
    sees("Not saved.")
    keep_screenshot(explorer, "explorer-outdated")
    press("Solve")
    expect(verdict).to_contain_text("proved to be the smallest")
    press("Panel (JSON)")
    sees("plate.json already exists")
    assert tc.Panel.load(tmp_path / "plate.json").budget == 2
    press("Replace it")
    sees("Saved plate.json")
    assert tc.Panel.load(tmp_path / "plate.json").budget is None
    press("Report")
    sees("Saved plate.html")
    assert "&lt;script&gt;" in (tmp_path / "plate.html").read_text(encoding="utf-8")

    (barley := tmp_path / "barley.csv").write_text("name,a,b\nMorex,0,0\nBarke,0,1\n")
    fill("or path", str(barley))
    press("Solve")
    sees("barley.csv is not loaded. Load it first")
    keep_screenshot(explorer, "explorer-not-loaded")
    press("Go back")
    expect(alert).to_have_count(0)
    expect(explorer.get_by_label("or path")).to_have_value("")
    fill("or path", str(barley))
    press("Load")
    sees("barley.csv: 2 items, 2 tests")
    expect(explorer.get_by_label("Items in")).to_have_value("(guess)")
    expect(verdict).to_be_hidden()
    press("Panel (JSON)")
    expect(alert).to_contain_text("press Solve first")
    press("Solve")
    sees("barley.csv; redundancy 1.")
    press("Panel (JSON)")
    sees("Saved barley-panel.json")
    saved = tc.Panel.load(tmp_path / "barley-panel.json")
    assert (saved.instance.items, saved.tests) == (("Morex", "Barke"), ("b",))
    keep_screenshot(explorer, "explorer-second-file")
