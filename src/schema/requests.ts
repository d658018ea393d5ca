import { z } from "zod";
import { limitsSchema, optionHelp, optionsSchema } from "./options.js";
import { diagnosticSchema } from "./results.js";
import { briefRunSchema, commandSchema, type Run, statusSchema } from "./run.js";

const MOST_FILES = 1000;

const fileSchema = z
  .strictObject({
    name: z.string().min(1).max(4096).describe("For messages and to tell the language; never opened as a path"),
    text: z.string().optional(),
    // Tools such as base64(1) break their output into lines.
    base64: z
      .string()
      .overwrite((text) => text.replace(/[\r\n]+/g, ""))
      .check(z.base64())
      .optional(),
  })
  .refine(({ text, base64 }) => (text === undefined) !== (base64 === undefined), "give either text or base64");

function checkOptions({ command, options }: Pick<Run, "command" | "options">, context: z.RefinementCtx): void {
  for (const [name, schema] of Object.entries(optionsSchema.shape)) {
    if (!(name in options) || optionHelp.get(schema)?.commands.includes(command)) continue;
    context.addIssue({ code: "custom", path: ["options", name], message: `${command} has no such option` });
  }
}

export const submissionSchema = z
  .strictObject({
    command: commandSchema.default("learn"),
    files: z.array(fileSchema).min(1).max(MOST_FILES, `a submission may hold at most ${MOST_FILES} files`),
    options: optionsSchema.default({}),
  })
  .superRefine(checkOptions)
  .meta({ id: "Submission" });

export const rerunSchema = z.strictObject({ command: commandSchema, options: optionsSchema }).superRefine(checkOptions);

export const resumptionSchema = z.strictObject({ options: limitsSchema.optional() });

export const runListQuerySchema = z.object({
  after: z.coerce.number().int().positive().optional().describe("The `next` of the page before"),
  limit: z.coerce.number().int().min(1).max(500).default(50),
  status: statusSchema.optional(),
});

export const runListSchema = z.object({
  runs: z.array(briefRunSchema).describe("Newest first"),
  next: z.string().nullable().describe("Null on the last page"),
});

export const eventsQuerySchema = z
  .object({ run: z.string().optional(), after: z.coerce.number().int().nonnegative().optional() })
  .refine(({ run, after }) => run !== undefined || after === undefined, { path: ["after"], error: "it needs run" });

export const failureSchema = z.object({ version: z.literal(1), error: diagnosticSchema }).meta({ id: "Failure" });

export type Submission = z.input<typeof submissionSchema>;
export type RunList = z.infer<typeof runListSchema>;
