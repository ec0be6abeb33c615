// @ts-check
// From exports to a case: check how each was read, adjust the forecast, and fill the gaps.
import { _, labelled, refill } from "./dom.js";
import { finish, leave } from "./doors.js";
import { button, entry, figure, h, input, post, redraw, select, showReport } from "./kit.js";
import { report } from "./session.js";

const steps = () => [_("Check the files"), _("Adjust the forecast"), _("Fill the gaps")];

/** @param {string} name @returns {import("./kit.js").View} */
export function exportsView(name) {
  const [side, page, totals, chart] = [
    h("nav.side", { "aria-label": _("Steps") }),
    h(".page.stacked"),
    h(".result"),
    h(".result"),
  ];
  const scroller = h(".scroller", page);
  /** @type {any} */
  let state = null;
  let [step, shown] = [0, ""];

  /** @param {object} change */
  async function send(change) {
    page.ariaBusy = "true";
    state = await post(`intakes/${name}`, { ...change, shown }).finally(() => (page.ariaBusy = null));
    draw();
  }

  /** @param {import("./kit.js").Options} options @param {string} chosen @param {object} change */
  function choice(options, chosen, change) {
    const picker = select(options, { "data-key": JSON.stringify(change) }, chosen);
    picker.onchange = () => send({ ...change, text: picker.value }).catch(report);
    return picker;
  }

  function draw() {
    const entries = steps().map((label, at) =>
      h(
        "a",
        { href: `#/exports/${name}/${at}`, "aria-current": at === step && "page" },
        `${at + 1}. ${label}`,
      ),
    );
    refill(side, h("div", h("h2", _("From your exports")), entries));
    if (!state) return redraw(page, h("p.soft", _("Reading the files…")));
    const isLast = step === 2;
    const next = button(_("Next"), () => (location.hash = `#/exports/${name}/${step + 1}`), "primary", {
      "data-key": "next",
    });
    const plan = button(_("Make the case and plan it"), () => finish(name), isLast ? "primary" : "", {
      "data-key": "plan",
    });
    const top = h(".top-line", h("h1", steps()[step]), !state.fault && h(".actions", plan, !isLast && next));
    const body = state.fault || !step ? files() : step === 1 ? forecast() : gaps();
    const lead = state.fault ? h("p.banner.bad", { role: "alert" }, state.fault) : readiness();
    redraw(page, top, lead, body);
    showReport(totals, state.totals ?? "");
    showReport(chart, step === 1 ? (state.forecast?.chart ?? "") : "");
  }

  function readiness() {
    const again =
      state.has_answers &&
      button(_("Ask again"), () => send({ do: "ask_again" }).catch(report), "", { "data-key": "again" });
    if (state.ready) {
      const text = _("Ready: no question is open.");
      return !step && h("p.banner.good", { role: "status" }, text, again);
    }
    const count = state.notes.filter((/** @type {any} */ note) => note.kind === "question").length;
    const text = _("Not ready: some figures may be wrong. Open questions: {count}.", { count });
    return h("p.banner.bad", { role: "status" }, text, again);
  }

  /** @param {any} note */
  function closer({ topic, stake, blank }) {
    const ignore = () => send({ do: "ignore", text: topic }).catch(report);
    const answer = (/** @type {string} */ text) => send({ do: "answer", name: topic, text });
    return [
      stake && h("span.soft", " ", _("At stake: {amount}.", { amount: stake })),
      h(
        ".closers",
        blank && labelled(blank, entry("", answer, { "data-key": `answer ${topic}`, class: "figure", size: 7 })),
        button(_("Ignore it"), ignore, "", { "data-key": `ignore ${topic}` }),
      ),
    ];
  }

  /** @param {(note: any) => boolean} test */
  function notes(test) {
    const line = (/** @type {any} */ note) =>
      h("li", h(`span.tag.${note.kind}`, note.label), " ", note.message, note.topic && closer(note));
    const found = (state.notes ?? []).filter(test);
    return found.length > 0 && h("ul.panel.notes.tagged", found.map(line));
  }

  function files() {
    const start = entry(state.start, (text) => send({ do: "start", text }), { "data-key": "start", size: 9 });
    const by = choice(
      [
        ["item", _("item")],
        ["family", _("family")],
      ],
      state.by,
      { do: "by" },
    );
    const labels = [
      ["code", _("its code")],
      ["name", _("its name")],
      ["both", _("both")],
    ];
    const names = choice(labels, state.item_names, { do: "item_names" });
    return [
      h(
        ".panel.controls",
        labelled(_("The plan starts in"), start),
        labelled(_("Plan by"), by),
        labelled(_("Call an item by"), names),
      ),
      notes((note) => note.kind === "question"),
      h(".halves", h(".stack", state.tables.map(file)), totals),
    ];
  }

  /** @param {any} table */
  function file({ name: table, rows, role, headers, preview, fields }) {
    const kinds = choice([["", _("Not used")], ...state.roles], role, { do: "role", table });
    kinds.ariaLabel = _("What “{name}” holds", { name: table });
    const columns = [["", "—"], ...headers.map((/** @type {string} */ header) => [header, header])];
    const control = (/** @type {any} */ field) => {
      const picker = choice(columns, field.header, { do: "column", table, name: field.name });
      picker.ariaInvalid = field.needed ? "true" : null;
      const unit =
        field.units.length > 0 &&
        choice([["", "—"], ...field.units], field.unit, { do: "unit", table, name: field.name });
      return [labelled(field.label, picker), unit && labelled(_("Unit"), unit)];
    };
    const takenFor = (/** @type {string} */ header) =>
      fields.find((/** @type {any} */ field) => field.header === header)?.label;
    const head = headers.map((/** @type {string} */ header) =>
      h(
        "th",
        { scope: "col" },
        header,
        h(takenFor(header) ? "span.tag" : "span.soft", takenFor(header) ?? "—"),
      ),
    );
    const body = preview.map((/** @type {string[]} */ row) =>
      h(
        "tr",
        row.map((cell) => h("td", cell)),
      ),
    );
    const isInDoubt = fields.some((/** @type {any} */ field) => field.needed || field.rivals.length);
    return h(
      "section.panel.file",
      h(".top-line", h("h2", table, " ", h("small", _("{count} rows", { count: figure(rows) }))), kinds),
      h(
        ".wide",
        { tabindex: 0, role: "group", "aria-label": table },
        h("table.plain.preview", h("thead", h("tr", head)), h("tbody", body)),
      ),
      fields.length > 0 &&
        h(
          "details",
          { open: isInDoubt, "data-key": `columns ${table}` },
          h("summary", _("Correct the columns")),
          h(".pickers", fields.map(control)),
        ),
    );
  }

  function forecast() {
    if (!state.forecast) return h("p.panel", _("No sales were found to forecast from. Enter the demand."));
    const { names, name: row, values, periods, backtest } = state.forecast;
    const picker = select(
      names.map((/** @type {string} */ each) => [each, each]),
      { "data-key": "product" },
      row,
    );
    picker.onchange = () => {
      shown = picker.value;
      send({}).catch(report);
    };
    const percent = input({ "data-key": "percent", class: "figure", size: 5, placeholder: "+5" });
    const scale = (/** @type {boolean} */ all) => () =>
      send({ do: "scale", name: row, text: percent.value, all }).catch(report);
    const cell = (/** @type {number} */ value, /** @type {number} */ at) =>
      labelled(
        periods[at],
        entry(figure(value, "exact"), (text) => send({ do: "demand", name: row, period: at + 1, text }), {
          class: "figure",
          "data-key": `${row} ${at}`,
        }),
      );
    const errors = backtest && {
      ours: figure(backtest.error, "percent"),
      naive: figure(backtest.same_as_last_year, "percent"),
    };
    return [
      h(
        ".panel.controls",
        labelled(_("Product"), picker),
        labelled(_("Change by %"), percent),
        button(_("This product"), scale(false), "", { "data-key": "one" }),
        button(_("All products"), scale(true), "", { "data-key": "all" }),
      ),
      h(".panel.months", values.map(cell)),
      chart,
      errors &&
        h(
          "p.soft",
          _("On your past sales this forecast missed by {ours}, and “same as last year” by {naive}.", errors),
        ),
    ];
  }

  function gaps() {
    const gap = (/** @type {any} */ { name: setting, label, help, text }) =>
      h(
        "div",
        labelled(
          label,
          entry(text, (typed) => send({ do: "gap", name: setting, text: typed }), { "data-key": setting }),
        ),
        h("small.soft", help),
      );
    return [
      h("p.soft", _("The exports cannot say these. All can be left, or changed later in the case.")),
      h(
        ".halves",
        h(".panel.gaps", state.gaps.map(gap)),
        h(
          "div",
          notes(() => true),
        ),
      ),
    ];
  }

  /** @param {string} [part] */
  function open(part) {
    step = [1, 2].includes(Number(part)) ? Number(part) : 0;
    scroller.scrollTop = 0;
    draw();
  }

  send({}).catch(leave);
  return { element: h(".split", side, scroller), open };
}
