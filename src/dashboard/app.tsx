// The frame around every view, and which view an address shows.
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { signOut, useConnection } from "./api.js";
import { useCell } from "./cell.js";
import { lazy } from "./lazy.js";
import logo from "./logo.svg";
import { links, type Route, route } from "./router.js";
import { RunsPage } from "./runs/page.js";
import { Workers } from "./runs/workers.js";
import { SignIn } from "./sign-in.js";
import { toggleTheme, useTheme } from "./theme.js";
import { IconButton } from "./ui/buttons.js";
import { Icon } from "./ui/icon.js";
import { Toast } from "./ui/notices.js";

const NewRunPage = lazy(async () => (await import("./new/page.js")).NewRunPage);
const RunPage = lazy(async () => (await import("./run/page.js")).RunPage);
const ComparePage = lazy(async () => (await import("./run/compare.js")).ComparePage);

function View({ path, query }: Route): JSX.Element {
  const [view, first, second] = path;
  if (path.length === 0)
    return (
      <>
        <RunsPage query={query} />
        <Workers />
      </>
    );
  if (view === "new") return <NewRunPage />;
  if (view === "runs" && first) return <RunPage key={first} id={first} />;
  if (view === "compare" && second) return <ComparePage key={path.join("/")} ids={[first, second]} />;
  return (
    <div class="empty">
      <h1>There is no such page</h1>
      <a href={links.runs}>See all runs</a>
    </div>
  );
}

export function App(): JSX.Element {
  const state = useConnection();
  const place = useCell(route);
  const otherTheme = useTheme() === "dark" ? "light" : "dark";
  const signedIn = state !== "signed-out" && state !== "refused";
  const main = useRef<HTMLElement>(null);
  const address = place.path.join("/");
  const shown = useRef(address);
  // As after following a link to another document, the keyboard and a screen reader start at the new view's top.
  useEffect(() => {
    if (shown.current === address) return;
    shown.current = address;
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [address]);

  return (
    <>
      <header class="masthead">
        <div class="masthead-row">
          <a class="brand" href={links.runs} aria-label="Surmise">
            <img src={logo} alt="" width="24" height="24" />
            <span>Surmise</span>
          </a>
          {signedIn && (
            <nav aria-label="Main">
              <a href={links.runs} aria-current={address === "" ? "page" : undefined}>
                Runs
              </a>
              <a href={links.newRun} aria-current={address === "new" ? "page" : undefined}>
                New run
              </a>
            </nav>
          )}
          <span class="spacer" />
          <IconButton icon={otherTheme} label={`Use the ${otherTheme} theme`} onClick={toggleTheme} />
          {signedIn && <IconButton icon="leave" label="Sign out" onClick={() => signOut()} />}
        </div>
        <div role="status">
          {state === "lost" && (
            <p class="connection-lost">
              <Icon name="spinner" /> The connection to the daemon is lost. Reconnecting…
            </p>
          )}
        </div>
      </header>
      <main ref={main} tabIndex={-1}>
        {signedIn ? <View {...place} /> : <SignIn refused={state === "refused"} />}
      </main>
      <Toast />
    </>
  );
}
