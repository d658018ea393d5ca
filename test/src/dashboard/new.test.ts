import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { lock, PATIENT } from "../daemon/serving.js";
import { example } from "../surmise.js";
import { dashboard, PHONE, test } from "./browser.js";

async function form(settings = {}) {
  const opened = await dashboard(settings);
  const { page, client } = opened;
  await page.getByRole("navigation").getByRole("link", { name: "New run" }).click();
  return {
    ...opened,
    editor: page.getByRole("textbox", { name: "Model text" }),
    finds: (text) => page.locator('.findings[aria-busy="false"]').getByText(text).waitFor(),
    pick: (name, buffer) => page.locator("[type=file]").setInputFiles({ name, mimeType: "text/plain", buffer }),
    box: (name) => page.getByRole("button", { name: `${name} in the system`, exact: true }),
    /** Starts the run, and gives it once it is done. */
    async run(start = () => page.getByRole("button", { name: "Start run" }).click()) {
      await start();
      await page.waitForURL(/#\/runs\//);
      const id = page.url().split("/").pop();
      await expect.poll(async () => (await client.get(id)).status, PATIENT).toBe("done");
      return client.get(id);
    },
  };
}

test("a model is typed, corrected at its line, split by keyboard, kept through a reload, and proved", async () => {
  const { page, editor, finds, box, run, allow } = await form();
  const { text } = lock.files[0];
  await editor.fill(text.replace("LOCK = ([w:Workers].acquire ->", "LOCK = ([w:Workers].acquire =>"));
  await finds("Line 11");
  expect(await page.locator(".cm-line:has(.cm-lintRange-error)").innerText()).toMatch(/^LOCK = /);
  expect(await page.getByRole("button", { name: "Start run" }).isDisabled()).toBe(true);
  const colour = (word) => editor.getByText(word, { exact: true }).evaluate((span) => getComputedStyle(span).color);
  expect(await colour("property")).not.toBe(await colour("OFFICE"));

  await page.getByRole("button", { name: "Line 11" }).click();
  await expect.poll(() => editor.evaluate((text) => text.matches(":focus"))).toBe(true);
  await page.keyboard.press("Delete");
  await page.keyboard.type("-");
  await finds("Well formed: 3 components");
  expect(await page.locator(".cm-lintRange-error").count()).toBe(0);

  await box("alice:WORKER").focus();
  await page.keyboard.press("Tab");
  await page.keyboard.press("Space");
  await page.getByText("The two sides share 2 actions: bob.acquire, bob.release").waitFor();
  await page.getByLabel("Property").selectOption("Only ONE_WRITER");
  await page.getByRole("button", { name: "Options…" }).click();
  const learner = page.getByLabel("Learner", { exact: true });
  expect(await learner.innerText()).not.toMatch(/cdnf/);
  await learner.selectOption("kv");
  await page.getByLabel("Time limit").fill("soon");
  allow(/status of 400/);
  await page.getByRole("button", { name: "Start run" }).click();
  await page.getByRole("alert").getByText("Time limit").waitFor();
  await page.getByLabel("Time limit").fill("60");
  await finds("Well formed");

  await page.reload();
  await finds("Well formed: 3 components");
  const { options, results } = await run(() => editor.press("Control+Enter"));
  expect(options).toEqual({ property: "ONE_WRITER", learner: "kv", timeLimit: 60, system: ["bob:WORKER"] });
  expect(results).toMatchObject([{ verdict: "holds", method: "kv", split: { system: ["bob:WORKER"] } }]);
});

test("files open as people save them, by picking or dropping, and what they replace can be had back", async () => {
  const { page, editor, finds, pick, run } = await form();
  const smv = `-- café\n${readFileSync(example("crossing.smv"), "utf8")}`;
  await pick("wide.smv", Buffer.from(`\ufeff${smv.replaceAll("\n", "\r\n")}`, "utf16le"));
  await finds("Well formed: 4 components");
  expect(await editor.innerText()).toMatch(/^-- café\n-- Two trains/);
  await pick("old.LTS", Buffer.from("// \x93café\x94\rP = (a -> P).", "latin1"));
  await finds("Well formed: 1 component");
  expect(await editor.innerText()).toMatch(/^\/\/ “café”\nP =/);
  await page.getByRole("button", { name: "Undo" }).click();
  await finds("Well formed: 4 components");
  await editor.press("ControlOrMeta+a");
  await editor.evaluate((target, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    target.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, "\ufeffMODULE\xa0main\r\nVAR\tb\xa0: boolean; -- café\r\nINVAR b → b");
  await finds('but found "→", a typographic arrow');

  // The output is the conjunction of the last input and the first. The gate's second byte is no UTF-8.
  const circuit = [...Buffer.from("aig 71 70 0 1 1\n142\n"), 2, 0x8a, 1];
  const dataTransfer = await page.evaluateHandle((bytes) => {
    const data = new DataTransfer();
    data.items.add(new File([new Uint8Array(bytes)], "gate"));
    return data;
  }, circuit);
  await editor.dispatchEvent("drop", { dataTransfer });
  await page.getByText(`A binary file: ${circuit.length} bytes`).waitFor();
  await finds("Well formed");
  await page.reload();
  const [{ verdict, counterexample }] = (await run()).results;
  expect([verdict, counterexample.states[0]]).toMatchObject(["violated", { i0: true, i69: true }]);
});

test("hundreds of components are summarised, at phone width too", async () => {
  const { page, finds, box } = await form({ viewport: PHONE });
  await page.getByLabel("Load an example").selectOption("pipeline.lts");
  await page.getByRole("heading", { name: "Options" }).click();
  await page.getByLabel("Const").fill("N=300");
  await finds("Well formed: 301 components");
  expect(await page.locator(".split-box").count()).toBe(2);
  await box("BELT(*)").click();
  await page.getByText("300 in the system, 1 in the environment").waitFor();
  await page.getByText("Pick from all 301 components").click();
  await page.getByLabel("Filter the components").fill("belt(29");
  await page.getByRole("button", { name: "Move these 11 to the environment" }).click();
  await page.getByText("289 in the system, 12 in the environment").waitFor();
  await page.getByLabel("Filter the components").fill("belt");
  expect((await page.getByTitle("BELT(7)").boundingBox()).height).toBeGreaterThan(15);
  await page.getByLabel("BELT(7)").uncheck();
  await page.getByText("288 in the system").waitFor();
  expect(await box("BELT(*)").getAttribute("aria-pressed")).toBe("mixed");
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.width);
});

test("markup in the names of files, components and properties stays text", async () => {
  const { page, finds, pick, box, run, open } = await form();
  const markup = "<img src=x onerror=alert(1)>";
  const injected = () => page.locator('img[src="x"]').count();
  await pick(`${markup}.lts`, Buffer.from(`P = ("${markup}" -> P).`));
  await finds("Line 1");
  expect(await injected()).toBe(0);
  const model = `MODULE part(other) VAR x : boolean; ASSIGN init(x) := FALSE; next(x) := other;
MODULE main VAR "${markup}" : part(__proto__.x); __proto__ : part("${markup}".x);
INVARSPEC !"${markup}".x`;
  await pick(`${markup}.smv`, Buffer.from(model));
  await box(`"${markup}"`).click();
  await page.getByText(`The two sides share 2 variables: "${markup}".x`).waitFor();
  expect(await injected()).toBe(0);
  expect((await run()).results).toMatchObject([{ verdict: "holds", split: { environment: ["__proto__"] } }]);
  await open("#/");
  await page.getByRole("link", { name: `${markup}.smv` }).waitFor();
  await page.getByRole("button", { name: "Delete" }).click();
  await page.getByRole("dialog").getByText(`${markup}.smv`).waitFor();
  expect(await injected()).toBe(0);
});
