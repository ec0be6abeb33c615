// @ts-check
// The plan as a place to work: type over a decision, pin it, and see what any figure is made of.
import { BoardGrid } from "./boardgrid.js";
import { _, fill, refill } from "./dom.js";
import { showCell } from "./editor.js";
import { button, draft, h, ofDraft, posted, showReport } from "./kit.js";
import { solve, start } from "./run.js";
import { call, edit, link, report } from "./session.js";

/** @returns {import("./kit.js").View} */
export function boardView() {
  const [notice, figures, chart] = [h("div"), h("dl.headline", { "aria-live": "polite" }), h(".board-chart")];
  const [trying, parts, pins, advice] = ["trying", "parts", "pins", "advice"].map((name) =>
    h(`section.${name}`),
  );
  const grid = new BoardGrid(choose, (row, period, text) => load({ do: "type", row: row.id, period, text }));
  const aside = h(
    "aside.board-side",
    { "aria-label": _("About the plan"), tabindex: 0 },
    trying,
    parts,
    pins,
    advice,
  );
  const doubt = h("div");
  const main = h(".board-main", h("h1.unseen", _("Board")), doubt, figures, chart, grid.element);
  const sheet = h(".board", { hidden: true }, main, aside);
  /** @type {{ row: string, period: number, path: number[] }} */
  let chosen = { row: "", period: 1, path: [] };
  let [shown, trouble, timer, turn] = ["", "", 0, 0];
  /** @type {any} */
  let waiting = null;

  /** @param {object} [change] @returns {Promise<void>} */
  async function load(change) {
    const answer = await ofDraft("board", change).catch(report);
    if (!answer) return change ? load() : undefined;
    const figure = (/** @type {any} */ { label, value, change: moved }) =>
      h("div", h("dt", label), h("dd", value, moved && h("span.moved", moved)));
    refill(figures, answer.figures.map(figure));
    refill(doubt, answer.not_ready && h("p.banner.bad", { role: "status" }, answer.not_ready));
    figures.title = answer.verdict;
    refill(trying, answer.typed > 0 && typedPanel(answer));
    refill(pins, answer.pins.length > 0 && [h("h2", _("Pinned")), h("ul", answer.pins.map(pinLine))]);
    refill(
      advice,
      h("h2", _("Findings and levers")),
      h("p.soft", answer.verdict),
      answer.advice.length
        ? h("ul", answer.advice.map(adviceLine))
        : h("p", _("Nothing to check, and no lever was found.")),
    );
    sheet.hidden = false;
    waiting = answer;
    showRows();
  }

  // Redrawing would take away a box that is being typed in.
  function showRows() {
    if (!waiting || grid.isEditing) return;
    grid.show(waiting.periods, waiting.rows);
    waiting = null;
  }
  grid.element.addEventListener("focusout", () => setTimeout(showRows));

  /** @param {any} answer */
  function typedPanel({ broken }) {
    const pin = async () => {
      await posted();
      if (await edit({ do: "pin_typed" })) start("plan");
    };
    return [
      h("h2", _("What you typed")),
      broken.length
        ? h(
            "ul.broken",
            broken.slice(0, 4).map((/** @type {string} */ text) => h("li", text)),
          )
        : h("p", _("It breaks no rule.")),
      broken.length > 4 && h("p.soft", _("+ {count} more", { count: broken.length - 4 })),
      h(
        ".actions",
        button(_("Pin and plan the rest"), pin, "primary"),
        button(_("Discard"), () => load({ do: "clear" })),
      ),
    ];
  }

  /** @param {{ row: number, text: string }} pin */
  function pinLine({ row, text }) {
    const free = async () =>
      (await edit({ do: "remove", table: "pins", first: row, last: row })) && start("plan");
    return h(
      "li",
      h("span", text),
      button(_("Free"), free, "small", { "aria-label": `${_("Free")}: ${text}` }),
    );
  }

  /** @param {{ kind: string, message: string, can_try: boolean }} each @param {number} at */
  function adviceLine({ kind, message, can_try: canTry }, at) {
    const attempt = async () => {
      if (await start("variant", { change: { do: "advice", at } })) location.hash = link("what-if");
    };
    const traits = { "aria-describedby": `advice-${at}` };
    return h(
      `li.${kind}`,
      h("span", { id: `advice-${at}` }, message),
      canTry && button(_("Try this"), attempt, "small", traits),
    );
  }

  /** @param {import("./boardgrid.js").Row} row @param {number} period */
  function choose(row, period) {
    const isSame = row.id === chosen.row && period === chosen.period && !waiting;
    chosen = { row: row.id, period, path: isSame ? chosen.path : [] };
    trouble = row.trouble[period]?.[1] ?? "";
    clearTimeout(timer);
    timer = setTimeout(explain, 120); // Not for each cell that the cursor only passes.
  }

  async function explain() {
    const mine = ++turn;
    const answer =
      sheet.isConnected && (await call(`drafts/${draft().name}/drill`, chosen).catch(() => null));
    if (!answer || mine !== turn) return;
    const hadFocus = parts.contains(document.activeElement);
    const list = (/** @type {boolean} */ adds) =>
      answer.parts.map(
        (/** @type {any} */ part, /** @type {number} */ at) => part.adds === adds && partLine(part, at),
      );
    const [amounts, inputs] = [list(true), list(false)];
    fill(
      parts,
      chosen.path.length > 0 && button(`← ${_("Back")}`, () => dig(chosen.path.slice(0, -1)), "small"),
      h("h2", h("span", answer.title || _("Nothing is decided in this period.")), h("span", answer.value)),
      trouble && !chosen.path.length && h("p.trouble", trouble),
      answer.decided &&
        !chosen.path.length &&
        h("p.soft", _("A decision of the plan. Type over it to try another.")),
      amounts.some(Boolean) &&
        h("ul", amounts, answer.rest && h("li.rest", h("span", _("Other")), h("span", answer.rest))),
      inputs.some(Boolean) && [h("h3", _("It rests on")), h("ul", inputs)],
    );
    if (hadFocus) (parts.querySelector("button") ?? grid.element).focus();
    showReport(chart, answer.chart);
  }

  /** @param {number[]} path */
  function dig(path) {
    chosen = { ...chosen, path };
    explain();
  }

  /** @param {{ label: string, value: string, cell?: object }} part @param {number} at */
  function partLine({ label, value, cell }, at) {
    const open = () => (cell ? showCell(cell) : dig([...chosen.path, at]));
    const title = cell ? _("Go to this cell of the case") : _("See what it is made of");
    return h(
      "li",
      button([h("span", cell ? `✎ ${label}` : `${label} ›`), h("span", value)], open, "part", { title }),
    );
  }

  function update() {
    const { job, results } = draft().work;
    const plan = results.plan;
    if (plan && !plan.found && !job) return location.replace(link("plan")); // It has the ways out.
    const stale = h(
      ".banner.warning",
      h("span", h("strong", _("Stale.")), " ", _("The case has changed since this was worked out.")),
      button(_("Solve again"), solve, "primary"),
    );
    const empty = h(
      ".empty",
      h("h1", job ? _("Looking for the best plan") : _("No plan yet")),
      !job && button(_("Solve"), solve, "primary"),
    );
    refill(notice, !plan?.found ? empty : plan.stale && !job && stale);
    if (!plan?.found) sheet.hidden = true;
    else if (shown !== (shown = `${plan.version} ${draft().revision}`)) load();
  }

  return { element: h(".board-page", notice, sheet), update };
}
