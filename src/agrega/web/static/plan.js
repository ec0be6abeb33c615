// The plan: the report with a list of its parts, or the ways out of a case that has no plan.
import { _, button, fill, h, toast } from "./dom.js";
import { resultPane } from "./results.js";
import { solve, start } from "./run.js";
import { edit, session } from "./session.js";

export function planView() {
  const side = h("nav.side", { "aria-label": _("Contents"), hidden: true });
  const heading = h(".heading");
  const pane = resultPane("plan", { empty, again: solve, shown });
  const scroller = h(".scroller", { onscroll: follow }, h(".page", heading, pane.element));
  const element = h(".split", side, scroller);

  function shown(answer, content) {
    fill(heading, answer && [h("h1", answer.title), h("p.soft", answer.subtitle)]);
    if (answer?.remedies.length) content.querySelector("#summary").after(remedies(answer));
    if (answer?.lacks_limits)
      (content.querySelector("#actions") ?? content.querySelector("#summary")).after(limitsOffer());
    const sections = [...content.querySelectorAll("section")];
    const go = (section) => () => {
      section.tabIndex = -1;
      section.focus({ preventScroll: true });
      section.scrollIntoView();
    };
    fill(
      side,
      h(
        "div",
        h("h2", _("Contents")),
        sections.map((section) => button(section.querySelector("h2").textContent, go(section))),
      ),
    );
    side.hidden = sections.length < 5;
    follow();
    update();
  }

  function follow() {
    const top = scroller.getBoundingClientRect().top + 80;
    const current = [...scroller.querySelectorAll("section")].findIndex(
      (section) => section.getBoundingClientRect().bottom > top,
    );
    side
      .querySelectorAll("button")
      .forEach((entry, at) => (entry.ariaCurrent = at === current ? "true" : null));
  }

  function update() {
    pane.update();
    for (const apply of scroller.querySelectorAll(".remedies button"))
      apply.disabled = session.draft.work.results.plan.stale;
  }

  return { element, update };
}

function empty(job) {
  if (job)
    return h(
      ".empty",
      h("h1", _("Looking for the best plan")),
      h("p", _("You can go on editing, or reload the page. Stop at any time to keep the best plan so far.")),
    );
  return h(
    ".empty",
    h("h1", _("No plan yet")),
    h("p", _("Solve the case to see its profit, what to do and when, and the accounts.")),
    button(_("Solve"), solve, "primary"),
  );
}

function limitsOffer() {
  return h(
    "section",
    { id: "limits" },
    h("h2", _("What holds profit back")),
    h("p", _("This has not been worked out for this plan yet.")),
    button(_("Work it out"), () => start("limits")),
  );
}

function remedies({ clash, remedies: found }) {
  const apply = (at) => async () => {
    if (await edit({ do: "remedy", at })) toast(_("The case has been changed. Undo takes it back."));
    document.querySelector(".banner button")?.focus();
  };
  return h(
    "section",
    { id: "remedies" },
    h("h2", _("Ways out")),
    clash.map((text) => h("p", text)),
    h("p", _("Each of these has been tried: with it, the case has a plan.")),
    h(
      "ul.remedies",
      found.map(({ message, changes }, at) =>
        h(
          "li",
          h("div", h("p", { id: `remedy-${at}` }, message), h("p.note", changes)),
          button(_("Apply"), apply(at), "primary", { "aria-describedby": `remedy-${at}` }),
        ),
      ),
    ),
  );
}
