// The machines that take a daemon's runs through Redis. A daemon that does its runs itself shows nothing here.
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { FleetView } from "../../schema/workers.js";
import { request, useConnection } from "../api.js";
import { links } from "../router.js";
import "./workers.css";

const POLL_MS = 1000;

function useFleet(): FleetView | undefined {
  const [fleet, setFleet] = useState<FleetView>();
  const polls = useConnection() === "connected" && fleet?.redis !== "none";
  useEffect(() => {
    if (!polls) return;
    // The page tells of a lost connection already.
    const poll = (): void => void request<FleetView>("GET", "api/workers").then(setFleet, () => {});
    poll();
    const timer = setInterval(poll, POLL_MS);
    return () => clearInterval(timer);
  }, [polls]);
  return fleet;
}

function WorkerRow({ name, version, jobs, runs }: FleetView["workers"][number]): JSX.Element {
  return (
    <tr>
      <td>{name}</td>
      <td>{version}</td>
      <td class="numeric">{`${runs.length} of ${jobs}`}</td>
      <td class="workers-runs">
        {[...new Set(runs)].map((id) => (
          <a key={id} href={links.run(id)}>
            {id}
          </a>
        ))}
      </td>
    </tr>
  );
}

export function Workers(): JSX.Element | null {
  const fleet = useFleet();
  if (!fleet || fleet.redis === "none") return null;
  return (
    <section class="stack workers" aria-label="Workers">
      <h2>Workers</h2>
      {fleet.workers.length === 0 ? (
        <p class="card" role="status">
          {fleet.redis === "lost"
            ? "Redis does not answer. Runs wait until it is back."
            : "No worker is connected, so runs wait. Start one with: surmise worker --redis URL"}
        </p>
      ) : (
        <div class="card workers-table">
          <table>
            <thead>
              <tr>
                <th>Name</th>
                <th>Release</th>
                <th>Busy</th>
                <th>Runs</th>
              </tr>
            </thead>
            <tbody>
              {fleet.workers.map((worker) => (
                <WorkerRow key={worker.id} {...worker} />
              ))}
            </tbody>
          </table>
        </div>
      )}
    </section>
  );
}
