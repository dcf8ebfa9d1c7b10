// Building elements. Text only ever becomes text nodes, so nothing is parsed as HTML.

export const byId = (id) => document.getElementById(id);

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (value !== false && value != null) node.setAttribute(name, value === true ? "" : value);
  }
  node.append(...children.flat(Infinity).filter(Boolean));
  return node;
}

/** A function among the attributes listens for the event of that name. Falsy children are left out. */
export function element(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

export function shape(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export const button = (label, click) => element("button", { type: "button", click }, label);

export const card = (...children) => element("div", { class: "card" }, children);

export const note = (...children) => element("p", { class: "note" }, children);

/** Tell a screen reader. */
export function announce(text) {
  byId("announcer").textContent = text;
}
