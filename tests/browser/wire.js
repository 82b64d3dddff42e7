// Lets a test watch the kernel's socket, lose its messages, and cut it.

window.wire = { sent: [], lastSent: 0, lose: "", socket: null };

const text = (data) => (typeof data === "string" ? data : new TextDecoder().decode(data));
const send = WebSocket.prototype.send;
const onmessage = Object.getOwnPropertyDescriptor(WebSocket.prototype, "onmessage");
const ofWidgets = (data) => /"msg_type": ?"comm_msg"/.test(text(data));

WebSocket.prototype.send = function (data) {
  const kind = text(data).match(/"content":\{"type":"(\w+)"/)?.[1];
  if (kind) Object.assign(wire, { socket: this, lastSent: performance.now(), sent: [...wire.sent, kind] });
  if (!(wire.lose === "out" && ofWidgets(data))) send.call(this, data);
};

Object.defineProperty(WebSocket.prototype, "onmessage", {
  set(heard) {
    onmessage.set.call(this, (event) => (wire.lose === "in" && ofWidgets(event.data) ? null : heard?.(event)));
  },
});
