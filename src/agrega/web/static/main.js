// The address says what is shown: #/ or #/<draft>/<case | plan | what-if>/<part>.
import { drawBar } from "./bar.js";
import { fill } from "./dom.js";
import { editor } from "./editor.js";
import { planView } from "./plan.js";
import { runStrip } from "./run.js";
import { loadSchema, news, openDraft, report, session, settled } from "./session.js";
import { startView } from "./start.js";
import { whatIfView } from "./whatif.js";

const VIEWS = { case: editor, plan: planView, "what-if": whatIfView };
let shown = null;
let turn = 0;

async function route(afresh = false) {
  const mine = ++turn;
  const [name = "", asked, part] = location.hash.split("/").slice(1);
  const tab = Object.hasOwn(VIEWS, asked) ? asked : "case";
  try {
    if (afresh || name !== (session.draft?.name ?? "")) await openDraft(name);
  } catch (error) {
    report(error);
    return location.replace("#/");
  }
  if (mine !== turn) return;
  const key = `${name}/${tab}`;
  if (afresh || shown?.key !== key) {
    const view = name ? VIEWS[tab]() : startView();
    shown = { key, tab, view, strip: name && runStrip() };
    fill(document.getElementById("view"), shown.strip?.element, view.element);
  }
  shown.view.open?.(part);
  update();
}

function update() {
  if (!shown || shown.key !== `${session.draft?.name ?? ""}/${shown.tab}`) return;
  drawBar(shown.tab, changeLanguage);
  shown.strip?.update?.();
  shown.view.update?.();
}

async function changeLanguage(language) {
  await settled(); // What was typed in one language must not be read in the other.
  localStorage.setItem("language", language);
  await loadSchema(language);
  await route(true);
}

await loadSchema();
if (!location.hash && session.schema.given)
  history.replaceState(null, "", `#/${session.schema.given.draft}/case`);
addEventListener("hashchange", () => route());
news.addEventListener("change", update);
await route();
