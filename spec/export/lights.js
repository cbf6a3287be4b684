// Added to a report: points and clicks, and writes down how many strokes are lit after each act.
(async () => {
  const find = (selector) => document.querySelector(selector), seen = [];
  const point = (it) => it.dispatchEvent(new PointerEvent("pointerover", { bubbles: true }));
  const note = async (name) => {
    await new Promise((done) => setTimeout(done, 50));
    const strokes = [...document.querySelectorAll(".glow > *")];
    seen.push(name + "=" + strokes.filter((it) => getComputedStyle(it).visibility == "visible").length);
  };
  await note("before");
  point(find("#mark-1 circle"));
  await note("fault");
  seen.push("listed=" + document.querySelectorAll("#fault-1.lit").length);
  point(document.body);
  await note("left");
  find("#mark-1").dispatchEvent(new MouseEvent("click", { bubbles: true }));
  await note("linked");
  location.hash = "";
  point(find("details b"));
  await note("candidate");
  find("summary").click();
  point(document.body);
  await note("opened");
  find("details").scrollIntoView();
  const box = find(".sheet svg").getBoundingClientRect();
  seen.push("inSight=" + Number(scrollY > 0 && box.top >= 0 && box.bottom <= innerHeight));
  document.body.appendChild(document.createElement("output")).textContent = seen.join(" ");
})();
