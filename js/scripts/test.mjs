// Runs src/**/*.test.ts. They are bundled first, since Node cannot resolve our imports as written.
import { spawnSync } from "node:child_process";
import { readdirSync, rmSync } from "node:fs";
import { buildSync } from "esbuild";

const outdir = "lib/tests";
const tests = readdirSync("src", { recursive: true }).filter((name) => name.endsWith(".test.ts"));
rmSync(outdir, { recursive: true, force: true });
buildSync({
  entryPoints: tests.map((name) => `src/${name}`),
  bundle: true,
  platform: "node",
  format: "esm",
  sourcemap: "inline",
  outbase: "src",
  outdir,
});
const bundles = tests.map((name) => `${outdir}/${name.replace(/\.ts$/, ".js")}`);
const options = ["--enable-source-maps", "--test", ...bundles];
process.exit(spawnSync(process.execPath, options, { stdio: "inherit" }).status ?? 1);
