#!/usr/bin/env node
import { createRequire } from "node:module";

// An `import` would first have Node scan the file for its exports.
createRequire(import.meta.url)("../launch/bundle.cjs")("cli/start");
