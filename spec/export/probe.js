// Added to a report: works its viewer, and writes down the share of the canvas that the solid covers.
{
  const canvas = document.querySelector("canvas"), frames = [], seen = [];
  window.requestAnimationFrame = (job) => frames.push(job);
  canvas.setPointerCapture = () => {}; // made-up events have no pointer to capture
  const key = (name) => canvas.dispatchEvent(new KeyboardEvent("keydown", { key: name, bubbles: true }));
  const pointer = (kind, clientX) => canvas.dispatchEvent(new PointerEvent("pointer" + kind, { clientX }));
  const note = (name) => {
    frames.splice(0).forEach((job) => job());
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    seen.push(name + "=" + (4 * data.filter((byte, i) => i % 4 == 3 && byte > 127).length) / data.length);
  };
  document.querySelector("button[value=t]").click();
  note("top");
  key("f");
  note("front");
  for (let i = 0; i < 6; i++) key("ArrowLeft");
  note("arrows");
  pointer("down", 0);
  pointer("move", 60 * Math.PI);
  pointer("up", 0);
  pointer("move", 50);
  note("dragged");
  key("-");
  note("zoomed");
  document.body.appendChild(document.createElement("output")).textContent = seen.join(" ");
}
