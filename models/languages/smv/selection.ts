/** The properties that a model states, and those that `--property` chooses or adds. */

import { InputError } from "../../input/error.js";
import type { InputLimits } from "../../input/limits.js";
import { plainText, type SourceText } from "../../input/source.js";
import { matchProperties, unknownProperty } from "../../property.js";
import type { Hierarchy, Instance } from "./hierarchy.js";
import { parseFormula, parseItems, RESERVED_WORDS, startsWithSection } from "./parse.js";
import { type Claim, logicOf, type Properties } from "./properties.js";
import type { Module, Specification } from "./syntax.js";

/** In the order of the files, and each once for every instance of its module. */
export function statedClaims(modules: readonly Module[], { instances }: Hierarchy, properties: Properties): Claim[] {
  const scopes = new Map(modules.map((module): [Module, Instance[]] => [module, []]));
  for (const instance of instances) scopes.get(instance.module)?.push(instance);
  return [...scopes.values()].flatMap((same) =>
    (same[0]?.items ?? []).flatMap((item) =>
      item.kind === "specification" ? same.map((scope) => properties.claim(item, scope)) : [],
    ),
  );
}

/** What a file or a formula given as `--property` states. */
function specificationsIn(source: SourceText, limits: InputLimits): Specification[] {
  if (!startsWithSection(source.text)) {
    const formula = parseFormula(source, limits);
    return [
      {
        kind: "specification",
        logic: logicOf(formula) ?? "invariant",
        formula,
        name: null,
        context: null,
        at: formula.at,
      },
    ];
  }
  return parseItems(source, limits).map((item) => {
    if (item.kind === "specification") return item;
    throw new InputError(
      "unknown-property",
      "only specifications can be given as a property",
      item.at,
      "move this to the model",
    );
  });
}

export function chosenClaims(
  choice: string,
  file: SourceText | undefined,
  stated: readonly Claim[],
  properties: Properties,
  { top, entities, limits }: Hierarchy,
): Claim[] {
  const all = stated.map(({ property }) => property);
  const matched = new Set(file ? [] : matchProperties(all, choice));
  if (matched.size > 0 || (choice === "all" && !file)) return stated.filter(({ property }) => matched.has(property));
  const isOneWord = /^[\w$#./-]+$/.test(choice) && !RESERVED_WORDS.has(choice);
  const isOfModel = entities.has(choice) || entities.has(choice.split(".")[0]);
  if (!file && isOneWord && !isOfModel) throw unknownProperty(all, choice);
  return specificationsIn(file ?? { name: "--property", text: plainText(choice) }, limits).map((each) =>
    properties.claim(each, top),
  );
}
