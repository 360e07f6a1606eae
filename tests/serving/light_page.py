"""A page with no browser. It asks our own server for all that `js/src/page` does."""

import asyncio
import html
import json
import re
import uuid
from urllib.parse import urljoin

from jupyter_server.services.kernels.connection.base import (
    deserialize_msg_from_ws_v1,
    serialize_msg_to_ws_v1,
)
from tornado.httpclient import AsyncHTTPClient, HTTPRequest
from tornado.websocket import websocket_connect

PATIENCE = 300  # seconds


class LightPage:
    """`widgets` holds each widget's state, by its id."""

    def __init__(self, root, headers=None):
        self.root, self.headers = root, headers
        self.widgets = {}

    async def open(self, path):
        """Return once the page, its files and the state of its widgets have all come."""
        page = (await self._fetch(self.root + path)).decode()
        self.kernel = re.search(r'data-kernel="([\w-]+)"', page)[1]
        self.shown = re.findall(r'data-model="(\w+)"', page)
        for file in set(re.findall(r'(?:src|href)="([^"]+\?v=\w+)"', page)):
            await self._fetch(urljoin(self.root, html.unescape(file)))
        address = f"{self.root.replace('http', 'ws', 1)}api/kernels/{self.kernel}/channels"
        self._socket = await websocket_connect(
            self._request(f"{address}?session_id={self.kernel}"),
            subprotocols=["v1.kernel.websocket.jupyter.org"],
        )
        await self._ask("kernel_info_request", {})
        control = {"comm_id": uuid.uuid4().hex, "target_name": "jupyter.widget.control"}
        await self._ask("comm_open", control | {"data": {}}, {"version": "1.0.0"})
        await self._ask("comm_msg", control | {"data": {"method": "request_states"}})
        await self._ask("comm_close", control | {"data": {}})
        return self

    async def enter(self, field, text):
        """Type in a box of the open tab, and return once the kernel has sent all that follows."""
        id, form = next(one for one in self._on_page() if field in one[1].get("entries", ()))
        change = {"entries": form["entries"] | {field: text}, "edit": form["edit"] + 1}
        form |= change
        data = {"method": "update", "state": change, "buffer_paths": []}
        await self._ask("comm_msg", {"comm_id": id, "data": data})

    @property
    def headline(self):
        messages = (state.get("message", {}) for _, state in self._on_page())
        return next(message["headline"] for message in messages if "headline" in message)

    def close(self):
        self._socket.close()

    def _on_page(self, ids=None):
        for id in self.shown if ids is None else ids:
            yield id, (state := self.widgets[id])
            yield from self._on_page(
                [child.removeprefix("IPY_MODEL_") for child in state.get("children", ())]
            )

    def _request(self, address):
        return HTTPRequest(
            address, headers=self.headers, connect_timeout=PATIENCE, request_timeout=PATIENCE
        )

    async def _fetch(self, address):
        client = AsyncHTTPClient(force_instance=True)  # a shared one would queue the visitors
        try:
            return (await client.fetch(self._request(address))).body
        finally:
            client.close()

    async def _ask(self, kind, content, metadata=None):
        """Send a message, and take those that come until the kernel has dealt with it."""
        id = uuid.uuid4().hex
        header = {"msg_id": id, "msg_type": kind, "session": self.kernel, "version": "5.3"}
        parts = [json.dumps(part).encode() for part in (header, {}, metadata or {}, content)]
        await self._socket.write_message(serialize_msg_to_ws_v1(parts, "shell"), binary=True)
        while True:
            message = await asyncio.wait_for(self._socket.read_message(), PATIENCE)
            header, parent, _, content = map(json.loads, deserialize_msg_from_ws_v1(message)[1][:4])
            self._take(header["msg_type"], content)
            if parent.get("msg_id") == id and content.get("execution_state") == "idle":
                return

    def _take(self, kind, content):
        data = content.get("data", {})
        if kind == "comm_open":
            self.widgets[content["comm_id"]] = data["state"]
        elif data.get("method") == "update_states":
            self.widgets |= {id: one["state"] for id, one in data["states"].items()}
        elif data.get("method") == "update":
            self.widgets[content["comm_id"]] |= data["state"]
