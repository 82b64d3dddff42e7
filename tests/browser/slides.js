// What is wrong with the slide on screen: anything outside the window or scrolled away, small type, or unset mathematics.
(least) => {
  const room = document.getElementById("rendered_cells");
  const edge = room.getBoundingClientRect();
  const faults = new Set();
  if (room.scrollHeight > room.clientHeight + 1) faults.add(`${room.scrollHeight - room.clientHeight} pixels too tall`);
  if (room.scrollWidth > room.clientWidth + 1) faults.add(`${room.scrollWidth - room.clientWidth} pixels too wide`);
  if (edge.bottom > innerHeight || edge.right > innerWidth) faults.add("larger than the window");
  const seen = [
    ...room.querySelectorAll(
      ".vi-cell:not(.vi-off) :not(svg *, mjx-math *, mjx-assistive-mml, mjx-assistive-mml *, .vi-readout)",
    ),
  ];
  for (const node of seen.filter((node) => node.checkVisibility())) {
    const box = node.getBoundingClientRect();
    const size = parseFloat(getComputedStyle(node).fontSize);
    const words = [...node.childNodes]
      .filter((child) => child.nodeType === Node.TEXT_NODE)
      .map((text) => text.data)
      .join("")
      .trim();
    const name = `${node.localName} “${node.textContent.trim().slice(0, 30)}”`;
    if (box.width && (box.left < -1 || box.right > edge.right + 1 || box.top < -1 || box.bottom > edge.bottom + 1))
      faults.add(`${name} is cut off`);
    if ((words || node.matches("mjx-math")) && size < least && !node.closest(".vi-lab, sub, sup"))
      faults.add(`${name} is ${size} pixels high`);
    if (/\$.+\$/s.test(words) && !node.closest("pre, code")) faults.add(`${name} is not typeset`);
    if (node.matches(".vi-error, .vi-state[role=alert]") || node.querySelector(":scope > mjx-merror"))
      faults.add(`${name} is an error`);
    if (node.matches(".vi-stage") && box.width < 0.72 * innerWidth)
      faults.add(`the lab is only ${box.width} pixels wide`);
  }
  // biome-ignore lint/performance/useDomNodeTextContent: the other slides are there, hidden
  if (!room.innerText.trim() && !room.querySelector(".vi-cell:not(.vi-off) img")) faults.add("empty");
  return [...faults].slice(0, 4);
};
