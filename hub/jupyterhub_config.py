"""A JupyterHub for a class: each student logs in to a JupyterLab with the apps in its Launcher.

Run it in a folder that holds `students.txt`, with one login name on each line:

    CLASS_PASSWORD=... jupyterhub --config jupyterhub_config.py

Students can run code, and here they all do so under the account that runs the hub. To keep them
from each other's files, use your site's own authenticator and spawner in place of these two.
"""

import os
from pathlib import Path

c = get_config()  # noqa: F821 (JupyterHub provides it)

# Put a proxy that adds TLS in front of this, or listen on a network that you trust.
c.JupyterHub.bind_url = "http://127.0.0.1:8000"

c.JupyterHub.authenticator_class = "shared-password"
c.SharedPasswordAuthenticator.user_password = os.environ["CLASS_PASSWORD"]  # 8 characters or more
c.Authenticator.allowed_users = set(Path("students.txt").read_text(encoding="utf-8").split())

c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = str(Path.cwd() / "students" / "{username}")
c.Spawner.default_url = "/lab"
c.Spawner.environment = {"OPENBLAS_NUM_THREADS": "1"}  # the class shares the cores
# When everyone logs in at once, a server can take longer to start than the defaults allow.
# The proxy from PyPI passes only ten requests at a time, so a large class needs the one from npm.
c.Spawner.http_timeout = 120
c.ConfigurableHTTPProxy.command = ["configurable-http-proxy", "--proxy-timeout", "150000"]
