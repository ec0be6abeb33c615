// Building blocks. Text only ever enters the page as text nodes.

let texts = {};

export function speak(catalogue) {
  texts = catalogue;
}

export function _(text, values = {}) {
  return (texts[text] ?? text).replace(/\{(\w+)\}/g, (whole, name) => values[name] ?? whole);
}

// h("button.primary", { onclick }, "Solve")
export function h(selector, ...content) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag || "div");
  if (classes.length) element.className = classes.join(" ");
  const traits = content[0]?.constructor === Object ? content.shift() : {};
  for (const [name, value] of Object.entries(traits)) {
    if (name.startsWith("on")) element[name] = value;
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  return fill(element, content);
}

export function fill(element, ...content) {
  element.replaceChildren(...content.flat(Infinity).filter((part) => part || part === 0));
  return element;
}

// As `fill`, for parts that are redrawn often: nothing happens unless they differ, and the focus stays.
export function refill(element, ...content) {
  const fresh = fill(document.createElement("div"), content);
  if (fresh.innerHTML === element.innerHTML) return;
  const controls = () => [...element.querySelectorAll("a, button, input, select, summary")];
  const focused = controls().indexOf(document.activeElement);
  fill(element, [...fresh.childNodes]);
  if (focused >= 0) (controls()[focused] ?? controls().at(-1))?.focus({ preventScroll: true });
}

export function button(label, onclick, kind = "", traits = {}) {
  return h(`button${kind && "."}${kind}`, { type: "button", onclick, ...traits }, label);
}

export function labelled(label, control) {
  return h("label.labelled", h("span", label), control);
}

// Options are [value, label] pairs.
export function select(options, traits = {}, chosen = null) {
  return offer(h("select", traits), options, chosen);
}

export function offer(picker, options, chosen = picker.value) {
  const option = ([value, label]) =>
    h("option", { value, selected: String(value) === String(chosen) }, label);
  return fill(picker, options.map(option));
}

export function toast(message, kind = "note") {
  const box = h(
    `div.toast.${kind}`,
    h("span", message),
    button("×", () => box.remove(), "", { "aria-label": _("Close") }),
  );
  const stack = document.getElementById("toasts");
  stack.append(box);
  if (stack.children.length > 3) stack.firstChild.remove();
  setTimeout(() => box.remove(), kind === "bad" ? 20000 : 9000);
}

// Resolves to whether the planner agreed.
export function ask(question, yes) {
  return new Promise((resolve) => {
    const answer = (value) => () => box.close(value);
    const box = h(
      "dialog",
      { "aria-label": question },
      h("p", question),
      h("div.actions", button(_("Cancel"), answer("")), button(yes, answer("yes"), "danger")),
    );
    box.onclose = () => {
      box.remove();
      resolve(box.returnValue === "yes");
    };
    document.body.append(box);
    box.showModal();
  });
}
