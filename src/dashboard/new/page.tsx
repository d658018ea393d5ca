// Preparing a run: the files beside what to prove of them, and how.
import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Diagnostic } from "../../../models/input/error.js";
import type { Field } from "../../schema/outline.js";
import { client, faultOf } from "../api.js";
import { useCell } from "../cell.js";
import { useFields } from "../fetched.js";
import { links, navigate, route, useTitle } from "../router.js";
import { Icon } from "../ui/icon.js";
import { Fault } from "../ui/notices.js";
import { type Draft, draft as kept, optionsOf, restoreDraft, revise, unkept } from "./draft.js";
import { isBlank, onTheWire } from "./files.js";
import { Goal } from "./goal.js";
import "./new.css";
import { labelOf, OptionFields, showOptions } from "./options.js";
import { type Reading, useReading } from "./outline.js";
import { Sources } from "./sources.js";
import { positionsOf, Split } from "./split.js";

await restoreDraft();

const COMMANDS = [
  ["learn", "Part by part", "Learns an assumption. For loosely coupled parts."],
  ["check", "Fastest", "The fastest verdict, by a race of all methods."],
] as const;

const GOAL = ["target", "property", "deadlock"];
const SIDES = ["system", "environment"];

/** The sides are typed as names only where the model could not be read ahead, so that there is no picture. */
const fieldsFor = (fields: readonly Field[], { command }: Draft, { outline }: Reading): Field[] =>
  fields.filter(({ name, commands }) => commands.includes(command) && (!SIDES.includes(name) || outline?.reason));

/** The picture's choice, less the components that an edit has taken away. */
function systemOf({ command, system }: Draft, { model, outline }: Reading): readonly string[] {
  if (command !== "learn" || outline?.reason) return [];
  if (!model) return system;
  return model.components.length < 2 ? [] : [...positionsOf(system, model)].map((index) => model.components[index]);
}

function obstacleTo(draft: Draft, reading: Reading): string | undefined {
  if (draft.files.every(isBlank)) return "Give a model first.";
  if (reading.current && reading.outline?.error) return "Correct the error first.";
  // An open system needs no environment to have an assumption.
  if (draft.options.weakest || draft.options.assume) return undefined;
  const inSystem = systemOf(draft, reading).length;
  return inSystem > 0 && inSystem === reading.model?.components.length
    ? "Leave a component in the environment."
    : undefined;
}

export function NewRunPage(): JSX.Element {
  useTitle("New run");
  const draft = useCell(kept);
  const described = useFields();
  const reading = useReading(
    draft,
    described?.filter(({ commands }) => commands.includes(draft.command)),
  );
  const fields = fieldsFor(described ?? [], draft, reading);
  const [starting, setStarting] = useState(false);
  const [refusal, setRefusal] = useState<{ fault: Diagnostic; of: Draft }>();
  const obstacle = obstacleTo(draft, reading);
  const blocked = obstacle !== undefined || starting || !described;

  async function start(): Promise<void> {
    if (blocked) return;
    setStarting(true);
    const system = systemOf(draft, reading);
    const options = { ...optionsOf(draft, fields), ...(system.length > 0 ? { system: [...system] } : {}) };
    try {
      const { id } = await client.submit({ command: draft.command, files: await onTheWire(draft.files), options });
      if (route.value.path[0] === "new") navigate(links.run(id));
    } catch (error) {
      const fault = faultOf(error);
      const message = fault.message.replace(/^options\.(\w+)/, (_, name) => labelOf(name));
      setRefusal({ fault: { ...fault, message }, of: draft });
      setStarting(false);
    }
  }
  const latestStart = useRef(start);
  latestStart.current = start;
  useEffect(() => {
    const press = ({ key, ctrlKey, metaKey }: KeyboardEvent): unknown =>
      key === "Enter" && (ctrlKey || metaKey) && latestStart.current();
    addEventListener("keydown", press);
    return () => removeEventListener("keydown", press);
  }, []);

  return (
    <div class="stack">
      <h1>New run</h1>
      {useCell(unkept) && <p class="notice warn">This browser does not keep the draft, so a reload would lose it.</p>}
      <div class="new-run">
        <Sources files={draft.files} shown={draft.shown} reading={reading} />
        <div class="stack">
          <Goal key={draft.files[0].id} draft={draft} reading={reading} />
          <section class="card stack">
            <h2 id="how">How to prove it</h2>
            <div class="commands" role="radiogroup" aria-labelledby="how">
              {COMMANDS.map(([command, title, about]) => (
                <label key={command}>
                  <input
                    type="radio"
                    name="command"
                    checked={draft.command === command}
                    onChange={() => revise({ command })}
                  />
                  <strong>{title}</strong>
                  <span class="muted small">{about}</span>
                </label>
              ))}
            </div>
            {draft.command === "learn" && reading.model && <Split model={reading.model} names={draft.system} />}
          </section>
          <OptionFields
            fields={fields.filter(({ name }) => !GOAL.includes(name))}
            draft={draft}
            kind={reading.model?.kind}
          />
          <div class="stack start">
            {refusal?.of === draft && <Fault fault={refusal.fault} />}
            <div class="row">
              <button
                type="button"
                class="button primary"
                aria-disabled={blocked}
                aria-describedby="obstacle"
                onClick={start}
              >
                <Icon name={starting ? "spinner" : "play"} /> Start run
              </button>
              <button type="button" class="button" onClick={showOptions}>
                Options…
              </button>
              <span id="obstacle" class="muted small">
                {obstacle ?? <span class="shortcut">Ctrl+Enter starts it too</span>}
              </span>
            </div>
          </div>
        </div>
      </div>
    </div>
  );
}
