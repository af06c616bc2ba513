"""Thirty simulated visitors on one local server. Exits 1 if a target is missed.

Each speaks Streamlit's own protocol over a WebSocket, as a browser does, and goes round: open a
lesson, open the stepper, pick a problem, type one of their own, pause. The second phase is the
same, while one more visitor runs a solve that lasts for the whole time budget.

python tests/benchmarks/classroom.py
"""

import asyncio
import json
import random
import re
import sys
from pathlib import Path
from statistics import quantiles
from time import perf_counter

import psutil
from streamlit.components.v2.bidi_component.main import _make_trigger_id
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect

from sagitta import catalogue
from sagitta.stored import links

sys.path.insert(0, str(Path(__file__).parents[1]))
from browsing import serving
from known import ROOT

VISITORS = 30
PHASE_SECONDS = 25  # each visitor then finishes their round, within the time budget of a solve
PAUSE_SECONDS = (2, 8)
LARGEST_SOLVE = "problem=klee-minty:n=30&options=tnnns&arithmetic=exact&limit=1000000000"
LESSONS = sorted(path.stem for path in (ROOT / "lessons").glob("[0-9]*.md"))


class Visitor:
    def __init__(self, number, socket):
        self.number, self.socket, self.dice = number, socket, random.Random(number)
        self.waits, self.faults, self.cached = [], [], {}

    async def visit(self, page="", query="", widget=None, trigger=None):
        """One run of the script. Gives the elements that it drew."""
        request = BackMsg()
        run = request.rerun_script
        run.page_name, run.query_string = page, query
        run.cached_message_hashes.extend(self.cached)
        for state in filter(None, (widget, trigger)):
            run.widget_states.widgets.add(**state)
        began, elements = perf_counter(), []
        await self.socket.send(request.SerializeToString())
        while True:
            message = ForwardMsg.FromString(await self.socket.recv())
            if message.WhichOneof("type") == "ref_hash":
                message = self.cached[message.ref_hash]
            elif message.metadata.cacheable:
                self.cached[message.hash] = message
            if message.WhichOneof("type") == "script_finished":
                break
            if message.delta.HasField("new_element"):
                elements.append(message.delta.new_element)
        self.waits.append(perf_counter() - began)
        self.faults += [
            str(e)[:200]
            for e in elements
            if e.HasField("exception") or 'role="alert"' in e.html.body
        ]
        return elements

    def expect(self, elements, wanted):
        """The player's address must be this visitor's own."""
        addresses = [json.loads(e.bidi_component.json or "{}").get("address") for e in elements]
        if not any(wanted in (address or "") for address in addresses):
            self.faults.append(f"visitor {self.number} wanted {wanted}, got {set(addresses)}")

    async def lesson(self):
        await self.read(self.dice.choice(LESSONS))

    async def read(self, name):
        """The Lessons page, a click on a lesson, and the request for its players."""

        async def shown(*states):
            elements = await self.visit("lessons", f"lesson={name}", *states)
            return next(
                e.bidi_component for e in elements if "lessons" in e.bidi_component.component_name
            )

        page = await shown()
        move = json.dumps([{"event": "move", "value": {"lesson": name}}])
        page = await shown(
            {"id": page.id, "json_value": "{}"},
            {"id": _make_trigger_id(page.id, "events"), "json_trigger_value": move},
        )
        view = json.loads(json.loads(page.json)["view"])
        asked = {
            block["line"]: {
                "lesson": name,
                "edition": view["edition"],
                "line": block["line"],
                "picks": {},
            }
            for block in view["blocks"]
            if block.get("plays")
        }
        page = await shown({"id": page.id, "json_value": json.dumps({"asked": asked})})
        replies = json.loads(json.loads(page.json)["replies"]).values()
        if not replies or not all("player" in reply for reply in replies):
            self.faults.append("a lesson came without a player")

    async def problems(self):
        menu = next(e.selectbox for e in await self.visit() if e.selectbox.label == "Problem")
        await self.pause()
        name = self.dice.choice(list(catalogue.examples()))
        label = next(option for option in menu.options if option.endswith(f"({name})"))
        elements = await self.visit(widget={"id": menu.id, "string_value": label})
        self.expect(elements, f"problem={name}")
        await self.pause()
        switch = next(e.checkbox for e in elements if e.checkbox.label == "Your problem")
        elements = await self.visit(widget={"id": switch.id, "bool_value": True})
        area = next(
            e.bidi_component for e in elements if "typing" in e.bidi_component.component_name
        )
        await self.pause()
        text = (
            f"max {self.number + 1}x + y; x + y <= {self.dice.randint(5, 999)}; x <= 4; x, y >= 0"
        )
        typed = {"typed": json.loads(area.json) | {"text": text}}
        elements = await self.visit(widget={"id": area.id, "json_value": json.dumps(typed)})
        self.expect(elements, links.to_parameters(links.Link("typed", text))["lp"])

    async def pause(self):
        await asyncio.sleep(self.dice.uniform(*PAUSE_SECONDS))

    async def browse(self, until):
        self.waits = []
        while perf_counter() < until:
            await self.pause()
            await self.lesson()
            await self.pause()
            await self.problems()


async def join(url, number):
    address = re.sub("^http", "ws", url) + "/_stcore/stream"
    return Visitor(
        number, await connect(address, subprotocols=["streamlit"], max_size=None, proxy=None)
    )


async def phase(visitors):
    await asyncio.gather(*(visitor.browse(perf_counter() + PHASE_SECONDS) for visitor in visitors))
    waits = [wait for visitor in visitors for wait in visitor.waits]
    return len(waits), quantiles(waits, n=20)[-1]


async def measure(server):
    process = psutil.Process(server.pid)
    first = await join(server.url, VISITORS)  # loads every module, so that no one is charged for it
    for lesson in LESSONS:
        await first.read(lesson)
    await first.problems()
    before = process.memory_info().rss
    visitors = [await join(server.url, number) for number in range(VISITORS)]
    await phase(visitors)  # fills the caches, so that the next two phases start alike
    count, calm = await phase(visitors)
    heavy = asyncio.create_task((await join(server.url, VISITORS + 1)).visit(query=LARGEST_SOLVE))
    more, busy = await phase(visitors)
    workers = [
        child for child in process.children() if "sagitta.app.jobs.worker" in child.cmdline()
    ]
    each = (process.memory_info().rss - before) / VISITORS / 1e6
    faults = [fault for visitor in (first, *visitors) for fault in visitor.faults]
    faults += ["the long solve did not last through its phase"] * (heavy.done() or not workers)
    heavy.cancel()
    for worker in workers:
        worker.kill()
    print(f"{count} and {more} page runs; faults: {len(faults)}", *faults[:5], sep="\n")
    print(f"memory for each visitor: {each:.1f} MB (target: under 20)")
    print(f"95th-percentile wait: {calm:.3f} s calm, {busy:.3f} s beside the solve")
    print(f"ratio: {busy / calm:.2f} (target: at most 2)")
    return bool(faults) or each >= 20 or busy > 2 * calm


if __name__ == "__main__":
    with serving() as running:
        sys.exit(asyncio.run(measure(running)))
