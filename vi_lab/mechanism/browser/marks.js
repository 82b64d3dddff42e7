// One SVG element for each kind of mark in drawing/marks.py. Each maker gives the element, and how to place it.

import { graphic } from "./dom.js";
import { HEIGHT, vertices } from "./frames.js";

function pathData(xy, codes, x = 0, y = HEIGHT) {
  let data = "";
  let last = "";
  for (let i = 0; i < xy.length; i += 2) {
    const code = codes ? codes[i / 2] : i ? "L" : "M";
    data += code === last && code !== "M" ? " " : code;
    if (code !== "Z") data += `${Math.round(100 * (x + xy[i])) / 100} ${Math.round(100 * (y - xy[i + 1])) / 100}`;
    last = code;
  }
  return data;
}

function shape({ stroke, fill = "none", width = 0, dash, codes, marker }) {
  const node = graphic("path", { stroke, fill, "stroke-width": width, "stroke-dasharray": dash?.join(" ") });
  const outline = marker && vertices(marker.xy);
  function dots(xy) {
    let data = "";
    for (let i = 0; i < xy.length; i += 2) data += pathData(outline, marker.codes, xy[i], HEIGHT - xy[i + 1]);
    return data;
  }
  return [node, (xy) => node.setAttribute("d", marker ? dots(xy) : pathData(xy, codes))];
}

// Each run of letters is held to the width that Python gave it, so the layout holds in whatever font is found.
function words({ letters = [], figures = [], size, fill, halo, upward }) {
  const node = graphic("g", { fill });
  const scale = size / 1000;
  const parents = halo ? [graphic("g", { class: "vi-halo" }, node), node] : [node];
  for (const parent of parents) {
    for (const [textContent, italic, ...lengths] of letters) {
      const [x, y, height, width] = lengths.map((length) => length * scale);
      const look = { "font-size": height, "font-style": italic ? "italic" : undefined };
      const fit = { textLength: width || undefined, lengthAdjust: "spacingAndGlyphs" };
      Object.assign(graphic("text", { x, y: -y, ...look, ...fit }, parent), { textContent });
    }
    for (const { xy, codes } of figures) graphic("path", { d: pathData(vertices(xy, 1 / scale), codes, 0, 0) }, parent);
  }
  return [
    node,
    ([x, y]) => node.setAttribute("transform", `translate(${x} ${HEIGHT - y}) rotate(${upward ? -90 : 0})`),
  ];
}

function cells({ png }) {
  const node = graphic("image", { href: `data:image/png;base64,${png}`, preserveAspectRatio: "none" });
  function place([left, bottom, right, top]) {
    const box = { x: left, y: HEIGHT - top, width: right - left, height: top - bottom };
    for (const [name, value] of Object.entries(box)) node.setAttribute(name, value);
  }
  return [node, place];
}

function foreign({ svg }) {
  const node = graphic("g");
  node.append(...new DOMParser().parseFromString(svg, "image/svg+xml").documentElement.children);
  return [node, () => {}];
}

export function drawn(mark) {
  const [node, place] = (mark.size ? words : mark.png ? cells : mark.svg ? foreign : shape)(mark);
  if (mark.topic) node.dataset.topic = mark.topic;
  return { node, place };
}
