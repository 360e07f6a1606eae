"""A visitor with no browser, for our own servers on loopback."""

import asyncio
import json
import re
import uuid
from typing import NamedTuple
from urllib.error import HTTPError
from urllib.request import ProxyHandler, Request, build_opener

from tornado.httpclient import HTTPRequest
from tornado.websocket import websocket_connect

DATA_APP = "voila/render/apps/data.ipynb"


class Reply(NamedTuple):
    status: int
    url: str
    page: str
    headers: dict


def get(url, headers=None, data=None):
    request = Request(url, headers=headers or {}, data=data)
    try:
        reply = build_opener(ProxyHandler({})).open(request, timeout=180)
    except HTTPError as error:
        reply = error
    with reply:
        return Reply(reply.status, reply.url, reply.read().decode(errors="replace"), reply.headers)


def kernel_of(reply):
    """The kernel of a page that was built to its end."""
    assert "<rw-widget" in reply.page, reply.page
    assert "rw-failure" not in reply.page
    return re.search(r'data-kernel="([\w-]+)"', reply.page)[1]


def leave(root, kernel, headers=None):
    """Say goodbye as a closing page does."""
    xsrf = {"Cookie": "_xsrf=abcd", "X-XSRFToken": "abcd"}
    assert get(f"{root}voila/api/shutdown/{kernel}", xsrf | (headers or {}), b"").status == 204


def talk(root, kernel, requests, headers=None):
    """Send each (type, content) as a page would. Return all that comes back before a last reply."""

    async def run():
        address = f"{root.replace('http', 'ws')}api/kernels/{kernel}/channels"
        socket, heard = await websocket_connect(HTTPRequest(address, headers=headers)), []
        for kind, content in [*requests, ("comm_info_request", {})]:
            header = {
                "msg_id": (last := uuid.uuid4().hex),
                "msg_type": kind,
                "session": "s",
                "version": "5.3",
            }
            parts = {"header": header, "parent_header": {}, "metadata": {}, "content": content}
            await socket.write_message(json.dumps(parts | {"channel": "shell"}))
        while not (heard and last in heard[-1] and "comm_info_reply" in heard[-1]):
            heard.append(str(await socket.read_message()))
        socket.close()
        return heard

    return asyncio.run(asyncio.wait_for(run(), 60))
