// Bundles the command line and a run's process into dist/bundle/, which src/launch/bundle.cts loads. What the source
// imports lazily stays in chunks of its own. Nothing is minified, so a stack trace keeps its names.
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join, relative } from "node:path";
import { rolldown } from "rolldown";
import { publish, removeOld, root } from "./project.mjs";

const folder = join(root, "dist/bundle");
const ENTRIES = ["cli/start", "runs/child"];
/** The packages that a short command waits for, and those that must share its zod. Others are loaded as installed. */
const BUNDLED = /^(better-sqlite3|cadical-wasm|commander|rxjs|zod|hono|@hono\/[^/]+)(\/|$)/;

const packageOf = (id) => /^.*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(id.replaceAll("\\", "/"))?.[0];

/** A module keeps the address that it has outside the bundle, so that it finds the files beside it. */
function placeOf(id) {
  if (!packageOf(id)) return `../${relative(root, id).replaceAll("\\", "/").replace(/\.ts$/, ".js")}`;
  if (packageOf(id).endsWith("/cadical-wasm")) return "cadical-wasm/cadical.wasm";
  throw new Error(`${id} asks for its own address, which it does not have in the bundle`);
}

/** Hands what only ES modules have to the loader's `host`. A top-level `await` must be a statement of one line. */
const withoutModules = {
  name: "without-modules",
  transform: {
    filter: { code: /import\.meta\.url|import\(|^await /m },
    handler(code, id) {
      const placed = code.replaceAll("import.meta.url", () => `__host.urlOf(${JSON.stringify(placeOf(id))})`);
      if (packageOf(id)) return placed;
      return placed
        .replace(/^await (.*);$/gm, "__host.await(() => $1);")
        .replace(/(?<!typeof )\bimport\("\.[^"]*"\)(?!\.[A-Z])/g, "__host.import($&)");
    },
  },
};

/** better-sqlite3 has the package `bindings` search for its addon, starting from the file that calls. */
const addon = {
  name: "addon",
  resolveId: { filter: { id: /^bindings$/ }, handler: () => "\0addon.cjs" },
  load: {
    filter: { id: /^\0addon/ },
    handler: () => 'module.exports = (name) => require("better-sqlite3/build/Release/" + name);',
  },
};

function licenses(chunks) {
  const packages = new Set(chunks.flatMap(({ moduleIds }) => moduleIds.flatMap((id) => packageOf(id) ?? [])));
  const notices = [...packages].sort().map((home) => {
    const { name, version, license, author } = JSON.parse(readFileSync(join(home, "package.json"), "utf8"));
    const files = readdirSync(home).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    const texts = files.map((file) => readFileSync(join(home, file), "utf8").trim());
    const text =
      texts.join("\n\n") || `By ${author?.name ?? (author || "its authors")}. It comes with no licence file.`;
    return `## ${name} ${version} (${license})\n\n${text}\n`;
  });
  return ["# Licences\n\nThis folder holds code of these packages.\n", ...notices].join("\n");
}

try {
  const bundle = await rolldown({
    cwd: root,
    input: Object.fromEntries(ENTRIES.map((entry) => [entry.replace("/", "-"), `src/${entry}.ts`])),
    platform: "node",
    tsconfig: "tsconfig.json",
    external: (name, importer, resolved) =>
      isBuiltin(name) || (!resolved && /^[@\w]/.test(name) && importer && !packageOf(importer) && !BUNDLED.test(name)),
    plugins: [withoutModules, addon],
    checks: { pluginTimings: false, ineffectiveDynamicImport: false },
  });
  const { output } = await bundle.generate({
    format: "cjs",
    exports: "named",
    strict: true,
    dynamicImportInCjs: false,
    entryFileNames: "[name]-[hash].js",
    chunkFileNames: "[name]-[hash].js",
    comments: { legal: true, annotation: false, jsdoc: false },
  });
  for (const { fileName, code } of output) {
    publish(join(folder, fileName), `(function (exports, require, __host) {${code}\n})\n`);
  }
  publish(join(folder, "licenses.md"), licenses(output));
  const fileOf = (entry) => output.find(({ name, isEntry }) => isEntry && name === entry.replace("/", "-")).fileName;
  publish(join(folder, "entries.json"), JSON.stringify(Object.fromEntries(ENTRIES.map((e) => [e, fileOf(e)]))));
  removeOld(
    folder,
    (name) => name.endsWith(".bytecode") && existsSync(join(folder, name.replace(/(?<=\.js)\..*/, ""))),
  );
} catch (error) {
  // Commands then run the modules themselves, and never those of an earlier build.
  rmSync(join(folder, "entries.json"), { force: true });
  console.error(error.message);
  process.exitCode = 1;
}
