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
  loader: { ".woff2": "file" },
  external: olderFonts,
  assetNames: "fonts/[name]",
  logLevel: "warning",
});
