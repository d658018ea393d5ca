// Our time against each peer's, on log scales. It has no background, and its colours read on white and on black.
import { upTo } from "../commands.mjs";
import { contests } from "./figures.mjs";
import { seconds } from "./format.mjs";

const PANELS = [
  { name: "ltsa", title: "learn against LTSA", peer: "LTSA, wall seconds" },
  { name: "nusmv", title: "check against NuSMV", peer: "NuSMV's better flags, wall seconds" },
  { name: "abc", title: "check against ABC", peer: "ABC's pdr, CPU seconds" },
];
const [INK, WIN, LOSS] = ["#737d87", "#2f81f7", "#d9640d"];
const [SIDE, LEFT, GAP, TOP] = [250, 58, 48, 30];

const text = (x, y, words, more = "") => `<text x="${x}" y="${y}" ${more}>${words}</text>`;
const line = (x1, y1, x2, y2, more) => `<line x1="${x1}" y1="${y1}" x2="${x2}" y2="${y2}" stroke="${INK}" ${more}/>`;
const escaped = (words) => words.replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`);

function mark(x, y, { wins, isOpen, title = "" }) {
  const colour = wins ? WIN : LOSS;
  const shape = wins ? "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0" : "m0-4.5l4.5 8h-9z";
  return `<path d="M${x} ${y}${shape}" stroke="${colour}" stroke-width="1.3" fill="${colour}" fill-opacity="${isOpen ? 0 : 0.65}"><title>${escaped(title)}</title></path>`;
}

function panel({ title, peer, pairs }, index, [low, high]) {
  const along = (time) => Math.round((SIDE * (Math.max(Math.log10(time), low) - low)) / (high - low));
  const grid = upTo(high - low + 1).flatMap((step) => {
    const label = `1e${low + step}`;
    const at = along(Number(label));
    return [
      line(at, 0, at, SIDE, 'opacity="0.3"'),
      line(0, at, SIDE, at, 'opacity="0.3"'),
      text(at, SIDE + 16, Number(label)),
      text(-6, SIDE - at + 4, Number(label), 'text-anchor="end"'),
    ];
  });
  const marks = pairs.map(({ row, ours, peer, speedup, weFinish, peerFinishes }) =>
    mark(along(peer), SIDE - along(ours), {
      wins: speedup >= 1,
      isOpen: !weFinish || !peerFinishes,
      title: `${row.name}: ${seconds(ours)} against ${seconds(peer)}`,
    }),
  );
  return [
    `<g transform="translate(${LEFT + index * (SIDE + GAP)} ${TOP})">`,
    text(SIDE / 2, -12, title, 'font-size="14" font-weight="bold"'),
    text(SIDE / 2, SIDE + 35, peer),
    ...grid,
    line(0, SIDE, SIDE, 0, 'stroke-dasharray="5 4"'),
    ...(pairs.length > 0 ? marks : [text(SIDE / 2, SIDE / 8 + 4, "not measured")]),
    "</g>",
  ];
}

export function plot(results) {
  const panels = PANELS.map((each) => ({ ...each, pairs: contests[each.name](results[each.name]?.rows ?? []) }));
  const longest = Math.max(100, ...panels.flatMap(({ pairs }) => pairs.flatMap(({ ours, peer }) => [ours, peer])));
  const decades = [-2, Math.ceil(Math.log10(longest))];
  const [width, height] = [LEFT + panels.length * (SIDE + GAP) - GAP + 16, TOP + SIDE + 76];
  const legend = [
    [{ wins: true }, "Surmise is faster"],
    [{ wins: false }, "Surmise is slower"],
    [{ wins: true, isOpen: true }, "hollow: one of the two has no answer within the cap"],
  ].flatMap(([kind, words], i) => [
    mark(LEFT + 4 + 150 * i, height - 16, kind),
    text(LEFT + 15 + 150 * i, height - 12, words, 'text-anchor="start"'),
  ]);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" font-family="sans-serif" font-size="12" text-anchor="middle" fill="${INK}">`,
    "<title>Surmise's time against each peer's</title>",
    text(-TOP - SIDE / 2, 14, "Surmise, seconds", 'transform="rotate(-90)"'),
    ...panels.flatMap((each, index) => panel(each, index, decades)),
    ...legend,
    "</svg>\n",
  ].join("\n");
}
