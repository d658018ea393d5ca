import { expect, test } from "vitest";
import { Flow } from "../../models/flow.js";

test("ranks components by their distance from the property, and sets apart those with none", () => {
  const flow = new Flow(["cd", "xy", "bc", "ab", "be", "yz"], (names) => names);
  expect(flow.rank("a")).toEqual({ layers: [["ab"], ["bc", "be"], ["cd"]], unrelated: ["xy", "yz"] });
  expect(flow.rank("q").layers).toEqual([]);
  expect(flow.neighbours("bc")).toEqual(["cd", "ab", "be"]);
  expect(flow.ownersOf("y")).toEqual(["xy", "yz"]);
});

test("follows directed flow only from reader to writer", () => {
  const flow = new Flow(
    ["a=b", "b=c", "c=c", "d=a"],
    ([written]) => written,
    ([, , read]) => read,
  );
  expect(flow.rank("a")).toEqual({ layers: [["a=b"], ["b=c"], ["c=c"]], unrelated: ["d=a"] });
});
