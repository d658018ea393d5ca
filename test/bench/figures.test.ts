import { expect, test } from "vitest";
import { figures } from "../../bench/compare/figures.mjs";

const done = (time) => ({ status: "done", wall: time, cpu: time, cap: 20 });
const over = (cap) => ({ status: "timeout", wall: cap, cpu: cap, cap });
const smv = (check, plain, tuned) => ({ runs: { check, NuSMV: plain, "NuSMV tuned": tuned } });

test("the mean takes NuSMV's better flags where they are slow, and its timeout as the cap", () => {
  const rows = [smv(done(1), done(9), done(2)), smv(done(9), done(0.5), over(0.5)), smv(done(2.5), over(20), over(20))];
  expect(figures.nusmv(rows)).toMatchObject([
    { measured: expect.stringMatching(/^at least 4.00×.* on 2 models/), met: true },
    { measured: expect.stringMatching(/^2.00×.* on 1 models/), met: false },
  ]);
});

test("our own timeout counts as twice the cap", () => {
  const rows = [{ runs: { check: over(20), pdr: done(9) } }, { runs: { check: done(4), pdr: done(2) } }];
  expect(figures.abc(rows)).toMatchObject([
    { measured: expect.stringMatching(/^4.00× \(44.0 s against 11.0 s/), met: false },
  ]);
});
