"""A real browser on the live page."""

import shutil

import pytest
from exploring import LIFT, serving

from qsim_asp.files import shipped

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)

PATIENCE = 90_000  # Milliseconds.
# Playwright would look only every half second.
IDLE = """new Promise(function look(done) {
    document.body.ariaBusy === "false" ? done() : setTimeout(look, 5, done);
})"""
SHARE_IN_VIEW = """part => new Promise(done => {
    new IntersectionObserver(([seen]) => done(seen.intersectionRatio)).observe(part);
})"""
PRESS = "keys => keys.forEach(key => document.body.dispatchEvent(new KeyboardEvent('keydown', {key, bubbles: true})))"


class User:
    """Does things to the page, and after each waits until it has all its answers."""

    def __init__(self, tab, server, path):
        self.tab, self.server, self.path = tab, server, path

    def wait(self):
        self.tab.evaluate(IDLE)

    def press(self, *keys):
        for key in keys:
            self.tab.keyboard.press(key)
            self.wait()

    def hurry(self, *keys):
        """Presses the keys within one instant, so that no reply can come in between."""
        self.tab.evaluate(PRESS, keys)
        self.wait()

    def click(self, selector):
        self.tab.locator(selector).first.click()
        self.wait()

    def tab_to(self, selector):
        for _ in range(80):
            if self.tab.locator(f"{selector}:focus").count():
                return
            self.tab.keyboard.press("Tab")
        pytest.fail(f"Tab does not reach {selector}")

    def step(self, *lines):
        """Takes the step that has just these lines."""
        listed = [" ".join(text.split()) for text in self.tab.locator("#steps .step ul").all_inner_texts()]
        self.click(f"#steps .step >> nth={listed.index(' '.join(lines))}")

    def enter(self, selector, text):
        self.tab.fill(selector, text)
        self.press("Enter")

    def reads(self, selector):
        return " ".join(" ".join(self.tab.locator(selector).all_inner_texts()).split())

    def sees(self, selector):
        """Returns whether nearly all of the element is in the window, and not scrolled out of its box."""
        return self.tab.locator(selector).evaluate(SHARE_IN_VIEW) >= 0.95

    def edit(self, text, until):
        draft = self.path.with_suffix(".draft")
        draft.write_text(text, "utf-8")
        draft.replace(self.path)
        self.tab.locator("#notices", has_text=until).wait_for()
        self.wait()


@pytest.fixture(scope="module")
def tab():
    playwright = pytest.importorskip("playwright.sync_api", reason="the page is tested with playwright")
    if CHROMIUM is None:
        pytest.skip("there is no chromium on PATH")
    with playwright.sync_playwright() as driver:
        quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
        browser = driver.chromium.launch(executable_path=CHROMIUM, args=quiet)
        page = browser.new_page(viewport={"width": 1366, "height": 768}, reduced_motion="reduce")
        page.set_default_timeout(PATIENCE)
        yield page


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    """One server for nearly all the tests. It follows its file, so each test writes its own scenario there."""
    path = tmp_path_factory.mktemp("explored") / "mine.yaml"
    path.write_text(LIFT)
    with serving(path) as server:
        yield server, path


@pytest.fixture
def visit(tab, shared):
    """Opens a scenario, by its name or text. An error in the page, or a request to anywhere else, fails the test."""
    errors, requests, addresses = [], [], []
    listeners = {"pageerror": lambda error: errors.append(error), "request": lambda sent: requests.append(sent.url)}

    def opened(scenario, server=shared[0]):
        known = shipped.scenarios().get(scenario)
        shared[1].write_text(known.read_text("utf-8") if known else scenario, "utf-8")
        addresses.append(server.address)
        tab.goto(server.address)
        user = User(tab, server, shared[1])
        user.wait()
        return user

    for event, listener in listeners.items():
        tab.on(event, listener)
    yield opened
    tab.evaluate("Storage.prototype.setItem = () => {}; sessionStorage.clear()")
    for event, listener in listeners.items():
        tab.remove_listener(event, listener)
    tab.goto("about:blank")
    tab.set_viewport_size({"width": 1366, "height": 768})
    assert (errors, [url for url in requests if not url.startswith((*addresses, "blob:"))]) == ([], [])
