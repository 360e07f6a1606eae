// Puts the notebooks into the JupyterLab plugin, so that it needs no server extension.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

const read = (folder) =>
  Object.fromEntries(
    readdirSync(`../notebooks/${folder}`)
      .filter((name) => name.endsWith(".ipynb"))
      .sort()
      .map((name) => [name, JSON.parse(readFileSync(`../notebooks/${folder}/${name}`, "utf8"))]),
  );
mkdirSync("lib", { recursive: true });
writeFileSync("lib/notebooks.json", JSON.stringify({ apps: read("apps"), course: read("course") }));
