import { expect, onTestFinished } from "vitest";
import { hasRedis, startRedis, startWorker } from "../cluster/machines.mjs";
import { endless } from "../daemon/serving.js";
import { user } from "../surmise.js";
import { dashboard, test } from "./browser.js";

test("the page of runs lists the workers and what they are at", async ({ skip }) => {
  skip(!hasRedis && process.env.CI !== "true");
  const owner = user();
  const redis = await startRedis(owner.home);
  onTestFinished(() => redis.kill());
  const { page, client } = await dashboard({ owner, flags: ["--redis", redis.url] });
  const panel = page.getByRole("region", { name: "Workers" });
  await panel.getByText("No worker is connected").waitFor();
  const worker = await startWorker(owner.home, redis.url, "<b>rack 1</b>");
  onTestFinished(() => worker.kill());
  const { id } = await client.submit(endless());
  await panel.getByRole("link", { name: id }).waitFor();
  expect(await panel.getByRole("cell").allTextContents()).toEqual(["<b>rack 1</b>", expect.any(String), "1 of 1", id]);
});
