// The raw results: `{ SECTION: { setting, options, complete, rows } }` in a JSON file, which is saved after each run.
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";

export const readResults = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : {});

/**
 * Starts measuring a section again. An earlier row stays until the same model is measured, so an interruption loses
 * nothing. `finish` drops those that were selected and did not come up.
 */
export function reopen(results, path, name, heading) {
  const section = { ...heading, complete: false, rows: results[name]?.rows ?? [] };
  results[name] = section;
  const fresh = new Set();
  const write = () => {
    writeFileSync(`${path}.new`, JSON.stringify(results, null, 1));
    renameSync(`${path}.new`, path);
  };
  return {
    save(row) {
      fresh.add(row);
      const place = section.rows.findIndex(({ name }) => name === row.name);
      section.rows[place < 0 ? section.rows.length : place] = row;
      write();
    },
    finish(isSelected) {
      section.rows = section.rows.filter((row) => fresh.has(row) || !isSelected(row.family ?? row.name));
      section.complete = true;
      write();
    },
  };
}
