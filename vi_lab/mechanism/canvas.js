// The browser's half of canvas.py. Positions are fractions of the picture, from its lower left corner.

const REST_MS = 250; // this long after the last JPEG, ask for a sharp PNG
const STEP_KEYS = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 };
const NUDGE_KEYS = { ArrowRight: [1, 0], ArrowLeft: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

function element(tag, className, parent) {
  return parent.appendChild(Object.assign(document.createElement(tag), { className }));
}

// One request is in flight at a time, and of those waiting only the latest of each type is kept.
// Without this a fast drag leaves seconds of frames to be drawn.
function mailbox(model) {
  const waiting = new Map();
  let busy = false;
  function flush() {
    if (busy || !waiting.size) return;
    const [type, request] = waiting.entries().next().value;
    waiting.delete(type);
    busy = true;
    model.send(request);
  }
  return {
    post(request) {
      if (request.type === "step") request.by += waiting.get("step")?.by ?? 0;
      waiting.set(request.type, request);
      flush();
    },
    done() {
      busy = false;
      flush();
    },
  };
}

function download(name, buffer) {
  const href = URL.createObjectURL(new Blob([buffer]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10000);
}

function render({ model, el }) {
  const stage = element("div", "vi-stage", el);
  const canvas = element("canvas", "vi-canvas", stage);
  const expand = element("button", "vi-expand", stage);
  const mail = mailbox(model);
  const handles = new Map();
  const root = () => el.closest(".vi-lab") ?? el;
  let newest = 0, shown = 0, timer, dragged = null;

  el.classList.add("vi-picture");
  stage.tabIndex = 0;
  stage.dataset.lmSuppressShortcuts = "true";
  canvas.setAttribute("role", "img");
  canvas.setAttribute("aria-label", model.get("description"));
  Object.assign(expand, { textContent: "Full screen", title: "Arrow keys or a clicker step; P plays; Esc leaves" });

  async function paint(buffer) {
    const number = ++newest;
    const bitmap = await createImageBitmap(new Blob([buffer]));
    if (number > shown) {
      shown = number;
      if (canvas.width !== bitmap.width) [canvas.width, canvas.height] = [bitmap.width, bitmap.height];
      canvas.getContext("2d").drawImage(bitmap, 0, 0);
      canvas.dataset.frame = number;
    }
    bitmap.close();
  }

  function sharpen() {
    if (stage.clientWidth) mail.post({ type: "show", width: Math.round(stage.clientWidth * devicePixelRatio) });
  }

  function makeHandle(name, label) {
    const button = element("button", "vi-handle", stage);
    button.dataset.name = name;
    button.title = `Drag ${label}, or move it with the arrow keys`;
    button.setAttribute("aria-label", button.title);
    button.onkeydown = (event) => {
      const direction = NUDGE_KEYS[event.key];
      if (!direction) return;
      event.preventDefault();
      event.stopPropagation();
      const handle = handles.get(name), reach = event.shiftKey ? 24 : 6;
      handle.x += (direction[0] * reach) / stage.clientWidth;
      handle.y += (direction[1] * reach) / stage.clientHeight;
      mail.post({ type: "move", name, x: handle.x, y: handle.y });
    };
    return { button };
  }

  function placeHandles(list) {
    for (const [name, { button }] of handles) button.hidden = !list.some((handle) => handle.name === name);
    for (const handle of list) {
      if (!handles.has(handle.name)) handles.set(handle.name, makeHandle(handle.name, handle.label));
      const { button } = Object.assign(handles.get(handle.name), handle);
      Object.assign(button.style, { left: `${100 * handle.x}%`, top: `${100 * (1 - handle.y)}%` });
    }
  }

  function receive(message, buffers) {
    if (message.type === "done") return mail.done();
    if (message.type === "file") return download(message.name, buffers[0]);
    paint(buffers[0]);
    placeHandles(message.handles);
    canvas.setAttribute("aria-label", `${model.get("description")} ${message.text}`);
    clearTimeout(timer);
    if (message.pause) timer = setTimeout(() => mail.post({ type: "tick" }), message.pause);
    else if (message.kind === "jpeg") timer = setTimeout(sharpen, REST_MS);
  }

  function position(event) {
    const box = canvas.getBoundingClientRect();
    return { x: (event.clientX - box.left) / box.width, y: (box.bottom - event.clientY) / box.height };
  }

  stage.onpointerdown = (event) => {
    if (event.target === expand || event.button !== 0) return;
    const { x, y } = position(event);
    // In a panel with a single point, a click anywhere fetches it. A finger there scrolls the page instead.
    const fetched = ({ zone, button }) =>
      event.pointerType !== "touch" && !button.hidden && zone && zone[0] < x && x < zone[2] && zone[1] < y && y < zone[3];
    dragged = event.target.dataset.name ?? [...handles.values()].find(fetched)?.name ?? null;
    if (dragged === null) return;
    stage.setPointerCapture(event.pointerId);
    if (!event.target.dataset.name) mail.post({ type: "move", name: dragged, x, y });
  };
  stage.onpointermove = (event) => {
    if (dragged !== null) mail.post({ type: "move", name: dragged, ...position(event) });
  };
  stage.onpointerup = stage.onpointercancel = () => (dragged = null);

  // A clicker sends PageUp and PageDown, which step wherever the focus is in a full-screen lab.
  function onKey(event) {
    const clicker = document.fullscreenElement === root() && event.key.startsWith("Page");
    if (!(clicker || stage.contains(event.target)) || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.target.dataset?.name && NUDGE_KEYS[event.key]) return;
    if (event.key in STEP_KEYS) mail.post({ type: "step", by: STEP_KEYS[event.key] });
    else if (event.key === "p") mail.post({ type: "play" });
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  // ipywidgets takes a typed tag only when its box loses the focus.
  function enterTag({ key, target }) {
    if (key === "Enter" && root().contains(target) && target.matches(".jupyter-widget-taginput"))
      target.dispatchEvent(new Event("change"));
  }

  function relabel() {
    expand.textContent = document.fullscreenElement === root() ? "Leave full screen" : "Full screen";
  }

  expand.onclick = async () => {
    await (document.fullscreenElement ? document.exitFullscreen() : root().requestFullscreen());
    stage.focus({ preventScroll: true });
  };

  const listeners = new AbortController();
  const resized = new ResizeObserver(() => {
    if (canvas.width !== Math.round(stage.clientWidth * devicePixelRatio) || !handles.size) sharpen();
  });
  window.addEventListener("keydown", onKey, { capture: true, signal: listeners.signal });
  window.addEventListener("keydown", enterTag, { capture: true, signal: listeners.signal });
  document.addEventListener("fullscreenchange", relabel, { signal: listeners.signal });
  model.on("msg:custom", receive);
  paint(model.get("first"));
  resized.observe(stage);

  return () => {
    listeners.abort();
    resized.disconnect();
    clearTimeout(timer);
    model.off("msg:custom", receive);
  };
}

export default { render };
