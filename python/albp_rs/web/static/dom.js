// Each step describes its screen with `h`, and `patch` changes only what differs, which keeps
// focus, scrolling and half-typed text. Strings become text nodes, never markup.

const SVG = "http://www.w3.org/2000/svg";
const MOST_REDRAWN = 12;
const ICONS = {
  undo: "M9 14 4 9l5-5M4 9h10a6 6 0 0 1 0 12h-3",
  redo: "m15 14 5-5-5-5m5 5H10a6 6 0 0 0 0 12h3",
  lock: "M5 11h14v10H5zm3 0V7a4 4 0 0 1 8 0v4",
  unlocked: "M5 11h14v10H5zm3 0V7a4 4 0 0 1 7.7-1.5",
  pin: "M12 16v6M8 3h8m-7 0v7l-4 6h14l-4-6V3",
  close: "m6 6 12 12M18 6 6 18",
  add: "M12 5v14M5 12h14",
  file: "M12 16V4M7 9l5-5 5 5M4 15v5h16v-5",
};

/** Describe an element, as in h("p.note", {title}, "text"). Null and false children are gaps. */
export function h(selector, props, ...children) {
  const [tag, ...classes] = selector.split(".");
  for (const [name, on] of Object.entries(props?.class ?? {})) if (on) classes.push(name);
  return {
    tag,
    props: { ...props, class: classes.join(" ") || null },
    children: children.flat(Infinity).map((child) => (child?.tag ? child : String(child || ""))),
  };
}

/** Describe an element only if the data that it shows has changed. A long line has many. */
export const memo = (tag, data, describe) => ({
  tag,
  props: {},
  memo: JSON.stringify(data),
  describe,
});

/** Markup that the report's templates drew and escaped. */
export const fragment = (selector, html) => h(selector, { html });

export const icon = (name) =>
  h("svg.icon", { viewBox: "0 0 24 24", "aria-hidden": "true" }, h("path", { d: ICONS[name] }));

export const iconButton = (name, label, onclick, props) =>
  h("button.plain", { title: label, "aria-label": label, onclick, ...props }, icon(name));

/** A drop-down list of [value, text] pairs. */
export const select = (label, choices, value, choose, props) =>
  h(
    "select",
    { "aria-label": label, value: value ?? "", onchange: (e) => choose(e.target.value), ...props },
    choices.map(([each, text]) => h("option", { value: each }, text)),
  );

export const input = (label, value, enter, props) =>
  h("input", {
    "aria-label": label,
    value: value ?? "",
    autocomplete: "off",
    spellcheck: "false",
    onchange: (event) => enter(event.target.value.trim()),
    ...props,
  });

export const checkbox = (text, checked, toggle) =>
  h(
    "label.check",
    null,
    h("input", { type: "checkbox", checked, onchange: (event) => toggle(event.target.checked) }),
    text,
  );

/** Buttons of which one is pressed, from [value, text] pairs. */
export const tabs = (choices, value, choose) =>
  h(
    "div.tabs",
    null,
    choices.map(([each, text]) =>
      h("button", { "aria-pressed": String(each === value), onclick: () => choose(each) }, text),
    ),
  );

export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

export function patch(parent, children) {
  let node = parent.firstChild;
  for (const child of children) {
    const isText = typeof child === "string";
    const kept = isText
      ? node?.nodeType === Node.TEXT_NODE
      : node?.localName === child.tag && sameKind(node.described, child.props);
    if (!kept) {
      const made = isText ? new Text() : create(parent, child.tag);
      if (node) node.replaceWith(made);
      else parent.append(made);
      node = made;
    }
    if (!isText) update(node, child);
    else if (node.data !== child) node.data = child;
    node = node.nextSibling;
  }
  while (node) {
    const next = node.nextSibling;
    node.remove();
    node = next;
  }
}

const sameKind = (old, props) => old.key === props.key && "html" in old === "html" in props;

function create(parent, tag) {
  const inSvg = tag === "svg" || parent.namespaceURI === SVG;
  return inSvg ? document.createElementNS(SVG, tag) : document.createElement(tag);
}

/** A chart has a line of text for each place. If only a few of those differ, only they are drawn. */
function setMarkup(element, was, now) {
  const [old, lines] = [was.split("\n"), now.split("\n")];
  const isPlace = (line) => line.startsWith('<g class="place');
  const frame = (all) => all.map((line) => (isPlace(line) ? "" : line)).join("\n");
  const [oldPlaces, places] = [old.filter(isPlace), lines.filter(isPlace)];
  const changed = [...places.keys()].filter((at) => places[at] !== oldPlaces[at]);
  if (changed.length > MOST_REDRAWN || frame(old) !== frame(lines)) {
    element.innerHTML = now;
  } else {
    const nodes = element.querySelectorAll("g.place");
    for (const at of changed) nodes[at].outerHTML = places[at];
  }
}

function update(element, description) {
  if (description.memo && description.memo === element.memo) return;
  element.memo = description.memo;
  const { props, children } = description.describe?.() ?? description;
  const old = element.described ?? {};
  element.described = props;
  if (!("html" in props)) patch(element, children);
  for (const name in { ...old, ...props }) {
    const value = props[name];
    if (name === "checked") element.checked = Boolean(value);
    else if (name === "value" && element.localName === "select") element.value = value;
    else if (value === old[name] || name === "key") continue;
    else if (name === "html") setMarkup(element, old.html ?? "", value);
    // The content security policy forbids the attribute, but not the property.
    else if (name === "style") element.style.cssText = value ?? "";
    else if (name === "value" || name.startsWith("on")) element[name] = value ?? null;
    else if ((value ?? false) === false) element.removeAttribute(name);
    else element.setAttribute(name, value === true ? "" : value);
  }
}
