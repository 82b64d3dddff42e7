// Notes when the mouse moves, when a new picture has been rendered, and what the labs ask of the kernel.

window.probe = { moved: 0, pictures: [], requests: [] };

// The message is handled after the frame's style, layout and paint. A picture counts once a frame.
let pending = false;
function shown() {
  if (pending) return;
  pending = true;
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => {
    pending = false;
    probe.pictures.push(performance.now());
  };
  if (inFrame) port2.postMessage(null);
  else requestAnimationFrame(() => port2.postMessage(null));
}

// What changes within an animation frame's callback is painted in that same frame.
let inFrame = false;
const nextFrame = requestAnimationFrame;
window.requestAnimationFrame = (callback) =>
  nextFrame((time) => {
    inFrame = true;
    try {
      callback(time);
    } finally {
      queueMicrotask(() => (inFrame = false));
    }
  });

const painted = ({ target }) => target.closest?.(".vi-paint");
const changes = { subtree: true, childList: true, attributes: true };
new MutationObserver((records) => records.some(painted) && shown()).observe(document, changes);
document.addEventListener("load", (event) => event.target.matches?.(".jp-OutputArea img") && shown(), true);
addEventListener("pointermove", (event) => (probe.moved = event.timeStamp), true);

const send = WebSocket.prototype.send;
WebSocket.prototype.send = function (data) {
  const text = typeof data === "string" ? data : new TextDecoder().decode(data);
  const type = text.match(/"content":\{"type":"(\w+)"/)?.[1];
  if (type) probe.requests.push({ type, time: performance.now() });
  send.call(this, data);
};

const pause = (time) => new Promise((resume) => setTimeout(resume, time));

// Seconds from the last mouse move to each picture since the last call, once none has come for `quiet` ms.
probe.delays = async (quiet) => {
  const start = performance.now();
  const waiting = () => !probe.pictures.length || performance.now() - probe.pictures.at(-1) < quiet;
  while (waiting() && performance.now() - start < 20000) await pause(25);
  return probe.pictures.splice(0).map((time) => (time - probe.moved) / 1000);
};

// Waits until the labs stop asking, and gives the seconds that they went on for.
probe.rest = async () => {
  const start = performance.now();
  const last = () => Math.max(probe.requests.at(-1)?.time ?? 0, start);
  while (performance.now() - last() < 1000) {
    if (last() - start > 180000) throw new Error("the labs do not come to rest");
    await pause(50);
  }
  const seconds = (last() - start) / 1000;
  Object.assign(probe, { pictures: [], requests: [] });
  return seconds;
};
