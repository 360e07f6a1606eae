"""Puts the gallery at <base URL>/reliability/, behind Jupyter's own login."""

import secrets

token = secrets.token_urlsafe(24)  # keeps out the machine's other users; the proxy adds it
c = get_config()  # noqa: F821 (Jupyter provides it)
c.ServerProxy.servers = {
    "reliability": {
        "command": [
            *("relwidgets", "--no-browser", "--host=127.0.0.1", "--port={port}", "--pool=0"),
            "--base-url={base_url}reliability/",
        ],
        "environment": {"RELWIDGETS_TOKEN": token},
        "request_headers_override": {"Authorization": f"token {token}"},
        "absolute_url": True,
        "timeout": 120,
        "launcher_entry": {"title": "Reliability gallery"},
    }
}
