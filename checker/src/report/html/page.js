"use strict";

const all = (root, selector) => [...root.querySelectorAll(selector)];
const spanOf = (element) => element.dataset.span.split(" ").map((percent) => percent / 100);
const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

// The same measure of text as the pictures were laid out with.
const PADDING = 3;
const cells = (letter) => (letter < "\u1100" || letter === "…" ? 1 : 2);
const textWidth = (text) => Math.ceil([...text].reduce((sum, letter) => sum + cells(letter), 0) * 6.7);

// As timing/shorten.rs: the start of the text if that tells it from its like, or else a little of it and a tail that does.
function fitted({ text, shared = 0, tails = "" }, room, whole) {
  if (textWidth(text) <= room) return text;
  if (whole) return "";
  const longest = (least, tail) => {
    const letters = [...text].slice(0, Math.max(0, room / 6.7));
    while (letters.length >= least && textWidth(`${letters.join("")}…${tail}`) > room) letters.pop();
    return letters.length >= least ? `${letters.join("")}…${tail}` : "";
  };
  const endings = tails ? tails.split(" ").map((entry) => entry.split(":")) : [];
  return longest(Math.max(3, Number(shared) + 1), "") || endings.map(([least, tail]) => longest(Number(least), tail)).find(Boolean) || "";
}

function element(name, className, ...children) {
  const made = Object.assign(document.createElement(name), { className });
  made.append(...children);
  return made;
}

function button(className, label, onclick) {
  return Object.assign(element("button", className, label), { onclick });
}

function markStates(root, names) {
  for (const state of all(root, ".state")) state.classList.toggle("now", names.includes(state.dataset.state));
}

// Zooms and pans a timing diagram, and reads its values at a cursor.
function timeline(figure) {
  const [svg, view, pan] = ["svg", ".view", ".pan"].map((selector) => figure.querySelector(selector));
  const [left, width] = ["x", "width"].map((name) => Number(view.getAttribute(name)));
  const columns = all(pan, "[data-track=time] rect").length;
  const flags = all(pan, ".flag").map((flag) => parseFloat(flag.getAttribute("x1")) / 100);
  const labels = all(pan, ".fit, .whole");
  const readout = element("output", "readout");
  const cursor = document.createElementNS(svg.namespaceURI, "rect");
  let [zoom, offset, nextFlag] = [1, 0, 0];

  function show(newZoom, fraction, pixel) {
    zoom = clamp(newZoom, 1, Math.max(8, columns));
    const whole = width * zoom;
    offset = clamp(fraction * whole - pixel, 0, whole - width);
    pan.setAttribute("width", whole);
    pan.setAttribute("x", -offset);
    for (const label of labels) {
      const [from, to] = spanOf(label).map((edge) => edge * whole);
      const start = Math.max(from, offset);
      const room = Math.min(to, offset + width) - start - PADDING;
      label.textContent = fitted(label.dataset, room, label.classList.contains("whole"));
      label.setAttribute("dx", start - from + PADDING);
    }
    for (const row of all(pan, ".ticks")) {
      let taken = offset;
      for (const tick of row.children) {
        const start = (parseFloat(tick.getAttribute("x")) / 100) * whole;
        const end = start + textWidth(tick.dataset.text) + PADDING;
        const free = start >= taken && end <= offset + width;
        tick.textContent = free ? tick.dataset.text : "";
        if (free) taken = end + 2 * PADDING;
      }
    }
  }
  const pixelOf = (event) => new DOMPoint(event.clientX, 0).matrixTransform(svg.getScreenCTM().inverse()).x - left;
  const fractionAt = (pixel) => (offset + pixel) / (width * zoom);
  const zoomBy = (factor, pixel = width / 2) => show(zoom * factor, fractionAt(pixel), pixel);

  function read(fraction) {
    const top = Number(pan.dataset.top);
    const place = { x: `${fraction * 100}%`, y: top, width: 1, height: pan.getAttribute("height") - top, fill: "#7b3fc4" };
    for (const [name, value] of Object.entries(place)) cursor.setAttribute(name, value);
    pan.append(cursor);
    const states = [];
    readout.replaceChildren();
    for (const track of all(pan, "[data-track]")) {
      const under = (part) => spanOf(part)[0] <= fraction && fraction < spanOf(part)[1];
      const value = all(track, ":is(rect, line)[data-span]").find(under)?.textContent;
      if (value === undefined) continue;
      readout.append(element("span", "", `${track.dataset.track} `, element("code", "", value)));
      if ("states" in track.dataset) states.push(`${track.dataset.track}.${value}`);
    }
    markStates(document, states);
  }

  function showViolation() {
    const flag = flags[nextFlag++ % flags.length];
    show(Math.max(zoom, 2, columns / 14), flag, width * 0.65);
    read(flag + 1e-5);
  }

  let drag = null;
  svg.onpointerdown = (event) => {
    if (event.button !== 0) return;
    drag = { pixel: pixelOf(event), fraction: fractionAt(pixelOf(event)), moved: false };
    svg.setPointerCapture(event.pointerId);
  };
  svg.onpointermove = (event) => {
    if (drag && (drag.moved ||= Math.abs(pixelOf(event) - drag.pixel) > 3)) show(zoom, drag.fraction, pixelOf(event));
  };
  svg.onpointerup = svg.onpointercancel = (event) => {
    if (drag && !drag.moved && drag.pixel >= 0 && event.type === "pointerup") read(drag.fraction);
    drag = null;
  };
  const wheel = (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoomBy(Math.exp(clamp(-event.deltaY, -60, 60) / 150), clamp(pixelOf(event), 0, width));
  };
  svg.addEventListener("wheel", wheel, { passive: false });
  figure.tabIndex = 0;
  figure.onkeydown = (event) => {
    const step = { ArrowLeft: width / 5, ArrowRight: -width / 5 }[event.key];
    if (step) show(zoom, fractionAt(0), step);
  };

  const tools = element("div", "tools", button("in", "Zoom in", () => zoomBy(2)), button("out", "Zoom out", () => zoomBy(0.5)));
  tools.append(button("all", "Show all", () => show(1, 0, 0)));
  if (flags.length) tools.append(button("violation", flags.length > 1 ? "Next violation" : "Violation", showViolation));
  tools.append("Drag to pan, Ctrl + wheel to zoom, click to read the values.");
  figure.prepend(tools);
  figure.append(readout);
  if (columns > 60) show(columns / 30, flags[0] ?? 0, width * 0.65);
}

// A connector leads to its state, and a diagram too wide for the page can be seen at its own size.
function stateDiagram(svg) {
  const figure = svg.parentElement;
  for (const tag of all(svg, ".tag")) {
    tag.onclick = () => {
      markStates(svg, [tag.dataset.to]);
      svg.querySelector(".now").scrollIntoView({ block: "center", inline: "nearest" });
    };
  }
  if (svg.getAttribute("width") > document.body.clientWidth - 40) {
    figure.prepend(element("div", "tools", button("size", "Fit or actual size", () => figure.classList.toggle("actual"))));
  }
}

function reveal(hash) {
  const target = document.getElementById(decodeURIComponent(hash.slice(1)));
  for (let part = target; part; part = part.parentElement.closest("details")) part.open = true;
  target?.scrollIntoView();
}

all(document, ".timeline").forEach(timeline);
all(document, "svg.states").forEach(stateDiagram);
for (const link of all(document, "a[href^='#']")) link.onclick = () => reveal(link.hash);
reveal(location.hash);
