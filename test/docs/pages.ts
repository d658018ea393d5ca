// The manual's pages, and the parts of Markdown that its tests look at.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../src/surmise.js";

const inDocs = readdirSync(join(root, "docs")).filter((name) => name.endsWith(".md"));

/** The text of each page, by its path from the root. */
export const pages = new Map(
  ["README.md", ...inDocs.map((name) => `docs/${name}`)].map((path) => [path, readFileSync(join(root, path), "utf8")]),
);

const FENCE = /^```(.*)\n([\s\S]*?)^```$/gm;

export const blocksOf = (page) => [...page.matchAll(FENCE)].map(([, info, text]) => ({ info, text }));
export const proseOf = (page) => page.replace(FENCE, "");
