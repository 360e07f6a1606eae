// Builds what our server's page of a notebook loads.
import { build } from "esbuild";

// Every current browser reads woff2, so KaTeX's other copies of its fonts are left out.
const olderFonts = ["*.woff", "*.ttf"];

await build({
  entryPoints: ["src/page/page.ts", "src/page/maths.ts", "src/page/theme.ts"],
  outdir: "../relwidgets/serving/static",
  bundle: true,
  minify: true,
  target: "es2022",
  // With this, Chromium compiles a whole script as it arrives, and not on the page's own thread.
  banner: { js: "//# allFunctionsCalledOnLoad" },
  alias: { "sanitize-html": "./src/page/sanitize.ts" },
  loader: { ".woff2": "file" },
  external: olderFonts,
  assetNames: "fonts/[name]",
  logLevel: "warning",
});
