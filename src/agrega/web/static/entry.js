// Typing in one cell: the box, its drop-down list, and the check that runs as one types.
import { fill, h } from "./dom.js";
import { call, session } from "./session.js";

const PAUSE = 350;
const MOST_OPTIONS = 200;

// Calls `show` with the error that the cell would have, or null, once the typing pauses.
export function checkAsTyped(input, table, row, column, show) {
  let timer = null;
  input.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(async () => {
      const [text, draft] = [input.value, session.draft];
      const current = () => input.value === text && input === document.activeElement;
      if (!current()) return;
      const answer = await call(`drafts/${draft.name}/trials`, { table, cells: [[row, column, text]] }).catch(
        () => null,
      );
      if (answer && current()) show(answer.error);
    }, PAUSE);
  });
}

// `done(text, key)` is called once. Its text is null if the typing was called off.
export function cellBox({ text, label, options, replacing, done }) {
  const input = h("input.entry", { "aria-label": label, autocomplete: "off", spellcheck: "false" });
  const list = h("ul.options", { id: "options", role: "listbox", "aria-label": label, hidden: true });
  let [listed, picked, closed] = [[], -1, false];
  input.value = replacing ? "" : text;

  function close(value, key) {
    if (closed) return;
    closed = true;
    done(value, key);
    input.remove();
    list.remove();
  }

  function drawList() {
    const option = (name, at) =>
      h(
        "li",
        {
          id: `option-${at}`,
          role: "option",
          "aria-selected": String(at === picked),
          onclick: () => close(name, "pick"),
        },
        name,
      );
    fill(list, listed.map(option)).hidden = !listed.length;
    input.ariaExpanded = String(!list.hidden);
    input.setAttribute("aria-activedescendant", picked < 0 ? "" : `option-${picked}`);
    const box = input.getBoundingClientRect();
    const below = box.bottom + list.offsetHeight < innerHeight;
    Object.assign(list.style, {
      left: `${box.left}px`,
      top: `${below ? box.bottom + 2 : box.top - list.offsetHeight - 2}px`,
      minWidth: `${box.width}px`,
    });
    list.children[picked]?.scrollIntoView({ block: "nearest" });
  }

  function filter(typed) {
    listed = options
      .filter((name) => name.toLowerCase().includes(typed.toLowerCase()))
      .slice(0, MOST_OPTIONS);
    picked = listed.indexOf(input.value);
    drawList();
  }

  input.onkeydown = (event) => {
    const { key } = event;
    if (event.isComposing || event.ctrlKey || event.metaKey) return;
    const vertical = key === "ArrowDown" || key === "ArrowUp";
    if (vertical && listed.length) {
      picked =
        (Math.max(picked, key === "ArrowUp" ? 0 : -1) + (key === "ArrowUp" ? -1 : 1) + listed.length) %
        listed.length;
      drawList();
    } else if (key === "Escape") close(null, key);
    else if (key === "Enter" || key === "Tab" || vertical || (replacing && key.startsWith("Arrow"))) {
      close(listed[picked] ?? input.value, event.shiftKey ? `Shift+${key}` : key);
    } else return;
    event.preventDefault();
  };
  input.onblur = () => close(input.value, null);
  list.onmousedown = (event) => event.preventDefault();

  function open(parent) {
    parent.append(input, list);
    input.focus({ preventScroll: true });
    if (!options.length) return;
    Object.assign(input, { role: "combobox", oninput: () => filter(input.value) }).setAttribute(
      "aria-controls",
      "options",
    );
    filter("");
  }

  return { input, open };
}
