// Notes when the mouse moves, and when a new picture reaches the screen: at the first animation frame after
// a lab's canvas is painted or an output's image has loaded.

window.probe = { moved: 0, pictures: [] };

// The PNG with which a lab at rest replaces its JPEG shows nothing new, and is left out.
function shown(blob) {
  requestAnimationFrame(async () => {
    const time = performance.now();
    if ((await blob?.slice(1, 4).text()) !== "PNG") probe.pictures.push(time);
  });
}

addEventListener("pointermove", (event) => (probe.moved = event.timeStamp), true);
document.addEventListener("load", (event) => event.target.matches?.(".jp-OutputArea img") && shown(), true);

const decode = createImageBitmap, paint = CanvasRenderingContext2D.prototype.drawImage;
window.createImageBitmap = async (source, ...rest) => Object.assign(await decode(source, ...rest), { source });
CanvasRenderingContext2D.prototype.drawImage = function (bitmap, ...rest) {
  paint.call(this, bitmap, ...rest);
  shown(bitmap.source);
};

// Seconds from the last mouse move to each picture since the last call, once none has come for `quiet` ms.
probe.delays = async (quiet, expected) => {
  const start = performance.now();
  const waiting = () => performance.now() - (probe.pictures.at(-1) ?? start) < quiet;
  while ((waiting() || (expected && !probe.pictures.length)) && performance.now() - start < 20000)
    await new Promise((resume) => setTimeout(resume, 25));
  return probe.pictures.splice(0).map((time) => (time - probe.moved) / 1000);
};
