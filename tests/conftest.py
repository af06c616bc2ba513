import gc
import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest
from browsing import FOR_TESTS, HOW_TO_GET_CHROMIUM, find_chromium, hosting, serving
from filelock import FileLock
from hypothesis import HealthCheck, Phase, settings
from on_the_site import NO_SERVICE_WORKER, share_solver
from playwright.sync_api import expect, sync_playwright

WINDOW = {"width": 1366, "height": 768}
LATE_FRAMES = Path(__file__).with_name("late_frames.js")

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
    # Shrinking one failure can take five minutes, which CI does not have.
    phases=[Phase.explicit, Phase.generate] if os.environ.get("SAGITTA_NO_SKIPS") else list(Phase),
)
settings.load_profile("seeded")
gc.set_threshold(50_000)  # as the command line does


def pytest_addoption(parser):
    parser.addoption(
        "--late-frames",
        action="store_true",
        help="delay the browser's frames, to find tests that read a page before it is drawn",
    )


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Marks each test by its fixtures, before `-m` picks among them."""
    for item in items:
        if "browser" in item.fixturenames:
            item.add_marker("browser")
        elif "need" in item.fixturenames:
            item.add_marker("programs")
        marks = {mark.name for mark in item.iter_markers()}
        if marks & {"sweep", "browser", "programs"} and "smoke" not in marks:
            item.add_marker("slow")


def pytest_collection_finish():
    gc.freeze()  # the collector need not look at the libraries and the tests again


@pytest.fixture(scope="session")
def need():
    """Skip for want of a system program, or fail where CI says that it installed them all."""

    def check(found, how_to_get):
        if not found:
            (pytest.fail if os.environ.get("SAGITTA_NO_SKIPS") else pytest.skip)(how_to_get)
        return found

    return check


@pytest.fixture(scope="session")
def browser(need):
    path = need(find_chromium(light=True), HOW_TO_GET_CHROMIUM)
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=FOR_TESTS)


@pytest.fixture(scope="session")
def app(browser):
    """The address of a running app."""
    with serving() as server:
        yield server.url


@pytest.fixture(scope="session")
def warm_profile(browser, pytestconfig, tmp_path_factory):
    """A profile that keeps scripts compiled, which is half the cost of Streamlit's first page."""
    context = browser.browser_type.launch_persistent_context(
        "",
        executable_path=find_chromium(light=True),
        args=[*FOR_TESTS, "--process-per-site"],
        viewport=WINDOW,
        reduced_motion="reduce",  # the tests of motion ask for it
    )
    if pytestconfig.getoption("late_frames"):
        context.add_init_script(path=LATE_FRAMES)
    with hosting(tmp_path_factory.mktemp("empty")) as server:
        context.pages[0].goto(server.url)  # this tab keeps localhost's process alive
    return context


@contextmanager
def left_clean(context):
    """Closes the tabs that were opened in the block, and clears what they stored."""
    first, origins = context.pages[0], {"file://"}

    def note(frame):
        origins.update(re.findall("^http://[^/]+", frame.url))

    context.on("framenavigated", note)
    yield context
    context.remove_listener("framenavigated", note)
    for page in context.pages[1:]:
        page.close()
    context.set_offline(False)
    context.clear_permissions()
    tools = context.new_cdp_session(first)
    for origin in origins:
        tools.send("Storage.clearDataForOrigin", {"origin": origin, "storageTypes": "all"})
    tools.detach()


@pytest.fixture
def page(warm_profile, request):
    """A 1366×768 tab in a browser that has nothing stored. A script's error fails the test."""
    if "site_folder" in request.fixturenames:
        request.getfixturevalue("site")  # whose running solver shares its compiled code
    with left_clean(warm_profile) as context:
        page, errors = context.new_page(), []
        if not request.node.get_closest_marker("offline"):
            page.add_init_script(NO_SERVICE_WORKER)
        page.on("pageerror", lambda error: errors.append(error.stack))
        yield page
    assert not errors


@pytest.fixture(scope="session")
def site_folder(need, tmp_path_factory):
    """The whole site, with one lesson of a teacher's, built once for all of pytest's workers."""
    need(shutil.which("npm"), "needs npm, which comes with Node.js")
    shared = tmp_path_factory.getbasetemp()
    shared = shared.parent if "PYTEST_XDIST_WORKER" in os.environ else shared
    folder, own, report = shared / "host/courses/lp", shared / "own", shared / "built.txt"
    with FileLock(shared / "building.lock"):
        if not report.exists():
            own.mkdir()
            shutil.copy(Path(__file__).parent / "lessons/samples/version1.md", own / "1-bakery.md")
            command = [
                sys.executable,
                "-P",
                "-m",
                "sagitta",
                "site",
                "-o",
                folder,
                "--lessons",
                own,
            ]
            done = subprocess.run(command, capture_output=True, text=True, check=False)
            report.write_text(done.stdout + done.stderr, encoding="utf-8")
    said = report.read_text(encoding="utf-8")
    need("could not be fetched" not in said, f"needs a network, once: {said}")
    assert "Wrote" in said, said
    return folder


@pytest.fixture(scope="session")
def site(warm_profile, site_folder):
    """Its address, under a sub-path of a plain file server. All its tabs share one solver."""
    with hosting(site_folder.parents[1]) as server:
        share_solver(warm_profile.pages[0], address := f"{server.url}/courses/lp")
        yield address


@pytest.fixture(scope="session")
def cold_site(site_folder):
    """The same site at another address, where each tab starts a solver of its own."""
    with hosting(site_folder.parents[1]) as server:
        yield f"{server.url}/courses/lp"
