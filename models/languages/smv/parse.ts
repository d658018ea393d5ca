/** Parses SMV texts, with advice for the mistakes that people make in them. */

import { InputError, type Span } from "../../input/error.js";
import { type InputLimits, pastLimit } from "../../input/limits.js";
import { type Adviser, parseWith } from "../../input/parsing.js";
import type { SourceText } from "../../input/source.js";
import { parse } from "./grammar.generated.js";
import type { Expression, InstanceItem, Item, Module } from "./syntax.js";

const words = (text: string): string[] => text.split(/\s+/);

const SECTIONS: ReadonlySet<string> = new Set(
  words(`VAR IVAR FROZENVAR FUN DEFINE MDEFINE ASSIGN INIT INVAR TRANS FAIRNESS JUSTICE COMPASSION CONSTANTS ISA
    SPEC CTLSPEC LTLSPEC INVARSPEC PSLSPEC COMPUTE`),
);

export const RESERVED_WORDS: ReadonlySet<string> = new Set([
  ...SECTIONS,
  ...words(`MODULE NAME IN CONSTRAINT ITYPE SIMPWFF NEXTWFF CTLWFF LTLWFF COMPWFF COMPID process array of boolean word
    Word bool word1 signed unsigned extend resize sizeof toint uwconst swconst count abs min max READ WRITE CONSTARRAY
    typeof TRUE FALSE case esac mod next init self union in xor xnor MIN MAX
    A E AG AF AX EG EF EX ABG ABF EBG EBF BU F G H O S T U V X Y Z`),
]);

const advise: Adviser = (token, expected) => {
  const wants = (what: string): boolean => expected.includes(what);
  if (token === "#") return "preprocessor directives are not read; run the file through cpp first";
  if (token === "&" || token === "|" || token === "||") return 'SMV writes "and" as & and "or" as |';
  if (token === "=" && wants('":="')) return "a definition or an assignment is written with :=";
  if (token === "=" && wants("an expression")) return "SMV compares with a single =";
  if (token === "/" || token === "*") return "a comment starts with --, or stands between /-- and --/";
  if (token === ";" && expected === '"("')
    return "a function needs arguments; the types are boolean, 0..9, {a, b} and word[8]";
  if (token === ":" && wants('":"')) return "is an esac missing before this assignment?";
  if (token === "%") return "the remainder is written mod";
  if (wants('"esac"') && (token === "" || SECTIONS.has(token))) return "a case ends with esac";
  if (wants('";"') && !wants("a section")) return "is a semicolon missing before this?";
  if (RESERVED_WORDS.has(token) && !SECTIONS.has(token) && wants("a name")) {
    return `"${token}" is a keyword, and cannot be a name`;
  }
  if (!wants('"MODULE"') || wants("a section")) return undefined;
  return token.endsWith("SPEC") ? "give a file of specifications with --property" : "a model starts with MODULE main";
};

/** The error for the types that only nuXmv has, if `module` is one. */
export function unboundedType({ module, at }: InstanceItem): InputError | undefined {
  if (!["integer", "real", "Integer", "Real", "clock"].includes(module)) return undefined;
  const message = `the type ${module} has infinitely many values`;
  return new InputError("unbounded-type", message, at, "use a range such as 0..255, or a word");
}

function notAType(item: InstanceItem, where: string): never {
  const hint = "declare each instance on its own, under VAR";
  const message = `${where} cannot hold an instance of "${item.module}"`;
  throw unboundedType(item) ?? new InputError("syntax", message, item.at, hint);
}

/** Each level of brackets may hold operators of several precedences. */
const OPERATORS_PER_LEVEL = 10 / 3;

/** The grammar bounds its own recursion, but it reads rows of operators in loops, and all later passes recurse. */
function checkHeight(root: object, limits: InputLimits): void {
  const most = Math.round(OPERATORS_PER_LEVEL * limits.nesting);
  let level = [root];
  for (let height = 0; level.length > 0; height++) {
    const below: object[] = [];
    for (const node of level) {
      if (height > most && "at" in node) {
        const what = `operators are nested more than ${most} deep, and so take more than % levels`;
        throw pastLimit(limits, "nesting", { what, at: node.at as Span, advice: "name the inner parts with DEFINE" });
      }
      for (const field of Object.values(node)) {
        for (const child of Array.isArray(field) ? field : [field]) if (child?.kind) below.push(child);
      }
    }
    level = below;
  }
}

function run<Tree extends object>(source: SourceText, startRule: string, limits: InputLimits): Tree {
  const options = { reserved: RESERVED_WORDS, sections: SECTIONS, notAType, startRule };
  const tree = parseWith(source, limits, (tools) => parse(source.text, { ...tools, ...options }), advise) as Tree;
  checkHeight(tree, limits);
  return tree;
}

export const parseModules = (source: SourceText, limits: InputLimits): Module[] => run(source, "File", limits);
/** Sections without a module around them. */
export const parseItems = (source: SourceText, limits: InputLimits): Item[] => run(source, "Items", limits);
export const parseFormula = (source: SourceText, limits: InputLimits): Expression => run(source, "Formula", limits);

/** The text on one line, without its comments. */
export const withoutComments = (text: string): string =>
  text
    .replace(/("[^"]*"|[A-Za-z_][\w$#-]*)|\/--[\s\S]*?(?:--\/|$)|--.*/g, (_, name?: string) => name ?? " ")
    .replace(/\s+/g, " ")
    .trim();

export const startsWithSection = (text: string): boolean =>
  SECTIONS.has(/^[\w$#-]*/.exec(withoutComments(text))?.[0] ?? "");
