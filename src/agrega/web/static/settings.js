// A group of settings as a form, each with its unit and help.
import { _, h, refill, select } from "./dom.js";
import { checkAsTyped } from "./entry.js";
import { edit, link, optionsFor, rowsOf, session } from "./session.js";

export function settingsForm(sheet) {
  const lines = sheet.columns.map(line);
  return {
    element: h(
      ".form",
      { tabindex: -1 },
      lines.map(({ element }) => element),
    ),
    update: () => lines.forEach(({ update }) => update()),
    focus: (row, name) => lines.find(({ field }) => field.name === name)?.control.focus(),
  };
}

// A change here does nothing in the periods that have a value of their own, so those must not go unseen.
export function varyingTag(field, item) {
  if (!field.varies) return null;
  const varied = rowsOf("by_period").some(
    (row) => [field.word, field.name].includes(row.field) && (row.item ?? "") === item,
  );
  return [
    " ",
    varied
      ? h("a.tag.varied", { href: link("case", "by_period") }, _("some periods have their own value"))
      : h("span.tag", _("can vary by period")),
  ];
}

function line(field) {
  const id = `setting-${field.name}`;
  const isList = field.type === "choice" || field.type === "flag";
  const traits = { id, "aria-describedby": `${id}-help ${id}-problem` };
  const options = optionsFor(field);
  const control = isList
    ? select([["", `(${field.empty})`], ...options.map((word) => [word, word])], traits)
    : h(`input${field.type === "text" ? "" : ".figure"}`, {
        ...traits,
        placeholder: field.empty,
        autocomplete: "off",
        list: options.length > 0 && `${id}-list`,
      });
  const message = h("p.problem", { id: `${id}-problem`, "aria-live": "polite" });
  const tag = h("span");
  const element = h(
    ".setting",
    h("label", { for: id }, field.label, h("small", field.unit)),
    control,
    h("div", h("p.soft", { id: `${id}-help` }, field.help, tag), message),
    !isList &&
      options.length > 0 &&
      h(
        "datalist",
        { id: `${id}-list` },
        options.map((value) => h("option", { value })),
      ),
  );
  const typing = () => "typing" in control.dataset;

  function mark(problem) {
    control.ariaInvalid = String(problem?.severity === "error");
    message.textContent = problem?.message ?? "";
    message.className = `problem ${problem?.severity ?? ""}`;
  }

  function update() {
    refill(tag, varyingTag(field, ""));
    if (typing()) return;
    const text = rowsOf("settings")[0]?.[field.name] ?? "";
    if (isList && text && ![...control.options].some(({ value }) => value === text))
      control.append(h("option", text));
    if (control.value !== text) control.value = text;
    mark(session.draft.problems.find(({ table, column }) => table === "settings" && column === field.name));
  }

  function enter() {
    if (!typing()) return;
    delete control.dataset.typing;
    edit({ do: "type", table: "settings", cells: [[0, field.name, control.value.trim()]] });
  }

  control.oninput = () => (control.dataset.typing = "");
  control.onchange = control.onblur = enter;
  control.onkeydown = ({ key }) => {
    if (key === "Enter") enter();
    if (key !== "Escape") return;
    delete control.dataset.typing;
    update();
  };
  if (!isList)
    checkAsTyped(
      control,
      "settings",
      0,
      field.name,
      (error) => typing() && mark(error && { severity: "error", message: error }),
    );
  return { field, element, control, update };
}
