// Bundles the dashboard into dist/dashboard/. Daemons may be serving that folder, so each file appears whole, the page
// comes last, and the files of earlier builds stay a while for the pages that are open.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "vite";
import { publish, removeOld, root } from "./project.mjs";

const folder = join(root, "dist/dashboard");

const LICENSES = "licenses.md";
/** Vite does not list what a worker bundles. */
const notices = readFileSync(join(root, "src/dashboard/notices.md"), "utf8");

const { output } = await build({
  configFile: false,
  root: join(root, "src/dashboard"),
  base: "./",
  logLevel: "warn",
  worker: { format: "es" },
  build: {
    write: false,
    // The content security policy allows no data: URL.
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    reportCompressedSize: false,
    chunkSizeWarningLimit: 2000,
    license: { fileName: LICENSES },
  },
});

const isPage = ({ fileName }) => Number(fileName === "index.html");
for (const { fileName, code, source } of output.toSorted((a, b) => isPage(a) - isPage(b))) {
  publish(join(folder, fileName), fileName === LICENSES ? `${source}\n${notices}` : (code ?? source));
}
removeOld(join(folder, "assets"));
